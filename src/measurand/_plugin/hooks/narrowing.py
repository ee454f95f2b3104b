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
from measurand._plugin.model import names
from measurand._plugin.model.codec import Codec, any_type, is_number
from measurand._plugin.model.scope import Scope
from measurand._plugin.model.traversal import members


def narrow(codec: Codec, ctx: FunctionContext) -> Type:
    if [len(group) for group in ctx.args] != [1, 1]:
        return ctx.default_return_type
    subject = members(ctx.arg_types[0][0])
    if not any(map(names.is_quantity, subject)):
        return ctx.default_return_type
    leaves = list(_leaves(ctx.args[1][0]))
    written = [internals.stored_type(ctx.api, leaf) for leaf in leaves]
    classes = [info for typ in written if typ for info in _classes(typ)]
    if not written[0] or not classes or any(info.has_base(names.QUANTITY) for info in classes):
        return ctx.default_return_type
    sure, possible, others = _sorted_by_match(codec, subject, classes)
    if sure and (possible or any(map(names.is_quantity, others))):
        # mypy rules out by class alone, so the quantities that match get a class of their own.
        sure = [_as_narrowed(codec, part) for part in sure]
        internals.store_type(ctx.api, ctx.args[0][0], UnionType([*sure, *possible, *others]))
    if sure or possible:
        # mypy reads a types.UnionType as exactly its arguments, and a type[X] as perhaps an X.
        exact = codec.instance("types.UnionType", *map(_erased, _classes(written[0])), *sure)
        tested: list[Type] = [exact, *map(TypeType, possible)]
        both = TupleType(tested, codec.instance("builtins.tuple", any_type()))
        is_alone = len(leaves) == 1  # within `int | float`, mypy takes no tuple
        internals.store_type(ctx.api, leaves[0], both if is_alone else UnionType.make_union(tested))
    return ctx.default_return_type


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
        yield from (m.type for arg in proper.args for m in members(arg) if isinstance(m, Instance))


def is_instance(value: ProperType, classes: list[TypeInfo]) -> bool:
    return isinstance(value, Instance) and any(
        info in value.type.mro or (info.is_protocol and internals.is_subtype(value, _erased(info)))
        for info in classes
    )


def _may_be_instance(value: ProperType, classes: list[TypeInfo]) -> bool:
    """An annotated float may be an int or a NumPy scalar, and is registered as a numbers.Real."""
    return not isinstance(value, Instance) or any(
        info.module_name == "numbers"
        or (is_number(_erased(info)) and internals.is_subtype(_erased(info), value))
        for info in classes
    )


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
        possible = [
            item
            for item in (members(subject) if subject else ())
            if (measure := scope.codec.measure(item))
            and any(
                is_instance(value, classes) or _may_be_instance(value, classes)
                for value in members(measure.value)
            )
        ]
        if not any(map(names.is_quantity, possible)):
            return typ
        # A type[X] is perhaps an X, so mypy rules nothing out. Beside Any it narrows nothing.
        is_search = chain.operators[0] in ("in", "not in")
        typ = any_type() if is_search else UnionType.make_union([TypeType(one) for one in possible])
        internals.store_type(scope.api, tested, typ)
        return typ

    scope.intercept(tested, widened)


def _as_narrowed(codec: Codec, quantity: Instance) -> Instance:
    base = codec.info(names.QUANTITY)
    assert base
    return codec.instance(names.NARROWED, *internals.map_instance_to_supertype(quantity, base).args)


def _erased(info: TypeInfo) -> Instance:
    return Instance(info, [any_type()] * len(info.type_vars))
