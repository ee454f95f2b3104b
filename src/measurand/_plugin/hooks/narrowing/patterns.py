"""`case float():`, which matches a quantity at run time.

mypy has no hook for patterns, and would skip that case. It checks the subject of a `match` before
it reads any pattern, so the plugin stops at the subject, and there rewrites `float()` as "a
quantity or `float()`" if the subject's quantities are floats.
"""

from typing import Any

from mypy.nodes import GDEF, MatchStmt, MemberExpr, TempNode, TypeInfo
from mypy.patterns import AsPattern, ClassPattern, OrPattern, Pattern
from mypy.types import ProperType, Type

from measurand._plugin.hooks.narrowing.type_tests import is_instance
from measurand._plugin.model import fullnames
from measurand._plugin.model.codec import Codec, any_type
from measurand._plugin.model.scope import Scope
from measurand._plugin.model.types import values
from measurand._plugin.model.types.traversal import members

_SELF_MATCHING = ("builtins.float", "builtins.int")


def watch(scope: Scope, statement: MatchStmt) -> None:
    def subject() -> Type:
        codec, typ = scope.codec, scope.interceptor.evaluate(statement.subject)
        known = [measure for measure in codec.measures(typ) if measure.is_quantity and measure.unit]
        held = [value for measure in known for value in members(measure.value)]
        statement.patterns = [_widened(codec, pattern, held) for pattern in statement.patterns]
        return typ

    scope.intercept(statement.subject, subject)


def _widened(codec: Codec, pattern: Any, held: list[ProperType]) -> Any:
    """Takes and gives a pattern. mypy's versions differ in what they call the type of one."""
    if isinstance(pattern, OrPattern) and _is_ours(pattern.patterns[0]):
        pattern = pattern.patterns[1]  # widened on an earlier visit, perhaps for another type
    if isinstance(pattern, OrPattern):
        pattern.patterns = [_widened(codec, choice, held) for choice in pattern.patterns]
    elif isinstance(pattern, AsPattern) and pattern.pattern:
        pattern.pattern = _widened(codec, pattern.pattern, held)
    elif isinstance(pattern, ClassPattern) and held and _matches_all(pattern, held):
        return _or_quantity(codec, pattern)
    return pattern


def _or_quantity(codec: Codec, pattern: ClassPattern) -> Pattern:
    # `float(name)` is `float() as name`, which leaves both alternatives without a capture.
    capture = pattern.positionals.pop() if pattern.positionals else None
    either = OrPattern([_any_quantity(codec, pattern), pattern])
    either.set_line(pattern)
    if not isinstance(capture, AsPattern):
        return either
    capture.pattern = either
    return capture


def _matches_all(pattern: ClassPattern, held: list[ProperType]) -> bool:
    """Whether it is `C()` or `float(name)`, and each of these value types is of that class."""
    info = pattern.class_ref.node
    if not isinstance(info, TypeInfo) or pattern.keyword_keys or len(pattern.positionals) > 1:
        return False
    if pattern.positionals:
        inner = pattern.positionals[0]
        is_capture = type(inner) is AsPattern and not inner.pattern
        if not is_capture or info.fullname not in _SELF_MATCHING:
            return False
    return all(is_instance(value, [info]) for value in held)


def _any_quantity(codec: Codec, beside: Pattern) -> ClassPattern:
    """A pattern for the base class of quantities, which has no type arguments for mypy to erase."""
    # A member of a stand-in, since the daemon would fail to look up a name a second time.
    reference = MemberExpr(values.stand_in(any_type(), beside), "Arithmetic")
    reference.kind, reference.node = GDEF, codec.info(fullnames.ARITHMETIC)
    reference.fullname = fullnames.ARITHMETIC
    pattern = ClassPattern(reference, [], [], [])
    for part in (reference, pattern):
        part.set_line(beside)
    return pattern


def _is_ours(pattern: Pattern) -> bool:
    reference = pattern.class_ref if isinstance(pattern, ClassPattern) else None
    return isinstance(reference, MemberExpr) and isinstance(reference.expr, TempNode)
