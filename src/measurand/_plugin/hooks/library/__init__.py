"""Calls that the plugin checks in mypy's place: of a library in the tables, or of measurand.

checkers   which function or method a call is, and the check by its rule
call       one such call: its arguments, its reports, and its type without units
callbacks  a function that is an argument, as of a solver
results    the rule's units, put on the type that the stubs give
crossings  `quantity`, `magnitude`, `convert` and the rest
"""
