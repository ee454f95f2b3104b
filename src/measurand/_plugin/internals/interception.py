"""Stops mypy at an expression, so that the plugin can give its type."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from mypy.nodes import Expression, IntExpr
from mypy.types import AnyType, NoneType, Type, TypeOfAny

from measurand._plugin.internals.checker import Api, checker_of
from measurand._plugin.internals.failures import crashed


class Interceptor(dict[Expression, Any]):
    """Lets the plugin answer for any expression, which mypy's hooks cannot: it asks no plugin
    about `x + anything`, a name or a literal.

    Before mypy checks an expression it looks in a table of overrides. This takes that table's
    place, and an entry may be a function to call for the type as well as a type.
    """

    def __init__(self, api: Api) -> None:
        self.accept = checker_of(api).expr_checker.accept
        self._cache = checker_of(api).expr_checker.expr_cache
        self.store = checker_of(api).store_type
        self._errors = api.msg.errors
        self._refinements: dict[Expression, Callable[[Type], Type]] = {}
        self.state: Any = None  # the plugin's own, for this module

    def __getitem__(self, node: Expression) -> Any:
        entry = self.get(node)
        try:
            return entry() if callable(entry) else entry
        except Exception as error:
            crashed(self._errors, error, node)
            return AnyType(TypeOfAny.from_error)

    def is_obeyed(self) -> bool:
        """Whether mypy still reads the table in the way that this class relies on."""
        node = IntExpr(0)
        self[node] = NoneType
        typ = self.accept(node)
        del self[node]
        return type(typ) is NoneType

    def refine(self, node: Expression, change: Callable[[Type], Type]) -> None:
        """Change the type that mypy finds for it, before any entry sees that."""
        self._refinements[node] = change
        self.setdefault(node, partial(self.evaluate, node))

    def release(self, node: Expression) -> None:
        """Drop its entry, but not its refinement."""
        self.pop(node, None)
        if node in self._refinements:
            self[node] = partial(self.evaluate, node)

    def drop(self, nodes: Sequence[Expression]) -> None:
        for node in nodes:
            self.pop(node, None)
        for node in nodes if self._refinements else ():
            self._refinements.pop(node, None)

    def evaluate(
        self, node: Expression, context: Type | None = None, allows_any: bool = False
    ) -> Type:
        """The type that mypy gives it, whatever its entry says."""
        entry = self.pop(node, None)
        typ = self.accept(node, context, False, allows_any)
        if entry is not None:
            self[node] = entry
        if self._refinements and node in self._refinements:
            typ = self._refinements[node](typ)
            self.store(node, typ)
        return typ

    def forget(self, node: Expression) -> None:
        """Drop the type that mypy has cached for it, so that it is checked again."""
        self._cache.pop((node, None), None)

    def evaluate_callee(self, node: Expression) -> Type:
        entry = self.pop(node)
        typ = self.accept(node, None, False, True, True)  # always_allow_any, is_callee
        self[node] = entry
        return typ

    def evaluate_placed(self, node: Expression, context: Type | None) -> Type:
        """As `evaluate`, for the value of an assignment, where a declared type allows Any."""
        return self.evaluate(node, context, context is not None)


def interceptor(api: Api) -> Interceptor:
    checker = checker_of(api).expr_checker
    if not isinstance(checker.type_overrides, Interceptor):
        checker.type_overrides = Interceptor(api)
    return checker.type_overrides
