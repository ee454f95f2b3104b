"""The arguments of a call that declares a value: `units="mm"`, `help=`, `description=`."""

import ast
from collections.abc import Iterator
from functools import lru_cache

from measurand._scan.evidence import prose
from measurand._scan.evidence.habits import words
from measurand._scan.evidence.spelling import Spellings
from measurand._scan.evidence.statement import Claim, Source, Statement
from measurand._scan.evidence.subject import Context, Label, Scope, Subject
from measurand._scan.program import Module
from measurand._scan.syntax import every_statement, last_name, text_of

DECLARED = Source("{subject} is declared in {unit}", "declared")

_UNIT_KEYWORDS = ("unit", "units")
_ADDERS = ("add_argument", "add_option")
_TAKE_THE_UNIT = ("to_datetime", "to_timedelta", "Timedelta", "Timestamp")
_MAX_LENGTH = 400


def of_value(subject: Subject, context: Context) -> Statement | None:
    """`slope = Field(description="in degrees")`, and a parameter that click declares."""
    call = getattr(subject.node, "value", subject.node)
    for decorator in subject.function.node.decorator_list if subject.function else ():
        if isinstance(decorator, ast.Call) and _destination(decorator) == subject.name:
            call = decorator
    if not isinstance(call, ast.Call) or not call.keywords:
        return None
    # In `convert(x, units="m")` nothing tells which of the two values it describes.
    if call.args and not isinstance(call.args[0], ast.Constant):
        return None
    return subject.stating(
        _claim_of(call, context.spellings(subject.module)), DECLARED, call.lineno
    )


def of_option(subject: Subject, context: Context) -> Statement | None:
    """`options.grace`, after `parser.add_argument("--grace", help="in milliseconds")`."""
    if subject.holder not in words("words", "options"):
        return None
    claim, line = _options_of(subject.module, context).get(subject.name, (None, 0))
    return subject.stating(claim, DECLARED, line)


def in_call(node: ast.Call, scope: Scope) -> Iterator[Label]:
    """`pd.to_datetime(stamp, unit="ms")`."""
    is_told = node.keywords and node.args and last_name(node.func) in _TAKE_THE_UNIT
    if is_told and (claim := _claim_of(node, scope.spellings)):
        yield scope.label(node.args[0], claim, DECLARED)


@lru_cache(maxsize=8)
def _options_of(module: Module, context: Context) -> dict[str, tuple[Claim | None, int]]:
    """With no claim for one that two commands declare in different ways."""
    options: dict[str, tuple[Claim | None, int]] = {}
    has_any = any(name in module.source.text for name in _ADDERS)
    for statement in every_statement(module.source.tree) if has_any else ():
        node = getattr(statement, "value", None)
        if isinstance(node, ast.Call) and last_name(node.func) in _ADDERS:
            name, claim = _destination(node), _claim_of(node, context.spellings(module))
            is_same = options.get(name, (claim, 0))[0] == claim
            options[name] = (claim if is_same else None, node.lineno)
    return options


def _destination(call: ast.Call) -> str:
    """The name that an option's value gets."""
    named = [text_of(one.value) or "" for one in call.keywords if one.arg == "dest"]
    flags = sorted(filter(None, map(text_of, call.args)), key=lambda one: one.count("-", 0, 2) == 1)
    return next(iter(named + flags), "").lstrip("-").replace("-", "_")


def _claim_of(call: ast.Call, spellings: Spellings) -> Claim | None:
    texts = {one.arg: text for one in call.keywords if (text := text_of(one.value))}
    if any(one.arg == "action" for one in call.keywords):
        return None  # `--metric`, with the help "show heights in metres"
    for keyword, text in texts.items():
        if keyword in _UNIT_KEYWORDS:
            claim = spellings.read(text, is_bracketed=True) if text not in ("m", "D") else None
            # pandas calls a minute "m", so that letter is only a guess.
            vague = spellings.read(text) if text == "m" else None
            return claim.loosely if claim else vague.guessed if vague else None
    described = (text for keyword, text in texts.items() if keyword in words("words", "describing"))
    found = prose.unit_in(next(described, "")[:_MAX_LENGTH], spellings)
    return found[0].loosely if found else None
