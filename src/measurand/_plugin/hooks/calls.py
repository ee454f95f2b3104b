"""Every call stops here once mypy knows the callee, and before it checks any argument.

A call of a library's function with a quantity in it is checked by the plugin, and mypy is shown a
callee that takes anything and gives the result. A function of the user's has its unit variables
solved and its parameters noted as places, and mypy then checks the call as usual.
"""

from functools import partial

from mypy.nodes import (
    ARG_STAR,
    ARG_STAR2,
    CallExpr,
    Context,
    Decorator,
    Expression,
    IndexExpr,
    LambdaExpr,
    MemberExpr,
    Var,
)
from mypy.plugin import FunctionSigContext, MethodSigContext
from mypy.types import CallableType, FunctionLike, Instance, Type, UnionType, get_proper_type

from measurand._plugin import internals
from measurand._plugin.hooks import coverage, foreign, generics, places, pydantic_calls, zeros
from measurand._plugin.hooks.library.call import Call
from measurand._plugin.hooks.library.checkers import checker_for
from measurand._plugin.model import declarations, marks, names, values
from measurand._plugin.model.definitions import Definitions
from measurand._plugin.model.numbers.stated import Place
from measurand._plugin.model.scope import Scope
from measurand._plugin.model.traversal import members

_CACHE_WRAPPER = "functools._lru_cache_wrapper"


class Calls:
    def __init__(self) -> None:
        self._definitions = Definitions()

    def watch(self, scope: Scope, node: CallExpr) -> None:
        if type(node.callee) is not LambdaExpr and not node.analyzed:
            scope.intercept(node.callee, partial(self._callee, scope, node))

    def _callee(self, scope: Scope, node: CallExpr) -> Type:
        written = node.callee
        callee = get_proper_type(scope.interceptor.evaluate_callee(written))
        receiver = None
        if type(written) is MemberExpr and not written.node:
            receiver = get_proper_type(internals.stored_type(scope.api, written.expr))
        if internals.is_provisional(scope.api):
            return callee
        if checker := checker_for(scope, node, callee, receiver):
            result = checker(Call(scope, node, callee, receiver))
            if result is not None:
                return _returning(scope, node, receiver, result)
        if type(callee) is CallableType and callee.name == "partial":
            places.watch_partial(scope, node)
        if isinstance(callee, FunctionLike) and any(map(zeros.holds_zero, node.args)):
            _expect_zeros(scope, node, callee)
        if scope.module.measures_coverage:
            coverage.record_untyped_call(scope, node, callee)
        callee = pydantic_calls.prepare(scope, node, callee, receiver)
        if type(callee) is Instance:
            callee = _signature_of_object(scope, node, callee, receiver) or callee
        if type(callee) is UnionType:
            _expect_for_any(scope, node, callee)
        if not isinstance(callee, FunctionLike):
            return callee
        if foreign.is_foreign(scope, node, callee, receiver):
            foreign.accept_quantities(scope, _formals(scope, node, callee))
            return callee
        return self._prepared(scope, node, callee)

    def _prepared(self, scope: Scope, node: CallExpr, callee: FunctionLike) -> FunctionLike:
        needs = self._definitions.needs(callee)
        is_applied = type(node.callee) is IndexExpr  # Vector[Literal["N m"]](x, y)
        if is_applied and needs.is_generic:
            generics.read_units_applied(scope, node, callee)
        if needs.is_generic or (needs.takes_callback and any(map(generics.is_generic, node.args))):
            callee = internals.each_signature(
                scope.api,
                callee,
                node,
                lambda ctx: generics.instantiate(scope, ctx, ctx.default_signature),
            )
        elif not needs.states_units and not scope.outlook.has_scaled_names:
            return callee
        _expect(scope, _formals(scope, node, callee), node.callee, is_solved=needs.is_generic)
        return callee


def _expect_for_any(scope: Scope, node: CallExpr, callee: UnionType) -> None:
    """For a function that was chosen from several."""
    formals: dict[Expression, list[Type]] = {}
    for function in members(callee):
        if isinstance(function, FunctionLike) and marks.states_unit(function):
            for argument, types in _formals(scope, node, function).items():
                formals.setdefault(argument, []).extend(types)
    _expect(scope, formals, node.callee, is_solved=False)


def _formals(scope: Scope, node: CallExpr, callee: FunctionLike) -> dict[Expression, list[Type]]:
    """The types that each argument meets, one for each overload."""
    formals: dict[Expression, list[Type]] = {}
    internals.each_signature(scope.api, callee, node, partial(_collect, formals))
    starred = {arg for arg, kind in zip(node.args, node.arg_kinds, strict=True) if kind.is_star()}
    return {arg: types for arg, types in formals.items() if arg not in starred}


