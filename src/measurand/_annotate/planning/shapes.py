"""Tells numbers and arrays from flags, tables and objects, whose names may give a unit too."""

import ast
import re
from collections.abc import Sequence
from functools import cache, lru_cache

from measurand._rules import libraries
from measurand._scan.definitions import Class, Function
from measurand._scan.evidence.sections import PARAMETERS, RESULTS, Entry
from measurand._scan.inference.analysis import Analysis
from measurand._scan.syntax import key_in, key_of, last_name, statements, targets_of

# As the type in a docstring's entry: `weather : DataFrame` or `weather (dict): ...`.
_OTHER_TYPE = re.compile(
    r"^[^.;]{0,60}?[:(|`]\s*(?:[\w:~`.]*[.`])?(?:Ordered)?"
    r"(?:DataFrame|Dataset|[Dd]ict(?:ionary)?|Mapping|str|string|bool|[Cc]allable|function|timedelta)"
    r"\b\s*(?:$|[,)`\[]|or\b|of\b)"
)
_MAKE_TABLES = ("dict", "OrderedDict", "defaultdict", "DataFrame", "Dataset", "read_csv", "keys")
_MAKE_TEXT_OR_TRUTH = ("str", "repr", "format", "join", "strftime", "bool", "isinstance", "hasattr")
_OTHER_VALUES = (
    ast.Dict,
    ast.DictComp,
    ast.Set,
    ast.SetComp,
    ast.JoinedStr,
    ast.Lambda,
    ast.Compare,
)
_OF_ARRAYS = ("shape", "size", "ndim", "dtype", "index", "name", "append", "any", "all")


def is_number_parameter(analysis: Analysis, function: Function, name: str) -> bool:
    default = function.defaults.get(name)
    is_other = default is not None and is_other_value(default)
    entries = _entries(analysis, function, PARAMETERS)
    is_documented = _is_other_type([entry for entry in entries if name in entry.names])
    return not (is_other or is_documented or name in _objects_in(function.node))


def is_number_local(function: Function, name: str) -> bool:
    is_other = any(map(is_other_value, _values_assigned(function).get(name, ())))
    return not is_other and name not in _objects_in(function.node)


def is_number_attribute(owner: Class, name: str) -> bool:
    values = (getattr(node, "value", None) for node, _ in owner.assignments[name])
    is_other = any(map(is_other_value, filter(None, values)))
    return not is_other and f"self.{name}" not in _objects_in(owner.node)


@lru_cache(maxsize=8)
def _objects_in(holder: ast.AST) -> set[str | None]:
    """Each `x` or `self.x` that is called, has named items, or has members that numbers lack."""
    objects = set()
    for node in ast.walk(holder):
        match node:
            case ast.Subscript(value=value) if key_in(node) is not None:
                objects.add(key_of(value))
            case ast.Call(func=function):
                objects.add(key_of(function))
            case ast.Attribute(value=value, attr=name) if not _is_member_of_numbers(name):
                objects.add(key_of(value))
    return objects


@cache
def _is_member_of_numbers(name: str) -> bool:
    is_listed = any(libraries.members(None, name, table) for table in ("rules", "attributes"))
    return (is_listed and not hasattr(dict, name)) or name in (*_OF_ARRAYS, "copy", "values")


def is_other_value(value: ast.expr) -> bool:
    """Whether it is a text, a truth value or a table, whatever its name says of a unit."""
    match value:
        case ast.Constant(value=bool() | str() | bytes()) | ast.UnaryOp(op=ast.Not()):
            return True
        case ast.BinOp(left=left, op=ast.Mod()):
            return is_other_value(left)
        case ast.BinOp(left=left, op=ast.Add(), right=right) | ast.IfExp(body=left, orelse=right):
            return is_other_value(left) or is_other_value(right)
        case ast.Call(func=ast.Attribute(attr="get"), args=[_, inner]):
            return is_other_value(inner)  # its default
        case ast.Call(func=ast.Name(id="list" | "sorted" | "tuple"), args=[inner]):
            return is_other_value(inner)
        case ast.Call(func=function):
            return last_name(function) in (*_MAKE_TABLES, *_MAKE_TEXT_OR_TRUTH)
    return isinstance(value, _OTHER_VALUES)


def gives_numbers(analysis: Analysis, function: Function, length: int) -> bool:
    """Whether each way out of it gives a number, or a tuple of this length if that is not 0."""
    body = function.node.body
    is_generator = not {ast.Yield, ast.YieldFrom}.isdisjoint(map(type, ast.walk(function.node)))
    if is_generator or not _always_leaves(body):
        return False
    if not length and _is_other_type(_entries(analysis, function, RESULTS)):
        return False
    values = [node.value for node in statements(body) if isinstance(node, ast.Return)]
    if length:
        return bool(values) and all(_may_be_tuple(value, length) for value in values)
    return bool(values) and all(value and _is_number(value, function, analysis) for value in values)


def may_give_numbers(analysis: Analysis, function: Function) -> bool:
    """Whether any way out of it may give a number, or several."""
    returns = (node for node in statements(function.node.body) if isinstance(node, ast.Return))
    values = filter(None, (node.value for node in returns))
    return any(
        isinstance(value, (ast.Tuple, ast.List, ast.Dict)) or _is_number(value, function, analysis)
        for value in values
    )


def _may_be_tuple(value: ast.expr | None, length: int) -> bool:
    if isinstance(value, ast.Tuple):
        return len(value.elts) == length
    return isinstance(value, ast.Call)


def _is_number(result: ast.expr, function: Function, analysis: Analysis) -> bool:
    values = [result]
    match result:
        case ast.Tuple() | ast.List() | ast.ListComp() | ast.Constant(value=None):
            return False
        case ast.Name(id=name) if name in _objects_in(function.node):
            return False
        case ast.Name(id=name):
            values += _values_assigned(function).get(name, ())
    inferred = (analysis.at[node].value for node in values if node in analysis.at)
    return not any(value.instance_of for value in inferred) and not any(map(is_other_value, values))


@lru_cache(maxsize=8)
def _values_assigned(function: Function) -> dict[str | None, list[ast.expr]]:
    values: dict[str | None, list[ast.expr]] = {}
    for node in statements(function.node.body):
        if isinstance(node, ast.Assign):
            for target in targets_of(node):
                values.setdefault(key_of(target), []).append(node.value)
    return values


def _always_leaves(body: Sequence[ast.stmt]) -> bool:
    match body[-1:]:
        case [ast.Return() | ast.Raise()]:
            return True
        case [ast.If(body=first, orelse=second)]:
            return _always_leaves(first) and _always_leaves(second)
        case [ast.With(body=inner)]:
            return _always_leaves(inner)
        case [ast.Try(body=inner, orelse=rest, handlers=handlers)]:
            branches = (inner + rest, *(handler.body for handler in handlers))
            return all(map(_always_leaves, branches))
    return False


def _entries(analysis: Analysis, function: Function, section: str) -> list[Entry]:
    docstring = analysis.reader.context.docstring(function.module, function.node)
    return [entry for entry in docstring.entries if entry.section == section]


def _is_other_type(entries: Sequence[Entry]) -> bool:
    return any(_OTHER_TYPE.search(f":{entry.lines[0][1]}") for entry in entries)
