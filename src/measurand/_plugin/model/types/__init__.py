"""Questions about mypy's types, and changes to them.

traversal        walking and rewriting any type
predicates       whether a type has quantities or unit variables in it
values           the value type of a quantity: taking its unit off, and putting one on
containers       the numbers within lists, tuples and mappings
marks            notes on ordinary types, such as "this float is in radians"
records          a library's objects whose fields have units
pydantic_fields  the fields of pydantic's models
"""
