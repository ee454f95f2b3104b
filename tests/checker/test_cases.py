"""Every case, in every way that mypy is run."""

import json
import re
import shutil

import pytest

from support import (
    case_files,
    disagreements,
    error_lines,
    installed,
    lay_out_cases,
    reports,
    run,
    write,
)

# Errors that come of `Quantity` being a mere alias without the plugin, and those about a value type
# at which an array library's stubs only guess.
SUPERSEDED = re.compile(
    r"\[(assert-type|overload-\w+(-\w+)?|type-arg|var-annotated)\]|Invariant type variable"
    r"|(floating|float64|ndarray|Series\[int).*\[(assignment|arg-type)\]"
)


@pytest.fixture(scope="module")
def cold(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cases")
    files = lay_out_cases(folder)
    return folder, files, run("mypy", *files, cwd=folder)


@pytest.fixture
def warm(cold, tmp_path):
    """A copy of the cases with the cold run's cache."""
    shutil.copytree(cold[0], tmp_path, dirs_exist_ok=True)
    return tmp_path


def touch_every_case(folder, files):
    for name in files:
        with (folder / name).open("a", encoding="utf-8") as source:
            source.write("\nEDITED = 1\n")


@pytest.mark.parametrize("case", case_files(), ids=lambda path: f"{path.parent.name}/{path.name}")
def test_cold(cold, case):
    faults = disagreements(case.name, case.read_text("utf-8"), reports(cold[2]))
    assert not faults, "\n".join(faults)


def test_nothing_is_said_of_other_files(cold):
    assert {name for name, _ in reports(cold[2])} <= set(cold[1])


def without_signatures(result):
    """mypy 1 spells a constructor's overloads in another way once it has them from its cache."""
    return {
        place: [message for message in messages if not message[1].lstrip().startswith("def ")]
        for place, messages in reports(result).items()
    }


def test_warm_cache(cold, warm):
    _, files, expected = cold
    assert reports(run("mypy", *files, cwd=warm)) == reports(expected)
    # Now the cases are checked again, with what they import read from the cache.
    touch_every_case(warm, [name for name in files if name != "shared_types.py"])
    assert without_signatures(run("mypy", *files, cwd=warm)) == without_signatures(expected)


@pytest.mark.slow
def test_daemon(cold, tmp_path):
    files, expected = lay_out_cases(tmp_path), reports(cold[2])
    try:
        assert (
            reports(run("mypy.dmypy", "run", "--timeout=300", "--", *files, cwd=tmp_path))
            == expected
        )
        touch_every_case(tmp_path, files)
        assert reports(run("mypy.dmypy", "recheck", cwd=tmp_path)) == expected
    finally:
        run("mypy.dmypy", "kill", cwd=tmp_path)


@pytest.mark.skipif(installed("mypy") < (2, 0), reason="workers came with mypy 2")
@pytest.mark.slow
def test_workers(cold, tmp_path):
    files, expected = lay_out_cases(tmp_path), reports(cold[2])
    assert reports(run("mypy", "--num-workers", "2", *files, cwd=tmp_path)) == expected
    touch_every_case(tmp_path, files)
    assert reports(run("mypy", "--num-workers", "2", *files, cwd=tmp_path)) == expected


@pytest.mark.slow
def test_strict_adds_nothing_of_its_own(cold, warm):
    _, files, expected = cold
    write(warm, {"off.toml": "[tool.mypy]\n"})
    added = set(error_lines(run("mypy", "--strict", *files, cwd=warm))) - set(error_lines(expected))
    without = run("mypy", "--strict", "--config-file=off.toml", *files, cwd=warm)
    assert sorted(added - set(error_lines(without))) == []


@pytest.mark.slow
def test_each_error_without_the_plugin_is_an_error_with_it(cold, warm):
    flags = ("--strict-equality",)
    files = cold[1]
    write(warm, {"off.toml": "[tool.mypy]\ncheck_untyped_defs = true\n"})
    without = reports(run("mypy", "--config-file=off.toml", *flags, *files, cwd=warm))
    lines = error_lines(run("mypy", *flags, *files, cwd=warm))
    errors = {
        place
        for place, said in without.items()
        if any(level == "error" and not SUPERSEDED.search(text) for level, text in said)
    }
    assert len(errors) > 20
    assert sorted(errors - set(lines)) == []


@pytest.mark.slow
def test_json_output(cold, warm):
    _, files, expected = cold
    touch_every_case(warm, files)
    lines = run("mypy", "--output", "json", *files, cwd=warm).stdout.splitlines()
    errors = [item for item in map(json.loads, filter(None, lines)) if item["severity"] == "error"]
    assert sorted((error["file"], error["line"]) for error in errors) == error_lines(expected)
    feet = next(error for error in errors if error["message"] == 'Cannot subtract "ft" from "m"')
    assert (feet["code"], feet["hint"]) == ("unit-mismatch", 'Use convert(value, "m", "ft")')
