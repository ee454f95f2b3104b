"""The scanner's time and memory: against a cold check, and at ten times the size.

Usage: scanning.py [REPEATS]. Needs a Unix.
"""

import sys
from collections.abc import Callable
from pathlib import Path

import workloads
from checking import Cost, cold, compare, measure, project


def scan(folder: Path) -> Callable[[], Cost]:
    return lambda: measure(folder, "measurand", "scan", "code")


def main(repeats: int = 5) -> None:
    with project(workloads.project(20_000)) as small, project(workloads.project(200_000)) as large:
        compare(
            "20 000 lines of formulas, check / scan", cold(small, "on.ini"), scan(small), repeats
        )
        compare("200 000 lines / 20 000, scan", scan(large), scan(small), 3)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
