"""Calls a function that is passed as an argument with values of some unit, to see what it gives."""

from collections.abc import Sequence

from mypy.nodes import (
    ARG_NAMED,
    ARG_POS,
    CallExpr,
    Expression,
    LambdaExpr,
    MemberExpr,
    NameExpr,
    RefExpr,
)
from mypy.types import CallableType, Type, get_proper_type

from measurand._algebra.unit import ONE, Unit
from measurand._plugin import internals
from measurand._plugin.model import fullnames
from measurand._plugin.model.codec import any_type
from measurand._plugin.model.scope import Scope
from measurand._plugin.model.source import declarations, definitions, syntax
from measurand._plugin.model.types import values
from measurand._plugin.model.types.predicates import mentions_quantity
from measurand._plugin.model.types.traversal import walk
from measurand._rules import libraries
from measurand._rules.libraries import Entry


class Trial:
    """A function with its later arguments fixed. `points` are the types of its first ones."""

    def __init__(
        self,
        scope: Scope,
        function: Expression,
        rest: Sequence[Expression] = (),
        keywords: Sequence[str | None] = (),
    ) -> None:
        self._scope = scope
        self._function = function
        self._rest = rest  # the arguments after those that are tried
        self._keywords = keywords or [None] * len(rest)

    def run(self, points: Sequence[Type]) -> Type:
        """The type of the result. Reports what is wrong with the call."""
        given = [*(values.stand_in(point, self._function) for point in points), *self._rest]
        keywords = [*(None for _ in points), *self._keywords]
        kinds = [ARG_NAMED if keyword else ARG_POS for keyword in keywords]
        call = CallExpr(self._function, given, kinds, keywords)
        return self._scope.check_call(call, self._function)

    def attempt(self, points: Sequence[Type]) -> Type | None:
        """The type of the result, or None if the function does not take these. Reports nothing."""
        with internals.silenced(self._scope.api) as failed:
            result = self.run(points)
            return None if failed() else result

    def takes_anything(self, count: int) -> bool:
        """If not, what is wrong has nothing to do with the units that it is given."""
        return self.attempt([any_type()] * count) is not None


def entry_of(function: Expression) -> Entry | None:
    """The function's entry in the tables, if it is written as a name."""
    return libraries.function(function.fullname) if isinstance(function, RefExpr) else None


def wrapped(scope: Scope, function: Expression) -> CallableType | None:
    """The signature of a lambda or a `partial` that only hands quantities on to a function."""
    if type(function) is NameExpr:
        function = scope.locals.only_value_of(function) or function
    signature = None
    if type(function) is LambdaExpr and type(body := function.expr()) is CallExpr:
        signature = _of_lambda(scope, function, body)
    elif type(function) is CallExpr and syntax.callee_name(function) == fullnames.PARTIAL:
        signature = _of_partial(scope, function)
    return signature if signature and any(map(mentions_quantity, signature.arg_types)) else None


def _signature(scope: Scope, function: Expression, call: CallExpr) -> CallableType | None:
    """The function's signature, unless it is generic or the call has a starred argument."""
    if entry_of(function) or any(kind.is_star() for kind in call.arg_kinds):
        return None
    typ = get_proper_type(declarations.declared_type(function))
    if type(function) is MemberExpr and isinstance(typ, CallableType):
        typ = get_proper_type(internals.probe(scope.api, function))  # without its `self`
    return typ if isinstance(typ, CallableType) and not typ.variables else None


def _of_lambda(scope: Scope, function: LambdaExpr, body: CallExpr) -> CallableType | None:
    signature = _signature(scope, body.callee, body)
    if signature is None:
        return None
    passed: dict[object, Type] = {}
    for position, (value, name) in enumerate(zip(body.args, body.arg_names, strict=True)):
        declared = definitions.parameter_type(signature, position, name)
        if declared and type(value) is NameExpr:
            passed[value.node] = declared
    parameters = [argument.variable for argument in function.arguments if argument.kind == ARG_POS]
    return _taking(signature, [passed.get(variable, any_type()) for variable in parameters])


def _of_partial(scope: Scope, call: CallExpr) -> CallableType | None:
    signature = _signature(scope, call.args[0], call) if call.args else None
    if signature is None:
        return None
    formals = zip(signature.arg_types, signature.arg_kinds, strict=True)
    positional = [typ for typ, kind in formals if kind.is_positional()]
    return _taking(signature, positional[call.arg_kinds.count(ARG_POS) - 1 :])


def _taking(signature: CallableType, types: Sequence[Type]) -> CallableType:
    return signature.copy_modified(types, [ARG_POS] * len(types), [None] * len(types))


def units_named_in(scope: Scope, function: LambdaExpr) -> list[Unit]:
    """The units of the variables that a lambda reads, and of the functions that it calls."""
    parameters = {argument.variable for argument in function.arguments}
    references = (
        node
        for node in internals.get_subexpressions(function.expr())
        if isinstance(node, RefExpr) and node.node not in parameters and not entry_of(node)
    )
    types = filter(None, map(declarations.declared_type, references))
    parts = (part for typ in types for part in walk(typ))
    units = (measure.unit for part in parts for measure in scope.codec.measures(part))
    return list(dict.fromkeys(unit for unit in units if unit and unit != ONE))
