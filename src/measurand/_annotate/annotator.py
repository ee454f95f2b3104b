"""Annotates a program until nothing is left to add, so that a second run changes nothing."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from measurand._annotate.decisions import Decisions
from measurand._annotate.editor import Editor
from measurand._catalogue.catalogue import Catalogue
from measurand._project.documents import Document, Unreadable
from measurand._project.modules import Modules
from measurand._reports.report import Report
from measurand._scan import scanner, sources
from measurand._scan.inference.analysis import Analysis
from measurand._scan.judgement.judge import Judge
from measurand._scan.program import Function, Import, Module, Program
from measurand._scan.sources import Source

_MAX_ROUNDS = 8


class Change(NamedTuple):
    path: Path
    before: bytes
    after: bytes


class Wanted(NamedTuple):
    """A parameter whose unit would settle much of what is unknown."""

    path: Path
    line_before: int
    line_after: int
    name: str


class Outcome(NamedTuple):
    changes: list[Change]
    left_alone: list[Report]
    conflicts: int
    packages: list[str]  # the top-level names of what was changed
    wanted: list[Wanted]
    is_settled: bool  # false if the limit on rounds was reached


def annotate(
    paths: Sequence[Path], index: Modules, catalogue: Catalogue, step: Callable[[], object]
) -> Outcome:
    """It reads no other file: mypy would not know the units of one that is left as it is."""
    found, left_alone = scanner.read(paths, step)
    analysis = scanner.analyse(Program(found, index), catalogue, step, keeps_nodes=True)
    originals = {module.path: module.source for module in analysis.program.modules}
    conflicts = len(list(Judge(analysis).reports(originals)))
    lines = {(one.module.path, one.name): one.node.lineno for one in analysis.summaries}
    frozen: set[Path] = set()
    for _ in range(_MAX_ROUNDS):
        decisions, shared = Decisions(analysis), _shared_names(analysis)
        current = [module.source for module in analysis.program.modules]
        edited = []
        for module in analysis.program.modules:
            try:
                is_open = module.path not in frozen
                edited.append(
                    _edited(analysis, decisions, module, shared) if is_open else module.source
                )
            except Unreadable as error:
                frozen.add(module.path)
                left_alone.append(error.report)
                edited.append(originals[module.path])
        if edited == current:
            break
        analysis = scanner.analyse(Program(edited, index), catalogue, keeps_nodes=True)
    changes = [
        Change(
            one.path, originals[one.path].text.encode(one.encoding), one.text.encode(one.encoding)
        )
        for one in edited
        if one is not originals[one.path]
    ]
    wanted = [
        Wanted(path, lines[path, one.name], one.node.lineno, f'"{name}" of {one.name}')
        for one, name in decisions.most_wanted()
        if (path := one.module.path, one.name) in lines
    ]
    changed = {change.path for change in changes}
    packages = {
        one.name.partition(".")[0] for one in analysis.program.modules if one.path in changed
    }
    return Outcome(changes, left_alone, conflicts, sorted(packages), wanted, edited == current)


def annotate_function(analysis: Analysis, function: Function) -> str:
    """The text of its module, with that function alone annotated."""
    shared = _shared_names(analysis).get(function.module, ())
    editor = Editor(analysis, function.module, shared)
    return editor.with_one_annotated(function, Decisions(analysis))


def _edited(
    analysis: Analysis, decisions: Decisions, module: Module, shared: dict[Module, set[str]]
) -> Source:
    source = module.source
    text = Editor(analysis, module, shared.get(module, ())).annotated(decisions)
    if text == source.text:
        return source
    try:
        text.encode(source.encoding)
        edited = sources.parse(Document(source.path, text, source.encoding))
    except (UnicodeEncodeError, Unreadable):
        raise Unreadable(
            source.path, "Cannot annotate the file without changing its layout"
        ) from None
    return edited


def _shared_names(analysis: Analysis) -> dict[Module, set[str]]:
    """For each module on either side of an `import *`, the names that a new one could replace."""
    program = analysis.program
    linked = {
        side
        for module in program.modules
        for star in module.stars
        for side in (module, program.source_of(module, star))
        if side
    }
    names = {
        name
        for module in linked
        for name, symbol in module.symbols.items()
        if not (
            isinstance(symbol, Import)
            and symbol.name == name
            and symbol.module.partition(".")[0] in ("typing", "measurand")
        )
    }
    return dict.fromkeys(linked, names)
