"""Turns what the rules raise into mypy's errors."""

import json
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
from measurand._plugin.model.fixes import Fix
from measurand._plugin.model.scope import Scope
from measurand._rules.problems import FIXES, PRESENCE, WARNING, WARNINGS, Code, Problem

# Creating the codes is what makes mypy's flags accept them.
_UNIT = ErrorCode("unit", "Check units of measure", "measurand")
ErrorCode(PRESENCE, "Accepted only if the plugin has loaded", "measurand")
_DESCRIPTIONS = {
    Code.MISMATCH: "Check that units which must be equal are equal",
    Code.SYNTAX: "Check that units are written in a form that can be read",
    Code.POWER: "Check that the exponent of a quantity is a constant",
    Code.OFFSET: "Check arithmetic on scales with an offset",
    Code.STYLE: "Check that units follow the SI's writing rules",
    Code.FACTOR: "Warn of a conversion that does not lead to the stated unit",
}
CODES = {
    code: ErrorCode(code.value, description, "measurand", code is not Code.STYLE, _UNIT)
    for code, description in _DESCRIPTIONS.items()
}


def report(
    scope: Scope, problem: Problem | None, context: Context, operands: Sequence[Expression] = ()
) -> None:
    if problem is None:
        return
    message = problem.filled(problem.message, scope.codec.names)
    is_mismatch = problem.code in (Code.MISMATCH, Code.OFFSET)
    found = advice.for_operands(scope, operands, problem.units[:2]) if is_mismatch else None
    note, fix = found or advice.for_problem(scope, problem)
    as_note = problem.code in WARNINGS and not scope.module.project.settings.warnings_as_errors
    if as_note:
        message = f"{WARNING}{message}  [{problem.code}]"  # mypy shows no code on a note
    internals.report(scope.api, message, note, context, CODES[problem.code], as_note=as_note)
    offer(scope, fix, context)


def offer(scope: Scope, fix: Fix, context: Context) -> None:
    """A fix leaves as a note, because only those come back from mypy's workers and its cache."""
    if fix and scope.module.project.gives_fixes:
        internals.remark(
            scope.api, f"{FIXES} {json.dumps([one._asdict() for one in fix])}", context
        )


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
