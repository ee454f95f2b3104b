"""Beside pydantic's plugin, which by default lets a constructor take anything."""

import importlib.util
from pathlib import Path

import pytest

from support import HEADER, check_marks, disagreements, installed, reports, run, write

CASES = Path(__file__).parent / "cases"
NAMES = ["coerced.py", *(["settings.py"] if importlib.util.find_spec("pydantic_settings") else [])]
SOURCES = {name: (CASES / name).read_text("utf-8") for name in NAMES}
STRICT = "[tool.measurand]\nwarnings_as_errors = true\n"
OURS_FIRST = '[tool.mypy]\nplugins = ["measurand.mypy", "pydantic.mypy"]\n'
OURS_LAST = '[tool.mypy]\nplugins = ["pydantic.mypy", "measurand.mypy"]\n'
COMMANDS = {
    "cache": ["mypy"],
    "daemon": ["mypy.dmypy", "run", "--timeout=300", "--"],
    "workers": ["mypy", "--num-workers=2"],
}


@pytest.mark.parametrize("config", [OURS_FIRST, OURS_LAST], ids=["first", "last"])
@pytest.mark.parametrize("way", COMMANDS)
@pytest.mark.slow
def test_only_a_wrong_unit_is_an_error(tmp_path, config, way):
    if way == "workers" and installed("mypy") < (2, 0):
        pytest.skip("workers came with mypy 2")
    use = HEADER + "from coerced import Lit\nLit(length=u.m)\nLit(length=u.ft)  # E\n"
    write(tmp_path, {"pyproject.toml": config + STRICT, **SOURCES})
    try:
        for text in (use, use + "Lit(length=1, delay=u.h)  # E\n"):  # now the models are cached
            write(tmp_path, {"use.py": text})
            said = reports(run(*COMMANDS[way], "use.py", *SOURCES, cwd=tmp_path))
            files = {**SOURCES, "use.py": text}
            faults = [fault for item in files.items() for fault in disagreements(*item, said)]
            assert not faults, "\n".join(faults)
    finally:
        if way == "daemon":
            run("mypy.dmypy", "kill", cwd=tmp_path)


@pytest.mark.parametrize("config", [OURS_FIRST + "[tool.pydantic-mypy]\ninit_typed = true\n", ""])
def test_what_mypy_checks_itself_is_not_reported_twice(tmp_path, config):
    source = """
from pydantic import BaseModel
class Runway(BaseModel):
    length: Meters
def f(metres: dict[str, Meters], feet: dict[str, Feet]) -> None:
    Runway(length=u.m), Runway(**metres), Runway.model_validate({"length": u.m})
    Runway(length=u.ft)  # E: arg-type
    Runway(**feet)  # E: arg-type
    Runway.model_validate({"length": u.ft})  # E: unit-mismatch
"""
    write(tmp_path, {"pyproject.toml": config} if config else {})
    check_marks(tmp_path, {"main.py": HEADER + source})
