"""Calls that the plugin checks in mypy's place: of a library in the tables, or of measurand.

checked_call  one such call: its arguments, its reports, and its type without units
checkers      which function or method a call is, and so how to check it
by_rule       the check of a call that has a rule and is given a quantity
on_floats     the check of one that has a rule and is given none
unlisted      the check of one that has no rule
callbacks     a function that is an argument, as of a solver
results       the rule's units, put on the type that the stubs give
crossings     `quantity`, `magnitude`, `convert` and the rest
"""
