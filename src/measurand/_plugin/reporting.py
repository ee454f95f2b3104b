"""Turns what the rules raise into mypy's errors."""

from collections.abc import Callable, Sequence

from mypy.errorcodes import ErrorCode
from mypy.nodes import Context, Expression

from measurand._catalogue.catalogue import Reading
from measurand._catalogue.style import style_complaint
from measurand._errors import UnitError
from measurand._plugin import internals
from measurand._plugin.internals import Api, ErrorInfo
from measurand._plugin.model.codec import Codec
from measurand._plugin.model.notes import advice, plain_names, spelling
from measurand._plugin.model.scope import Scope
from measurand._reports import channel
from measurand._reports.codes import MEANINGS
from measurand._rules.problems import WARNING, WARNINGS, Code, Problem

# Creating the codes is what makes mypy's flags accept them.
_UNIT = ErrorCode("unit", "Check units of measure", "measurand")
CODES = {
    code: ErrorCode(code.value, MEANINGS[code].title, "measurand", code is not Code.STYLE, _UNIT)
    for code in Code
}


def report(
    scope: Scope, problem: Problem | None, context: Context, operands: Sequence[Expression] = ()
) -> None:
    """Report an error or a warning, with its note. `operands` are the values that it is about."""
    if problem is None:
        return
    spell = spelling.at(scope, context, is_placed=context in operands or problem.code in WARNINGS)
    message = problem.spelled(problem.message, scope.codec.names, spell)
    is_mismatch = problem.code in (Code.MISMATCH, Code.OFFSET)
    declaring = (
        advice.for_operands(scope, operands, problem.units[:2], spell) if is_mismatch else None
    )
    advised = declaring or advice.for_problem(scope, problem, spell)
    note = advised.note
    project = scope.module.project
    if project.gives_records:  # the commands know a warning by its code
        units = [*map(scope.codec.names.name, problem.units[:2])]
        note = with_record(advised, context, units, scope)
    is_warning = problem.code in WARNINGS and not project.settings.warnings_as_errors
    as_note = is_warning and not project.gives_records
    if as_note:
        message = f"{WARNING}{message}  [{problem.code}]"  # mypy shows no code on a note
    internals.report(scope.api, message, note, context, CODES[problem.code], as_note=as_note)


def with_record(
    advised: advice.Advice, place: Context | ErrorInfo, units: Sequence[str], scope: Scope | None
) -> str:
    """The note with one more line, which tells the commands that its error is about units."""
    is_known = place.end_line is not None and (place.end_column or 0) > 0
    end = (place.end_line, place.end_column) if is_known else None
    plain = plain_names.in_scope(scope)
    note, fix, bare = advised
    record = channel.encode(channel.RECORD, end=end, fix=fix, units=units, plain=plain, bare=bare)
    return "\n".join((*note.splitlines(), record))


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
    def fail(message: str, code: ErrorCode) -> None:
        internals.report(api, message, "", context, code)

    return read_unit(codec, text, api.options.enabled_error_codes, fail)
