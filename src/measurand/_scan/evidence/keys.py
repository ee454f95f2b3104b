"""A key or a keyword that states a unit: `row["z [m]"]`, `{"speed_rpm": w}`, `f(wait_ms=t)`."""

import ast
import re
from collections.abc import Iterator

from measurand._scan.evidence import names, prose
from measurand._scan.evidence.spelling import Spellings
from measurand._scan.evidence.statement import Claim, Source, Statement
from measurand._scan.evidence.subject import Label, Scope
from measurand._scan.syntax import key_in, text_of

KEY = Source("the key {subject} says {unit}")
KEYWORD = Source("the keyword {subject} says {unit}", "passed")

_SEPARATOR = re.compile(r"[-. ]")
_MAX_LENGTH = 80


def of_key(key: str, line: int, scope: Scope) -> Statement | None:
    """What a key that is read says of the item."""
    claim = _claim_of(key, scope.spellings)
    if claim is None:
        return None
    return Statement(claim, KEY, f'"{key}"', scope.module.path, line, is_repeated=True)


def in_dictionary(node: ast.Dict, scope: Scope) -> Iterator[Label]:
    for key, value in zip(node.keys, node.values, strict=True):
        if not isinstance(value, ast.Constant):
            yield from _written(text_of(key), value, scope)


def in_assignment(node: ast.Assign, scope: Scope) -> Iterator[Label]:
    for target in node.targets:
        if isinstance(target, ast.Subscript):
            yield from _written(key_in(target), node.value, scope)


def in_call(node: ast.Call, scope: Scope) -> Iterator[Label]:
    for keyword in node.keywords:
        if claim := names.unit_of_name(keyword.arg or "", scope.spellings):
            yield scope.label(keyword.value, claim.loosely, KEYWORD, f'"{keyword.arg}"')


def _written(key: str | None, value: ast.expr, scope: Scope) -> Iterator[Label]:
    if key and (claim := _claim_of(key, scope.spellings)):
        yield scope.label(value, claim.loosely, KEY, f'"{key}"')


def _claim_of(key: str, spellings: Spellings) -> Claim | None:
    if len(key) > _MAX_LENGTH:
        return None
    if key.endswith(("]", ")")):
        return prose.unit_of_heading(key, spellings)
    claim = names.unit_of_name(name := _SEPARATOR.sub("_", key), spellings)
    if claim is None or claim.may_be_size:
        return None  # in `{"km": 1000 * m}` it is a table of factors
    return claim if name == key else claim.loosely
