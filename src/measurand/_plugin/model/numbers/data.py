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

from measurand._plugin import internals
from measurand._plugin.model.assignments.locals import Locals
from measurand._plugin.model.codec import class_names
from measurand._plugin.model.numbers import literals
from measurand._plugin.model.scope import Scope
from measurand._plugin.model.source import declarations, definitions, syntax
from measurand._plugin.model.types import values
from measurand._plugin.model.types.traversal import members
from measurand._rules import libraries
from measurand._rules.binding import Argument, bind
from measurand._rules.functions import is_one_variable

# For each maker of an array, which of its positional arguments are the numbers.
_NUMBERS_OF = {
    **dict.fromkeys(("numpy.array", "numpy.asarray", "pandas.Series"), slice(1)),
    "numpy.full": slice(1, 2),
    "numpy.linspace": slice(2),
    "numpy.arange": slice(None),
}
_NUMBER_KEYWORDS = {"a", "data", "fill_value", "object", "start", "step", "stop"}
_PARSERS = ("builtins.float", "builtins.int", "decimal.Decimal", "fractions.Fraction")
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


def is_bare(scope: Scope, value: Expression, depth: int = 0) -> bool:
    """As `is_written_out`, but also read from text, and through names, arithmetic and calls."""

    def is_part_bare(part: Expression) -> bool:
        return depth < _MAX_DEPTH and is_bare(scope, part, depth + 1)

    match value:
        case NameExpr() if not literals.is_literal(value):
            sources = _all_values_of(value, scope.locals)
            return bool(sources) and all(map(is_part_bare, sources))
        case OpExpr(op="+" | "-" | "*" | "/"):
            return is_part_bare(value.left) and is_part_bare(value.right)
        case UnaryExpr(op="-", expr=part) | IndexExpr(base=part):
            return is_part_bare(part)
        case CallExpr(args=[text, *_]) if syntax.callee_name(value) in _PARSERS:
            return _may_be_text(scope, text) or is_part_bare(text)
        case CallExpr() if sources := _in_unit_of_result(scope, value):
            return all(map(is_part_bare, sources))
    return _is_made_of(value, is_part_bare)


def _may_be_text(scope: Scope, value: Expression) -> bool:
    """`row["x"]` may be, but not an item of an array, though its type is Any too."""
    typ = internals.stored_type(scope.api, value) or declarations.declared_type(value)
    if typ is None or not values.is_any(typ):
        return typ is not None and not any(measure.unit for measure in scope.codec.measures(typ))
    if isinstance(value, IndexExpr):
        return _may_be_text(scope, value.base)
    return not isinstance(value, OpExpr)


def _in_unit_of_result(scope: Scope, call: CallExpr) -> list[Expression]:
    """The values that a library's function takes its unit from: both in `uniform(0, 0.1)`."""
    method, given = syntax.method_of(call), list(zip(call.args, call.arg_names, strict=True))
    receiver = internals.stored_type(scope.api, method.expr) if method else None
    entry = libraries.function(definitions.full_name(call, None, receiver))
    if method and (measures := scope.codec.measures(receiver)):
        entry = next(iter(values.rules_of_member(measures[0].value, method.name, "rules")), None)
        given.insert(0, (method.expr, None))
    result = entry.rule.outcome.result.single if entry else ()
    if entry is None or not result or not result[0] or not is_one_variable(result[0]):
        return []
    bound = bind(entry.rule, [Argument((), name) for _, name in given]) or []
    pairs = zip(given, bound, strict=False)
    return [value for (value, _), (formal, _) in pairs if formal.unit and formal.unit.variables]


def _all_values_of(name: NameExpr, names: Locals) -> list[Expression]:
    """All that the name may hold. Empty if any of it is unknown, or has a declared type."""
    reaching, may_predate = names.reaching(name)
    sources = [made.value for made in reaching if not made.declared]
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
