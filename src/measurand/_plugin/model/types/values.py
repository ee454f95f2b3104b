"""Value types: what a quantity is once its unit is set aside.

mypy and NumPy's stubs already know them, so the plugin strips the units from an operation, has mypy
check what is left, and puts the unit that the rules give back on the result.
"""

from collections.abc import Sequence

from mypy.nodes import ComparisonExpr, Context, Expression, MemberExpr, OpExpr, TempNode
from mypy.types import (
    AnyType,
    FunctionLike,
    Instance,
    LiteralType,
    ProperType,
    TupleType,
    Type,
    TypeAliasType,
    UnionType,
    get_proper_type,
)

from measurand._algebra.powers import Exponent
from measurand._algebra.unit import ONE, Unit
from measurand._plugin import internals
from measurand._plugin.internals import Api
from measurand._plugin.model import fullnames
from measurand._plugin.model.codec import Codec, any_type, classes_of, is_holder
from measurand._plugin.model.types.predicates import is_quantity
from measurand._plugin.model.types.traversal import members, rewrite
from measurand._rules import libraries
from measurand._rules.arithmetic import COMPARISONS
from measurand._rules.libraries import Entry

_TOWER = ("builtins.int", "builtins.float", "builtins.complex")
INT, FLOAT, COMPLEX = range(len(_TOWER))  # what `rank` gives
_RANKS = {"builtins.bool": INT, **{name: rank for rank, name in enumerate(_TOWER)}}
_REAL_ONLY = ("//", "%", "<", "<=", ">", ">=")


def stand_in(typ: Type, context: Context) -> Expression:
    """An expression that has this type, at the position of the context."""
    return TempNode(typ, context=context)


def located(expression: Expression, context: Context) -> Expression:
    expression.set_line(context)
    return expression


def member(value: Type, name: str, context: Context) -> Expression:
    """The expression `value.name`, for a value of this type."""
    return located(MemberExpr(stand_in(value, context), name), context)


def type_of_member(api: Api, owner: Type, node: MemberExpr) -> Type:
    """The type that the attribute has on an owner of this type. Reports nothing."""
    with internals.silenced(api):
        return internals.check(api, member(owner, node.name, node))


def is_any(typ: Type) -> bool:
    return isinstance(get_proper_type(typ), AnyType)


def inherits_member(typ: Type, member: str) -> bool:
    """False if it is a class of the user's that derives from a quantity and defines the member."""
    if type(typ) is not Instance or typ.type.module_name == fullnames.STUBS:
        return True
    definer = typ.type.get_containing_type_info(member) if is_quantity(typ) else None
    return definer is None or definer.module_name == fullnames.STUBS


def rules_of_member(value: Type, name: str, table: str) -> list[Entry]:
    """The entries for a value type's method or attribute. Any has one from each library."""
    return [
        entry
        for item in members(value)
        for entry in libraries.members(classes_of(item), name, table)
    ]


def rank(typ: Type) -> int | None:
    """The place of a built-in number in Python's numeric tower."""
    if type(typ) is TypeAliasType:
        typ = get_proper_type(typ)
    return _RANKS.get(typ.type.fullname) if type(typ) is Instance else None


def is_simple(typ: Type) -> bool:
    """A built-in number or a quantity of one: a type whose meaning no edit can change."""
    if type(typ) is Instance and typ.type.fullname == fullnames.QUANTITY:
        typ = typ.args[1]
    return type(typ) is Instance and typ.type.fullname in _RANKS


def widest(codec: Codec, ranks: list[int]) -> Instance:
    return codec.instance(_TOWER[max(ranks)])


def derives_from(typ: Type, fullname: str) -> bool:
    return any(isinstance(item, Instance) and item.type.has_base(fullname) for item in members(typ))


def scalars(array: Type) -> list[Type]:
    """The scalar type in an array's dtype. Empty for what is no array."""
    proper = get_proper_type(array)
    if not derives_from(proper, fullnames.NDARRAY) or len(getattr(proper, "args", ())) != 2:
        return []
    assert isinstance(proper, Instance)
    dtype = get_proper_type(proper.args[1])
    return list(dtype.args) if isinstance(dtype, Instance) else [dtype]


def holds(array: Type, scalar: str) -> bool:
    """Whether it is an array whose dtype is known to be of this NumPy class."""
    return any(derives_from(item, scalar) for item in scalars(array))


def _operate_on_built_ins(
    codec: Codec, operator: str, ranks: list[int], exponent: Exponent | None
) -> Type | None:
    if operator in _REAL_ONLY and max(ranks) == COMPLEX:
        return None
    if operator in COMPARISONS:
        return codec.instance("builtins.bool")
    is_whole_power = isinstance(exponent, int) and exponent >= 0
    divides = operator == "/" or (operator == "**" and not is_whole_power)
    return widest(codec, [*ranks, FLOAT] if divides else ranks)


def operate(
    codec: Codec,
    api: Api,
    operator: str,
    operands: tuple[Type, Type],
    context: Context,
    exponent: Exponent | None = None,
) -> Type | None:
    """The type of the operation on plain values, or None if they do not support it."""
    left, right = rank(operands[0]), rank(operands[1])
    if left is not None and right is not None and operator != "@":
        return _operate_on_built_ins(codec, operator, [left, right], exponent)
    for operand in map(get_proper_type, operands):
        if isinstance(operand, AnyType):
            return operand
    with internals.silenced(api) as failed:
        result = operate_as_written(api, operator, operands, context)
        if failed():
            return None
    return any_type() if is_any(result) else result


