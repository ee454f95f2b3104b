"""Every call stops here once mypy knows the callee, and before it checks any argument.

A call of a library's function with a quantity in it is checked by the plugin, and mypy is shown a
callee that takes anything and gives the result. A function of the user's has its unit variables
solved and its parameters noted as places, and mypy then checks the call as usual.
"""

from functools import partial

from mypy.nodes import (
    ARG_NAMED,
    ARG_POS,
    CallExpr,
    Context,
    Decorator,
    Expression,
    FuncDef,
    IndexExpr,
    LambdaExpr,
    MemberExpr,
    Var,
)
from mypy.plugin import FunctionSigContext, MethodSigContext
from mypy.types import (
    CallableType,
    FunctionLike,
    Instance,
    ProperType,
    Type,
    UnionType,
    get_proper_type,
)

from measurand._plugin import internals
from measurand._plugin.hooks import coverage
from measurand._plugin.hooks.calls import foreign, generics, pydantic_calls
from measurand._plugin.hooks.calls.library.checked_call import Call
from measurand._plugin.hooks.calls.library.checkers import checker_for
from measurand._plugin.hooks.places import expectations, zeros
from measurand._plugin.model import fullnames
from measurand._plugin.model.assignments.index import container_of
from measurand._plugin.model.numbers.stated import Place
from measurand._plugin.model.scope import Scope
from measurand._plugin.model.source import declarations, definitions, syntax
from measurand._plugin.model.source.definitions import Definitions
from measurand._plugin.model.types import marks, values
from measurand._plugin.model.types.predicates import mentions_quantity
from measurand._plugin.model.types.traversal import members

_CACHE_WRAPPER = "functools._lru_cache_wrapper"

_Formals = dict[Expression, list[Type]]  # the types that each argument meets, one for each overload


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
        return self._left_to_mypy(scope, node, callee, receiver)

    def _left_to_mypy(
        self, scope: Scope, node: CallExpr, callee: ProperType, receiver: Type | None
    ) -> Type:
        """Watch the arguments, and give the callee that mypy is to check them against."""
        if type(callee) is CallableType and callee.name == "partial":
            _expect_for_partial(scope, node)
        if node.args and isinstance(callee, FunctionLike):
            _expect_zeros(scope, node, callee)
        if scope.module.measures_coverage:
            coverage.record_untyped_call(scope, node, callee)
        callee = pydantic_calls.prepare(scope, node, callee, receiver)
        if type(callee) is Instance:
            callee = _signature_of_object(scope, node, callee, receiver) or callee
        if type(callee) is UnionType:
            _expect_for_union(scope, node, callee)
        function = foreign.only_function(callee) if scope.module.bare_literals else None
        if function and foreign.is_foreign(scope, node, function, receiver):
            foreign.accept_quantities(scope, _formals(scope, node, function))
            return callee
        if not isinstance(callee, FunctionLike):
            return callee
        return self._prepared(scope, node, callee, receiver)

    def _prepared(
        self, scope: Scope, node: CallExpr, callee: FunctionLike, receiver: Type | None
    ) -> FunctionLike:
        needs = self._definitions.needs(callee, is_as_declared=_is_without_units(node, receiver))
        is_applied = type(node.callee) is IndexExpr  # Vector[Literal["N m"]](x, y)
        if is_applied and needs.is_generic:
            generics.read_units_applied(scope, node, callee)
        if needs.is_generic or (needs.takes_callback and any(map(generics.is_generic, node.args))):
            callee = internals.each_signature(scope.api, callee, node, partial(_solved, scope))
        elif not needs.states_units and not scope.outlook.has_scaled_names:
            return callee
        _expect(scope, _formals(scope, node, callee), node.callee, is_solved=needs.is_generic)
        return callee


