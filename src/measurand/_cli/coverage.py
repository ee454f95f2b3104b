"""`measurand coverage`: the share of operations on numbers that a check really checks."""

import os
import sys
from argparse import Namespace
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from measurand._check.decoding import Operation
from measurand._check.requirement import require_mypy
from measurand._cli import printing
from measurand._project.documents import Document, Documents
from measurand._reports import summary
from measurand._reports.channel import CHECKED, COVERAGE, PLAIN, UNCHECKED
from measurand._reports.outcome import CLEAN, FAILED, FAULTY, Outcome
from measurand._reports.report import Place
from measurand._reports.writers.text import escaped, where
from measurand._rules.problems import Code

_Verdicts = dict[tuple[int, ...], str]  # by the span of each operation


class _Row(NamedTuple):
    name: str
    checked: int
    total: int

    @property
    def share(self) -> float:
        """With no operation, nothing was checked."""
        return 100 * self.checked / self.total if self.total else 0


def run(options: Namespace) -> int:
    require_mypy()
    from measurand._check.command_line import jobs

    os.environ[COVERAGE] = "1"
    outcome, texts, operations = Outcome(), Documents(), []
    for job in jobs(
        options.mypy_arguments, texts, options.exclude, force_exclude=options.force_exclude
    ):
        results = job.run()
        outcome.add(results.outcome)
        operations += results.operations
    causes = (r for r in outcome.reports if r.is_fatal or r.code == Code.UNCHECKED)
    outcome.reports = list(map(texts.placed, causes))
    if printing.show(outcome, "text", printing.style_of_terminal(), None) == FAILED:
        return FAILED
    total = _print_table(_by_file(operations), texts)
    for caveat in summary.caveats_of(outcome):
        print(escaped(caveat), file=sys.stderr)
    if total.share < options.fail_under:
        print(f"The share that is checked is below {options.fail_under:g}%")
        return FAULTY
    return CLEAN


def _by_file(operations: Iterable[Operation]) -> dict[Path, _Verdicts]:
    files: dict[Path, _Verdicts] = {}
    for path, span, verdict in operations:
        # mypy tries a lambda or a loop with provisional types first.
        if files.setdefault(path, {}).get(span) != CHECKED:
            files[path][span] = verdict
    return files


def _remarks(verdicts: _Verdicts, document: Document) -> Iterator[tuple[int, str]]:
    """Each line where a unit is lost, and the first in each function that has numbers with none."""
    causes = {(span[0], cause) for span, cause in verdicts.items()}
    yield from (
        (n, f"unit lost: {why}") for n, why in causes if why not in (CHECKED, UNCHECKED, PLAIN)
    )
    plain: dict[str, list[int]] = {}
    for span in (span for span, verdict in verdicts.items() if verdict == PLAIN):
        plain.setdefault(document.scope_at(span[0]), []).append(span[0])
    for scope, lines in plain.items():
        place = f'in "{scope}"' if scope else "at the top level"
        yield (
            min(lines),
            f"unchecked: {summary.count(len(lines), 'operation')} on plain numbers {place}",
        )


def _print_table(files: dict[Path, _Verdicts], texts: Documents) -> _Row:
    rows = []
    for path, verdicts in sorted(files.items()):
        document = texts[path]
        for line, remark in sorted(_remarks(verdicts, document)):
            print(escaped(f"{where(document.as_seen(Place(path, line)))}: {remark}"))
        rows.append(_Row(escaped(str(path)), list(verdicts.values()).count(CHECKED), len(verdicts)))
    total = _Row("total", sum(row.checked for row in rows), sum(row.total for row in rows))
    width = max(len("module"), *(len(row.name) for row in (*rows, total)))
    print(f"{'module':<{width}}  operations  checked  share")
    for row in (*rows, total):
        print(f"{row.name:<{width}}  {row.total:>10}  {row.checked:>7}  {int(row.share):>4}%")
    return total
