"""Every use of mypy beyond its plugin interface and its node and type classes.

This file serves the plugin within a run, `runs.py` starts a run for the commands, and `warm.py`
keeps one going for the server.
When a new mypy breaks the plugin, look here first.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, nullcontext
from functools import partial
from typing import Any, cast

import mypy.types  # noqa: F401  (mypy's modules import one another, and this one must come first)
from mypy.argmap import ArgTypeExpander
from mypy.checker import TypeChecker
from mypy.constraints import SUBTYPE_OF, SUPERTYPE_OF, infer_constraints
from mypy.copytype import copy_type
from mypy.errorcodes import ErrorCode
from mypy.errors import CompileError, ErrorInfo, Errors, ErrorWatcher, IterationErrorWatcher
from mypy.expandtype import expand_type, expand_type_by_instance, freshen_function_type_vars
from mypy.maptype import map_instance_to_supertype
from mypy.messages import collect_all_named_types
from mypy.nodes import (
    ArgKind,
    Block,
    CallExpr,
    ComparisonExpr,
    Context,
    Expression,
    FuncItem,
    MypyFile,
    NameExpr,
    OpExpr,
    TypeAlias,
    TypeInfo,
    Var,
)
from mypy.options import Options
from mypy.plugin import (
    CheckerPluginInterface,
    FunctionSigContext,
    Plugin,
    TypeAnalyzerPluginInterface,
)
from mypy.semanal import SemanticAnalyzer, is_trivial_body
from mypy.server.subexpr import get_subexpressions
from mypy.server.trigger import make_trigger
from mypy.subtypes import is_subtype
from mypy.typeanal import TypeAnalyser
from mypy.typeops import make_simplified_union
from mypy.types import CallableType, FunctionLike, Instance, Type, TypeVarId, get_proper_type
from mypy.typevars import fill_typevars_with_any

__all__ = [
    "CompileError",
    "ErrorInfo",
    "collect_all_named_types",
    "copy_type",
    "expand_type",
    "expand_type_by_instance",
    "fill_typevars_with_any",
    "freshen_function_type_vars",
    "get_subexpressions",
    "is_subtype",
    "is_trivial_body",
    "make_simplified_union",
    "map_instance_to_supertype",
]

Api = CheckerPluginInterface


class Interceptor(dict[Expression, Any]):
    """Lets the plugin answer for any expression, which mypy's hooks cannot: it asks no plugin
    about `x + anything`, a name or a literal.

    Before mypy checks an expression it looks in a table of overrides. This takes that table's
    place, and an entry may be a function to call for the type as well as a type.
    """

    def __init__(self, api: Api) -> None:
        self.accept = _checker(api).expr_checker.accept
        self._cache = _checker(api).expr_checker.expr_cache
        self.store = _checker(api).store_type
        self.state: Any = None  # the plugin's own, for this module

    def __getitem__(self, node: Expression) -> Any:
        entry = self.get(node)
        return entry() if callable(entry) else entry

    def evaluate(self, node: Expression, context: Type | None = None) -> Type:
        """The type that mypy gives it, whatever its entry says."""
        entry = self.pop(node, None)
        if entry is None:
            return self.accept(node, context)
        typ = self.accept(node, context)
        self[node] = entry
        return typ

    def forget(self, node: Expression) -> None:
        self._cache.pop((node, None), None)

    def evaluate_callee(self, node: Expression) -> Type:
        entry = self.pop(node)
        typ = self.accept(node, None, False, True, True)
        self[node] = entry
        return typ

    def evaluate_placed(self, node: Expression, context: Type | None) -> Type:
        """As the value of an assignment, where Any is always allowed."""
        entry = self.pop(node, None)
        typ = self.accept(node, context, False, context is not None)
        if entry is not None:
            self[node] = entry
        return typ


def interceptor(api: Api) -> Interceptor:
    checker = _checker(api).expr_checker
    if not isinstance(checker.type_overrides, Interceptor):
        checker.type_overrides = Interceptor(api)
    return checker.type_overrides


class ErrorLog:
    """What mypy has reported so far."""

    def __init__(self, errors: Errors) -> None:
        self._errors = errors

    def holds(self, file: str, error: ErrorInfo) -> bool:
        return error in self._errors.error_info_map.get(file, ())

    @property
    def loop_pass(self) -> object:
        """An object of its own for each pass over the innermost loop, and None outside loops."""
        watchers = reversed(self._errors._watchers)
        return next((one for one in watchers if isinstance(one, IterationErrorWatcher)), None)


def is_ours(error: ErrorInfo) -> bool:
    return error.code is not None and error.code.category == "measurand"


class Analysis:
    """A view of mypy's semantic analysis, which has no hook for the start of a module."""

    def __init__(
        self,
        api: TypeAnalyzerPluginInterface,
        reword: Callable[[ErrorInfo], str],
        is_repeat: Callable[[ErrorLog, str, ErrorInfo], bool],
        *,
        repeats_notes: bool,
    ) -> None:
        """mypy shows a note once on a line. With `repeats_notes`, each error keeps its own."""
        self._repeats_notes = repeats_notes
        self._analyzer = cast(SemanticAnalyzer, cast(TypeAnalyser, api).api)
        self._errors = self._analyzer.errors
        self._reword = reword
        self._is_repeat = partial(is_repeat, ErrorLog(self._errors))
        self._watcher = ErrorWatcher(self._errors, filter_errors=self._on_error)

    @property
    def module(self) -> MypyFile:
        return self._analyzer.cur_mod_node

    def watch_errors(self) -> None:
        """Have `reword` see each error that is really reported. The daemon undoes this."""
        watchers = self._errors._watchers
        if not watchers or watchers[0] is not self._watcher:
            watchers.insert(0, self._watcher)

    def _on_error(self, file: str, error: ErrorInfo) -> bool:
        """`reword` may change the message, and gives a note. True if the error is dealt with."""
        if self._is_repeat(file, error):
            return True
        if is_ours(error):
            return False
        with _unwatched(self._errors):
            note = self._reword(error)
            lines = _store(self._errors, error, file) if note else []
            parent = error if error.severity == "error" else error.parent_error
            for text in note.splitlines():
                self._errors.report(
                    error.line,
                    error.column,
                    text,
                    error.code,
                    severity="note",
                    origin_span=lines,
                    end_line=error.end_line,
                    end_column=error.end_column,
                    parent_error=parent if self._repeats_notes else None,
                )
        return bool(note)


