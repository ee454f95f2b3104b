"""The name of a function that converts: `km_to_m`, `CToF`."""

import re

from measurand._scan.evidence.spelling import Spellings
from measurand._scan.evidence.statement import Claim, Source, Statement
from measurand._scan.evidence.subject import Context
from measurand._scan.program import Function

CONVERTER = Source("the name of the function says that {subject} is in {unit}")

_CONVERSION = re.compile(r"_*(?:convert_)?([A-Za-z]+?)(?:_to_|2|To(?=[A-Z]))([A-Za-z]+)")


def of_function(function: Function, context: Context) -> tuple[str, Statement, Statement] | None:
    """Its one parameter, what that is in, and what the result is in."""
    ends = ends_of(function.node.name, context.spellings(function.module))
    required = function.parameters[function.is_bound : function.required]
    if not ends or len(required) != 1:
        return None
    name, place = required[0].arg, (function.module.path, function.node.lineno)
    takes = Statement(ends[0], CONVERTER, f'"{name}"', *place)
    return name, takes, Statement(ends[1], CONVERTER, "the result", *place)


def is_named_as_one(name: str) -> bool:
    return _CONVERSION.fullmatch(name) is not None


def _read(end: str, spellings: Spellings) -> Claim | None:
    is_word = len(end) > 2 and end.istitle()  # the capital of `degToRad`
    return spellings.read(end, is_bracketed=True) or (
        spellings.read(end.lower(), is_bracketed=True) if is_word else None
    )


def ends_of(name: str, spellings: Spellings) -> tuple[Claim, Claim] | None:
    found = _CONVERSION.fullmatch(name)
    if found is None:
        return None
    source, target = (_read(end, spellings) for end in found.groups())
    if not source or not target or source.unit == target.unit:
        return None
    return (source, target) if source.unit.dimension == target.unit.dimension else None
