"""Tests of a value's class. At run time a quantity is a float, but to mypy it is not.

type_tests  `isinstance(x, float)` and `type(x) is float`
patterns    `case float():`
"""
