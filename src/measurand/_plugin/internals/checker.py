"""What mypy's checker knows of the module and the function that it is in."""

from mypy.checker import TypeChecker
from mypy.nodes import Block, FuncDef, FuncItem, MypyFile, Var
from mypy.options import Options
from mypy.plugin import CheckerPluginInterface, Plugin
from mypy.types import Type

Api = CheckerPluginInterface


def checker_of(api: Api) -> TypeChecker:
    return api  # type: ignore[return-value]


def current_module(api: Api) -> MypyFile:
    return checker_of(api).tree


def path_of_module(api: Api, name: str) -> str:
    module = checker_of(api).modules.get(name)
    return module.path if module else ""


def source_lines(api: Api, tree: MypyFile | None = None) -> list[str]:
    """The lines of this module or else the current one, or of the file that shadows it."""
    path, read = tree.path if tree else checker_of(api).path, api.msg.errors.read_source
    shadows = dict(api.options.shadow_file or ())
    return (read(shadows.get(path, path)) if read else None) or []


def counts_bytes(options: Options) -> bool:
    """Whether columns count bytes of UTF-8. Those of mypy's native parser are neither bytes nor
    characters after text that is not ASCII, and cannot be put right.
    """
    return not getattr(options, "native_parser", False)


def outermost_function(api: Api) -> FuncItem | None:
    """Of those that mypy checks: one with annotations may be inside one that has none."""
    scope = checker_of(api).scope
    function = scope.top_level_function()
    if function is None or is_checked(api, function):
        return function
    inner = (node for node in scope.stack if type(node) is FuncDef and is_checked(api, node))
    return next(inner, function)


def is_checked(api: Api, function: FuncItem) -> bool:
    return api.options.check_untyped_defs or not function.is_dynamic()


def current_function(api: Api) -> FuncItem | None:
    return checker_of(api).scope.current_function()


def body_being_checked(function: FuncItem) -> Block:
    """For each value of `TypeVar("T", float, Array)`, mypy checks a copy of the function.

    Its scope holds the original throughout, but it lists each copy just before it checks it.
    """
    return function.expanded[-1].body


def is_provisional(api: Api) -> bool:
    """Whether mypy has given up on this function for now, and types everything as Any."""
    return checker_of(api).current_node_deferred


def may_be_redefined(api: Api, variable: Var) -> bool:
    """Whether an assignment may give it another type, so that its present one is no declaration."""
    options = checker_of(api).options
    allowed = options.allow_redefinition or getattr(options, "allow_redefinition_new", False)
    return allowed and (variable.is_inferred or getattr(variable, "is_argument", False))


def is_current(api: Api) -> bool:
    """Whether errors are being reported for this checker's module."""
    return api.msg.errors.file == checker_of(api).path


def return_type(api: Api) -> Type:
    """What a `return` in the current function must give."""
    checker = checker_of(api)
    function, declared = checker.scope.current_function(), checker.return_types[-1]
    if function and function.is_generator:
        return checker.get_generator_return_type(declared, function.is_coroutine)
    is_coroutine = function and function.is_coroutine
    return checker.get_coroutine_return_type(declared) if is_coroutine else declared


def yield_type(api: Api) -> Type:
    checker = checker_of(api)
    function = checker.scope.current_function()
    is_coroutine = bool(function and function.is_coroutine)
    return checker.get_generator_yield_type(checker.return_types[-1], is_coroutine)


def all_plugins(api: Api) -> Plugin:
    return checker_of(api).plugin


def repeat_loops(api: Api, variable: Var) -> None:
    """Have mypy check the loops around once more, as it does when a variable's type has widened."""
    checker_of(api).widened_vars.append(variable.name)
