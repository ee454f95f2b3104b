"""`measurand check`: mypy with the plugin, perhaps with only the errors that are about units."""

import json
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from measurand._cli.mypy_run import expand_files, run_mypy
from measurand._cli.summary import count, summary
from measurand._rules.problems import ABOUT_UNITS, WARNING

_UNITS_ONLY = "--units-only"
_REPORT = re.compile(r"(.+?\.pyi?)(?::(\d+))?(?::\d+)*: (error|note): (.*)", re.DOTALL)
_SUMMARY = re.compile(r"(?:Found \d+ errors?|Success: no issues found) .*?(\d+) source files?\)?")
_UNIT_CODE = re.compile(r"\[unit-\w+\]")
# Codes are needed to tell errors apart, and past its threshold mypy would hide the rest.
_FLAGS = ("--show-error-codes", "--soft-error-limit=-1", "--hide-error-context")


class _Report(NamedTuple):
    text: str  # as mypy printed it
    place: tuple[str, str]
    is_error: bool
    is_warning: bool
    is_about_units: bool


def check(arguments: Sequence[str]) -> int:
    given = expand_files(arguments)
    if _UNITS_ONLY not in given:
        return run_mypy(given)[0]
    code, output = run_mypy([*_FLAGS, *(one for one in given if one != _UNITS_ONLY)], capture=True)
    lines = output.splitlines()
    total = _SUMMARY.fullmatch(lines[-1]) if lines else None
    reports = list(_reports(lines[:-1] if total else lines))
    if code not in (0, 1) or not (reports or total):  # mypy could not check the code
        print(output, end="")
        return code
    errors: list[_Report] = []
    shown: _Report | None = None
    for report in reports:
        if report.is_error or report.is_warning:
            shown = report if report.is_about_units else None
            errors += [report] * (report.is_error and report.is_about_units)
        if shown and report.place == shown.place:
            print(report.text)
    if total:
        files = {error.place[0] for error in errors}
        print(summary(len(errors), len(files), f"checked {count(int(total[1]), 'source file')}"))
    return int(bool(errors))


def _reports(lines: list[str]) -> Iterator[_Report]:
    texts: list[str] = []
    for line in lines:
        if texts and not _REPORT.match(line) and not line.startswith("{"):
            texts[-1] += f"\n{line}"  # --pretty goes on over several lines
        elif line:
            texts.append(line)
    for text in texts:
        if text.startswith("{"):
            item = json.loads(text)
            place, severity = (item["file"], str(item["line"])), item["severity"]
            message = f"{item['message']} [{item['code']}]"
        elif found := _REPORT.match(text):
            place, severity, message = (found[1], found[2]), found[3], " ".join(found[4].split())
        else:
            continue
        is_about_units = bool(_UNIT_CODE.search(message) or ABOUT_UNITS.search(message))
        yield _Report(text, place, severity == "error", message.startswith(WARNING), is_about_units)
