"""How the CPU time of `annotate` grows with a chain of calls. Usage: annotating.py [REPEATS]"""

import sys
from collections.abc import Callable
from pathlib import Path

import workloads
from checking import Cost, compare, measure, project

SHORT, LONG = 1000, 4000


def annotate(folder: Path) -> Callable[[], Cost]:
    return lambda: measure(folder, "measurand", "annotate", "code", in_cpu_time=True)


def main(repeats: str = "3") -> None:
    short, long = ({"chain.py": workloads.call_chain(length)} for length in (SHORT, LONG))
    with project(short) as small, project(long) as large:
        compare(f"{LONG} calls / {SHORT}, annotate", annotate(large), annotate(small), int(repeats))


if __name__ == "__main__":
    main(*sys.argv[1:])
