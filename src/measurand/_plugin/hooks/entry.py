"""Starts the plugin's work on each module and each function.

mypy has no hook for that. So a marker, a call of a made-up function, is put before the first
statement of each, and the hook on that function tells the interceptor which nodes to stop at.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import TypeGuard

from mypy.nodes import (
    ARG_POS,
    AssignmentStmt,
    Block,
    CallExpr,
    ClassDef,
    ComparisonExpr,
    ConditionalExpr,
    Context,
    Expression,
    ExpressionStmt,
    ForStmt,
    FuncDef,
    FuncItem,
    Import,
    ImportAll,
    ImportBase,
    ImportFrom,
    ListExpr,
    MatchStmt,
    MypyFile,
    OperatorAssignmentStmt,
    OpExpr,
    RefExpr,
    ReturnStmt,
    SetExpr,
    Statement,
    TempNode,
    UnaryExpr,
    YieldExpr,
)
from mypy.plugin import FunctionContext
from mypy.types import CallableType, Type

from measurand._plugin import faults, internals
from measurand._plugin.hooks import variables
from measurand._plugin.hooks.arithmetic import comparisons, operators, signs, updates
from measurand._plugin.hooks.calls import pydantic_calls
from measurand._plugin.hooks.calls.callees import Calls
from measurand._plugin.hooks.flow import assignments
from measurand._plugin.hooks.narrowing import patterns
from measurand._plugin.hooks.places import constants, defaults, returns, zeros
from measurand._plugin.internals import Api
from measurand._plugin.model import fullnames
from measurand._plugin.model.codec import Codec
from measurand._plugin.model.scope import Module, Scope
from measurand._plugin.model.source import statements
from measurand._plugin.model.types import values
from measurand._plugin.project import Project

MARKER = f"{fullnames.STUBS}.start"
_HIDDEN = (
    'mypy cannot see "{}", so no unit would be checked; install measurand where mypy looks for '
    "packages, and let it follow that import"
)


def mark_module(codec: Codec, tree: MypyFile) -> None:
    if tree.is_stub or not tree.defs or _is_marker(getattr(tree.defs[0], "expr", None)):
        return
    if codec.info("builtins.function"):
        # A new list, since mypy may be part of the way through the old one.
        tree.defs = [_statement(_marker(_signature(codec), tree.defs[0])), *tree.defs]


def _mark_function(signature: Type, function: FuncDef) -> None:
    """mypy tells a stub, and an empty generator, by their statements, so those get no other."""
    body = function.body.body
    if not body or _is_empty_generator(body):
        return
    if not internals.is_trivial_body(function.body):
        if not _is_marker(getattr(body[0], "expr", None)):
            body.insert(0, _statement(_marker(signature, body[0])))
        return
    call = getattr(body[-1], "expr", None)  # `raise NotImplementedError(...)`
    if type(call) is CallExpr and call.args and not _is_marker(call.args[0]):
        call.args.insert(0, _marker(signature, call))
        call.arg_kinds.insert(0, ARG_POS)
        call.arg_names.insert(0, None)


def _is_empty_generator(body: Sequence[Statement]) -> bool:
    """`return`, and then `yield` or `yield None`."""
    if len(body) != 2 or type(body[0]) is not ReturnStmt or body[0].expr:
        return False
    last = getattr(body[1], "expr", None)
    return type(last) is YieldExpr and isinstance(last.expr, RefExpr | None)


def _signature(codec: Codec) -> Type:
    return codec.function(0, codec.object, MARKER)


def _marker(signature: Type, place: Context) -> Expression:
    return values.located(CallExpr(values.stand_in(signature, place), [], [], []), place)


def _is_marker(node: object) -> TypeGuard[Expression]:
    return type(node) is CallExpr and type(node.callee) is TempNode


def _statement(marker: Expression) -> Statement:
    statement = ExpressionStmt(marker)
    statement.set_line(marker.line, -1, marker.line, -1)
    return statement


def _functions(api: Api, statement: Statement) -> Iterator[tuple[FuncDef, list[Expression]]]:
    """Those that it defines. In one that mypy does not check, there may be some that it does."""
    for function, decorators in statements.functions(statement):
        yield function, decorators
        if not internals.is_checked(api, function):
            for inner in statements.walk(function.body.body, into_functions=False):
                if type(inner) in statements.FUNCTIONS:
                    yield from _functions(api, inner)


class Markers:
    """The hooks on the markers, and what to watch for in each kind of node."""

    def __init__(self, codec: Codec, project: Project, loaded: Callable[[str], bool]) -> None:
        self._codec = codec
        self._project = project
        self._is_loaded = loaded
        self._calls = Calls()
        self.latest: Module | None = None
        self._expressions: dict[type, Callable[..., None]] = {
            CallExpr: self._calls.watch,
            UnaryExpr: signs.watch,
            ComparisonExpr: comparisons.watch,
            ListExpr: zeros.watch,
            SetExpr: zeros.watch,
            ConditionalExpr: zeros.watch,
            YieldExpr: returns.watch_yield,
        }
        self._statements: dict[type, Callable[..., None]] = {
            AssignmentStmt: operators.watch_assignment,
            ReturnStmt: returns.watch_return,
            OperatorAssignmentStmt: updates.watch,
            ForStmt: zeros.watch_loop,
            MatchStmt: patterns.watch,
        }

    def start(self, ctx: FunctionContext) -> Type:
        """For the marker at the top of a module or a function."""
        interceptor = internals.interceptor(ctx.api)
        if internals.outermost_function(ctx.api) is None or interceptor.state is None:
            interceptor.clear()
            interceptor.state = self._start_module(ctx)
        return self._enter(interceptor.state, ctx.context)

    def _enter(self, module: Module, marker: Context | None = None) -> Type:
        self.latest = module
        function = internals.outermost_function(module.api)
        if function and self._is_loaded(fullnames.ANNOTATIONS):
            self._start_function(module, function, marker)
        return self._codec.object

    def resume(self, ctx: FunctionContext) -> Type:
        """For the marker of a default, which comes first if the daemon checks a function alone."""
        interceptor = internals.interceptor(ctx.api)
        if interceptor.state is None:
            interceptor.state = self._start_module(ctx)
        self.latest = interceptor.state
        return ctx.default_return_type

    def _start_function(self, module: Module, outermost: FuncItem, marker: Context | None) -> None:
        function = internals.current_function(module.api) or outermost
        scope = Scope(module, function, function.body)
        if function is outermost:
            module.leave_function()
        if marker and marker not in scope.expressions:
            # The marker is in a copy of the body, made for one value of a type variable.
            scope = Scope(module, function, internals.body_being_checked(function))
        module.functions.append(scope)
        # Where mypy checks nothing, every value is Any but those that the plugin gives a type.
        is_checked = internals.is_checked(module.api, outermost)
        if is_checked or module.measures_coverage or scope.outlook.touches_units:
            self._watch(scope)

    def _start_module(self, ctx: FunctionContext) -> Module:
        tree = internals.current_module(ctx.api)
        self._require_measurand(ctx, tree)
        if not internals.interceptor(ctx.api).is_obeyed():
            fault = faults.message("is not asked about expressions")
            internals.stop(ctx.api.msg.errors, fault, ctx.context)
        module = Module(self._codec, ctx.api, self._project, self._calls.watch)
        functions, expressions = self._mark_functions(ctx.api, tree)
        module.top = Scope(module, None, Block(tree.defs), expressions)
        # A marker that is answered here spares mypy the check of a call.
        firsts = (getattr(first, "expr", None) for one in functions for first in one.body.body[:1])
        markers = filter(_is_marker, firsts)
        module.top.intercept_all(dict.fromkeys(markers, partial(self._enter, module)))
        if ctx.api.options.fine_grained_incremental:
            for function in functions:
                defaults.mark(module.top, function)
            variables.prepare_for_daemon(self._codec, tree)
        if self._is_loaded(fullnames.ANNOTATIONS):
            self._watch(module.top)
        else:  # measurand may yet be read from the cache, for a module that imports this one
            for statement in module.top.statements:
                if type(statement) is AssignmentStmt:
                    constants.watch(module.top, statement)
        return module

    def _mark_functions(self, api: Api, tree: MypyFile) -> tuple[list[FuncDef], list[Expression]]:
        """Gives the functions, and all the expressions outside their bodies, in the same walk."""
        functions: list[FuncDef] = []
        expressions: list[Expression] = []
        signature = _signature(self._codec)
        for statement in statements.walk(tree.defs, into_functions=False):
            for function, decorators in _functions(api, statement):
                functions.append(function)
                for part in (*decorators, *defaults.written(function)):
                    expressions += internals.get_subexpressions(part)
                _mark_function(signature, function)
            expressions += statements.own_expressions(statement)
            if type(statement) is ClassDef:
                pydantic_calls.add_dependencies(tree, statement)
        return functions, expressions

    def _watch(self, scope: Scope) -> None:
        self._watch_expressions(scope)
        self._watch_statements(scope)

    def _watch_expressions(self, scope: Scope) -> None:
        operations = [node for node in scope.expressions if type(node) is OpExpr]
        operators.watch(scope, operations)
        watchers = self._expressions
        for node in scope.expressions:
            if type(node) in watchers:
                watchers[type(node)](scope, node)
        for node in operations:
            if node.op == "or":
                zeros.watch(scope, node)
            elif node.op == "+" and ListExpr in (type(node.left), type(node.right)):
                zeros.watch_joined(scope, node)

    def _watch_statements(self, scope: Scope) -> None:
        assigning: list[AssignmentStmt | OperatorAssignmentStmt] = []
        for statement in scope.statements:
            if type(statement) is AssignmentStmt or type(statement) is OperatorAssignmentStmt:
                assigning.append(statement)
            if watch := self._statements.get(type(statement)):
                watch(scope, statement)
            elif type(statement) in statements.FUNCTIONS:
                for function, decorators in _functions(scope.api, statement):
                    _watch_function(scope, function, decorators)
        assignments.watch(scope, assigning)

    def _require_measurand(self, ctx: FunctionContext, tree: MypyFile) -> None:
        """A run in which measurand's types are all Any would succeed, and mean nothing."""
        for node in tree.imports:
            for module in _needed_by(node):
                if not self._is_loaded(module):
                    internals.stop(ctx.api.msg.errors, _HIDDEN.format(module), node)
                    return


def _needed_by(node: ImportBase) -> Iterator[str]:
    """The modules of measurand that mypy must have read, given this import."""
    if not node.is_unreachable:
        for name in _imported(node):
            if name in fullnames.PUBLIC:
                yield from (name, fullnames.ANNOTATIONS, fullnames.STUBS)


def _imported(node: Statement) -> list[str]:
    if type(node) is Import:
        return [name for name, _ in node.ids]
    if isinstance(node, (ImportFrom, ImportAll)) and not node.relative:
        members = node.names if isinstance(node, ImportFrom) else []
        return [node.id, *(f"{node.id}.{name}" for name, _ in members)]
    return []


def _watch_function(scope: Scope, function: FuncDef, decorators: Sequence[Expression]) -> None:
    if fullnames.EMPIRICAL in (node.fullname for node in decorators if isinstance(node, RefExpr)):
        scope.module.fits.add((function.body.line, function.end_line or function.line))
    variables = function.type.variables if isinstance(function.type, CallableType) else ()
    if any(getattr(variable, "values", None) for variable in variables):
        _mark_function(_signature(scope.codec), function)  # a nested one too
    defaults.watch(scope, function)
