"""Feeds the model of `_rules/numbers` from mypy's expressions, and gives its answers as types.

literals   which expressions are constants, and their values
tracing    the operand that an expression is, by how it was computed
formulas   conversions that give a whole formula another unit at once
stated     the type that a value has where a unit is stated
"""
