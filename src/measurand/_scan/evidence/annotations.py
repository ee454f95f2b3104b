"""The unit in an annotation: measurand's own, or `Annotated[float, "m"]`."""

import ast
from dataclasses import replace

from measurand._algebra.unit import ONE
from measurand._catalogue import display
from measurand._catalogue.catalogue import Catalogue
from measurand._scan.definitions import Function
from measurand._scan.evidence.spelling import Spellings
from measurand._scan.evidence.statement import Claim, Source, Statement, Trust
from measurand._scan.evidence.subject import Context, Subject, about_results
from measurand._scan.program import Resolve
from measurand._scan.syntax import arguments_of, last_name, text_of, unquoted

ANNOTATION = Source("{subject} is annotated as {unit}", "annotated")

_CONTAINERS = ("Optional", "Final", "ClassVar", "list", "List", "Sequence", "Iterable", "Iterator")
MAX_DEPTH = 16


def of_value(subject: Subject, context: Context) -> Statement | None:
    if (node := subject.annotation) is None:
        return None
    module = subject.module
    claim = unit_of(node, context.program.resolver(module), context.spellings(module))
    return subject.stating(claim, ANNOTATION, node.lineno)


def of_results(function: Function, context: Context) -> list[Statement | None]:
    if function.node.returns is None:
        return []
    written, line = unquoted(function.node.returns), function.node.returns.lineno
    parts = [written]
    if isinstance(written, ast.Subscript) and last_name(written.value).lower() == "tuple":
        parts = arguments_of(written)
    resolve = context.program.resolver(function.module)
    claims = [unit_of(part, resolve, context.spellings(function.module)) for part in parts]
    if not any(claims):
        return []
    return about_results(function, ANNOTATION, [(claim, line) for claim in claims])


def unit_of(node: ast.expr, resolve: Resolve, spellings: Spellings, depth: int = 0) -> Claim | None:
    """The unit of an annotation, through aliases, unions and containers."""
    node = unquoted(node)
    if depth > MAX_DEPTH:
        return None
    if isinstance(node, ast.BinOp):
        sides = {unit_of(side, resolve, spellings, depth + 1) for side in (node.left, node.right)}
        sides.discard(None)
        return sides.pop() if len(sides) == 1 else None
    if isinstance(node, ast.Subscript):
        return _subscripted(node, resolve, spellings, depth + 1)
    target = resolve(node)
    if isinstance(target, tuple):
        return unit_of(*target, spellings, depth + 1)
    return _declared_in(("measurand.aliases",), target or "", spellings.catalogue)


def _subscripted(
    node: ast.Subscript, resolve: Resolve, spellings: Spellings, depth: int
) -> Claim | None:
    first, *metadata = arguments_of(node) or [node.value]
    generic = resolve(node.value)
    if isinstance(generic, tuple) and (claim := unit_of(*generic, spellings, depth)):
        return claim  # `InMeters[int]`
    if generic == "measurand.Quantity":
        text = text_of(first.slice) if isinstance(first, ast.Subscript) else None
        return exactly(text, spellings.catalogue) if text else None
    if last_name(node.value) == "Annotated":
        return _in_metadata(metadata, spellings) or unit_of(first, resolve, spellings, depth)
    if last_name(node.value) in _CONTAINERS:
        return unit_of(first, resolve, spellings, depth)
    return None


def _in_metadata(metadata: list[ast.expr], spellings: Spellings) -> Claim | None:
    """The first string after the type in `Annotated[...]` that is a unit."""
    for text in filter(None, map(text_of, metadata)):
        if claim := spellings.read(text, is_bracketed=True):
            return replace(claim, trust=Trust.FULL)
    return None


def of_own_constant(fullname: str, catalogue: Catalogue) -> Claim | None:
    """The unit of one of measurand's own values: `u.m`, or a physical constant."""
    return _declared_in(("measurand.units", "measurand.constants"), fullname, catalogue)


def _declared_in(modules: tuple[str, ...], fullname: str, catalogue: Catalogue) -> Claim | None:
    """The unit that measurand declares for a name, if that is in one of these modules."""
    module, _, name = fullname.rpartition(".")
    if module not in modules:
        return None
    text = display.declared(module.removeprefix("measurand.")).get(name)
    return exactly(text, catalogue) if text else None


def exactly(text: str, catalogue: Catalogue) -> Claim | None:
    """Reads a unit by the strict rules, as the plugin does."""
    reading = catalogue.try_read(text)
    if reading is None:
        return None
    unit = reading.unit.without_kind
    is_radians = unit == ONE and bool(reading.marks)
    return Claim(unit, Trust.FULL, is_radians, spelling=text, symbols=text)
