"""Calls a function that is passed as an argument with values of some unit, to see what it gives."""

from collections.abc import Sequence

from mypy.nodes import ARG_POS, CallExpr, Expression, LambdaExpr, RefExpr
from mypy.types import Type

from measurand._algebra.unit import ONE, Unit
from measurand._plugin import internals
from measurand._plugin.model import declarations, values
from measurand._plugin.model.codec import any_type
from measurand._plugin.model.scope import Scope
from measurand._plugin.model.traversal import walk
from measurand._rules import libraries
from measurand._rules.libraries import Entry


class Trial:
    def __init__(self, scope: Scope, function: Expression, rest: Sequence[Expression] = ()) -> None:
        self._scope = scope
        self._function = function
        self._rest = rest  # the arguments after those that are tried

    def run(self, points: Sequence[Type]) -> Type:
        """Reports what is wrong with the call."""
        given = [*(values.stand_in(point, self._function) for point in points), *self._rest]
        call = CallExpr(self._function, given, [ARG_POS] * len(given), [None] * len(given))
        return self._scope.check_call(call, self._function)

    def attempt(self, points: Sequence[Type]) -> Type | None:
        """None if the function does not take these."""
        with internals.silenced(self._scope.api) as failed:
            result = self.run(points)
            return None if failed() else result

    def takes_anything(self, count: int) -> bool:
        """If not, what is wrong has nothing to do with the units that it is given."""
        return self.attempt([any_type()] * count) is not None


def entry_of(function: Expression) -> Entry | None:
    return libraries.function(function.fullname) if isinstance(function, RefExpr) else None


def units_named_in(scope: Scope, function: LambdaExpr) -> list[Unit]:
    """Those of the variables that it reads and of the functions that it calls."""
    own = {argument.variable for argument in function.arguments}
    references = (
        node
        for node in internals.get_subexpressions(function.expr())
        if isinstance(node, RefExpr) and node.node not in own and not entry_of(node)
    )
    types = filter(None, map(declarations.declared_type, references))
    measures = (one for typ in types for part in walk(typ) for one in scope.codec.measures(part))
    return list(dict.fromkeys(one.unit for one in measures if one.unit and one.unit != ONE))
