"""The unit strings in annotations, as their author wrote them.

A type has only the canonical name, and mypy's cache has only types. So the strings are read from
the source, which is the same however mypy is run. Nothing is read until a unit must be shown.
"""

import ast
import warnings
from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from mypy.nodes import MypyFile, SymbolNode, TypeAlias, TypeInfo
from mypy.types import LiteralType, get_proper_type

from measurand._catalogue import spellings
from measurand._plugin import internals
from measurand._plugin.internals import Api
from measurand._plugin.model import fullnames
from measurand._plugin.model.codec import Codec

RESULT = "return"
_Function = ast.FunctionDef | ast.AsyncFunctionDef
_SIGNS = {fullnames.MUL: 1, fullnames.DIV: -1}


class Local(NamedTuple):
    name: str  # RESULT for a function's result
    line: int
    text: str


class Annotations:
    """Those of the module that is being checked, and of the definitions that it uses."""

    def __init__(self, codec: Codec, api: Api) -> None:
        self._codec, self._api = codec, api
        self._tree = internals.current_module(api)
        self._sources: dict[str, _Source] = {}
        self._defined: dict[str, list[str]] = {}

    def of(self, fullname: str) -> list[str]:
        """For a definition. `f.x` and `f.0` name a parameter, and `f` has its result first."""
        if fullname not in self._defined:
            self._defined[fullname] = []  # an alias may refer to itself
            if tree := internals.module_with_spellings(self._api, fullname):
                written = self._source(tree).definitions.get(fullname, ())
                texts = [text for node in written for text in self._texts(node, tree)]
                self._defined[fullname] = [*dict.fromkeys(texts)]
        return self._defined[fullname]

    def in_function(self, line: int) -> list[Local]:
        """Those in the outermost function around this line."""
        function = self._source(self._tree).functions.get(line)
        return [
            Local(name, annotation.lineno, text)
            for node in (ast.walk(function) if function else ())
            for name, annotation in _declared_by(node)
            for text in self._texts(annotation, self._tree)
        ]

    @cached_property
    def in_module(self) -> list[str]:
        """With the aliases that it imports. Not those of locals: the server leaves bodies out."""
        texts = [text for name in self._source(self._tree).definitions for text in self.of(name)]
        for _, symbol in sorted(self._tree.names.items()):
            texts += self._of_alias(symbol.node)
        return [*dict.fromkeys(texts)]

    def _source(self, tree: MypyFile) -> "_Source":
        if tree.fullname not in self._sources:
            text = "\n".join(internals.source_lines(self._api, tree))
            self._sources[tree.fullname] = _Source(tree.fullname, text)
        return self._sources[tree.fullname]

    def _texts(self, node: ast.AST, tree: MypyFile) -> list[str]:
        match node:
            case ast.Name() | ast.Attribute():
                return self._of_alias(_symbol(node, tree))
            case ast.Constant(value=str(quoted)):
                return [text for part in _parsed(quoted) for text in self._texts(part, tree)]
            case ast.Subscript(value=generic, slice=inner) if symbol := _symbol(generic, tree):
                if symbol.name == "Literal":
                    value = inner.value if isinstance(inner, ast.Constant) else None
                    return [value] if isinstance(value, str) else []
                if symbol.fullname in _SIGNS and isinstance(inner, ast.Tuple):
                    sides = [next(iter(self._texts(side, tree)), None) for side in inner.elts]
                    factors = zip(sides, (1, _SIGNS[symbol.fullname]), strict=False)
                    return [*filter(None, [spellings.product(factors, self._codec.catalogue)])]
            case ast.Call() | ast.Dict() | ast.Lambda():  # a value, and no type
                return []
        return [text for part in ast.iter_child_nodes(node) for text in self._texts(part, tree)]

    def _of_alias(self, symbol: SymbolNode | None) -> list[str]:
        if not isinstance(symbol, TypeAlias):
            return []
        target = get_proper_type(symbol.target)
        return [str(target.value)] if type(target) is LiteralType else self.of(symbol.fullname)


class _Source:
    """A module's annotations and the values of its aliases, by full name."""

    def __init__(self, name: str, text: str) -> None:
        self.definitions: dict[str, list[ast.expr]] = defaultdict(list)
        self.functions: dict[int, _Function] = {}  # by each of their lines
        self._add_block(_parsed(text), name)

    def _add_block(self, body: list[ast.stmt], owner: str) -> None:
        fields = [node for node in body if isinstance(node, ast.AnnAssign)]
        for position, field in enumerate(fields):  # as a dataclass takes them
            self.definitions[f"{owner}.{position}"].append(field.annotation)
        for node in body:
            match node:
                case ast.FunctionDef() | ast.AsyncFunctionDef():
                    self._add_function(node, owner)
                case ast.ClassDef():
                    self._add_block(node.body, f"{owner}.{node.name}")
                case ast.AnnAssign(target=ast.Name(id=name)):
                    written = filter(None, (node.annotation, node.value))
                    self.definitions[f"{owner}.{name}"] += written
                case ast.Assign(targets=[ast.Name(id=name)]):
                    self.definitions[f"{owner}.{name}"].append(node.value)
                case ast.If() | ast.Try():
                    self._add_block([*node.body, *node.orelse], owner)
                case _ if type(node).__name__ == "TypeAlias":  # of Python 3.12
                    self.definitions[f"{owner}.{vars(node)['name'].id}"].append(vars(node)["value"])

    def _add_function(self, function: _Function, owner: str) -> None:
        lines = range(function.lineno, (function.end_lineno or 0) + 1)
        self.functions.update(dict.fromkeys(lines, function))
        name, given = f"{owner}.{function.name}", function.args
        self.definitions[name] += filter(None, [function.returns])
        parameters = [*given.posonlyargs, *given.args, given.vararg, *given.kwonlyargs, given.kwarg]
        passed = [item for item in parameters if item and item.arg not in ("self", "cls")]
        # A constructor's parameters serve for the class, and for attributes of the same names.
        holder = owner if function.name == "__init__" else name
        for position, parameter in enumerate(passed):
            for key in (name, f"{holder}.{parameter.arg}", f"{holder}.{position}"):
                self.definitions[key] += filter(None, [parameter.annotation])
        for node in ast.walk(function) if function.name.endswith("init__") else ():
            if isinstance(node, ast.AnnAssign) and isinstance(node.target, ast.Attribute):
                self.definitions[f"{owner}.{node.target.attr}"].insert(0, node.annotation)


def _declared_by(node: ast.AST) -> Iterator[tuple[str, ast.expr]]:
    match node:
        case ast.arg(arg=name, annotation=ast.expr() as annotation):
            yield name, annotation
        case ast.AnnAssign(target=ast.Name(id=name) | ast.Attribute(attr=name)):
            yield name, node.annotation
        case ast.FunctionDef() | ast.AsyncFunctionDef() if node.returns:
            yield RESULT, node.returns


def _symbol(node: ast.expr, tree: MypyFile) -> SymbolNode | None:
    """What a name, which may have dots, means in a module."""
    owner = _symbol(node.value, tree) if isinstance(node, ast.Attribute) else tree
    name = node.attr if isinstance(node, ast.Attribute) else getattr(node, "id", "")
    symbol = owner.names.get(name) if isinstance(owner, (MypyFile, TypeInfo)) else None
    return symbol.node if symbol else None


def _parsed(text: str) -> list[ast.stmt]:
    """Nothing if this Python cannot read it, as mypy's own parser may."""
    try:
        with warnings.catch_warnings(action="ignore"):
            return ast.parse(text).body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return []
