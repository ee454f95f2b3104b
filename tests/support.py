"""Runs real mypy, and compares what it says with the `# E` marks in the sources.

A line that ends in `# E` must get exactly one error, and every other line none.
`# E: a; b` also needs `a` and `b` in that line's error or its notes, and `!c` forbids `c`.
"""

import importlib.metadata
import importlib.util
import re
import shutil
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

ROOT = Path(__file__).parent.parent
CASES = ROOT / "tests" / "cases"
CONFIG = '[tool.mypy]\nplugins = ["measurand.mypy"]\n'
HEADER = """\
import math
from typing import Any, Literal as L, assert_type
from measurand import Quantity, convert, units as u
from measurand.aliases import Feet, Meters, Seconds
"""

_MARK = re.compile(r"# E(?:: (.*))?$")
_REPORT = re.compile(r"(.+?\.pyi?):(\d+): (error|warning|note): (.*)")


def installed(package):
    return tuple(map(int, importlib.metadata.version(package).split(".")[:2]))


def run(module, *arguments, cwd, **options):
    command = [sys.executable, "-m", module, *map(str, arguments)]
    options = {"encoding": "utf-8", "errors": "replace", **options}
    return subprocess.run(command, cwd=cwd, capture_output=True, timeout=900, **options)


def write(folder, files):
    for name, content in files.items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())


def case_files():
    """The cases that this Python and these packages can check."""
    has = {
        name: importlib.util.find_spec(name) for name in ("scipy", "matplotlib", "pandas", "xarray")
    }
    usable = {
        "new_syntax_py312.py": sys.version_info >= (3, 12),
        "calculus_np21.py": installed("numpy") >= (2, 1),
        "foreign.py": has["scipy"] and has["matplotlib"],
        "with_scipy.py": has["scipy"],
        "solvers.py": has["scipy"],
        "signals.py": has["scipy"],
        "crossing_by_hand.py": has["scipy"],
        "rates.py": has["scipy"],
        "samples.py": has["scipy"],
        "scaled_results.py": has["scipy"],
        "columns.py": has["pandas"] and has["matplotlib"],
        "grids.py": has["xarray"] and has["matplotlib"],
        "labelled_arrays.py": has["pandas"] and has["xarray"],
        "series.py": has["pandas"] and has["xarray"] and has["matplotlib"],
        "options.py": has["scipy"] and has["pandas"] and has["xarray"],
    }
    return [path for path in sorted(CASES.glob("*/*.py")) if usable.get(path.name, True)]


def lay_out_cases(folder):
    for path in (*case_files(), CASES / "units.toml"):
        shutil.copy(path, folder)
    shutil.copy(CASES / "config.toml", folder / "pyproject.toml")
    return [path.name for path in case_files()]


def reports(result):
    """What mypy said of each line, as {(file, line): [(severity, text)]}."""
    assert result.returncode in (0, 1), result.stdout + result.stderr
    assert "Traceback" not in result.stderr, result.stderr
    found = defaultdict(list)
    for line in result.stdout.splitlines():
        if report := _REPORT.fullmatch(line):
            found[report[1], int(report[2])].append((report[3], report[4]))
    return found


def error_lines(result):
    said = reports(result)
    return sorted(place for place in said if any(level == "error" for level, _ in said[place]))


def _says(text, part):
    return part[1:] not in text if part.startswith("!") else part in text


def disagreements(name, source, said):
    faults = []
    for number, line in enumerate(source.splitlines(), 1):
        messages = said.get((name, number), [])
        errors = sum(severity == "error" for severity, _ in messages)
        text = " | ".join(message for _, message in messages)
        mark = _MARK.search(line)
        wanted = (mark[1] or "").split("; ") if mark else []
        if errors != bool(mark) or not all(_says(text, part) for part in wanted):
            faults.append(f"{name}:{number}: {line.strip()}\n    {errors} errors: {text}")
    return faults


def check_marks(folder, sources, *flags):
    """Check these sources with the plugin, and require their marks to hold."""
    write(
        folder,
        sources if (folder / "pyproject.toml").exists() else {"pyproject.toml": CONFIG, **sources},
    )
    said = reports(run("mypy", *flags, *sources, cwd=folder))
    faults = [fault for name, text in sources.items() for fault in disagreements(name, text, said)]
    assert not faults, "\n".join(faults[:20])
