"""The name of a function that converts: `km_to_m`, `CToF`.

`factors.py` reads the names of numbers that convert, such as `KM_TO_M`.
"""

import re

from measurand._scan.definitions import Function
from measurand._scan.evidence.spelling import Spellings
from measurand._scan.evidence.statement import Claim, Source, Statement
from measurand._scan.evidence.subject import Context

CONVERTER = Source("the name of the function says that {subject} is in {unit}")

_CONVERSION = re.compile(r"_*(?:convert_)?([A-Za-z]+?)(?:_to_|2|To(?=[A-Z]))([A-Za-z]+)")


def of_function(function: Function, context: Context) -> tuple[str, Statement, Statement] | None:
    """The name of its one parameter, what that is in, and what the result is in."""
    ends = ends_of(function.node.name, context.spellings(function.module))
    first = 1 if function.is_bound else 0
    required = function.parameters[first : function.required]
    if not ends or len(required) != 1:
        return None
    name, place = required[0].arg, (function.module.path, function.node.lineno)
    takes = Statement(ends[0], CONVERTER, f'"{name}"', *place)
    return name, takes, Statement(ends[1], CONVERTER, "the result", *place)


def is_named_as_one(name: str) -> bool:
    """Whether a name has the form `a_to_b`, even if its ends are no units."""
    return _CONVERSION.fullmatch(name) is not None


def ends_of(name: str, spellings: Spellings) -> tuple[Claim, Claim] | None:
    """The units that a name converts from and to, if they are two sizes of one dimension."""
    ends = _CONVERSION.fullmatch(name)
    if ends is None:
        return None
    source, target = (_read(end, spellings) for end in ends.groups())
    if not source or not target or source.unit == target.unit:
        return None
    return (source, target) if source.unit.dimension == target.unit.dimension else None


def _read(end: str, spellings: Spellings) -> Claim | None:
    if claim := spellings.read(end, is_bracketed=True):
        return claim
    is_word = len(end) > 2 and end.istitle()  # the capital of `degToRad`
    return spellings.read(end.lower(), is_bracketed=True) if is_word else None
