"""The local names of a function: what each was given, and which of them are constants."""

from collections.abc import Callable, Sequence
from functools import cached_property

from mypy.nodes import LDEF, Expression, NameExpr, RefExpr, Statement, Var

from measurand._plugin.model.assignments.index import Assignment, Assignments
from measurand._plugin.model.assignments.reaching import Reach, Reaching
from measurand._plugin.model.numbers import literals
from measurand._plugin.model.types import marks
from measurand._rules.numbers.constants import Constant


class Locals:
    def __init__(
        self,
        body: Sequence[Statement],
        expressions: Sequence[Expression],
        is_parameter: Callable[[Var], bool],
    ) -> None:
        self._body = body
        self._expressions = expressions
        self._is_parameter = is_parameter
        self._constants: dict[Var, Constant | None] = {}

    @cached_property
    def assignments(self) -> Assignments:
        return Assignments(self._body, self._expressions)

    @cached_property
    def _reaching(self) -> Reaching:
        return Reaching(self.assignments)

    def latest(self, use: NameExpr) -> Reach:
        """The assignments and the stores that may be the last before this use."""
        if type(use.node) is not Var or not self.assignments.with_stores(use.node):
            return Reach([], may_predate=True)
        return self._reaching.at(use, use.node)

    def reaching(
        self, use: NameExpr, replaces_all: Callable[[Assignment], bool] | None = None
    ) -> Reach:
        """All that the name may hold something of: its stores too, and what came before those.

        `replaces_all` picks the stores that leave nothing of what came before.
        """
        found: dict[Assignment, None] = {}
        may_predate, waiting = False, [use]
        while waiting:
            latest = self.latest(waiting.pop())
            may_predate |= latest.may_predate
            for made in latest.assignments:
                is_partial = made.place and not (replaces_all and replaces_all(made))
                if is_partial and made not in found and type(made.target) is NameExpr:
                    waiting.append(made.target)
                found[made] = None
        return Reach(sorted(found, key=lambda made: made.target.line), may_predate)

    def only_value_of(self, use: NameExpr) -> Expression | None:
        """What the name was given, if just one assignment reaches it, and that declares no type."""
        assignments, may_predate = self.latest(use)
        if may_predate or len(assignments) != 1:
            return None
        (only,) = assignments
        return None if only.path or only.place or only.declared else only.value

    def only_use_of(self, value: Expression) -> NameExpr | None:
        """Where a value that is given a name is used, if that is only once."""
        uses = self._uses.get(value, ())
        return next(iter(uses)) if len(uses) == 1 else None

    @cached_property
    def _uses(self) -> dict[Expression | None, set[NameExpr]]:
        uses: dict[Expression | None, set[NameExpr]] = {}
        for node in self._expressions:
            if type(node) is NameExpr and node.kind == LDEF:
                uses.setdefault(self.only_value_of(node), set()).add(node)
        return uses

    def value_of(self, expression: Expression) -> Constant | None:
        """The value of a constant expression, which may use local names that are bound once."""
        return literals.value_of(expression, self._value_of_name)

    def _value_of_name(self, name: RefExpr) -> Constant | None:
        if name.kind != LDEF or type(name) is not NameExpr or type(name.node) is not Var:
            return literals.of_name(name)
        if name.node not in self._constants:
            self._constants[name.node] = None  # it may be defined by itself
            self._constants[name.node] = self._value_of_variable(name.node)
        return self._constants[name.node]

    def _value_of_variable(self, variable: Var) -> Constant | None:
        assignments = self.assignments.of(variable)
        value = assignments[0].value if len(assignments) == 1 and not assignments[0].path else None
        if value is None or self._is_parameter(variable):
            return None
        if assignments[0].declared and marks.states_unit(assignments[0].declared):
            return None
        number = self.value_of(value)
        return None if number and literals.has_known_unit(value) else number