def operate_as_written(
    api: Api, operator: str, operands: tuple[Type, Type], context: Context
) -> Type:
    """Have mypy check the operation on these types, and report what it finds."""
    first, second = (stand_in(operand, context) for operand in operands)
    expression: Expression
    if operator in COMPARISONS:
        expression = ComparisonExpr([operator], [first, second])
    else:
        expression = OpExpr(operator, first, second)
    return internals.check(api, located(expression, context))


def strip(codec: Codec, typ: Type) -> Type:
    """The type with each quantity in it replaced by its value type."""

    def change(part: ProperType) -> Type | None:
        if isinstance(part, FunctionLike) and part.is_type_obj():
            return part  # a class must go on making instances of a class
        measure = codec.measure(part)
        return measure.value if measure and measure.value is not part else None

    return rewrite(typ, change)


def opened(value: Type, given: Sequence[Type]) -> Type:
    """Leave open what NumPy's stubs only guess at, so that `np.mean(x)` fits a scalar quantity.

    They say `floating[Any]`, which is neither float nor float64, or "a scalar or an array".
    `given` are the value types of the quantities that went in; what those state is kept.
    """
    is_stated = any(len(members(typ)) > 1 for typ in given)
    keeps_scalars = any(derives_from(typ, "numpy.number") for typ in given)

    def change(part: ProperType) -> Type | None:
        if isinstance(part, UnionType):
            is_either = derives_from(part, fullnames.NDARRAY) and derives_from(part, "numpy.number")
            return any_type() if is_either and not is_stated else None
        if not isinstance(part, Instance):
            return None
        if part.type.fullname == fullnames.NDARRAY:
            return rewrite(part, lambda inner: any_type() if _is_vague(inner) else None)
        return any_type() if _is_numpy_only_scalar(part) and not keeps_scalars else None

    return rewrite(value, change)


def attach(codec: Codec, unit: Unit | None, typ: Type) -> Type:
    """Put a unit on the numbers in a type."""
    numbers: list[Type] = []
    others: list[Type] = []
    for item in members(typ):
        measure = codec.measure(item)
        if measure and not is_truth(item):
            numbers.append(_without_literal(measure.value))
        else:
            others.append(_attach_within(codec, unit, item))
    if not numbers:
        return UnionType.make_union(others)
    unknown = [item for item in numbers if is_any(item)]
    value = unknown[0] if unknown else _joined(codec, unit, numbers)
    return UnionType.make_union([codec.quantity(unit, value), *others])


def _joined(codec: Codec, unit: Unit | None, numbers: list[Type]) -> Type:
    """A quantity of `int | float` is a quantity of float."""
    ranks = [place for number in numbers if (place := rank(number)) is not None]
    if len(ranks) > 1 and unit != ONE:
        numbers = [widest(codec, ranks), *(number for number in numbers if rank(number) is None)]
    return numbers[0] if len(numbers) == 1 else internals.make_simplified_union(numbers)


def _attach_within(codec: Codec, unit: Unit | None, typ: ProperType) -> Type:
    if is_holder(typ):
        return codec.quantity(unit, typ)
    if isinstance(typ, TupleType) and not typ.partial_fallback.type.is_named_tuple:
        return typ.copy_modified(items=[attach(codec, unit, item) for item in typ.items])
    if isinstance(typ, Instance) and typ.args and typ.type.has_base("typing.Iterable"):
        # The numbers of a mapping are its values; those of any other container come first.
        place = len(typ.args) - 1 if typ.type.has_base("typing.Mapping") else 0
        arguments = list(typ.args)
        arguments[place] = attach(codec, unit, arguments[place])
        return typ.copy_modified(args=arguments)
    return typ


def is_truth(value: Type) -> bool:
    """Whether it is a bool or an array of them, which takes no unit."""
    typ = get_proper_type(value)
    scalar = typ.fallback if isinstance(typ, LiteralType) else typ
    is_scalar = derives_from(scalar, "builtins.bool") or derives_from(scalar, "numpy.bool")
    # A library's array says what it holds in a type argument: Series[bool].
    items = scalar.args if isinstance(scalar, Instance) else ()
    is_mask = any(derives_from(item, "builtins.bool") for item in items)
    return is_scalar or is_mask or holds(typ, "numpy.bool")


def _is_vague(scalar: ProperType) -> bool:
    """Whether it is `floating[Any]` or `complexfloating[Any]`."""
    inexact = ("numpy.floating", "numpy.complexfloating")
    if not isinstance(scalar, Instance) or scalar.type.fullname not in inexact:
        return False
    return is_any(scalar.args[0])


def _is_numpy_only_scalar(value: Type) -> bool:
    """As float32 is. float64 is a Python float too."""
    if not derives_from(value, "numpy.number"):
        return False
    return not any(derives_from(value, name) for name in _TOWER)


def _without_literal(value: Type) -> Type:
    if type(value) is Instance and value.last_known_value:
        return value.copy_modified(last_known_value=None)
    return value