def _store(errors: Errors, error: Any, file: str) -> list[int]:
    """Gives the lines on which the error can be ignored, which may be an iterator until then."""
    if hasattr(error, "origin_span"):
        lines = error.origin_span = list(error.origin_span)
        errors.add_error_info(error, file=file)
    else:  # mypy 1.19
        lines = list(error.origin[1])
        error.origin = (file, lines)
        errors.add_error_info(error)
    return lines


@contextmanager
def _unwatched(errors: Errors, *, keep_ours: bool = False) -> Iterator[None]:
    watchers = errors._watchers
    errors._watchers = list(filter(_is_our_watcher, watchers[:1])) if keep_ours else []
    try:
        yield
    finally:
        errors._watchers = watchers


def _is_our_watcher(watcher: ErrorWatcher) -> bool:
    return isinstance(getattr(watcher._filter, "__self__", None), Analysis)


def _checker(api: Api) -> TypeChecker:
    return api  # type: ignore[return-value]


def report(
    api: Api, message: str, hint: str, context: Context, code: ErrorCode, *, as_note: bool = False
) -> None:
    """Report an error that mypy will not take as a reason to try another way.

    Otherwise an error in an argument makes it try the next overload. A lambda is the exception:
    mypy tries its body with types that may not be the final ones.

    Each line of the hint is a note of its own. `as_note` makes the message one too: a warning.
    """
    # Our watcher lets one report through for each place, but `a < b < c < d` has room for two.
    is_long_chain = isinstance(context, ComparisonExpr) and len(context.operators) > 2
    direct = _unwatched(api.msg.errors, keep_ours=not is_long_chain)
    last_line = context.end_line if isinstance(context, Expression) else None
    with nullcontext() if _checker(api).expr_checker.in_lambda_expr else direct:
        parent = api.msg.errors.report(
            context.line,
            context.column,
            message,
            code,
            severity="note" if as_note else "error",
            origin_span=range(context.line, (last_line or context.line) + 1),
            end_line=context.end_line,
            end_column=context.end_column,
        )
        for note in hint.splitlines():
            api.msg.note(note, context, code=code, parent_error=parent)


