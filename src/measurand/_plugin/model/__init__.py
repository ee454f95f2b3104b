"""Translates between mypy's types and expressions and the units that the rules speak of.

fullnames     the names by which mypy knows measurand's classes and functions
codec         units to types and back
scope         the module and the function being checked, which nearly everything is passed
outlook       what cannot happen in a function, so that work can be skipped
lazy          attributes that are worked out when first read
types/        questions about types, and changes to them
source/       what the code says before mypy has checked it
assignments/  what each name is given, and which of that reaches a use
numbers/      the numbers that a value has been scaled or shifted by
calls/        the arguments of a call
notes/        the notes and fixes that go with an error
"""
