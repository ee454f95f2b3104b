"""Tells numbers and arrays from tables and objects, of which a docstring may give a unit too."""

import ast
import re
from collections.abc import Sequence

from measurand._rules import libraries
from measurand._scan.evidence.sections import PARAMETERS, RESULTS, Entry
from measurand._scan.inference.analysis import Analysis
from measurand._scan.program import Function, statements, targets_of
from measurand._scan.syntax import key_in, key_of, last_name

# As the type in a docstring's entry: `weather : DataFrame` or `weather (dict): ...`.
_OTHER_TYPE = re.compile(
    r"^[^.;]{0,60}?[:(|`]\s*(?:[\w:~`.]*[.`])?(?:Ordered)?"
    r"(?:DataFrame|Dataset|[Dd]ict(?:ionary)?|Mapping|str|string|bool|[Cc]allable|function|timedelta)"
    r"\b\s*(?:$|[,)`\[]|or\b|of\b)"
)
_MAKE_TABLES = ("dict", "OrderedDict", "defaultdict", "DataFrame", "Dataset", "read_csv", "str")
_OTHER_VALUES = (ast.Dict, ast.DictComp, ast.Set, ast.SetComp, ast.JoinedStr, ast.Lambda)
_OF_ARRAYS = ("shape", "size", "ndim", "dtype", "index", "name", "append", "any", "all")


def is_number_parameter(analysis: Analysis, function: Function, name: str) -> bool:
    default = function.defaults.get(name)
    is_other = default is not None and is_other_value(default)
    entries = _entries(analysis, function, PARAMETERS)
    is_documented = _is_other_type([one for one in entries if name in one.names])
    return not (is_other or is_documented or is_used_as_object(name, function.node))


def is_used_as_object(key: str, holder: ast.AST) -> bool:
    """`key` is such as `x` or `self.x`."""
    for node in ast.walk(holder):
        match node:
            case ast.Subscript(value=value) if key_of(value) == key and key_in(node) is not None:
                return True
            case ast.Call(func=function) if key_of(function) == key:
                return True
            case ast.Attribute(value=value, attr=name) if key_of(value) == key:
                if not _is_member_of_numbers(name):
                    return True
    return False


def _is_member_of_numbers(name: str) -> bool:
    is_listed = any(libraries.members(None, name, table) for table in ("rules", "attributes"))
    return (is_listed and not hasattr(dict, name)) or name in (*_OF_ARRAYS, "copy", "values")


def is_other_value(value: ast.expr) -> bool:
    if isinstance(value, ast.Constant):
        return isinstance(value.value, (bool, str, bytes))
    is_table = isinstance(value, ast.Call) and last_name(value.func) in _MAKE_TABLES
    return is_table or isinstance(value, _OTHER_VALUES)


def gives_numbers(analysis: Analysis, function: Function, length: int) -> bool:
    """Whether each way out of it gives a number, or a tuple of this length if that is not 0."""
    body = function.node.body
    if not _always_leaves(body) or any(
        isinstance(one, (ast.Yield, ast.YieldFrom)) for one in ast.walk(function.node)
    ):
        return False
    values = [node.value for node in statements(body) if isinstance(node, ast.Return)]
    is_documented = not length and _is_other_type(_entries(analysis, function, RESULTS))
    are_numbers = (one and _is_result(analysis, function, one, length) for one in values)
    return bool(values) and not is_documented and all(are_numbers)


def _is_result(analysis: Analysis, function: Function, value: ast.expr, length: int) -> bool:
    if isinstance(value, ast.Tuple):
        return len(value.elts) == length
    if length:
        return isinstance(value, ast.Call)
    given = [value]
    if isinstance(value, ast.Name):
        made = (one for one in statements(function.node.body) if isinstance(one, ast.Assign))
        given += (one.value for one in made if value.id in map(key_of, targets_of(one)))
        if is_used_as_object(value.id, function.node):
            return False
    is_instance = any(one in analysis.at and analysis.at[one].value.instance_of for one in given)
    is_none = isinstance(value, ast.Constant) and value.value is None
    is_list = isinstance(value, (ast.List, ast.ListComp))
    return not (is_instance or is_none or is_list or any(map(is_other_value, given)))


def _always_leaves(body: Sequence[ast.stmt]) -> bool:
    match body[-1:]:
        case [ast.Return() | ast.Raise()]:
            return True
        case [ast.If(body=first, orelse=second)]:
            return _always_leaves(first) and _always_leaves(second)
        case [ast.With(body=inner)]:
            return _always_leaves(inner)
        case [ast.Try(body=inner, orelse=rest, handlers=handlers)]:
            return _always_leaves(inner + rest) and all(
                _always_leaves(one.body) for one in handlers
            )
    return False


def _entries(analysis: Analysis, function: Function, section: str) -> list[Entry]:
    docstring = analysis.reader.context.docstring(function.module, function.node)
    return [one for one in docstring.entries if one.section == section]


def _is_other_type(entries: Sequence[Entry]) -> bool:
    return any(_OTHER_TYPE.search(f":{one.lines[0][1]}") for one in entries)
