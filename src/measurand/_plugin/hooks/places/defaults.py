"""The default values of parameters.

The daemon may check one function alone, and then reaches its defaults before the marker in its
body. So there a default is wrapped in a marker of its own, `resume()((value,))`. The first call
starts the work on the module, and the second has the type of the value. The tuple keeps the value
in sight of mypy's other passes.
"""

from mypy.nodes import (
    ARG_POS,
    Argument,
    BytesExpr,
    CallExpr,
    EllipsisExpr,
    Expression,
    FuncDef,
    NameExpr,
    StrExpr,
    TempNode,
    TupleExpr,
)
from mypy.plugin import FunctionContext
from mypy.types import CallableType, Type

from measurand._plugin import internals
from measurand._plugin.hooks.places import expectations
from measurand._plugin.model import fullnames
from measurand._plugin.model.codec import Codec
from measurand._plugin.model.numbers.stated import Place
from measurand._plugin.model.scope import Scope
from measurand._plugin.model.types import marks, values

RESUME = f"{fullnames.STUBS}.resume"
UNWRAP = f"{fullnames.STUBS}.unwrap"
_KEYWORDS = ("builtins.None", "builtins.True", "builtins.False")


def written(function: FuncDef) -> list[Expression]:
    """Its defaults as they are in the source."""
    return [_unwrapped(value) for one in function.arguments if (value := one.initializer)]


def watch(scope: Scope, function: FuncDef) -> None:
    if not isinstance(function.type, CallableType):
        return
    for argument, declared in zip(function.arguments, function.type.arg_types, strict=False):
        if argument.initializer and marks.states_unit(declared):
            place = Place(declared, takes_literals=True)
            expectations.expect(scope, _unwrapped(argument.initializer), place)


def mark(scope: Scope, function: FuncDef) -> None:
    """Wrap the first default that may have a unit.

    That is done even where none is declared, since an edit elsewhere can put one behind an alias.
    """
    first = next(filter(_may_have_unit, function.arguments), None) if function.type else None
    if first is None or first.initializer is None:
        return
    holder = _holder(first.initializer)
    if holder is None:
        holder = TupleExpr([first.initializer])
        first.initializer = _wrapper(scope.codec, holder, first.initializer)
    scope.intercept(holder, scope.codec.object)  # or mypy would check the value twice


def unwrap(ctx: FunctionContext) -> Type:
    holder = ctx.args[0][0]
    assert isinstance(holder, TupleExpr)
    return internals.check_default(ctx.api, holder.items[0])


def _may_have_unit(argument: Argument) -> bool:
    """mypy tells `None` and `...` by their nodes, so those must stay as they are."""
    value = argument.initializer
    if type(value) is NameExpr:
        return value.fullname not in _KEYWORDS
    return value is not None and not isinstance(value, (EllipsisExpr, StrExpr, BytesExpr))


def _wrapper(codec: Codec, holder: TupleExpr, place: Expression) -> Expression:
    first = codec.function(0, codec.function(1, codec.object, UNWRAP), RESUME)
    resume = values.located(CallExpr(values.stand_in(first, place), [], [], []), place)
    call = CallExpr(resume, [values.located(holder, place)], [ARG_POS], [None])
    return values.located(call, place)


def _holder(value: Expression) -> TupleExpr | None:
    """The tuple in a wrapped default. None for any other value."""
    if type(value) is not CallExpr or type(value.callee) is not CallExpr:
        return None
    is_wrapper = type(value.callee.callee) is TempNode
    return value.args[0] if is_wrapper and type(value.args[0]) is TupleExpr else None


def _unwrapped(value: Expression) -> Expression:
    holder = _holder(value)
    return holder.items[0] if holder else value
