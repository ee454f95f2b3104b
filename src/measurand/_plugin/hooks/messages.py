"""Rewords mypy's own errors about quantities in units, and gives them the plugin's notes."""

from collections.abc import Callable, Sequence

from mypy.nodes import AssignmentStmt, Expression, NameExpr, TempNode, Var

from measurand._algebra.unit import ONE, Unit
from measurand._plugin import internals
from measurand._plugin.hooks import relevance
from measurand._plugin.internals import ErrorInfo
from measurand._plugin.model import advice, statements, wording
from measurand._plugin.model.advice import Advice
from measurand._plugin.model.codec import Codec
from measurand._plugin.model.numbers import tracing
from measurand._plugin.model.scope import Module, Scope
from measurand._plugin.model.traversal import members
from measurand._plugin.project import Project
from measurand._plugin.reporting import with_record
from measurand._rules import notes
from measurand._rules.numbers import flow
from measurand._rules.numbers.pending import UNTRACED
from measurand._rules.operands import Operand


class Rewording:
    def __init__(self, codec: Codec, project: Project, module: Callable[[], Module | None]) -> None:
        self._codec = codec
        self._project = project
        self._module = module
        self._last_signature = ""  # that a note on the present error has shown

    def reword(self, error: ErrorInfo) -> str:
        """Changes the error's message, and gives its note or an empty string."""
        self._units: Sequence[Unit] = ()  # that the error sets against each other
        advised = self._advice(error) if error.severity == "error" else self._on_note(error)
        if advised is None:
            return ""
        note, fix = advised
        if not self._project.gives_records:
            return note
        return with_record(note, error, fix, [*map(self._codec.names.name, self._units)])

    def _advice(self, error: ErrorInfo) -> Advice | None:
        """None if the error is not about units."""
        self._last_signature = ""
        if not wording.has_units(error.message):
            return Advice("") if self._concerns_units(error) else None
        reworded = wording.in_units(self._codec, error.message, error.code)
        error.message = reworded.message
        if reworded.units is None:
            return Advice("") if reworded.is_about_units or self._concerns_units(error) else None
        given, wanted = self._units = reworded.units
        scope = self._scope()
        value = scope and _expression_at(scope, error)
        if not scope or not value:
            problem = notes.mismatch("", Operand(given, pending=UNTRACED), Operand(wanted))
            return Advice(problem.render(self._codec.names)[1])
        return (
            _for_assignment(scope, value, given)
            or advice.for_variable(scope, value, wanted)
            or advice.for_problem(
                scope, notes.mismatch("", operand_in(scope, value, given), Operand(wanted))
            )
        )

    def _on_note(self, note: ErrorInfo) -> Advice | None:
        """Of a protocol, mypy gives the types only in the notes."""
        if note.message.startswith("Revealed type"):
            return None
        shown = note.message
        if wording.is_signature(shown):
            shown, self._last_signature = f"{self._last_signature}\n{shown}", shown
        if wording.has_units(note.message):
            note.message = wording.in_units(self._codec, note.message, None).message
        return Advice("") if wording.contrasts_units(self._codec, shown) else None

    def _concerns_units(self, error: ErrorInfo) -> bool:
        """Only the commands ask this."""
        is_vague = relevance.is_about_call(error) or relevance.is_about_member(error)
        scope = self._scope() if is_vague and self._project.gives_records else None
        if scope is None or not self._codec.has_stubs:
            return False
        if relevance.is_about_member(error):
            return relevance.member_concerns_units(scope, error)
        call = _expression_at(scope, error)
        return call is not None and relevance.call_concerns_units(scope, call)

    def _scope(self) -> Scope | None:
        module = self._module()
        return Scope.current(module.api) if module and internals.is_current(module.api) else None


def _expression_at(scope: Scope, error: ErrorInfo) -> Expression | None:
    place = (error.line, error.column)
    for where in filter(None, (scope, scope.module.top)):
        starting = [node for node in where.expressions if statements.start(node) == place]
        whole = [
            node for node in starting if statements.end(node) == (error.end_line, error.end_column)
        ]
        if written := [node for node in whole if not _is_marker(node)]:
            return written[0]
    return None


def _is_marker(node: Expression) -> bool:
    """It has the place of the statement that it was put before."""
    return type(getattr(node, "callee", node)) is TempNode


def operand_in(scope: Scope, value: Expression, unit: Unit) -> Operand:
    """What the notes may use of a value that was refused for having this unit."""
    typ = internals.stored_type(scope.api, value) or scope.placed_types.get(value)
    measures = scope.codec.measures(typ) if typ else []
    traced = tracing.as_written(scope, value)
    if len(measures) != 1 or measures[0].unit != unit:  # a container, which `convert` cannot take
        return Operand(unit, pending=flow.in_type(traced, unit))
    operand = tracing.operand(scope, value, measures[0])
    is_whole = len(members(typ)) == 1 if typ else False
    return operand._replace(known=operand.known or traced.known, source=value if is_whole else None)


def _for_assignment(scope: Scope, value: Expression, given: Unit) -> Advice | None:
    """`lat = math.radians(lat)` and `best = math.inf; best = x`: the name is what is wrong."""
    for statement in statements.walk(scope.body, into_functions=scope.function is not None):
        if type(statement) is AssignmentStmt and statement.rvalue is value and not statement.type:
            target = statement.lvalues[-1]
            if type(target) is not NameExpr or type(target.node) is not Var:
                return None
            if note := advice.for_variable(scope, target, given) if given != ONE else None:
                return note
            names = (getattr(part, "node", None) for part in internals.get_subexpressions(value))
            if target.node in names and (
                scope.is_parameter(target.node) or target.node.is_inferred
            ):
                return Advice(
                    f'If "{target.name}" is meant to change its unit, give the new value another '
                    "name, or set allow_redefinition = true for mypy"
                )
    return None
