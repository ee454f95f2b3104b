"""The arguments of a call that declares a value: `units="mm"`, `help=`, `description=`."""

import ast
from collections.abc import Iterator
from functools import lru_cache

from measurand._scan.definitions import Module
from measurand._scan.evidence import prose
from measurand._scan.evidence.habits import words
from measurand._scan.evidence.spelling import Spellings
from measurand._scan.evidence.statement import Claim, Source, Statement
from measurand._scan.evidence.subject import Context, Label, Scope, Subject
from measurand._scan.syntax import every_statement, last_name, text_of

DECLARED = Source("{subject} is declared in {unit}", "declared")

_UNIT_KEYWORDS = ("unit", "units")
_ADDERS = ("add_argument", "add_option")
_TAKE_THE_UNIT = ("to_datetime", "to_timedelta", "Timedelta", "Timestamp")
_MAX_LENGTH = 400


def of_value(subject: Subject, context: Context) -> Statement | None:
    """Reads `slope = Field(description="in degrees")`, and a parameter that click declares."""
    call = getattr(subject.node, "value", subject.node)
    for decorator in subject.function.node.decorator_list if subject.function else ():
        if isinstance(decorator, ast.Call) and _destination(decorator) == subject.name:
            call = decorator
    if not isinstance(call, ast.Call) or not call.keywords:
        return None
    # In `convert(x, units="m")` nothing tells which of the two values it describes.
    if call.args and not isinstance(call.args[0], ast.Constant):
        return None
    claim = _claim_of(call, context.spellings(subject.module))
    return subject.stating(claim, DECLARED, call.lineno)


def of_option(subject: Subject, context: Context) -> Statement | None:
    """The unit of `options.grace`, after `parser.add_argument("--grace", help="in seconds")`."""
    if subject.holder not in words("words", "options"):
        return None
    claim, line = _options_of(subject.module, context).get(subject.name, (None, 0))
    return subject.stating(claim, DECLARED, line)


def in_call(node: ast.Call, scope: Scope) -> Iterator[Label]:
    """Reads `pd.to_datetime(stamp, unit="ms")`."""
    is_told = node.keywords and node.args and last_name(node.func) in _TAKE_THE_UNIT
    if is_told and (claim := _claim_of(node, scope.spellings)):
        yield scope.label(node.args[0], claim, DECLARED)


@lru_cache(maxsize=8)
def _options_of(module: Module, context: Context) -> dict[str, tuple[Claim | None, int]]:
    """The claim and the line of each option. None for one that is declared in two ways."""
    if not any(name in module.source.text for name in _ADDERS):
        return {}
    options: dict[str, tuple[Claim | None, int]] = {}
    for statement in every_statement(module.source.tree):
        node = getattr(statement, "value", None)
        if isinstance(node, ast.Call) and last_name(node.func) in _ADDERS:
            name, claim = _destination(node), _claim_of(node, context.spellings(module))
            is_same = options.get(name, (claim, 0))[0] == claim
            options[name] = (claim if is_same else None, node.lineno)
    return options


def _destination(call: ast.Call) -> str:
    """The name that an option's value gets: from `dest=`, or else from a long flag."""
    named = [text_of(keyword.value) or "" for keyword in call.keywords if keyword.arg == "dest"]
    flags = sorted(filter(None, map(text_of, call.args)), key=_is_short_flag)
    return next(iter(named + flags), "").lstrip("-").replace("-", "_")


def _is_short_flag(flag: str) -> bool:
    return flag[:2].count("-") == 1


def _claim_of(call: ast.Call, spellings: Spellings) -> Claim | None:
    if any(keyword.arg == "action" for keyword in call.keywords):
        return None  # `--metric`, with the help "show heights in metres"
    texts = {keyword.arg: text for keyword in call.keywords if (text := text_of(keyword.value))}
    for name, text in texts.items():
        if name in _UNIT_KEYWORDS:
            return _of_unit_keyword(text, spellings)
    described = (text for name, text in texts.items() if name in words("words", "describing"))
    return prose.loose_claim_in(next(described, "")[:_MAX_LENGTH], spellings)


def _of_unit_keyword(text: str, spellings: Spellings) -> Claim | None:
    """pandas calls a day "D" and a minute "m", so the one is not read and the other a guess."""
    claim = None if text == "D" else spellings.read(text, is_bracketed=True)
    if claim is None:
        return None
    return claim.guessed if text == "m" else claim.loosely
