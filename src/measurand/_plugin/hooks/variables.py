"""Makes up for what mypy's cache drops of a variable, and for what its daemon does not compare."""

from collections.abc import Iterator

from mypy.nodes import (
    LDEF,
    AssignmentStmt,
    CallExpr,
    Expression,
    MypyFile,
    RefExpr,
    SymbolNode,
    SymbolTable,
    TypeInfo,
    Var,
)
from mypy.types import CallableType, LiteralType, ProperType, Type

from measurand._algebra.unit import ONE
from measurand._plugin import internals
from measurand._plugin.model.codec import Codec
from measurand._plugin.model.numbers import bundles, literals, tracing
from measurand._plugin.model.scope import Scope
from measurand._plugin.model.source import declarations, definitions, statements
from measurand._plugin.model.types import marks
from measurand._plugin.model.types.traversal import rewrite, walk
from measurand._rules.numbers import flow


def prepare_for_cache(codec: Codec, tree: MypyFile) -> None:
    """After `sine = math.sin`, the cache would keep the signature but not whose it is."""

    def named(part: ProperType) -> Type | None:
        return definitions.with_name(codec, part) if type(part) is CallableType else None

    for variable in _inferred(tree.names, tree.fullname):
        if variable.type:
            variable.type = rewrite(variable.type, named)


def _inferred(names: SymbolTable, owner: str) -> Iterator[Var]:
    """The variables of a module or a class, and of the classes in it, whose type mypy inferred."""
    for name, symbol in names.items():
        node = symbol.node
        if type(node) is Var:
            if node.is_inferred and node.fullname == f"{owner}.{name}":
                yield node
        elif type(node) is TypeInfo and node.fullname == f"{owner}.{name}":
            yield from _inferred(node.names, node.fullname)


def prepare_for_daemon(codec: Codec, tree: MypyFile) -> None:
    """The daemon compares a variable by its type alone. To it `math.sin` is `math.sqrt`, and one
    Final float is as another. So each variable gets a hidden twin, whose type spells out the rest.
    """
    for statement in statements.walk(tree.defs, into_functions=True):
        if type(statement) is not AssignmentStmt:
            continue
        for variable in _defined(statement):
            sources = _sources(statement.rvalue) if variable.is_inferred else []
            names = [source.fullname for source in sources]
            behind = [_functions_in(source, tree) for source in sources]
            facts = repr((variable.is_inferred, variable.final_value, names, behind))
            _add_twin(codec, tree, variable, "reads", facts, names)


def _add_twin(
    codec: Codec, tree: MypyFile, variable: Var, verb: str, facts: str, causes: list[str]
) -> None:
    name = f"what measurand {verb} of {variable.fullname.replace('.', ' ')}"
    twin = Var(name, LiteralType(facts, codec.instance("builtins.str")))
    internals.add_hidden(tree, twin)
    internals.add_dependencies(tree, [twin.fullname, *causes], [variable.fullname])


def note_scaling(scope: Scope, statement: AssignmentStmt) -> None:
    """After `km = metres / 1000`, other modules see only that the type of `km` says metres."""
    if statement.type or literals.is_literal(statement.rvalue) or not scope.outlook.touches_units:
        return
    for variable in _defined(statement):
        held = tracing.of_variable(scope, variable)
        measured = (number for number in bundles.numbers(held) if number.unit != ONE)
        if any(flow.may_convert(number.pending) for number in measured):
            text = marks.note_scaling(scope.codec, variable, held)
            if scope.api.options.fine_grained_incremental:
                _add_twin(scope.codec, scope.module.tree, variable, "traces", text, [])


def _defined(statement: AssignmentStmt) -> Iterator[Var]:
    """The variables of modules, classes and instances that it binds first."""
    for target in statement.lvalues:
        for node in internals.get_subexpressions(target):
            if not isinstance(node, RefExpr) or node.kind == LDEF:
                continue
            if node.is_new_def and type(node.node) is Var:
                yield node.node


def _sources(value: Expression) -> list[SymbolNode]:
    """All that it names without calling it, any of which may be a function."""
    parts = internals.get_subexpressions(value)
    called = {part.callee for part in parts if type(part) is CallExpr}
    named = (part for part in parts if part not in called and getattr(part, "kind", None) != LDEF)
    nodes = map(declarations.node_of, named)
    return [node for node in nodes if node and type(node) is not MypyFile]


def _functions_in(source: SymbolNode, tree: MypyFile) -> list[str | None]:
    """For another module's variable. Those of this module may not have their types yet."""
    module = source.info.module_name if type(source) is Var and source.info else None
    is_own = (module or source.fullname.rpartition(".")[0]) == tree.fullname
    if type(source) is not Var or not source.type or is_own:
        return []
    signatures = (part for part in walk(source.type) if type(part) is CallableType)
    return list(map(definitions.function_name, signatures))
