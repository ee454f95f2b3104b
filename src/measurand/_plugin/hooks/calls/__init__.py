"""Calls. Each one stops in `callees`, which hands it to the others.

callees         decides what to do with a call, and notes its arguments as places
generics        solves for the unit variables of a function
library/        the calls that the plugin checks in mypy's place
pydantic_calls  calls that fill one of pydantic's models
foreign         calls of an installed library that has no rules
"""
