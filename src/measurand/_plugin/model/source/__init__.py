"""What the code says before mypy has checked it.

statements    walking the statements of a function or a module
syntax        what the spelling of an expression says: zeros, literals, exponents
declarations  what a name refers to, and its declared type
carriers      which arguments can come out of a generic function again
annotations   the unit strings that they were written with
definitions   which function a call is of, and what its signature asks of the plugin
"""
