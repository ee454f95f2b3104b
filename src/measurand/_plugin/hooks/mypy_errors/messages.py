"""Rewords mypy's own errors about quantities in units, and gives them the plugin's notes."""

from collections.abc import Callable, Sequence

from mypy.nodes import AssignmentStmt, Expression, TempNode

from measurand._algebra.unit import Unit
from measurand._plugin import internals
from measurand._plugin.hooks.mypy_errors import arguments, relevance, wording
from measurand._plugin.internals import ErrorInfo
from measurand._plugin.model.codec import Codec
from measurand._plugin.model.notes import advice, spelling
from measurand._plugin.model.notes.advice import Advice
from measurand._plugin.model.numbers import tracing
from measurand._plugin.model.scope import Module, Scope
from measurand._plugin.model.source import statements
from measurand._plugin.model.types.containers import only_unit
from measurand._plugin.project import Project
from measurand._plugin.reporting import report, with_record
from measurand._rules import arithmetic, notes
from measurand._rules.numbers import flow
from measurand._rules.numbers.pending import UNTRACED
from measurand._rules.operands import Operand
from measurand._rules.problems import Spell


class Rewording:
    def __init__(self, codec: Codec, project: Project, module: Callable[[], Module | None]) -> None:
        self._codec = codec
        self._project = project
        self._module = module
        self._last_signature = ""  # that a note on the present error has shown
        self._units: Sequence[Unit] = ()  # that the present error sets against each other
        self._dropped: tuple[int, int] | None = None  # where the last error was, if it was dropped

    def reword(self, error: ErrorInfo) -> str | None:
        """Changes the error's message, and gives its note or an empty string. None drops it."""
        self._units = ()
        if error.severity == "error":
            self._dropped = (error.line, error.column) if self._is_converted(error) else None
        if self._dropped == (error.line, error.column):
            return None
        advised = self._advice(error) if error.severity == "error" else self._on_note(error)
        if advised is None:
            return ""
        if not self._project.gives_records:
            return advised.note
        units = [*map(self._codec.names.name, self._units)]
        return with_record(advised, error, units, self._scope())

    def _is_converted(self, error: ErrorInfo) -> bool:
        """Whether mypy refuses a unit that a pending number has converted, as in `f(**options)`.

        The usual places have given the value its new type before mypy sees it. This is the rest.
        """
        scope = self._scope() if wording.has_units(error.message) else None
        value = _expression_at(scope, error) if scope else None
        if scope is None or value is None or value in scope.places.given:
            return False
        units = wording.in_units(self._codec, error.message, error.code, lambda _: None).units
        typ = internals.stored_type(scope.api, value)
        if units is None or (typ and only_unit(self._codec, typ) != units[0]):
            return False
        given = tracing.in_unit(scope, value, units[0])
        if not (flow.may_convert(given.pending) and arithmetic.reaches(given, units[1])):
            return False
        report(scope, arithmetic.doubt_at(given, units[1]), value)
        return True

    def _advice(self, error: ErrorInfo) -> Advice | None:
        """None if the error is not about units."""
        self._last_signature = ""
        if not wording.has_units(error.message):
            return Advice("") if self._concerns_units(error) else None
        spell = self._spell(error)
        reworded = wording.in_units(self._codec, error.message, error.code, spell)
        error.message = reworded.message
        if reworded.units is None:
            return Advice("") if reworded.is_about_units or self._concerns_units(error) else None
        self._units = reworded.units
        return self._for_mismatch(error, *reworded.units, spell)

    def _for_mismatch(self, error: ErrorInfo, given: Unit, wanted: Unit, spell: Spell) -> Advice:
        scope = self._scope()
        value = scope and _expression_at(scope, error)
        if not scope or not value:
            problem = notes.mismatch("", Operand(given, pending=UNTRACED), Operand(wanted))
            return Advice(problem.spelled(problem.hint, self._codec.names, spell))
        target = (
            None if advice.may_be_converted(scope, value) else _undeclared_target_of(scope, value)
        )
        on_name = advice.for_variable(scope, target, given, spell) if target else None
        if on_name := on_name or advice.for_variable(scope, value, wanted, spell):
            return on_name
        problem = notes.mismatch("", advice.operand_in(scope, value, given), Operand(wanted))
        return arguments.advice_on(scope, value, problem, spell)

    def _on_note(self, note: ErrorInfo) -> Advice | None:
        """Rewords one of mypy's notes. For a protocol, only the notes have the types."""
        if note.message.startswith("Revealed type"):
            return None
        shown = note.message
        if wording.is_signature(shown):
            shown, self._last_signature = f"{self._last_signature}\n{shown}", shown
        if wording.has_units(note.message):
            note.message = wording.in_units(
                self._codec, note.message, None, self._spell(note)
            ).message
        return Advice("") if wording.contrasts_units(self._codec, shown) else None

    def _concerns_units(self, error: ErrorInfo) -> bool:
        """Whether an error whose words show no unit is about units. Only the commands need this."""
        is_vague = relevance.is_about_call(error) or relevance.is_about_member(error)
        scope = self._scope() if is_vague and self._project.gives_records else None
        if scope is None or not self._codec.has_stubs:
            return False
        if relevance.is_about_member(error):
            return relevance.member_concerns_units(scope, error)
        call = _expression_at(scope, error)
        return call is not None and relevance.call_concerns_units(scope, call, error)

    def _spell(self, error: ErrorInfo) -> Spell:
        scope = self._scope()
        return spelling.at(scope, error, is_placed=True) if scope else lambda _: None

    def _scope(self) -> Scope | None:
        module = self._module()
        return Scope.current(module.api) if module and internals.is_current(module.api) else None


def _expression_at(scope: Scope, error: ErrorInfo) -> Expression | None:
    start, end = (error.line, error.column), (error.end_line, error.end_column)
    for searched in filter(None, (scope, scope.module.top)):
        for node in searched.expressions:
            is_there = statements.start(node) == start and statements.end(node) == end
            if is_there and not _is_marker(node):
                return node
    return None


def _is_marker(node: Expression) -> bool:
    """A marker of `hooks/entry.py` has the position of the statement that it was put before."""
    return type(getattr(node, "callee", node)) is TempNode


def _undeclared_target_of(scope: Scope, value: Expression) -> Expression | None:
    for statement in scope.statements:
        if type(statement) is AssignmentStmt and statement.rvalue is value and not statement.type:
            return statement.lvalues[-1]
    return None
