"""What the plugin adds to mypy's time and memory. Usage: checking.py [REPEATS]

Runs with the plugin and without alternate, and each figure is a ratio of medians: of CPU time for
a cold run, and of time on the clock for the daemon. Needs a Unix.
"""

import compileall
import importlib.util
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

import workloads

import measurand

CONFIGS = {"on.ini": "[mypy]\nplugins = measurand.mypy\n", "off.ini": "[mypy]\n"}
PACKAGE_WITHOUT_UNITS = "xarray"


class Cost(NamedTuple):
    seconds: float
    megabytes: float


@contextmanager
def project(files: Mapping[str, str]) -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "code").mkdir()
        for file, text in {**CONFIGS, **{f"code/{k}": v for k, v in files.items()}}.items():
            (folder / file).write_text(text)
        yield folder


def measure(folder: Path, *command: str, worst_exit: int = 0, in_cpu_time: bool = False) -> Cost:
    start = time.perf_counter()
    child = subprocess.Popen(
        [sys.executable, "-P", "-m", *command], cwd=folder, stdout=subprocess.DEVNULL
    )
    _, status, usage = os.wait4(child.pid, 0)
    child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode > worst_exit or child.returncode < 0:
        raise SystemExit(f"{' '.join(command)} failed in {folder}")
    seconds = usage.ru_utime + usage.ru_stime if in_cpu_time else time.perf_counter() - start
    return Cost(seconds, usage.ru_maxrss / 1024)


def cold(folder: Path, config: str, allow_errors: bool = False) -> Callable[[], Cost]:
    def run() -> Cost:
        shutil.rmtree(folder / ".mypy_cache", ignore_errors=True)
        command = ("mypy", "--config-file", config, "code")
        return measure(folder, *command, worst_exit=allow_errors, in_cpu_time=True)

    return run


def compare(
    label: str, first: Callable[[], Cost], second: Callable[[], Cost], repeats: int
) -> None:
    pairs = [(first(), second()) for _ in range(repeats)]
    top, bottom = (
        Cost(*map(statistics.median, zip(*side, strict=True))) for side in zip(*pairs, strict=True)
    )
    ratios = [one.seconds / other.seconds for one, other in pairs]
    spread = f"pairs {min(ratios):.2f} to {max(ratios):.2f}"
    print(
        f"{label}: time {top.seconds / bottom.seconds:.2f}x "
        f"({top.seconds:.2f} s / {bottom.seconds:.2f} s; {spread}), "
        f"peak memory {top.megabytes / bottom.megabytes:.2f}x",
        flush=True,
    )


def daemon_recheck(folder: Path, repeats: int) -> None:
    def daemon(config: str, *command: str) -> Cost:
        return measure(folder, "mypy.dmypy", "--status-file", f"{config}.json", *command)

    def edit_and_recheck(config: str) -> Cost:
        with (folder / "code" / "module0.py").open("a") as source:
            source.write("\n")
        return daemon(config, "recheck")

    try:
        for config in CONFIGS:
            daemon(config, "run", "--timeout", "600", "--", "--config-file", config, "code")
        label = "dmypy recheck after one edit, on / off"
        compare(
            label, lambda: edit_and_recheck("on.ini"), lambda: edit_and_recheck("off.ini"), repeats
        )
    finally:
        for config in CONFIGS:
            daemon(config, "stop")


def main(repeats: int = 7) -> None:
    compileall.compile_dir(Path(measurand.__file__).parent, quiet=1)  # as pip does on installing
    with project(workloads.project(20_000)) as small, project(workloads.project(200_000)) as large:
        compare(
            "20 000 lines of formulas, on / off",
            cold(small, "on.ini"),
            cold(small, "off.ini"),
            repeats,
        )
        compare("200 000 lines / 20 000, on", cold(large, "on.ini"), cold(small, "on.ini"), 3)
        daemon_recheck(small, 3 * repeats)
    with project(workloads.small_functions(5000)) as folder:
        on, off = (cold(folder, config) for config in CONFIGS)
        compare("5000 small functions, on / off", on, off, repeats)
    with project({}) as folder:
        spec = importlib.util.find_spec(PACKAGE_WITHOUT_UNITS)
        assert spec and spec.origin
        shutil.copytree(Path(spec.origin).parent, folder / "code" / PACKAGE_WITHOUT_UNITS)
        # The plugin does next to nothing in a build that never imports measurand.
        with (folder / "code" / PACKAGE_WITHOUT_UNITS / "__init__.py").open("a") as top:
            top.write("\nimport measurand\n")
        on, off = (cold(folder, config, allow_errors=True) for config in CONFIGS)
        compare(f"{PACKAGE_WITHOUT_UNITS} with one import of measurand, on / off", on, off, repeats)
    with project({"arrays.py": workloads.array_formulas(1200)}) as folder:
        compare("1200 lines of NumPy, on / off", cold(folder, "on.ini"), cold(folder, "off.ini"), 3)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
