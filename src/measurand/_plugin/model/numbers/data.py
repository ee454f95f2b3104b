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
    TupleExpr,
    UnaryExpr,
)
from mypy.types import Instance, Type

from measurand._plugin.model.assignments.locals import Locals
from measurand._plugin.model.codec import class_names
from measurand._plugin.model.numbers import literals
from measurand._plugin.model.source import syntax
from measurand._plugin.model.types.traversal import members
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
    fullname = syntax.callee_name(call)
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
            sources = _all_values_of(value, names)
            return bool(sources) and all(map(is_part_bare, sources))
        case OpExpr(op="+" | "-" | "*" | "/"):
            return is_part_bare(value.left) and is_part_bare(value.right)
        case UnaryExpr(op="-", expr=part) | IndexExpr(base=part):
            return is_part_bare(part)
    return _is_made_of(value, is_part_bare)


def _all_values_of(name: NameExpr, names: Locals) -> list[Expression]:
    """All that the name may hold. Empty if any of it is unknown, or has a declared type."""
    reaching, may_predate = names.reaching(name)
    sources = [made.value for made in reaching if made.value and not made.declared]
    is_filled_later = any(type(source) is ListExpr and not source.items for source in sources)
    return [] if may_predate or is_filled_later or len(sources) < len(reaching) else sources


def table_of(value: Expression) -> Expression | None:
    """What would have to be a table for it to be a column: `t["a"]`, `t.a` and `t.loc[:, "a"]`."""
    match value:
        case IndexExpr(base=MemberExpr(name="loc" | "iloc" | "at", expr=table)):
            return table
        case IndexExpr(base=table) | MemberExpr(expr=table):
            return table
    return None


def is_table(typ: Type | None) -> bool:
    if typ is None:
        return False
    instances = (item for item in members(typ) if type(item) is Instance)
    return any(libraries.is_table(class_names(item.type)) for item in instances)
