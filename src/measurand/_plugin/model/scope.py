"""What the plugin knows of the module, and of the function, that mypy is checking."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from mypy.nodes import (
    Block,
    CallExpr,
    Context,
    Expression,
    FuncItem,
    LambdaExpr,
    MypyFile,
    OpExpr,
    UnaryExpr,
    Var,
)
from mypy.types import Type

from measurand._algebra.unit import Unit
from measurand._plugin import internals
from measurand._plugin.internals import Api
from measurand._plugin.model.assignments.index import Assignment
from measurand._plugin.model.assignments.locals import Locals
from measurand._plugin.model.codec import Codec
from measurand._plugin.model.lazy import cached_property
from measurand._plugin.model.numbers import literals
from measurand._plugin.model.outlook import Outlook
from measurand._plugin.model.source import statements
from measurand._plugin.model.source.annotations import Annotations
from measurand._plugin.project import Project
from measurand._rules.operands import Operand


class Module:
    """One visit to a module. The interceptor keeps it, so that every hook can find it."""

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
        self.annotations = Annotations(codec, api)
        self.package = self.tree.fullname.partition(".")[0]
        self.bare_literals = project.settings.has_bare_literals(self.tree.fullname)
        self.measures_coverage = project.measures_coverage
        self.fits: set[tuple[int, int]] = set()  # the lines of each function that is @empirical
        self.top: Scope | None = None
        self.functions: list[Scope] = []  # the outermost first

    def leave_function(self) -> None:
        while self.functions:
            self.functions.pop().close()

    @property
    def locals(self) -> Locals:
        """The names of its top level, and those of all its functions by their statements alone."""
        assert self.top
        return self.top.locals


class Steps:
    """What has been decided about the single operations of a formula."""

    def __init__(self) -> None:
        # See `hooks/arithmetic/operators.py`.
        self.skipped: set[Expression] = set()  # operations that mypy was not told of
        self.ordinary: set[Expression] = set()  # and those that it must be
        # See `model/numbers/formulas.py`.
        self.settled: dict[Expression, Unit] = {}  # parts of a conversion with an offset


class Places:
    """The values that have gone to a declared type. See `hooks/places/`."""

    def __init__(self) -> None:
        self.declared: dict[Expression, Type] = {}  # the type of each one's place
        self.given: dict[Expression, Type] = {}  # its own; mypy forgets those of a list's items


class Flow:
    """The locals whose unit follows the flow. See `hooks/flow/`."""

    def __init__(self) -> None:
        self.followed: set[object] = set()  # the variables whose every use is given its unit
        self.ahead: set[Assignment] = set()  # watched assignments that mypy has yet to come to
        self.after: dict[Assignment, Type | None] = {}  # the name's type; None for its own
        self.first_types: dict[Var, Type] = {}  # of the globals whose type has been given a unit
        self.reported: dict[object, Expression] = {}  # where its paths were found to disagree


# By expression and `is_local`: the type that it had when it was traced, and what came of it.
Traces = dict[tuple[Expression, bool], tuple[Type | None, Operand | None]]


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
        self.statements = statements.walk(self.body, into_functions=function is not None)
        # Its function and those within it. There are none at the top level of a module.
        self.functions: list[FuncItem] = [function] if function else []
        for statement in self.statements if function else ():
            if type(statement) in statements.FUNCTIONS:
                self.functions += (inner for inner, _ in statements.functions(statement))
        self.interceptor = internals.interceptor(self.api)
        self.steps = Steps()
        self.places = Places()
        self.traces: Traces = {}
        self.flow = Flow()
        self.is_setting_item = False  # see members.set_item
        self._intercepted: list[Expression] = []

    @staticmethod
    def current(api: Api) -> Scope | None:
        """The scope of the code that mypy is checking, for a hook that is given only the API."""
        module: Module | None = internals.interceptor(api).state
        if module is None:
            return None
        function = module.functions[0] if module.functions else None
        is_inside = function and function.function is internals.outermost_function(api)
        return function if is_inside else module.top

    def intercept(self, node: Expression, answer: Type | Callable[[], Type]) -> None:
        """When mypy comes to this node, give it this type, or call this function for one."""
        self.interceptor[node] = answer
        self._intercepted.append(node)

    def intercept_all(self, answers: Mapping[Expression, Callable[[], Type]]) -> None:
        self.interceptor.update(answers)
        self._intercepted += answers

    def refine(self, node: Expression, change: Callable[[Type], Type]) -> None:
        """Change the type that mypy finds for this node, whatever else stops there."""
        self.interceptor.refine(node, change)
        self._intercepted.append(node)

    def close(self) -> None:
        self.interceptor.drop(self._intercepted)
        self.__dict__.pop("locals", None)  # they refer back to it, and mypy seldom collects cycles
        self.__dict__.pop("outlook", None)

    @cached_property
    def locals(self) -> Locals:
        return Locals(self.body, self.expressions, self.is_parameter)

    def has_parameter(self, name: str) -> bool:
        return name in self._parameters

    def is_parameter(self, variable: Var) -> bool:
        return not variable.is_inferred and not variable.info and variable.name in self._parameters

    @cached_property
    def _parameters(self) -> set[str]:
        """By name, since mypy may check a copy of the body, with variables of its own."""
        functions = self.functions
        return {argument.variable.name for function in functions for argument in function.arguments}

    @cached_property
    def has_special_rules(self) -> bool:
        """Whether an operation in it may be treated otherwise than the same one elsewhere."""
        module, body = self.module, self.body
        if module.bare_literals or module.measures_coverage:
            return True
        if not module.fits or not body:
            return False
        first, last = body[0].line, body[-1].end_line or body[-1].line
        return any(start <= last and first <= end for start, end in module.fits)

    def is_in_fit(self, node: Context) -> bool:
        """Whether it is in a function marked `@empirical`, whose coefficients may have any unit."""
        fits = self.module.fits
        return bool(fits) and any(first <= node.line <= last for first, last in fits)

    def has_bare_literals(self, node: Context) -> bool:
        """Whether a literal here takes whatever unit is wanted."""
        return self.module.bare_literals or self.is_in_fit(node)

    @cached_property
    def outlook(self) -> Outlook:
        return Outlook(self.functions, self.expressions, self.locals)

    @cached_property
    def parents(self) -> dict[Expression, Expression]:
        """For each operand, the operation that it is a part of."""
        parents: dict[Expression, Expression] = {}
        for node in self.expressions:
            if type(node) is OpExpr:
                parents[node.left] = parents[node.right] = node
            elif type(node) is UnaryExpr:
                parents[node.expr] = node
        return parents

    @cached_property
    def lambda_parameters(self) -> dict[Var, tuple[CallExpr, LambdaExpr, int]]:
        """For each lambda that is written in a call: that call, itself, and the position."""
        return {
            argument.variable: (call, part, position)
            for call in self.expressions
            if type(call) is CallExpr
            for part in (call.callee, *call.args)
            if type(part) is LambdaExpr
            for position, argument in enumerate(part.arguments)
        }

    def innermost_function(self, line: int) -> FuncItem | None:
        for inner in reversed(self.functions):
            if inner.line <= line <= (inner.end_line or line):
                return inner
        return self.function

    def check_call(self, call: CallExpr, place: Context) -> Type:
        """Check a call that the plugin has made up, as if it were in the source."""
        call.set_line(place)
        self.module.watch_call(self, call)
        try:
            return internals.check(self.api, call)
        finally:
            self.interceptor.pop(call.callee, None)

    def whole_product(self, part: Expression) -> Expression:
        """The largest product or quotient around it: `a * b / c` for `a`, or for `a * b`."""
        while literals.is_product(parent := self.parents.get(part)):
            part = parent
        return part