def _is_without_units(call: CallExpr, receiver: Type | None) -> bool:
    """Whether the callee is like `list` or `names.append`, whose many overloads need no search."""
    if type(receiver) is not Instance:
        return syntax.callee_name(call).startswith(fullnames.WITHOUT_UNITS)
    is_standard = receiver.type.fullname.startswith(fullnames.WITHOUT_UNITS)
    return is_standard and not mentions_quantity(receiver)


def _solved(scope: Scope, ctx: FunctionSigContext) -> CallableType:
    return generics.instantiate(scope, ctx, ctx.default_signature)


def _expect_for_union(scope: Scope, node: CallExpr, callee: UnionType) -> None:
    """For a function that was chosen from several."""
    formals: _Formals = {}
    for function in members(callee):
        if isinstance(function, FunctionLike) and marks.states_unit(function):
            for argument, types in _formals(scope, node, function).items():
                formals.setdefault(argument, []).extend(types)
    _expect(scope, formals, node.callee, is_solved=False)


def _formals(scope: Scope, node: CallExpr, callee: FunctionLike) -> _Formals:
    formals: _Formals = {}
    internals.each_signature(scope.api, callee, node, partial(_collect, formals))
    starred = {arg for arg, kind in zip(node.args, node.arg_kinds, strict=True) if kind.is_star()}
    return {arg: types for arg, types in formals.items() if arg not in starred}


def prepare_signature(ctx: FunctionSigContext | MethodSigContext, signature: CallableType) -> Type:
    """For a call that is not written as one, or whose signature another plugin makes."""
    scope = Scope.current(ctx.api)
    if scope is None or not marks.states_unit(signature):
        return signature
    signature = generics.instantiate(scope, ctx, signature)
    if type(ctx.context) is CallExpr or _takes_index(scope, ctx.context, signature):
        formals: _Formals = {}
        _collect(formals, ctx._replace(default_signature=signature))
        _expect(scope, formals, ctx.context, is_solved=False)
    return signature


def _takes_index(scope: Scope, node: Context, signature: CallableType) -> bool:
    """Of the overloads for `xs[i] = x`, the one for a slice would expect a list."""
    if type(node) is not IndexExpr or not signature.arg_types:
        return False
    takes_slice = values.derives_from(signature.arg_types[0], "builtins.slice")
    index = internals.probe(scope.api, node.index) if takes_slice else None
    return index is None or internals.is_subtype(index, signature.arg_types[0])


def _expect_zeros(scope: Scope, call: CallExpr, callee: FunctionLike) -> None:
    """In `dict.fromkeys(keys, 0.0)`, the type expected of the result says what the zero is."""
    expected = scope.api.type_context[-1]
    if not expected or not mentions_quantity(expected):
        zeros.watch_call(scope, call)
        return
    if not any(map(zeros.holds_zero, call.args)):
        return

    first: dict[Expression, Type] = {}  # mypy matches even overloads that cannot take the call

    def note_zeros(ctx: FunctionSigContext) -> CallableType:
        signature = ctx.default_signature
        bounds = internals.bounds(signature.ret_type, expected, is_result=True)
        solution = {variable: typ for variable, typ in bounds if mentions_quantity(typ)}
        for group, formal in zip(ctx.args, signature.arg_types, strict=False):
            declared = internals.expand_type(formal, solution)
            if declared != formal:
                for value in filter(zeros.holds_zero, group):
                    first.setdefault(value, declared)
        return signature

    internals.each_signature(scope.api, callee, call, note_zeros)
    for value, declared in first.items():
        expectations.expect(scope, value, Place(declared, is_stated=False))


def _collect(formals: _Formals, ctx: FunctionSigContext | MethodSigContext) -> CallableType:
    for group, formal in zip(ctx.args, ctx.default_signature.arg_types, strict=False):
        for argument in group:
            formals.setdefault(argument, []).append(formal)
    return ctx.default_signature


