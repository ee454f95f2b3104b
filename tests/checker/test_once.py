"""Repeats go with their notes, and different mistakes on one line all stay."""

import pytest

from support import CONFIG, HEADER, reports, run, write

LOOP = """
def wait(time: Seconds, rest: Seconds = 0.0) -> None: ...
def f(x: Meters, h: Feet, t: Seconds, y: Meters | Feet, a: Seconds, b: Seconds) -> None:
    y = x
    for _ in range(3):
        {}
        y = h
"""
LINE = (HEADER + LOOP).count("\n") - 1
ERRORS_AND_NOTES = {
    "y + t": (1, 1),
    "wait(y)": (1, 1),
    "y + t  # type: ignore[unit-mismatch]": (0, 0),
    "wait(y)  # type: ignore[arg-type]": (0, 0),
    "print(y + t, t - y)": (2, 2),
    "wait(y, y)": (2, 1),  # mypy drops a note of its own that the line already has
    "wait(y); t - y": (2, 2),
    "pair = (x, h); a, b = pair": (2, 2),
    "t < x < x < x < h": (2, 2),
    'convert(1.0, "fet", "metr")': (2, 0),
}


@pytest.fixture(scope="module")
def said(tmp_path_factory):
    folder = tmp_path_factory.mktemp("once")
    files = {f"case{n}.py": HEADER + LOOP.format(line) for n, line in enumerate(ERRORS_AND_NOTES)}
    write(folder, {"pyproject.toml": CONFIG, **files})
    return reports(run("mypy", "--warn-unused-ignores", ".", cwd=folder))


@pytest.mark.parametrize(("number", "line"), list(enumerate(ERRORS_AND_NOTES)))
def test_reports_in_a_loop(said, number, line):
    messages = said[f"case{number}.py", LINE]
    levels = [level for level, _ in messages]
    assert (levels.count("error"), levels.count("note")) == ERRORS_AND_NOTES[line], messages


def test_a_warning_is_given_once(tmp_path):
    main = HEADER + LOOP.format("z: Meters = x * 1000; print(y)")
    write(tmp_path, {"pyproject.toml": CONFIG, "main.py": main})
    result = run("mypy", "main.py", cwd=tmp_path)
    assert result.returncode == 0
    notes = [text for _, text in reports(result)["main.py", LINE]]
    assert sum("[unit-factor]" in text for text in notes) == 1
    assert len(set(notes)) == len(notes)
