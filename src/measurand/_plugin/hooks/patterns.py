"""`case float():`, which matches a quantity at run time.

mypy has no hook for patterns, and would skip that case. So in a function that has units in its
signature, a marker call is put before each `match`. When mypy checks the marker the subject's type
is known, and `float()` becomes "a quantity or `float()`" if the subject's quantities are floats.
"""

from collections.abc import Iterator
from typing import Any

from mypy.nodes import (
    GDEF,
    Block,
    CallExpr,
    ExpressionStmt,
    ForStmt,
    IfStmt,
    MatchStmt,
    MemberExpr,
    Statement,
    TempNode,
    TryStmt,
    TypeInfo,
    WhileStmt,
    WithStmt,
)
from mypy.patterns import AsPattern, ClassPattern, OrPattern, Pattern
from mypy.plugin import AnalyzeTypeContext, FunctionContext
from mypy.types import CallableType, ProperType, Type

from measurand._plugin import internals
from measurand._plugin.hooks.narrowing import is_instance
from measurand._plugin.model import names, values
from measurand._plugin.model.codec import Codec, any_type
from measurand._plugin.model.traversal import members

MARKER = f"{names.STUBS}.before_match"
_SELF_MATCHING = ("builtins.float", "builtins.int")
_COMPOUND = (IfStmt, ForStmt, WhileStmt, WithStmt, TryStmt, MatchStmt)
_BLOCK_FIELDS = ("body", "else_body", "finally_body", "handlers", "bodies")


def mark_matches(codec: Codec, ctx: AnalyzeTypeContext) -> None:
    function = internals.function_being_analysed(ctx.api)
    for block, statement in list(_matches(function.body)) if function else ():
        position = block.body.index(statement)
        if position == 0 or not _is_marker(block.body[position - 1]):
            fallback = codec.instance("builtins.function")
            callee = values.stand_in(
                CallableType([], [], [], any_type(), fallback, MARKER), statement
            )
            marker = ExpressionStmt(values.located(CallExpr(callee, [], [], []), statement))
            marker.set_line(statement)
            block.body.insert(position, marker)


def widen_patterns(codec: Codec, ctx: FunctionContext) -> Type:
    function = internals.current_function(ctx.api)
    for block, statement in _matches(function.body) if function else ():
        marker = block.body[block.body.index(statement) - 1]
        if isinstance(marker, ExpressionStmt) and marker.expr is ctx.context:
            subject = members(internals.probe(ctx.api, statement.subject))
            measures = filter(None, map(codec.measure, filter(names.is_quantity, subject)))
            held = [value for one in measures if one.unit for value in members(one.value)]
            statement.patterns = [_widened(codec, pattern, held) for pattern in statement.patterns]
    return codec.instance("builtins.object")


def _matches(block: Block) -> Iterator[tuple[Block, MatchStmt]]:
    for statement in block.body:
        if type(statement) is MatchStmt:
            yield block, statement
        if type(statement) in _COMPOUND:
            for field in _BLOCK_FIELDS:
                inner = getattr(statement, field, None) or []
                for one in inner if isinstance(inner, list) else [inner]:
                    yield from _matches(one)


def _is_marker(statement: Statement) -> bool:
    call = statement.expr if isinstance(statement, ExpressionStmt) else None
    return isinstance(call, CallExpr) and isinstance(call.callee, TempNode)


def _widened(codec: Codec, pattern: Any, held: list[ProperType]) -> Any:
    """Takes and gives a pattern. mypy's versions differ in what they call the type of one."""
    if isinstance(pattern, OrPattern) and _is_ours(pattern.patterns[0]):
        pattern = pattern.patterns[1]  # widened on an earlier visit, perhaps for another type
    if isinstance(pattern, OrPattern):
        pattern.patterns = [_widened(codec, one, held) for one in pattern.patterns]
    elif isinstance(pattern, AsPattern) and pattern.pattern:
        pattern.pattern = _widened(codec, pattern.pattern, held)
    elif isinstance(pattern, ClassPattern) and held and _matches_all(pattern, held):
        # `float(name)` is `float() as name`, which leaves both alternatives without a capture.
        capture = pattern.positionals.pop() if pattern.positionals else None
        either = OrPattern([_any_quantity(codec, pattern), pattern])
        either.set_line(pattern)
        if not isinstance(capture, AsPattern):
            return either
        capture.pattern = either
        return capture
    return pattern


def _matches_all(pattern: ClassPattern, held: list[ProperType]) -> bool:
    """Whether it is `C()` or `float(name)`, and each of these value types is of that class."""
    info = pattern.class_ref.node
    if not isinstance(info, TypeInfo) or pattern.keyword_keys or len(pattern.positionals) > 1:
        return False
    return all(is_instance(value, [info]) for value in held) and all(
        info.fullname in _SELF_MATCHING and type(one) is AsPattern and not one.pattern
        for one in pattern.positionals
    )


def _any_quantity(codec: Codec, beside: Pattern) -> ClassPattern:
    """Of the base class, which has no type arguments for mypy to erase in a capture."""
    # A member of a stand-in, since the daemon would fail to look up a name a second time.
    reference = MemberExpr(values.stand_in(any_type(), beside), "Arithmetic")
    reference.kind, reference.node = GDEF, codec.info(names.ARITHMETIC)
    reference.fullname = names.ARITHMETIC
    pattern = ClassPattern(reference, [], [], [])
    for part in (reference, pattern):
        part.set_line(beside)
    return pattern


def _is_ours(pattern: Pattern) -> bool:
    reference = pattern.class_ref if isinstance(pattern, ClassPattern) else None
    return isinstance(reference, MemberExpr) and isinstance(reference.expr, TempNode)
