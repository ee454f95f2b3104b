"""Names units in the author's words: as the code spells them, or by the symbols of the operands.

The code only suggests strings. One is used if it reads as the very unit that is to be shown, so a
wrong guess here costs a good name and nothing else.
"""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cache, cached_property

from mypy.nodes import (
    LDEF,
    Argument,
    AssignmentStmt,
    CallExpr,
    ConditionalExpr,
    Context,
    Expression,
    IndexExpr,
    MemberExpr,
    NameExpr,
    OpExpr,
    RefExpr,
    ReturnStmt,
    StrExpr,
    TypeInfo,
    Var,
    YieldExpr,
)
from mypy.types import TypedDictType, get_proper_type

from measurand._algebra.powers import Exponent
from measurand._algebra.unit import Unit
from measurand._catalogue import spellings
from measurand._plugin import internals
from measurand._plugin.internals import ErrorInfo
from measurand._plugin.model import fullnames
from measurand._plugin.model.scope import Scope
from measurand._plugin.model.source import declarations, statements
from measurand._plugin.model.source.annotations import RESULT, Local
from measurand._plugin.model.source.statements import end, start
from measurand._rules.problems import Spell

_SIGNS = {"*": 1, "@": 1, "/": -1, "//": -1}
_POWERS: dict[str, Exponent] = {"sqrt": Fraction(1, 2), "cbrt": Fraction(1, 3), "square": 2}
# Where other expressions get their unit from: `-x`, `x[0]`, `[x for x in xs]`, `x.mean`.
_PARTS = ("expr", "base", "items", "generator", "left_expr", "value")
_MAX_DEPTH = 100


def at(scope: Scope, place: Context | ErrorInfo, *, is_placed: bool) -> Spell:
    """The words for a report. `is_placed` if it is about a value that meets a declared unit."""
    speller = Speller(scope)
    first, last = (place.line, place.column), (place.end_line or place.line, place.end_column or 0)

    @cache
    def spell(unit: Unit) -> str | None:
        within = [node for node in scope.expressions if first <= start(node) and end(node) <= last]
        declared = speller.declared_for(within[0]) if within and is_placed else ()
        return speller.spell(unit, place.line, within, declared)

    return spell


