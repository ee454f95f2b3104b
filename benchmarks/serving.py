"""How soon an edit shows in an editor, and whether the server's memory stays level.

Usage: python benchmarks/serving.py [PAIRS [EDITS]]
"""

import os
import re
import statistics
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import psutil
import workloads

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))
from editing import Editor

NAME = "module.py"
CONFIG = '[tool.mypy]\nplugins = ["measurand.mypy"]\n'
PYLSP = [sys.executable, "-m", "pylsp"]
MODULES = {
    "scalar formulas": "import numpy\n" + workloads.formulas(300),
    "array formulas": workloads.array_formulas(300),
}


def mistakes(source: str, *, in_signature: bool = False) -> Iterator[tuple[str, int]]:
    """Texts without end, each with one mistake in the next function, and that line from 0."""
    lines = source.split("\n")
    starts = [number for number, line in enumerate(lines) if line.startswith("def ")]
    for count in range(sys.maxsize):
        start, changed = starts[count % len(starts)], list(lines)
        first = re.findall(r"\((\w+):", lines[start])[0]
        changed[start + 1] += f"; {first} + {first} * {first} * {count + 2}"
        if in_signature:
            changed[start] = changed[start].replace("(", f"_{count}(", 1)
        yield "\n".join(changed), start + 1


def seconds_to_show(editor: Editor, text: str, line: int) -> float:
    def lines() -> set[int]:
        found = editor.diagnostics(NAME) or ()
        # The scanner's word on annotated code is only a first one.
        final = (one for one in found if one.get("data", {}).get("engine") != "scanner")
        return {
            one["range"]["start"]["line"] for one in final if one.get("code") == "unit-mismatch"
        }

    start = time.perf_counter()
    editor.type(NAME, text)
    editor.wait_for(lines, {line}, patience=300)
    return time.perf_counter() - start


def wait_until_idle(editor: Editor) -> None:
    """So that no edit is timed while either server is still busy with the one before."""
    server = psutil.Process(editor.process.pid)
    used = -1.0
    while (now := sum(one.cpu_times().user for one in (server, *server.children()))) > used + 0.02:
        used = now
        time.sleep(0.4)


def project(folder: Path, source: str) -> Path:
    folder.mkdir()
    (folder / "pyproject.toml").write_text(CONFIG)
    (folder / NAME).write_text(source)
    return folder


def only_mypy(editor: Editor) -> None:
    others = ("pyflakes", "pycodestyle", "mccabe")
    plugins = {name: {"enabled": False} for name in others}
    editor.tell("workspace/didChangeConfiguration", settings={"pylsp": {"plugins": plugins}})


def compare(title: str, source: str, pairs: int) -> None:
    path = os.pathsep.join([os.path.dirname(sys.executable), os.environ["PATH"]])
    with (
        tempfile.TemporaryDirectory() as scratch,
        Editor(project(Path(scratch, "ours"), source)) as ours,
        Editor(
            project(Path(scratch, "pylsp"), source), PYLSP, {}, env={**os.environ, "PATH": path}
        ) as theirs,
    ):
        only_mypy(theirs)
        for editor in (ours, theirs):
            editor.open(NAME)
        for place, in_signature in (("body", False), ("signature", True)):
            edits, times = mistakes(source, in_signature=in_signature), []
            for _ in range(pairs + 1):
                edit = next(edits)
                times.append([])
                for editor in (ours, theirs):
                    times[-1].append(seconds_to_show(editor, *edit))
                    wait_until_idle(editor)
            fast, slow = map(statistics.median, zip(*times[1:], strict=True))
            ratios = sorted(other / own for own, other in times[1:])
            print(
                f"{title}, edit in a {place}: {slow / fast:.1f}x sooner ({fast * 1000:.0f} ms / "
                f"{slow * 1000:.0f} ms; pairs {ratios[0]:.1f} to {ratios[-1]:.1f})",
                flush=True,
            )


def memory(source: str, count: int) -> None:
    """One edit in ten is to a signature, and so has the whole module checked."""
    with (
        tempfile.TemporaryDirectory() as scratch,
        Editor(project(Path(scratch, "ours"), source)) as editor,
    ):
        editor.open(NAME)
        server, sizes = psutil.Process(editor.process.pid), []
        for number, (text, line) in zip(range(count + 1), mistakes(source), strict=False):
            seconds_to_show(editor, f"{text}def extra{number // 10}() -> None: ...\n", line)
            editor.received.clear()
            if number % (count // 10) == 0:
                sizes.append(sum(one.memory_info().rss for one in (server, *server.children())))
    print(f"MB after every {count // 10} edits:", *(size // 2**20 for size in sizes))
    print(f"last / after {count // 10}: {sizes[-1] / sizes[1]:.2f}")


if __name__ == "__main__":
    pairs, edits = (*map(int, sys.argv[1:]), *(15, 1000)[len(sys.argv) - 1 :])
    for title, source in MODULES.items() if pairs else ():
        compare(title, source, pairs)
    if edits:
        memory(MODULES["scalar formulas"], edits)
