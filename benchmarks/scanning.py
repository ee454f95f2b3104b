"""The scanner's CPU time and memory: against pyflakes on real code, and at ten times the size.

Usage: scanning.py [REPEATS [FOLDER...]]. Needs a Unix. With no folder, it scans installed packages.
"""

import compileall
import importlib.util
import shutil
import sys
from collections.abc import Callable
from pathlib import Path

import workloads
from checking import Cost, compare, measure, project

import measurand

PACKAGES = ("matplotlib", "xarray")


def scan(folder: Path) -> Callable[[], Cost]:
    return lambda: measure(folder, "measurand", "scan", "code", worst_exit=2, in_cpu_time=True)


def pyflakes(folder: Path) -> Callable[[], Cost]:
    return lambda: measure(folder, "pyflakes", "code", worst_exit=1, in_cpu_time=True)


def installed(package: str) -> Path:
    spec = importlib.util.find_spec(package)
    assert spec and spec.origin
    return Path(spec.origin).parent


def main(repeats: str = "5", *folders: str) -> None:
    compileall.compile_dir(Path(measurand.__file__).parent, quiet=1)  # as pip does on installing
    for source in [*map(Path, folders)] or map(installed, PACKAGES):
        with project({}) as folder:
            shutil.copytree(source, folder / "code" / source.name)
            compare(f"{source.name}, scan / pyflakes", scan(folder), pyflakes(folder), int(repeats))
    with project(workloads.project(20_000)) as small, project(workloads.project(200_000)) as large:
        compare("200 000 lines / 20 000, scan", scan(large), scan(small), 3)


if __name__ == "__main__":
    main(*sys.argv[1:])
