"""What the plugin knows of the module, and of the function, that mypy is checking."""

from __future__ import annotations

from collections.abc import Callable, Container, Mapping
from functools import cached_property

from mypy.nodes import (
    LDEF,
    Block,
    CallExpr,
    Context,
    Expression,
    FloatExpr,
    FuncItem,
    IntExpr,
    MemberExpr,
    MypyFile,
    NameExpr,
    OpExpr,
    RefExpr,
    UnaryExpr,
    Var,
)
from mypy.types import Type

from measurand._algebra.powers import Exponent
from measurand._algebra.unit import Unit
from measurand._plugin import internals
from measurand._plugin.internals import Api
from measurand._plugin.model import declarations, marks, statements, syntax
from measurand._plugin.model.codec import Codec
from measurand._plugin.model.numbers import literals
from measurand._plugin.model.statements import Assignments
from measurand._plugin.project import Project
from measurand._rules import libraries
from measurand._rules.numbers import constants
from measurand._rules.numbers.constants import Constant
from measurand._rules.operands import Operand

_ATOMS = (IntExpr, FloatExpr, UnaryExpr, NameExpr, MemberExpr)


class _Everything:
    def __contains__(self, item: object) -> bool:
        return True


def _is_inert(reference: RefExpr) -> bool:
    if type(reference.node) is MypyFile or literals.value_of(reference) == constants.PI:
        return True
    entry = libraries.function(reference.fullname)
    outcome = entry.rule.outcome if entry and not entry.rule.cases else None
    return bool(outcome and not outcome.special and not outcome.result.known)


class Module:
    def __init__(
        self,
        codec: Codec,
        api: Api,
        project: Project,
        watch_call: Callable[[Scope, CallExpr], None],
    ) -> None:
        self.project = project
        self.watch_call = watch_call
        self.codec = codec
        self.api = api
        self.tree: MypyFile = internals.current_module(api)
        self.package = self.tree.fullname.partition(".")[0]
        self.bare_literals = project.settings.has_bare_literals(self.tree.fullname)
        self.measures_coverage = project.measures_coverage
        self.fits: set[tuple[int, int]] = set()  # the lines of each function that is @empirical
        self.top: Scope | None = None
        self.functions: list[Scope] = []  # the outermost first

    def leave_function(self) -> None:
        while self.functions:
            self.functions.pop().close()

    @cached_property
    def assignments(self) -> Assignments:
        return Assignments(self.tree.defs)


