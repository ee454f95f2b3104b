"""The unit that a value is printed with: `f"{x} m"`, `"%d ms" % t`, `print("Speed [kn]:", v)`."""

import ast
import itertools
import re
from collections.abc import Iterator, Sequence
from string import Formatter

from measurand._scan.evidence import names
from measurand._scan.evidence.habits import words
from measurand._scan.evidence.spelling import Spellings
from measurand._scan.evidence.statement import Claim, Source
from measurand._scan.evidence.subject import Label, Scope
from measurand._scan.syntax import last_name, text_of

PRINTED = Source("{subject} is printed with {unit}", "printed")

_Pieces = Sequence[str | ast.expr]  # the texts and the values, in the order they are printed

_PERCENT_FIELD = re.compile(r"%[-+ #0]*+\d*+(?:\.\d++)?[a-zA-Z]")
_TOKEN = r"[^\W\d_][\w°/^*·]*+|°[\w/]*+"
_AFTER = re.compile(rf" {{0,2}}[\[(]?({_TOKEN})(?: ({_TOKEN}))?+(?![-'.]\w| ?[=:/(])")
_BEFORE = re.compile(r"[\[(]([^\[\]()]{1,16})[\])] *[:=] *$")
_LETTERS = re.compile(r"[^\W\d_²³]+")
_LOGGING = ("debug", "info", "warning", "warn", "error", "exception", "critical")
_NEAR = 40  # characters


def in_f_string(node: ast.JoinedStr, scope: Scope) -> Iterator[Label]:
    pieces = [text_of(part) or getattr(part, "value", "") for part in node.values]
    return _labels(pieces, scope)


def in_operation(node: ast.BinOp, scope: Scope) -> Iterator[Label]:
    if isinstance(node.op, ast.Mod) and (template := text_of(node.left)):
        values = node.right.elts if isinstance(node.right, ast.Tuple) else [node.right]
        yield from _labels(_percent_filled(template, values), scope)
    elif isinstance(node.op, ast.Add):
        previous = getattr(node.left, "right", node.left)  # the `b` of `a + b + c`
        if text_of(node.right) or text_of(previous):
            yield from _labels(_concatenated(node), scope)


def in_call(node: ast.Call, scope: Scope) -> Iterator[Label]:
    name = last_name(node.func)
    if name == "format" and (template := text_of(getattr(node.func, "value", None))):
        yield from _labels(_brace_filled(template, node), scope)
    elif name == "print":
        yield from _labels([text_of(argument) or argument for argument in node.args], scope)
    elif name in _LOGGING and node.args and (template := text_of(node.args[0])):
        yield from _labels(_percent_filled(template, node.args[1:]), scope)


def _percent_filled(template: str, values: Sequence[ast.expr]) -> _Pieces:
    first, *texts = _PERCENT_FIELD.split(template.replace("%%", "\0"))
    if len(texts) != len(values):
        return []
    pieces: list[str | ast.expr] = [first]
    for pair in zip(values, texts, strict=True):
        pieces += pair
    return pieces


def _brace_filled(template: str, call: ast.Call) -> _Pieces:
    if any(isinstance(argument, ast.Starred) for argument in call.args):
        return []
    given = {str(index): value for index, value in enumerate(call.args)}
    given.update((keyword.arg or "", keyword.value) for keyword in call.keywords)
    pieces: list[str | ast.expr] = []
    positions = map(str, itertools.count())  # for the fields that are just `{}`
    try:
        for text, field, _, _ in Formatter().parse(template):
            value = "" if field is None else given.get(field or next(positions), "")
            pieces += (text, value)
    except ValueError:
        return []
    return pieces


def _concatenated(node: ast.expr) -> _Pieces:
    parts = []
    while isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add):
        parts.append(node.right)
        node = node.left
    return [text_of(part) or _without_str(part) for part in reversed([*parts, node])]


def _without_str(node: ast.expr) -> ast.expr:
    if isinstance(node, ast.Call) and last_name(node.func) == "str" and len(node.args) == 1:
        return node.args[0]
    return node


def _labels(pieces: _Pieces, scope: Scope) -> Iterator[Label]:
    for before, value, after in zip(["", *pieces], pieces, [*pieces[1:], ""], strict=False):
        if isinstance(value, str) or before in (".", ":"):  # the last part of "1:30 h"
            continue
        claim = _unit_after(after, scope.spellings) if isinstance(after, str) else None
        if not claim and isinstance(before, str):
            claim = _unit_before(before, scope.spellings)
        if claim:
            yield scope.label(value, claim, PRINTED)


def _unit_before(text: str, spellings: Spellings) -> Claim | None:
    """The unit at the end of a text such as `Speed [kn]: `."""
    bracket = _BEFORE.search(text[-_NEAR:])
    return _read(bracket[1], spellings) if bracket else None


def _unit_after(text: str, spellings: Spellings) -> Claim | None:
    """The unit at the start of a text such as " km to go"."""
    start = _AFTER.match(text[:_NEAR])
    if start is None:
        return None
    first, second = start.groups()
    if not _is_usual(first) or second in ("per", "squared", "cubed"):
        return None
    if second and second != "in" and _is_usual(second):  # "N m", "degrees C"
        return _read(f"{first} {second}", spellings)
    return _read(first, spellings)


def _is_usual(text: str) -> bool:
    """Whether it has only common units in it. Many words are also the names of rare ones."""
    listed = words("words", "printed")
    return all(names.is_suffix(word) or word in listed for word in _LETTERS.findall(text))


def _read(text: str, spellings: Spellings) -> Claim | None:
    claim = names.unit_of_suffix(text, spellings) if _is_usual(text) and text != "in" else None
    if claim is None or claim.is_plain:
        return None
    is_vague = len(text) == 1 or text in words("words", "printed_vaguely")
    return claim.guessed if is_vague else claim.loosely
