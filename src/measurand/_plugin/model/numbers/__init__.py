"""Feeds the model of `_rules/numbers` from mypy's expressions, and gives its answers as types.

literals  which expressions are constants, and their values
data      numbers that say nothing of their unit: written out, or read from a table
tracing/  the operand that an expression is, by how it was computed
bundles   the pending numbers in a tuple, a dictionary, an object or a function
formulas  conversions that give a whole formula another unit at once
stated    the type that a value has where a unit is stated
doubts    the warning about a value there, and when to leave one out
"""