class Scope:
    """One visit to a function with those nested in it, or to the top level of a module."""

    def __init__(
        self,
        module: Module,
        function: FuncItem | None,
        block: Block,
        expressions: list[Expression] | None = None,
    ) -> None:
        self.module = module
        self.codec = module.codec
        self.api = module.api
        self.function = function
        self.body = block.body
        self.expressions = internals.get_subexpressions(block) if function else expressions or []
        self.interceptor = internals.interceptor(self.api)
        self.skipped: set[Expression] = set()  # operations that mypy was not told of
        self.ordinary: set[Expression] = set()  # and those that it must be
        self.has_known_floats = (
            False  # from a quantity: `f * t` counts turns, `x * anything` is lost
        )
        self.settled: dict[Expression, Unit] = {}  # parts of a conversion with an offset
        self.places: dict[Expression, Type] = {}  # values, and the type declared for each
        self.placed_types: dict[Expression, Type] = {}  # mypy forgets those of a list's items
        self.memo: dict[tuple[Expression, bool], tuple[Type | None, Operand | None]] = {}
        self._constants: dict[Var, Constant | None] = {}
        self.is_storing = False  # see members.set_item
        self._entered: list[Expression] = []

    @staticmethod
    def current(api: Api) -> Scope | None:
        module: Module | None = internals.interceptor(api).state
        if module is None:
            return None
        function = module.functions[0] if module.functions else None
        is_inside = function and function.function is internals.outermost_function(api)
        return function if is_inside else module.top

    def intercept(self, node: Expression, answer: Type | Callable[[], Type]) -> None:
        self.interceptor[node] = answer
        self._entered.append(node)

    def intercept_all(self, answers: Mapping[Expression, Callable[[], Type]]) -> None:
        self.interceptor.update(answers)
        self._entered += answers

    def close(self) -> None:
        for node in self._entered:
            self.interceptor.pop(node, None)

    def has_parameter(self, name: str) -> bool:
        return name in self._parameters

    def is_parameter(self, variable: Var) -> bool:
        return not variable.is_inferred and not variable.info and variable.name in self._parameters

    @cached_property
    def _parameters(self) -> set[str]:
        """By name, since mypy may check a copy of the body, with variables of its own."""
        if self.function is None:
            return set()
        inner = statements.walk(self.body, into_functions=True)
        functions = (function for one in inner for function, _ in statements.functions(one))
        return {one.variable.name for f in (self.function, *functions) for one in f.arguments}

    @cached_property
    def is_special(self) -> bool:
        """Whether an operation in it may be treated otherwise than the same one elsewhere."""
        module, body = self.module, self.body
        first, last = (body[0].line, body[-1].end_line or body[-1].line) if body else (0, 0)
        has_fit = any(start <= last and first <= end for start, end in module.fits)
        return has_fit or module.bare_literals or module.measures_coverage

    def is_fit(self, node: Context) -> bool:
        fits = self.module.fits
        return bool(fits) and any(first <= node.line <= last for first, last in fits)

    def has_bare_literals(self, node: Context) -> bool:
        return self.module.bare_literals or self.is_fit(node)

    @cached_property
    def assignments(self) -> Assignments:
        return Assignments(self.body, self.expressions)

    def value_of(self, expression: Expression) -> Constant | None:
        """Of a constant expression, in which a local name that is bound once counts too."""
        return literals.value_of(expression, self._value_of_name)

    def _value_of_name(self, name: RefExpr) -> Constant | None:
        if name.kind != LDEF or type(name) is not NameExpr or type(name.node) is not Var:
            return literals.of_name(name)
        if name.node not in self._constants:
            self._constants[name.node] = None  # it may be defined by itself
            self._constants[name.node] = self._value_of_local(name.node)
        return self._constants[name.node]

    def _value_of_local(self, variable: Var) -> Constant | None:
        own = self.assignments.of(variable)
        value = own[0].value if len(own) == 1 and own[0].is_whole else None
        if value is None or self.is_parameter(variable):
            return None
        if own[0].declared and marks.states_unit(own[0].declared):
            return None
        number = self.value_of(value)
        return None if number and literals.has_known_unit(value) else number

    def exponent_of(self, expression: Expression, typ: Type | None = None) -> Exponent | None:
        exact = syntax.constant_of(expression, typ)
        if exact is None and (number := literals.value_of(expression)):
            return syntax.exponent_near(number.value)
        return exact

    def only_value_of(self, use: NameExpr) -> Expression | None:
        """What the one assignment that reaches a local name gave it."""
        if type(use.node) is not Var or not use.node.is_inferred:
            return None
        reaching, may_predate = self.assignments.reaching(use)
        is_certain = len(reaching) == 1 and not may_predate and reaching[0].is_whole
        return reaching[0].value if is_certain else None

    def only_use_of(self, value: Expression) -> NameExpr | None:
        """Where a value that is given a local name is used, if that is only once."""
        names = (node for node in self.expressions if type(node) is NameExpr and node.kind == LDEF)
        uses = {name for name in names if self.only_value_of(name) is value}
        return uses.pop() if len(uses) == 1 else None

    @cached_property
    def has_large_numbers(self) -> bool:
        """Whether a literal in it could be a conversion, or a part of one."""
        numbers = {
            node.value
            for node in self.expressions
            if type(node) is IntExpr or type(node) is FloatExpr
        }
        return not all(one == 0 or constants.written(one).is_small for one in numbers)

    @cached_property
    def may_rescale(self) -> bool:
        """Whether a value in it can have a conversion pending, or be a float with a known unit
        other than radians. If not, dense formulas are spared all tracing.
        """
        references = (n for n in self.expressions if isinstance(n, RefExpr) and n.kind != LDEF)
        return self.has_large_numbers or not all(map(_is_inert, references))

    @cached_property
    def has_scaled_names(self) -> bool:
        """Whether a name in it may hold a quantity with a conversion pending: `percent / 100`."""
        signature = self.function.type if self.function else None
        if signature and marks.states_unit(signature):
            return self.may_rescale
        return self.has_large_numbers and self.touches_units

    @property
    def may_know_floats(self) -> bool:
        return self.has_known_floats or self.may_rescale

    @cached_property
    def with_digits(self) -> Container[Expression]:
        """The numbers that could be part of a distinctive factor, and the operations on them."""
        if self.function is None:
            return _Everything()  # its constants are marked only as mypy comes to them
        value_of = self.value_of if self.may_rescale else literals.value_of
        atoms = (node for node in self.expressions if type(node) in _ATOMS)
        found = {node for node in atoms if (value := value_of(node)) and value.slack}
        for node in reversed(self.expressions) if found else ():  # the parts before the whole
            if type(node) is OpExpr and (node.left in found or node.right in found):
                found.add(node)
        return found

    @cached_property
    def parents(self) -> dict[Expression, Expression]:
        """Within arithmetic."""
        parents: dict[Expression, Expression] = {}
        for node in self.expressions:
            if type(node) is OpExpr:
                parents[node.left] = parents[node.right] = node
            elif type(node) is UnaryExpr:
                parents[node.expr] = node
        return parents

    def innermost_function(self, line: int) -> FuncItem | None:
        around = (one for one in self._nested if one.line <= line <= (one.end_line or line))
        return max(around, key=lambda one: one.line, default=self.function)

    @cached_property
    def _nested(self) -> list[FuncItem]:
        inner = statements.walk(self.body, into_functions=True) if self.function else ()
        found = (item for item in inner if type(item) in statements.FUNCTIONS)
        return [one for item in found for one, _ in statements.functions(item)]

    def check_call(self, call: CallExpr, place: Context) -> Type:
        """Check a call that the plugin has made up, as if it were in the source."""
        call.set_line(place)
        self.module.watch_call(self, call)
        try:
            return internals.check(self.api, call)
        finally:
            self.interceptor.pop(call.callee, None)

    def whole_product(self, part: Expression) -> Expression:
        while literals.is_product(parent := self.parents.get(part)):
            part = parent
        return part

    @cached_property
    def touches_units(self) -> bool:
        """Whether its signature, or anything that it names, is declared with a unit."""
        own = (function.type for function in (self.function, *self._nested) if function)
        if any(marks.states_unit(signature) for signature in own if signature):
            return True
        for node in self.expressions:
            if isinstance(node, RefExpr) and node.fullname.startswith("measurand."):
                return True
            is_named = isinstance(node, RefExpr) or type(node) is CallExpr
            if is_named and (typ := declarations.declared_type(node)) and marks.states_unit(typ):
                return True
        return False
