"""Turns what the rules raise into mypy's errors."""

from collections.abc import Callable, Sequence

from mypy.errorcodes import ErrorCode
from mypy.nodes import Context, Expression

from measurand._catalogue.catalogue import Reading
from measurand._catalogue.style import style_complaint
from measurand._errors import UnitError
from measurand._plugin import internals
from measurand._plugin.internals import Api
from measurand._plugin.model import advice
from measurand._plugin.model.codec import Codec
from measurand._plugin.model.scope import Scope
from measurand._rules.problems import PRESENCE, Code, Problem

# Creating the codes is what makes mypy's flags accept them.
_UNIT = ErrorCode("unit", "Check units of measure", "measurand")
ErrorCode(PRESENCE, "Accepted only if the plugin has loaded", "measurand")
_DESCRIPTIONS = {
    Code.MISMATCH: "Check that units which must be equal are equal",
    Code.SYNTAX: "Check that units are written in a form that can be read",
    Code.POWER: "Check that the exponent of a quantity is a constant",
    Code.OFFSET: "Check arithmetic on scales with an offset",
    Code.STYLE: "Check that units follow the SI's writing rules",
}
CODES = {
    code: ErrorCode(code.value, description, "measurand", code is not Code.STYLE, _UNIT)
    for code, description in _DESCRIPTIONS.items()
}


def report(
    scope: Scope, problem: Problem, context: Context, operands: Sequence[Expression] = ()
) -> None:
    message, hint = problem.render(scope.codec.names)
    if problem.code in (Code.MISMATCH, Code.OFFSET):
        hint = advice.for_operands(scope, operands, problem.units[:2]) or hint
    internals.report(scope.api, message, hint, context, CODES[problem.code])


def read_unit(
    codec: Codec, text: str, enabled: set[ErrorCode], fail: Callable[[str, ErrorCode], object]
) -> Reading | None:
    """Read a unit that the user wrote, and report it if it is invalid or badly styled."""
    try:
        reading = codec.catalogue.read(text)
    except UnitError as error:
        fail(str(error), CODES[Code.SYNTAX])
        return None
    style = CODES[Code.STYLE]
    if style in enabled and (complaint := style_complaint(reading, codec.catalogue)):
        fail(complaint, style)
    return reading


def read_unit_in_call(codec: Codec, api: Api, text: str, context: Context) -> Reading | None:
    return read_unit(
        codec,
        text,
        api.options.enabled_error_codes,
        lambda message, code: internals.report(api, message, "", context, code),
    )
