"""What each operator, function and conversion does to units. Pure, and free of mypy.

operands    what a rule knows of a value, and `problems` what it raises
arithmetic  Python's operators
numbers/    the factors and offsets in a formula
functions/  a library's functions: `libraries` finds each in `data/`, `signatures` reads its rule,
            and `binding` matches a call's arguments with it
conversion  which units convert into which, and `crossings` measurand's own functions
notes       the way out of a mismatch
"""
