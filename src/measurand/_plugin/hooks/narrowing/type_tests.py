"""`isinstance(x, float)`, which is true of a quantity at run time.

Left alone, mypy takes that branch for unreachable and checks nothing in it. mypy narrows after it
has checked the condition, and then reads back the types that it stored for the subject and for the
class. So storing other types there changes how it narrows, and nothing else.
"""

from collections.abc import Iterator, Sequence

from mypy.nodes import CallExpr, ComparisonExpr, Expression, OpExpr, RefExpr, TypeInfo
from mypy.plugin import FunctionContext
from mypy.types import (
    FunctionLike,
    Instance,
    ProperType,
    TupleType,
    Type,
    TypeType,
    UnionType,
    get_proper_type,
)

from measurand._plugin import internals
from measurand._plugin.internals import Api
from measurand._plugin.model import fullnames
from measurand._plugin.model.codec import Codec, any_type, is_number
from measurand._plugin.model.scope import Scope
from measurand._plugin.model.types.containers import type_arguments
from measurand._plugin.model.types.predicates import is_quantity
from measurand._plugin.model.types.traversal import members


def narrow(codec: Codec, ctx: FunctionContext) -> Type:
    """The hook on `isinstance`."""
    if [len(group) for group in ctx.args] == [1, 1]:
        subject = members(ctx.arg_types[0][0])
        if any(map(is_quantity, subject)):
            _store_types(codec, ctx, subject)
    return ctx.default_return_type


def _store_types(codec: Codec, ctx: FunctionContext, subject: Sequence[ProperType]) -> None:
    leaves = list(_leaves(ctx.args[1][0]))
    first, classes = internals.stored_type(ctx.api, leaves[0]), _classes_tested(ctx.api, leaves)
    if not first or not classes:
        return
    sure, possible, others = _sorted_by_match(codec, subject, classes)
    if sure and (possible or any(map(is_quantity, others))):
        # mypy rules out by class alone, so the quantities that match get a class of their own.
        sure = [_as_narrowed(codec, part) for part in sure]
        internals.store_type(ctx.api, ctx.args[0][0], UnionType([*sure, *possible, *others]))
    if sure or possible:
        tested = _with_quantities(codec, first, sure, possible, is_alone=len(leaves) == 1)
        internals.store_type(ctx.api, leaves[0], tested)


def _classes_tested(api: Api, leaves: list[Expression]) -> list[TypeInfo]:
    """Empty if one is a subclass of a quantity, which mypy can narrow to by itself."""
    written = (internals.stored_type(api, leaf) for leaf in leaves)
    classes = [info for typ in filter(None, written) for info in _classes(typ)]
    return [] if any(info.has_base(fullnames.QUANTITY) for info in classes) else classes


def _with_quantities(
    codec: Codec, written: Type, sure: list[Instance], possible: list[Instance], *, is_alone: bool
) -> Type:
    """The type for the class in the test, such that the quantities pass it too."""
    # mypy reads a types.UnionType as exactly its arguments, and a type[X] as perhaps an X.
    exact = codec.instance("types.UnionType", *map(_erased, _classes(written)), *sure)
    tested: list[Type] = [exact, *map(TypeType, possible)]
    # Within `int | float`, mypy takes no tuple.
    return TupleType(tested, codec.any_tuple()) if is_alone else UnionType.make_union(tested)


def _sorted_by_match(
    codec: Codec, subject: Sequence[ProperType], classes: list[TypeInfo]
) -> tuple[list[Instance], list[Instance], list[Type]]:
    """The quantities that are instances of the classes, those that may be, and all the rest."""
    sure: list[Instance] = []
    possible: list[Instance] = []
    others: list[Type] = []
    for item in subject:
        measure = codec.measure(item)
        if not measure or not isinstance(item, Instance) or not measure.is_quantity:
            others.append(item)
            continue
        alternatives = members(measure.value)
        for value in alternatives:
            is_whole = len(alternatives) == 1
            part = item if is_whole else item.copy_modified(args=[*item.args[:-1], value])
            if measure.unit and is_instance(value, classes):
                sure.append(part)
            elif _may_be_instance(value, classes):
                possible.append(part)
            else:
                others.append(part)
    return sure, possible, others


def _leaves(expression: Expression) -> Iterator[Expression]:
    """The classes in `int | float`."""
    if isinstance(expression, OpExpr) and expression.op == "|":
        yield from _leaves(expression.left)
        yield from _leaves(expression.right)
    else:
        yield expression


def _classes(typ: Type) -> Iterator[TypeInfo]:
    proper = get_proper_type(typ)
    if isinstance(proper, FunctionLike) and proper.is_type_obj():
        yield proper.type_object()
    elif isinstance(proper, TupleType):
        yield from (info for item in proper.items for info in _classes(item))
    elif isinstance(proper, Instance) and proper.type.fullname == "types.UnionType":
        items = (item for argument in proper.args for item in members(argument))
        yield from (item.type for item in items if isinstance(item, Instance))


def is_instance(value: ProperType, classes: list[TypeInfo]) -> bool:
    """Whether a value of this type is sure to be of one of the classes."""
    return isinstance(value, Instance) and any(_is_of_class(value, info) for info in classes)


def _is_of_class(value: Instance, info: TypeInfo) -> bool:
    if info in value.type.mro:
        return True
    return info.is_protocol and internals.is_subtype(value, _erased(info))


def _may_be_instance(value: ProperType, classes: list[TypeInfo]) -> bool:
    """An annotated float may be an int or a NumPy scalar, and is registered as a numbers.Real."""
    if not isinstance(value, Instance) or any(info.module_name == "numbers" for info in classes):
        return True
    numbers = filter(is_number, map(_erased, classes))
    return any(internals.is_subtype(number, value) for number in numbers)


def tests_type(chain: ComparisonExpr) -> bool:
    """`type(x) is float` and its like."""
    first = chain.operands[0]
    if type(first) is not CallExpr or len(first.args) != 1 or len(chain.operands) != 2:
        return False
    return isinstance(first.callee, RefExpr) and first.callee.fullname == "builtins.type"


def watch_type_test(scope: Scope, chain: ComparisonExpr) -> None:
    call, tested = chain.operands
    assert isinstance(call, CallExpr)

    def widened() -> Type:
        typ = scope.interceptor.evaluate(tested)
        subject, classes = internals.stored_type(scope.api, call.args[0]), list(_classes(typ))
        items = members(subject) if subject else []
        possible = [item for item in items if _may_pass(scope.codec, item, classes)]
        if not any(map(is_quantity, possible)):
            return typ
        # A type[X] is perhaps an X, so mypy rules nothing out. Beside Any it narrows nothing.
        if chain.operators[0] in ("in", "not in"):
            typ = any_type()
        else:
            typ = UnionType.make_union([TypeType(item) for item in possible])
        internals.store_type(scope.api, tested, typ)
        return typ

    scope.intercept(tested, widened)


def _may_pass(codec: Codec, typ: ProperType, classes: list[TypeInfo]) -> bool:
    """Whether it is a number whose value may be of one of the classes."""
    measure = codec.measure(typ)
    held = members(measure.value) if measure else []
    return any(is_instance(value, classes) or _may_be_instance(value, classes) for value in held)


def _as_narrowed(codec: Codec, quantity: Instance) -> Instance:
    return codec.instance(fullnames.NARROWED, *type_arguments(quantity, fullnames.QUANTITY))


def _erased(info: TypeInfo) -> Instance:
    return Instance(info, [any_type()] * len(info.type_vars))