class Speller:
    """The words of one function, or of the top level of a module."""

    def __init__(self, scope: Scope) -> None:
        self._scope = scope
        self._catalogue = scope.codec.catalogue
        self._annotations = scope.module.annotations
        self._built: dict[Expression, str | None] = {}
        self._unit_of = cache(lambda text: spellings.unit_of(text, scope.codec.catalogue))

    def spell(
        self, unit: Unit, line: int, nodes: Sequence[Context], declared: Iterable[str] = ()
    ) -> str | None:
        """The nearest spelling: of the place, of these nodes, in the function, in the module."""

        def fitting(texts: Iterable[str | None]) -> list[str]:
            return [text for text in texts if text and self._unit_of(text) == unit]

        own = fitting(text for node in nodes for text in (*self._stated(node), self._build(node)))
        lines = self._in_scope.get(unit, {})
        written = sorted(lines, key=lambda text: min(abs(at - line) for at in lines[text]))
        if self._scope.function is None:  # the line may be in a signature
            written[:0] = fitting(local.text for local in self._annotations.in_function(line))
        written += fitting(self._in_module)
        # Ratios of one size are seldom one thing: a strain in mm/m is not in kg/t.
        nearest = [text for text in own if text in written or not unit.dimension]
        if found := [*fitting(declared), *nearest, *written]:
            return found[0]
        usual = self._scope.codec.names.name(unit)
        built = (text for text in own if not spellings.is_clearer(usual, text, self._catalogue))
        return next(built, None)

    def declared_for(self, value: Expression) -> Iterator[str]:
        """The spellings of the parameter, the target or the result that a value goes to."""

        def holds(node: Context | None) -> bool:
            return node is not None and start(node) <= start(value) and end(value) <= end(node)

        for node in reversed([*self._scope.statements, *self._scope.expressions]):
            if type(node) is CallExpr:
                for position, argument in enumerate(node.args):
                    if holds(argument):
                        yield from self._of_member(
                            node.callee, node.arg_names[position] or position
                        )
            elif type(node) is AssignmentStmt and holds(node):
                yield from self._stated(node.lvalues[-1])
            elif isinstance(node, (ReturnStmt, YieldExpr)) and holds(node):
                yield from self._of_local(RESULT, node.line)

    def _stated(self, node: Context) -> list[str]:
        """The strings in the annotation of a name, or in a call such as `convert`."""
        if type(node) is CallExpr:
            return _unit_arguments(node)
        if type(node) is IndexExpr and type(node.index) is StrExpr:
            record = get_proper_type(declarations.declared_type(node.base))
            owner = record.fallback.type.fullname if type(record) is TypedDictType else ""
            return self._annotations.of(f"{owner}.{node.index.value}")
        if type(node) is NameExpr and node.kind == LDEF:
            return self._of_local(node.name, node.line)
        if type(node) is Argument:
            return self._of_local(node.variable.name, node.line)
        if not isinstance(node, RefExpr):
            return []
        receiver = (
            internals.stored_type(self._scope.api, node.expr) if type(node) is MemberExpr else None
        )
        symbol = declarations.node_of(node, receiver)
        return self._annotations.of(symbol.fullname) if symbol else []

    def _of_member(self, callee: Expression, key: str | int) -> list[str]:
        symbol = declarations.node_of(callee)
        owners = symbol.mro if isinstance(symbol, TypeInfo) else filter(None, [symbol])
        return [text for one in owners for text in self._annotations.of(f"{one.fullname}.{key}")]

    def _of_local(self, name: str, line: int) -> list[str]:
        """The last declaration before the line comes first, for a nested function."""
        named = [local for local in self._locals if local.name == name]
        named.sort(key=lambda local: (local.line > line, -local.line))
        return [local.text for local in named]

    def _build(self, node: Context, depth: int = 0) -> str | None:
        """The likely unit of an expression, in the symbols of its operands."""
        if not isinstance(node, Expression) or depth > _MAX_DEPTH:
            return None
        if node not in self._built:
            self._built[node] = None  # `x = x * y` leads back here
            self._built[node] = next(iter(self._stated(node)), None) or self._derive(
                node, depth + 1
            )
        return self._built[node]

    def _derive(self, node: Expression, depth: int) -> str | None:
        power: Exponent = 1
        sources: Iterable[Expression]
        match node:
            case OpExpr(op=op) if op in _SIGNS:
                left, right = self._build(node.left, depth), self._build(node.right, depth)
                return spellings.product([(left, 1), (right, _SIGNS[op])], self._catalogue)
            case OpExpr(op="**"):
                sources, power = [node.left], _exponent(node.right)
            case OpExpr():
                sources = [node.left, node.right]
            case ConditionalExpr():
                sources = [node.if_expr, node.else_expr]
            case CallExpr():
                sources = [node.callee, *node.args]
                power = _POWERS.get(getattr(node.callee, "name", ""), 1)
            case NameExpr(node=Var() as variable):
                names = self._scope.locals if node.kind == LDEF else self._scope.module.locals
                made = names.assignments.of(variable)
                above = [one for one in made if one.target is node or end(one.value) <= start(node)]
                sources = [one.value for one in reversed(above or made)]
            case _:
                parts = statements.parts(node, _PARTS)
                sources = [part for part in parts if isinstance(part, Expression)]
        text = next(filter(None, (self._build(source, depth) for source in sources)), None)
        return spellings.product([(text, power)], self._catalogue)

    @cached_property
    def _locals(self) -> list[Local]:
        function = self._scope.function
        return self._annotations.in_function(function.body.line) if function else []

    @cached_property
    def _in_scope(self) -> dict[Unit | None, dict[str, list[int]]]:
        """The spellings of each unit, each with the lines that use it."""
        used = [(local.text, local.line) for local in self._locals]
        used += [
            (text, node.line) for node in self._scope.expressions for text in self._stated(node)
        ]
        found: dict[Unit | None, dict[str, list[int]]] = {}
        for text, line in used:
            found.setdefault(self._unit_of(text), {}).setdefault(text, []).append(line)
        return found

    @cached_property
    def _in_module(self) -> list[str]:
        top = self._scope.module.top
        calls = (node for node in (top.expressions if top else ()) if type(node) is CallExpr)
        given = [text for call in calls for text in _unit_arguments(call)]
        return [*dict.fromkeys([*self._annotations.in_module, *given])]


def _unit_arguments(call: CallExpr) -> list[str]:
    """The strings given to one of measurand's functions. The result's unit is the first."""
    if not getattr(call.callee, "fullname", "").startswith(fullnames.FUNCTIONS):
        return []
    return [argument.value for argument in reversed(call.args) if type(argument) is StrExpr]


def _exponent(node: Expression) -> Exponent:
    """1 unless it is a small literal."""
    if getattr(node, "op", "") == "-" and hasattr(node, "expr"):
        return -_exponent(node.expr)
    value = getattr(node, "value", None)
    is_small = isinstance(value, (int, float)) and abs(value) < 100
    return Fraction(value or 0).limit_denominator(100) if is_small else 1
