"""Numbers that are data, and so say nothing of their unit: written out, or read from a table."""

from collections.abc import Callable, Sequence

from mypy.nodes import (
    CallExpr,
    Expression,
    IndexExpr,
    ListExpr,
    MemberExpr,
    NameExpr,
    OpExpr,
    RefExpr,
    TupleExpr,
    UnaryExpr,
)
from mypy.types import Instance, Type

from measurand._plugin.model.codec import class_names
from measurand._plugin.model.locals import Locals
from measurand._plugin.model.numbers import literals
from measurand._plugin.model.traversal import members
from measurand._rules import libraries

# For each maker of an array, which of its positional arguments are the numbers.
_NUMBERS_OF = {
    **dict.fromkeys(("numpy.array", "numpy.asarray", "pandas.Series"), slice(1)),
    "numpy.full": slice(1, 2),
    "numpy.linspace": slice(2),
    "numpy.arange": slice(None),
}
_NUMBER_KEYWORDS = {"a", "data", "fill_value", "object", "start", "step", "stop"}
_MAX_DEPTH = 8


def is_written_out(value: Expression) -> bool:
    """A constant expression of literals, or an array made from those."""
    return _is_made_of(value, is_written_out)


def _is_made_of(value: Expression, is_data: Callable[[Expression], bool]) -> bool:
    if isinstance(value, (ListExpr, TupleExpr)):
        return all(map(is_data, value.items))
    if type(value) is CallExpr and (numbers := _numbers_given(value)) is not None:
        return all(map(is_data, numbers))
    return literals.is_literal(value)


def _numbers_given(call: CallExpr) -> Sequence[Expression] | None:
    fullname = call.callee.fullname if isinstance(call.callee, RefExpr) else ""
    which = _NUMBERS_OF.get(f"{fullname.partition('.')[0]}.{fullname.rpartition('.')[2]}")
    if which is None:
        return None
    given = list(zip(call.args, call.arg_names, strict=True))
    by_position = [argument for argument, key in given if key is None]
    return by_position[which] + [argument for argument, key in given if key in _NUMBER_KEYWORDS]


def is_bare(value: Expression, names: Locals, depth: int = 0) -> bool:
    """As `is_written_out`, but through local names, items and arithmetic too."""

    def is_part_bare(part: Expression) -> bool:
        return depth < _MAX_DEPTH and is_bare(part, names, depth + 1)

    match value:
        case NameExpr() if not literals.is_literal(value):
            reaching, may_predate = names.reaching(value)
            values = [one.value for one in reaching if not one.declared]
            is_all = bool(values) and len(values) == len(reaching) and not may_predate
            is_filled_later = any(type(one) is ListExpr and not one.items for one in values)
            return (
                is_all and not is_filled_later and all(one and is_part_bare(one) for one in values)
            )
        case OpExpr(op="+" | "-" | "*" | "/"):
            return is_part_bare(value.left) and is_part_bare(value.right)
        case UnaryExpr(op="-", expr=part) | IndexExpr(base=part):
            return is_part_bare(part)
    return _is_made_of(value, is_part_bare)


def table_of(value: Expression) -> Expression | None:
    """What would have to be a table for it to be a column: `t["a"]`, `t.a` and `t.loc[:, "a"]`."""
    if type(value) is MemberExpr:
        return value.expr
    if type(value) is IndexExpr:
        base = value.base
        return (
            base.expr if type(base) is MemberExpr and base.name in ("loc", "iloc", "at") else base
        )
    return None


def is_table(typ: Type | None) -> bool:
    classes = (
        (class_names(one.type) for one in members(typ) if type(one) is Instance) if typ else ()
    )
    return any(map(libraries.is_kept, classes))