def prepare_signature(ctx: FunctionSigContext | MethodSigContext, signature: CallableType) -> Type:
    """For a call that is not written as one, or whose signature another plugin makes."""
    scope = Scope.current(ctx.api)
    if scope is None or not marks.states_unit(signature):
        return signature
    signature = generics.instantiate(scope, ctx, signature)
    if type(ctx.context) is CallExpr or type(ctx.context) is IndexExpr:
        formals: dict[Expression, list[Type]] = {}
        _collect(formals, ctx._replace(default_signature=signature))
        _expect(scope, formals, ctx.context, is_solved=False)
    return signature


def _expect_zeros(scope: Scope, call: CallExpr, callee: FunctionLike) -> None:
    """In `dict.fromkeys(keys, 0.0)`, the type expected of the result says what the zero is."""
    expected = scope.api.type_context[-1]
    if not expected or not names.mentions_quantity(expected):
        zeros.watch_call(scope, call)
        return

    def expect(ctx: FunctionSigContext) -> CallableType:
        signature = ctx.default_signature
        bounds = internals.bounds(signature.ret_type, expected, is_result=True)
        solution = {variable: typ for variable, typ in bounds if names.mentions_quantity(typ)}
        for group, formal in zip(ctx.args, signature.arg_types, strict=False):
            declared = internals.expand_type(formal, solution)
            for value in filter(zeros.holds_zero, group) if declared != formal else ():
                first.setdefault(value, declared)
        return signature

    first: dict[Expression, Type] = {}  # mypy matches even overloads that cannot take the call
    internals.each_signature(scope.api, callee, call, expect)
    for value, declared in first.items():
        places.expect(scope, value, Place(declared, is_stated=False))


def _collect(
    formals: dict[Expression, list[Type]], ctx: FunctionSigContext | MethodSigContext
) -> CallableType:
    for group, formal in zip(ctx.args, ctx.default_signature.arg_types, strict=False):
        for argument in group:
            formals.setdefault(argument, []).append(formal)
    return ctx.default_signature


def _inferred_container(part: Context) -> Var | None:
    """`kms.append(...)` and `kms[i]` have the unit that mypy inferred, which nobody stated."""
    whole = part.expr if type(part) is MemberExpr else getattr(part, "base", None)
    variable = declarations.holder_of(whole) if whole else None
    is_inferred = variable and variable.is_inferred and variable.type
    return variable if variable and is_inferred and names.mentions_quantity(is_inferred) else None


def _expect(
    scope: Scope, formals: dict[Expression, list[Type]], callee: Context, *, is_solved: bool
) -> None:
    """`is_solved` is true where the units of the parameters came from these very arguments."""
    holder = _inferred_container(callee)
    for argument, types in formals.items():
        if any(places.is_particular(scope, argument, typ) for typ in types):
            declared = UnionType.make_union(list(dict.fromkeys(types)))
            place = Place(declared, is_stated=not (is_solved or holder), holder=holder)
            places.expect(scope, argument, place)


def _returning(scope: Scope, node: CallExpr, receiver: Type | None, result: Type) -> CallableType:
    """Takes any arguments. mypy checks each again, which is how their own errors are reported."""
    codec = scope.codec
    for argument in node.args:
        internals.reuse_type(scope.api, argument, codec.object)
    if receiver and type(node.callee) is MemberExpr and len(items := members(receiver)) > 1:
        # For a union, mypy would look up the method on each member, and pass this callee over.
        internals.store_type(scope.api, node.callee.expr, items[0])
    function = codec.instance("builtins.function")
    return CallableType([codec.object] * 2, [ARG_STAR, ARG_STAR2], [None] * 2, result, function)


def _signature_of_object(
    scope: Scope, node: CallExpr, callee: Instance, receiver: Type | None
) -> FunctionLike | None:
    """Of a cached function, whose stubs forget its parameters, or of an object with `__call__`."""
    if callee.type.fullname == _CACHE_WRAPPER:
        decorated = declarations.node_of(node.callee, receiver)
        signature = decorated.func.type if isinstance(decorated, Decorator) else None
        if not isinstance(signature, CallableType) or not marks.states_unit(signature):
            return None
        assert isinstance(decorated, Decorator)
        on_class = (
            isinstance(get_proper_type(receiver), FunctionLike) and not decorated.func.is_class
        )
        is_bound = receiver is not None and not decorated.func.is_static and not on_class
        hashable = scope.codec.instance("typing.Hashable")
        types = [
            typ if marks.states_unit(typ) and internals.is_subtype(typ, hashable) else hashable
            for typ in signature.arg_types
        ]
        return signature.copy_modified(
            types[is_bound:], signature.arg_kinds[is_bound:], signature.arg_names[is_bound:]
        )
    method = callee.type.get_method("__call__")
    if not method or not method.type or not marks.states_unit(method.type):
        return None
    bound = get_proper_type(internals.check(scope.api, values.member(callee, "__call__", node)))
    return bound if isinstance(bound, FunctionLike) else None