def remark(api: Api, message: str, context: Context) -> None:
    """A note that no filter, and no `type: ignore`, holds back."""
    with _unwatched(api.msg.errors):
        api.msg.errors.report(
            context.line, context.column, message, severity="note", origin_span=[-1]
        )


def stop(api: Api, message: str, context: Context) -> None:
    """Report an error that cannot be ignored."""
    api.msg.errors.report(context.line, context.column, message, blocker=True)


@contextmanager
def silenced(api: Api) -> Iterator[Callable[[], bool]]:
    """Drop mypy's errors. Yields a function that tells whether there were any."""
    with api.msg.filter_errors(filter_revealed_type=True) as watcher:
        yield watcher.has_new_errors


@contextmanager
def watched(api: Api) -> Iterator[Callable[[], bool]]:
    """Yields a function that tells whether mypy has reported an error since."""
    with api.msg.filter_errors(filter_errors=False) as watcher:
        yield watcher.has_new_errors


def check(api: Api, expression: Expression, context: Type | None = None) -> Type:
    """The type of an expression that the plugin has made, which may be Any or None."""
    return _checker(api).expr_checker.accept(
        expression, context, allow_none_return=True, always_allow_any=True
    )


def check_default(api: Api, value: Expression) -> Type:
    """The type of a default, in the context of the expression that stands for it."""
    return _checker(api).expr_checker.accept(value, api.type_context[-1], always_allow_any=True)


def call_method(
    api: Api, value: Type, name: str, given: list[Expression], context: Context
) -> Type:
    """Check a special method's call as mypy does for the syntax that stands for it."""
    kinds = [ArgKind.ARG_POS] * len(given)
    return _checker(api).expr_checker.check_method_call_by_name(name, value, given, kinds, context)[
        0
    ]


def probe(api: Api, expression: Expression, context: Type | None = None) -> Type:
    """The type of an expression that mypy will check again itself."""
    if type(expression) is NameExpr:
        return interceptor(api).evaluate(expression, context)  # its errors have no context
    with api.msg.filter_errors(filter_revealed_type=True):
        return interceptor(api).evaluate(expression, context)


def each_signature(
    api: Api,
    callee: FunctionLike,
    call: CallExpr,
    hook: Callable[[FunctionSigContext], FunctionLike],
) -> FunctionLike:
    """Pass each overload through a hook, with the arguments that its parameters would get."""
    return _checker(api).expr_checker.apply_function_signature_hook(
        callee, call.args, call.arg_kinds, call, call.arg_names, hook
    )


def stored_type(api: Api, expression: Expression) -> Type | None:
    return _checker(api).lookup_type_or_none(expression)


def reuse_type(api: Api, operand: Expression, context: Type) -> None:
    """Spare mypy checking an operand again in a context that cannot change its type."""
    if type(operand) is OpExpr or type(operand) is CallExpr:
        cache = _checker(api).expr_checker.expr_cache
        if entry := cache.get((operand, None)):
            cache[operand, context] = entry


def store_type(api: Api, expression: Expression, typ: Type) -> None:
    _checker(api).store_type(expression, typ)


def current_module(api: Api) -> MypyFile:
    return _checker(api).tree


def path_of_module(api: Api, name: str) -> str:
    module = _checker(api).modules.get(name)
    return module.path if module else ""


def source_lines(api: Api) -> list[str]:
    """Of the current module, or of the file that shadows it."""
    path, read = _checker(api).path, api.msg.errors.read_source
    shadows = dict(api.options.shadow_file or ())
    return (read(shadows.get(path, path)) if read else None) or []


def counts_bytes(options: Options) -> bool:
    """Whether columns count bytes of UTF-8. Those of mypy's native parser are neither bytes nor
    characters after text that is not ASCII, and cannot be put right.
    """
    return not getattr(options, "native_parser", False)


def outermost_function(api: Api) -> FuncItem | None:
    return _checker(api).scope.top_level_function()


