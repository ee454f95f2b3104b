"""Small sources for the tests of the commands, each with or without one mistake."""

import json

import pytest

from support import run

STATED = "def gap(alt_ft, height_m):\n    return alt_ft - height_m\n"
TYPED = (
    "from measurand.aliases import Feet, Meters\n"
    "def gap(a: Feet, b: Meters) -> Feet:\n    return a - b\n"
)
SOUND = TYPED.replace("b: Meters", "b: Feet")
# These two mean the same to both engines: a function that takes metres, and one that gives it feet.
TAKES_METERS = "from measurand.aliases import Meters\ndef fall(height: Meters) -> None: ...\n"
GIVES_FEET = """from measurand.aliases import Feet
{}
def drop(altitude: Feet) -> None:
    fall(altitude)
"""

both_engines = pytest.mark.parametrize("command", ["scan", "check --units-only"])


def measurand(folder, command, *arguments, **options):
    result = run("measurand", *command.split(), *arguments, cwd=folder, **options)
    assert "Traceback" not in result.stderr, result.stderr
    return result


def found(folder, command, *arguments, **options):
    """The reports, as JSON."""
    result = measurand(folder, command, "--output", "json", *arguments, **options)
    assert result.returncode in (0, 1), result.stdout + result.stderr
    return [json.loads(line) for line in result.stdout.splitlines()]


def places(folder, command, *arguments):
    said = found(folder, command, *arguments)
    return sorted((one["file"].replace("\\", "/"), one["line"]) for one in said)


def notebook(*sources, language="python"):
    """A source that starts with `# ` is a cell of text."""
    cells = [
        {
            "cell_type": "markdown" if source.startswith("# ") else "code",
            "source": source.splitlines(keepends=True),
        }
        for source in sources
    ]
    about = {"kernelspec": {"language": language}}
    return json.dumps({"cells": cells, "metadata": about, "nbformat": 4}, indent=1)
