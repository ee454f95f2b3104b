"""What a glance at a function shows cannot happen in it, so that the plugin need not look closer.

Each answer is false only where tracing the values could change nothing. That keeps dense formulas,
and code without units, fast.
"""

from collections.abc import Sequence
from functools import lru_cache

from mypy.nodes import (
    LDEF,
    CallExpr,
    Expression,
    FloatExpr,
    FuncItem,
    IntExpr,
    MemberExpr,
    MypyFile,
    NameExpr,
    OpExpr,
    RefExpr,
    SymbolNode,
    TypeInfo,
    UnaryExpr,
)

from measurand._plugin import internals
from measurand._plugin.model import fullnames
from measurand._plugin.model.assignments.locals import Locals
from measurand._plugin.model.lazy import cached_property
from measurand._plugin.model.numbers import literals
from measurand._plugin.model.source import declarations
from measurand._plugin.model.types import marks
from measurand._rules import libraries
from measurand._rules.numbers import constants

_ATOMS = (IntExpr, FloatExpr, UnaryExpr, NameExpr, MemberExpr)


class Outlook:
    def __init__(
        self, functions: Sequence[FuncItem], expressions: Sequence[Expression], names: Locals
    ) -> None:
        self._functions = functions  # the outermost first; none at the top level of a module
        self._expressions = expressions
        self._locals = names
        self._has_large_numbers = False
        self._outer_names: list[RefExpr] = []
        for node in expressions:
            if type(node) is NameExpr or type(node) is MemberExpr:
                if node.kind != LDEF:
                    self._outer_names.append(node)
            elif (type(node) is IntExpr or type(node) is FloatExpr) and _is_large(node.value):
                self._has_large_numbers = True
        # Set when a float comes of a quantity: `f * t` counts turns, and `x * anything` is lost.
        self.has_known_floats = False

    @cached_property
    def touches_units(self) -> bool:
        """Whether its signature, or anything that it names, is declared with a unit."""
        if self._states_units:
            return True
        owner = self._functions[0].info if self._functions else None
        maker = owner.get("__init__") if owner else None  # it gives the fields their units
        symbols: set[SymbolNode | None] = {maker.node if maker else None}
        called: set[Expression] = set()
        for node in self._expressions:  # a call comes before its callee
            if type(node) is CallExpr:
                called.add(node.callee)
            elif type(node) is NameExpr or type(node) is MemberExpr:
                if node.fullname.startswith("measurand."):
                    return True
                if not node.fullname.startswith(fullnames.WITHOUT_UNITS):
                    symbol = node.node or declarations.node_of(node)
                    if type(symbol) is not TypeInfo or node in called:
                        symbols.add(symbol)
        return any(map(_is_declared_with_unit, symbols))

    @cached_property
    def _states_units(self) -> bool:
        signatures = (function.type for function in self._functions)
        return any(marks.states_unit(signature) for signature in signatures if signature)

    @cached_property
    def may_rescale(self) -> bool:
        """Whether a value can have a conversion pending, or a known unit other than radians."""
        return self._has_large_numbers or not all(map(_is_inert, self._outer_names))

    @cached_property
    def has_scaled_names(self) -> bool:
        """Whether a name may hold a quantity with a conversion pending: `percent / 100`."""
        if self._states_units:
            return self.may_rescale
        return self._has_large_numbers and self.touches_units

    @property
    def may_know_floats(self) -> bool:
        """Whether a plain float here may have a known unit, as `math.degrees(x)` has."""
        return self.has_known_floats or self.may_rescale

    def may_have_digits(self, product: OpExpr) -> bool:
        """Whether a number in it could be part of a distinctive factor."""
        # The constants of a module are marked only as mypy comes to them.
        return not self._functions or product in self._with_digits

    @cached_property
    def _with_digits(self) -> set[Expression]:
        atoms: Sequence[Expression] = self._outer_names  # of which only pi can have digits
        if self.may_rescale:
            atoms = [node for node in self._expressions if type(node) in _ATOMS]
        if not atoms:
            return set()
        value_of = self._locals.value_of
        with_digits = {node for node in atoms if (value := value_of(node)) and value.slack}
        for node in (
            reversed(self._expressions) if with_digits else ()
        ):  # the parts before the whole
            if type(node) is OpExpr and (node.left in with_digits or node.right in with_digits):
                with_digits.add(node)
        return with_digits


def _is_declared_with_unit(symbol: SymbolNode | None) -> bool:
    if type(symbol) is TypeInfo:
        return marks.states_unit(internals.fill_typevars_with_any(symbol))
    typ = declarations.type_of(symbol)
    return typ is not None and marks.states_unit(typ)


@lru_cache(maxsize=4096)
def _is_large(number: float) -> bool:
    return bool(number) and not constants.written(number).is_small


def _is_inert(reference: RefExpr) -> bool:
    """A module, pi, or a function such as `sqrt` that brings no number and no unit of its own."""
    if type(reference.node) is MypyFile or literals.value_of(reference) == constants.PI:
        return True
    entry = libraries.function(reference.fullname)
    outcome = entry.rule.outcome if entry and not entry.rule.cases else None
    return bool(outcome and not outcome.special and not outcome.result.known)