def current_function(api: Api) -> FuncItem | None:
    return _checker(api).scope.current_function()


def body_being_checked(function: FuncItem) -> Block:
    """For each value of `TypeVar("T", float, Array)`, mypy checks a copy of the function.

    Its scope holds the original throughout, but it lists each copy just before it checks it.
    """
    return function.expanded[-1].body


def is_provisional(api: Api) -> bool:
    """Whether mypy has given up on this function for now, and types everything as Any."""
    return _checker(api).current_node_deferred


def may_be_redefined(api: Api, variable: Var) -> bool:
    """Whether an assignment may give it another type, so that its present one is no declaration."""
    options = _checker(api).options
    allowed = options.allow_redefinition or getattr(options, "allow_redefinition_new", False)
    return allowed and (variable.is_inferred or getattr(variable, "is_argument", False))


def is_current(api: Api) -> bool:
    """Whether errors are being reported for this checker's module."""
    return api.msg.errors.file == _checker(api).path


def return_type(api: Api) -> Type:
    """What a `return` in the current function must give."""
    checker = _checker(api)
    function, declared = checker.scope.current_function(), checker.return_types[-1]
    if function and function.is_generator:
        return checker.get_generator_return_type(declared, function.is_coroutine)
    is_coroutine = function and function.is_coroutine
    return checker.get_coroutine_return_type(declared) if is_coroutine else declared


def yield_type(api: Api) -> Type:
    checker = _checker(api)
    function = checker.scope.current_function()
    is_coroutine = bool(function and function.is_coroutine)
    return checker.get_generator_yield_type(checker.return_types[-1], is_coroutine)


def is_whole_alias(api: TypeAnalyzerPluginInterface) -> bool:
    """Whether the type being analysed is the whole right side of an alias."""
    analyzer = cast(TypeAnalyser, api)
    return analyzer.defining_alias and analyzer.nesting_level == 0


def depend_on_alias(api: TypeAnalyzerPluginInterface, alias: TypeAlias) -> None:
    """Have the daemon analyse this annotation again when the alias changes."""
    cast(TypeAnalyser, api).aliases_used.add(alias.fullname)


def depend_on_classes(api: Api, typ: Type) -> None:
    """Have the cache drop this module when one that defines a class in the type changes."""
    named = collect_all_named_types(typ)
    _checker(api).module_refs.update(one.type.module_name for one in named if type(one) is Instance)


def add_dependencies(tree: MypyFile, causes: Iterable[str], members: Iterable[str]) -> None:
    """Have the daemon take these members for changed when any of the causes, by name, changes."""
    targets = set(map(make_trigger, members))
    for cause in causes:
        tree.plugin_deps.setdefault(make_trigger(cause), set()).update(targets)


def all_plugins(api: Api) -> Plugin:
    return _checker(api).plugin


def bounds(template: Type, actual: Type, *, is_result: bool) -> list[tuple[TypeVarId, Type]]:
    """The types that the template's variables stand against in the actual type."""
    direction = SUBTYPE_OF if is_result else SUPERTYPE_OF
    return [
        (found.type_var, found.target) for found in infer_constraints(template, actual, direction)
    ]


def argument_spreader(api: Api) -> Callable[[Type, ArgKind, str | None, ArgKind], Type]:
    """Gives the type that an argument, perhaps `*args`, passes to each parameter in turn."""
    return ArgTypeExpander(_checker(api).expr_checker.argument_infer_context()).expand_actual_type


def forbid_narrowing(assigned: TypeInfo, declared: TypeInfo) -> None:
    """Let a variable of the declared class keep its type when given one of the other class.

    mypy does so for native integers, by this field. It must be set after the class is cached:
    read from the cache, it would make the declared class a subtype of the other.
    """
    assigned.alt_promote = Instance(declared, [])


def with_result(signature: CallableType, arguments: list[Type], result: Type) -> CallableType:
    changed = signature.copy_modified(arg_types=arguments, ret_type=result)
    # Newer mypy keeps a constructor's instance type apart from its return type.
    if getattr(signature, "instance_type", None) == signature.ret_type:
        cast(Any, changed).instance_type = get_proper_type(result)
    return changed
