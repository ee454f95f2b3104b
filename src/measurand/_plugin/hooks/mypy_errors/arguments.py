"""The note on an argument that mypy refused, where a conversion could do harm."""

from mypy.nodes import CallExpr, Expression, MemberExpr, OpExpr, UnaryExpr, Var
from mypy.types import CallableType, Instance, NoneType, ProperType, Type, get_proper_type

from measurand._algebra.unit import ONE
from measurand._plugin import internals
from measurand._plugin.hooks.calls import foreign
from measurand._plugin.model.notes import advice
from measurand._plugin.model.notes.advice import Advice
from measurand._plugin.model.scope import Scope
from measurand._plugin.model.source import declarations, definitions, statements
from measurand._plugin.model.types import marks, values
from measurand._plugin.model.types.traversal import members
from measurand._rules.problems import Problem, Spell

_NO_RULE = (
    "No rule says what unit this library takes. "
    'If it is "{0:name}", use magnitude(value, "{0:name}")'
)
_COPY = "; but a call that writes to it would then write to a copy"
_CONTAINERS = ("builtins.", "collections.", "typing.", "queue.", "asyncio.queues.")
# Where an expression keeps the values that it passes on whole, as `[x]` and `x if y else z` do.
_PASSED_ON = ("items", "if_expr", "else_expr", "generator", "left_expr")


def advice_on(scope: Scope, value: Expression, problem: Problem, spell: Spell) -> Advice:
    """`problem` has the value's unit, and then the one that is wanted."""
    usual, names = advice.for_problem(scope, problem, spell), scope.codec.names
    given, wanted = problem.units[:2]
    calls = (node for node in scope.expressions if type(node) is CallExpr)
    call = next((call for call in calls if any(_holds(arg, value) for arg in call.args)), None)
    if call is None or given == ONE:
        return usual
    owner = call.callee.expr if type(call.callee) is MemberExpr else None
    receiver = get_proper_type(internals.stored_type(scope.api, owner)) if owner else None
    callee = _type_of_callee(scope, call, receiver)
    name = definitions.full_name(call, callee, receiver)
    if type(callee) is Instance:
        name = callee.type.fullname
    if type(receiver) is Instance and receiver.args and name.startswith(_CONTAINERS):
        return usual  # it only keeps the value, and its type is the program's own choice
    # Such a library says `float` whatever it takes: its `deg2rad` would convert a second time.
    is_bare = wanted == ONE and not (callee and marks.states_unit(callee))
    if is_bare and foreign.has_no_rule(scope, name):
        return Advice(problem.spelled(_NO_RULE, names, spell))
    if given.dimension == wanted.dimension and _may_be_written(scope, call, callee, value):
        return Advice(usual.note + _COPY)
    return usual


def _type_of_callee(scope: Scope, call: CallExpr, receiver: Type | None) -> ProperType | None:
    """mypy may not have stored it yet. A method's declaration is no help, as it counts `self`."""
    if stored := internals.stored_type(scope.api, call.callee):
        return get_proper_type(stored)
    node = declarations.node_of(call.callee, receiver)
    is_method = getattr(node, "info", None) and type(node) is not Var
    return None if is_method else get_proper_type(getattr(node, "type", None))


def _holds(argument: object, value: Expression) -> bool:
    if isinstance(argument, tuple):  # an entry of a dictionary
        return _holds(argument[1], value)
    parts = statements.parts(argument, _PASSED_ON) if isinstance(argument, Expression) else []
    return argument is value or any(_holds(part, value) for part in parts)


def _may_be_written(scope: Scope, call: CallExpr, callee: Type | None, value: Expression) -> bool:
    """It goes by types alone, since mypy's cache has no function's body."""
    if isinstance(value, (OpExpr, UnaryExpr)):
        return False  # a new array, which nothing else can read
    types = [internals.stored_type(scope.api, value) or scope.places.given.get(value)]
    if type(callee) is CallableType and value in call.args:
        position = call.args.index(value)
        types.append(definitions.parameter_type(callee, position, call.arg_names[position]))
    return all(_is_mutable(values.strip(scope.codec, typ)) for typ in types if typ)


def _is_mutable(typ: Type) -> bool:
    return any(
        not isinstance(item, Instance) or item.type.has_readable_member("__setitem__")
        for item in members(typ)
        if type(item) is not NoneType
    )