def _inferred_container(scope: Scope, part: Context) -> Var | None:
    """`kms.append(...)` and `kms[i]` have the unit that mypy inferred, which nobody stated."""
    whole = part.expr if type(part) is MemberExpr else getattr(part, "base", None)
    container = container_of(whole) if whole else None
    variable = declarations.holder_of(container) if container else None
    if variable is None or not variable.is_inferred or variable.type is None:
        return None
    return variable if mentions_quantity(variable.type) or variable in scope.flow.followed else None


def _expect(scope: Scope, formals: _Formals, callee: Context, *, is_solved: bool) -> None:
    """Note the arguments' places.

    `is_solved` is true where the units of the parameters came from these very arguments.
    """
    holder = _inferred_container(scope, callee)
    for argument, types in formals.items():
        if any(expectations.is_particular(scope, argument, typ) for typ in types):
            declared = UnionType.make_union(list(dict.fromkeys(types)))
            place = Place(declared, is_stated=not (is_solved or holder), holder=holder)
            expectations.expect(scope, argument, place)


def _returning(scope: Scope, node: CallExpr, receiver: Type | None, result: Type) -> CallableType:
    """A callee that takes anything and gives the result.

    mypy checks each argument again, which is how their own errors are reported.
    """
    codec = scope.codec
    for argument in node.args:
        internals.reuse_type(scope.api, argument, codec.object)
    if receiver and type(node.callee) is MemberExpr and len(items := members(receiver)) > 1:
        # For a union, mypy would look up the method on each member, and pass this callee over.
        internals.store_type(scope.api, node.callee.expr, items[0])
    return codec.variadic_function(codec.object, result)


def _signature_of_object(
    scope: Scope, node: CallExpr, callee: Instance, receiver: Type | None
) -> FunctionLike | None:
    """The signature of a cached function, or of an object's `__call__`, if it states a unit."""
    if callee.type.fullname == _CACHE_WRAPPER:
        decorated = declarations.node_of(node.callee, receiver)
        if not isinstance(decorated, Decorator):
            return None
        return _signature_of_cached(scope, decorated.func, receiver)
    if callee.type.fullname.startswith(fullnames.WITHOUT_UNITS):
        return None
    method = callee.type.get_method("__call__")
    if not method or not method.type or not marks.states_unit(method.type):
        return None
    bound = get_proper_type(internals.check(scope.api, values.member(callee, "__call__", node)))
    return bound if isinstance(bound, FunctionLike) else None


def _signature_of_cached(
    scope: Scope, function: FuncDef, receiver: Type | None
) -> CallableType | None:
    """The stubs of `functools.cache` forget the parameters, and take anything hashable."""
    signature = function.type
    if not isinstance(signature, CallableType) or not marks.states_unit(signature):
        return None
    hashable = scope.codec.instance("typing.Hashable")
    types = [
        typ if marks.states_unit(typ) and internals.is_subtype(typ, hashable) else hashable
        for typ in signature.arg_types
    ]
    given = slice(1 if _is_bound(function, receiver) else 0, None)
    kinds, keywords = signature.arg_kinds[given], signature.arg_names[given]
    return signature.copy_modified(types[given], kinds, keywords)


def _is_bound(method: FuncDef, receiver: Type | None) -> bool:
    """Whether the receiver is its first argument."""
    if receiver is None or method.is_static:
        return False
    return method.is_class or not isinstance(get_proper_type(receiver), FunctionLike)


def _expect_for_partial(scope: Scope, call: CallExpr) -> None:
    """mypy checks the arguments of `functools.partial(f, ...)` as a call of `f`, with no hook."""
    if not call.args or syntax.callee_name(call) != fullnames.PARTIAL:
        return
    function = get_proper_type(internals.probe(scope.api, call.args[0]))
    if type(function) is not CallableType or function.variables:
        return
    given = zip(call.args[1:], call.arg_kinds[1:], call.arg_names[1:], strict=True)
    for position, (value, kind, name) in enumerate(given):
        if kind not in (ARG_POS, ARG_NAMED):
            return
        declared = definitions.parameter_type(function, position, name)
        if declared and marks.states_unit(declared):
            expectations.expect(scope, value, Place(declared))
