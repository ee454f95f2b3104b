"""A comment after a value, as in `span = read()  # [m]`, or on the line above it."""

import ast
import re
from collections.abc import Iterator
from dataclasses import replace

from measurand._scan.definitions import Module
from measurand._scan.evidence import converter_functions, prose
from measurand._scan.evidence.spelling import Spellings
from measurand._scan.evidence.statement import Claim, Source, Statement
from measurand._scan.evidence.subject import Context, Label, Scope, Subject, Written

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
_LONG = 60  # a comment with more characters may have wandered from its subject
_MAX_LENGTH = 400
_LONGEST_SYMBOL = 4


def of_value(subject: Subject, context: Context) -> Statement | None:
    node, module = subject.node, subject.module
    if node is None or not (comment := module.source.comment_after(node)):
        return None
    if _has_inner_comments(node, module) or _is_about_an_operand(comment, subject):
        return None
    claim = _claim_of(comment, context.spellings(module))
    return subject.stating(claim, COMMENT, node.end_lineno or node.lineno)


def _is_about_an_operand(comment: str, subject: Subject) -> bool:
    """Whether it names a part of the formula: `area = heat / flux  # heat in W`."""
    about, value = _ABOUT.match(comment), getattr(subject.node, "value", None)
    if about is None or about[1] == subject.name or not isinstance(value, ast.BinOp):
        return False
    return any(isinstance(part, ast.Name) and part.id == about[1] for part in ast.walk(value))


def _has_inner_comments(node: Written, module: Module) -> bool:
    """Whether an earlier line of it has a comment too. Then each is about its own row."""
    earlier = module.source.lines[node.lineno - 1 : (node.end_lineno or 1) - 1]
    return any("#" in line for line in earlier)


def above_value(subject: Subject, context: Context) -> Statement | None:
    """What a comment of one line says of the assignment under it."""
    node, source = subject.node, subject.module.source
    if not isinstance(node, ast.stmt) or node.lineno < 2:
        return None
    comment = source.line(node.lineno - 1).strip()
    if not comment.startswith("#"):
        return None
    before = source.line(node.lineno - 2).lstrip()
    if before.startswith("#"):
        return None  # a longer comment is about the steps that follow
    spellings = context.spellings(subject.module)
    claim = _claim_of(comment, spellings)
    if claim is None or claim.is_plain or _may_be_about_more(comment, claim, node, before):
        return None
    if len(subject.name) > 1 and spellings.read(subject.name):
        return None  # `kph`, under "# in m/s", is the size of that unit
    return subject.stating(claim.loosely, COMMENT, node.lineno - 1)


def _may_be_about_more(comment: str, claim: Claim, node: ast.stmt, line_before: str) -> bool:
    """Whether the unit in a comment above an assignment may be that of something else."""
    if prose.is_about_another_value(comment):
        return True
    if " " in claim.spelling and comment.lstrip("# ") == claim.spelling:
        return True  # "# ms meters/s" explains an abbreviation
    if claim.may_be_size:
        return line_before.startswith("def ")  # "# converts to feet" is then about the function
    # Above `x = read() * 10` it may be about what is read, before the factor.
    return isinstance(getattr(getattr(node, "value", None), "right", None), _NUMBER)


def in_return(node: ast.Return, scope: Scope) -> Iterator[Label]:
    if node.value and not isinstance(node.value, ast.Tuple):
        yield from _after(node, node.value, scope)


def in_assignment(node: ast.Assign, scope: Scope) -> Iterator[Label]:
    """The comment after an assignment to an item. `of_value` reads that after one to a name."""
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
    text = comment.lstrip("#: ").partition("#")[0].strip()
    if len(text) > _MAX_LENGTH:
        return None
    if ends := converter_functions.ends_of(text, spellings):
        return _as_target(ends[1])
    if ", " in text and (claim := _at_the_start(text, spellings)):
        return claim
    if _DIGRESSES.search(text):
        return _as_rate(text, spellings)
    if _DIRECTS.search(text):
        return _with_direction(text, spellings)
    return _in_description(text, spellings)


def _as_rate(text: str, spellings: Spellings) -> Claim | None:
    """Reads `# metres per second`, but not `# minutes per day`, which describes a factor."""
    rate = spellings.read(text) if " per " in text else None
    return rate if rate and rate.unit.dimension else None


def _in_description(text: str, spellings: Spellings) -> Claim | None:
    """Reads `# m/s`, `# speed [m/s]`, `# speed, m/s` and `# speed in m/s`."""
    *earlier, last = text.split(", ")
    if claim := spellings.read(last, text):
        # `# m^3/h, kPa` lists the units that a fitted constant is for.
        return None if any(len(part) > 1 and spellings.read(part) for part in earlier) else claim
    found = prose.unit_in(text, spellings)
    if found is None:
        return None
    may_have_wandered = len(text) > _LONG and text[found.position] != "["
    return found.claim.loosely if may_have_wandered else found.claim


def _at_the_start(text: str, spellings: Spellings) -> Claim | None:
    """Reads `# kg/m3, at sea level`."""
    first, second, *_ = text.split(", ")
    is_described = " " in second or (second.islower() and len(second) > _LONGEST_SYMBOL)
    claim = spellings.read(first, text) if is_described and not spellings.read(second) else None
    return claim and claim.loosely


def _with_direction(text: str, spellings: Spellings) -> Claim | None:
    """Reads `# ft to m`, `# convert to km` and `# distance to the wall [m]`."""
    says_convert = "onver" in text
    if ends := _CONVERTS.search(text):
        source, target = (spellings.read(end or "", text) for end in ends.groups())
        if target and (source or says_convert or not ends[1]):
            return _as_target(target)
    if says_convert or ">" in text or not _ENDS_IN_UNIT.search(text):
        return None
    return prose.loose_claim_in(text, spellings)


def _as_target(claim: Claim) -> Claim:
    """The unit that a comment says something is converted to, which is only a guess.

    After a rate, `# deg to rad` tells a part of the unit. After a literal, it marks the factor.
    """
    return replace(claim.guessed, may_be_size=True)
