"""`measurand coverage`: the share of operations on quantities that a check really checks."""

import re
from collections import defaultdict
from collections.abc import Sequence

from measurand._cli.mypy_run import run_mypy
from measurand._rules.problems import CHECKED, COVERAGE, UNCHECKED

_RECORD = re.compile(rf"^(.+?):(\d+)(?::\d+)*: note: {COVERAGE} (\S+) (.*)$", re.MULTILINE)
_FLAGS = ("--no-pretty", "--soft-error-limit=-1")


def coverage(arguments: Sequence[str], fail_under: float) -> int:
    code, output = run_mypy([*_FLAGS, *arguments], capture=True, environment={COVERAGE: "1"})
    if code not in (0, 1):
        print(*(line for line in output.splitlines() if COVERAGE not in line), sep="\n")
        return code
    files: dict[str, dict[tuple[int, str], str]] = defaultdict(dict)
    for file, line, span, verdict in _RECORD.findall(output):
        # mypy tries a lambda or a loop with provisional types first.
        if files[file].get((int(line), span)) != CHECKED:
            files[file][int(line), span] = verdict
    rows = []
    for file, operations in sorted(files.items()):
        for line, cause in sorted({(line, cause) for (line, _), cause in operations.items()}):
            if cause not in (CHECKED, UNCHECKED):
                print(f"{file}:{line}: unit lost: {cause}")
        rows.append((file, list(operations.values()).count(CHECKED), len(operations)))
    rows.append(("total", sum(row[1] for row in rows), sum(row[2] for row in rows)))
    width = max(len(name) for name, _, _ in (*rows, ("module", 0, 0)))
    print(f"{'module':<{width}}  operations  checked  share")
    for name, checked, total in rows:
        print(f"{name:<{width}}  {total:>10}  {checked:>7}  {int(_share(checked, total)):>4}%")
    if _share(*rows[-1][1:]) < fail_under:
        print(f"The share that is checked is below {fail_under:g}%")
        return 1
    return 0


def _share(checked: int, total: int) -> float:
    """With no operation on a quantity, nothing was checked."""
    return 100 * checked / total if total else 0
