"""A comment after a value, as in `span = read()  # [m]`, or on the line above it."""

import ast
import re
from collections.abc import Iterator
from dataclasses import replace

from measurand._scan.evidence import converters, prose
from measurand._scan.evidence.spelling import Spellings
from measurand._scan.evidence.statement import Claim, Source, Statement
from measurand._scan.evidence.subject import Context, Label, Scope, Subject, Written
from measurand._scan.program import Module

COMMENT = Source("a comment says that {subject} is in {unit}")

# With these it may speak of other values.
_DIGRESSES = re.compile(r"\b(?:per|not|was|if|instead|TODO)\b|=(?!>)")
_DIRECTS = re.compile(r"\b(?:to|from|[Cc]onvert\w*)\b|->|=>")
_CONVERTS = re.compile(
    r"(?:([^\s(\[]+)[)\]]?\s*)?(?:\b(?:in)?to\b|-+>|=>)\s*[(\[]?([^\s)\]]+)[)\]]?\.?$"
)
_ABOUT = re.compile(r"#\s*(\w+) (?:is )?in ")
_ENDS_IN_UNIT = re.compile(r", in [^,]+$|\]\.?$")
_NUMBER = (ast.Constant, ast.UnaryOp)
_LONG = 60
_MAX_LENGTH = 400
_LONGEST_SYMBOL = 4


def of_value(subject: Subject, context: Context) -> Statement | None:
    node, module = subject.node, subject.module
    if node is None or not (comment := module.source.comment_after(node)):
        return None
    if _has_several(node, module) or _is_about_an_operand(comment, subject):
        return None
    claim = _claim_of(comment, context.spellings(module))
    return subject.stating(claim, COMMENT, node.end_lineno or node.lineno)


def _is_about_an_operand(comment: str, subject: Subject) -> bool:
    """`area = heat / flux  # heat in W`."""
    found, value = _ABOUT.match(comment), getattr(subject.node, "value", None)
    if found is None or found[1] == subject.name or not isinstance(value, ast.BinOp):
        return False
    return any(isinstance(part, ast.Name) and part.id == found[1] for part in ast.walk(value))


def _has_several(node: Written, module: Module) -> bool:
    """Then each is about the row that it stands in."""
    return any(
        "#" in line for line in module.source.lines[node.lineno - 1 : (node.end_lineno or 1) - 1]
    )


def above_value(subject: Subject, context: Context) -> Statement | None:
    """A longer comment is about the steps that follow, and not about the first value."""
    node, source = subject.node, subject.module.source
    if not isinstance(node, ast.stmt) or node.lineno < 2:
        return None
    comment = source.line(node.lineno - 1).strip()
    if not comment.startswith("#") or source.line(node.lineno - 2).lstrip().startswith("#"):
        return None
    spellings = context.spellings(subject.module)
    claim = _claim_of(comment, spellings)
    if claim is None or prose.is_about_another_value(comment):
        return None
    if claim.may_be_size and source.line(node.lineno - 2).lstrip().startswith("def "):
        return None  # "# converts to feet" is then about the function
    is_scaled = isinstance(getattr(getattr(node, "value", None), "right", None), _NUMBER)
    if is_scaled and not claim.may_be_size:
        return None  # it may be about what is read, before the factor
    if " " in claim.spelling and comment.lstrip("# ") == claim.spelling:
        return None  # "# ms meters/s" explains an abbreviation
    is_size = len(subject.name) > 1 and spellings.read(subject.name)  # `kph`, under "# in m/s"
    if is_size or claim.is_plain:
        return None
    return subject.stating(claim.loosely, COMMENT, node.lineno - 1)


def in_return(node: ast.Return, scope: Scope) -> Iterator[Label]:
    if node.value and not isinstance(node.value, ast.Tuple):
        yield from _after(node, node.value, scope)


def in_assignment(node: ast.Assign, scope: Scope) -> Iterator[Label]:
    """To an item. One to a name is asked about by that name."""
    if isinstance(node.targets[0], ast.Subscript):
        yield from _after(node, node.value, scope)


def in_dictionary(node: ast.Dict, scope: Scope) -> Iterator[Label]:
    for value in node.values:
        if not isinstance(value, ast.Constant):
            yield from _after(value, value, scope)


def _after(written: ast.stmt | ast.expr, value: ast.expr, scope: Scope) -> Iterator[Label]:
    comment = scope.module.source.comment_after(written)
    claim = _claim_of(comment, scope.spellings) if comment else None
    if claim and not prose.is_about_another_value(comment):
        yield scope.label(value, claim.loosely, COMMENT, line=written.end_lineno or 0)


def _claim_of(comment: str, spellings: Spellings) -> Claim | None:
    """`# m/s`, `# speed [m/s]`, `# speed, m/s`, `# speed in m/s`."""
    text = comment.lstrip("#: ").partition("#")[0].strip()
    if len(text) > _MAX_LENGTH:
        return None
    if ends := converters.ends_of(text, spellings):
        return _as_target(ends[1])
    if ", " in text and (claim := _at_the_start(text, spellings)):
        return claim
    if _DIGRESSES.search(text):
        rate = spellings.read(text) if " per " in text else None
        return rate if rate and rate.unit.dimension else None  # "minutes per day" is of a factor
    if _DIRECTS.search(text):
        return _with_direction(text, spellings)
    *others, last = text.split(", ")
    if claim := spellings.read(last, text):
        # `# m^3/h, kPa` lists the units that a fitted constant is for.
        return None if any(len(one) > 1 and spellings.read(one) for one in others) else claim
    found = prose.unit_in(text, spellings)
    if found and len(text) > _LONG and text[found[1]] != "[":
        return found[0].loosely  # it may have wandered from its subject
    return found[0] if found else None


def _at_the_start(text: str, spellings: Spellings) -> Claim | None:
    """`# kg/m3, at sea level`."""
    first, second, *_ = text.split(", ")
    is_described = " " in second or (second.islower() and len(second) > _LONGEST_SYMBOL)
    claim = spellings.read(first, text) if is_described and not spellings.read(second) else None
    return claim and claim.loosely


def _with_direction(text: str, spellings: Spellings) -> Claim | None:
    """`# ft to m`, `# convert to km`, `# distance to the wall [m]`."""
    converts = "onver" in text
    if found := _CONVERTS.search(text):
        source, target = (spellings.read(found[n] or "", text) for n in (1, 2))
        if target and (source or converts or not found[1]):
            return _as_target(target)
    stated = prose.unit_in(text, spellings) if _ENDS_IN_UNIT.search(text) else None
    return stated[0].loosely if stated and not converts and ">" not in text else None


def _as_target(claim: Claim) -> Claim:
    """Of a rate, `# deg to rad` tells a part. Of a literal, it tells that it is the factor."""
    return replace(claim.guessed, may_be_size=True)
