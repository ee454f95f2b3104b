"""Applies a library function's rule to the arguments of one call.

`../signatures.py` reads the rule, and `../binding.py` pairs its parameters with the arguments.
Take `np.clip(x, low, high)`, whose rule is like `x: P, low: P, high: P -> P`. Read in this order:

    calls        the steps of one call, and of the methods of a ufunc
    evaluation   the result that a rule gives for its bound arguments
    demands      the unit that each argument must have: here P, three times
    variables    what P stands for, and so what the result is

These serve them:

    applied      the record of what comes of a call
    merging      several values that must have one unit, and a value stored in an array
    sampling     the parameters that come of a sample rate: `count` and `ratio`
    specials     the rules that are written in Python: `@degrees`
"""

from measurand._rules.functions.applied import Applied
from measurand._rules.functions.calls import (
    UFUNC_METHODS,
    apply,
    apply_ufunc_method,
    result_of,
    unknown_result,
)
from measurand._rules.functions.merging import merged, store
from measurand._rules.functions.variables import POINTS, is_one_variable, keeps_unit

__all__ = [
    "POINTS",
    "UFUNC_METHODS",
    "Applied",
    "apply",
    "apply_ufunc_method",
    "is_one_variable",
    "keeps_unit",
    "merged",
    "result_of",
    "store",
    "unknown_result",
]
