"""Large typed packages that have no units get the same report with the plugin as without."""

import importlib.util
import shutil
from pathlib import Path

import pytest

from support import CONFIG, reports, run, write


@pytest.mark.slow
@pytest.mark.parametrize("package", ["_pytest", "hypothesis", "pydantic", "pint"])
def test_no_new_error(tmp_path, package):
    source = Path(importlib.util.find_spec(package).origin).parent
    shutil.copytree(
        source, tmp_path / package, ignore=shutil.ignore_patterns("__pycache__", "testsuite")
    )
    # The plugin stays out of a build that never imports measurand, so this one does.
    write(tmp_path, {"on.toml": CONFIG, "off.toml": "[tool.mypy]\n"})
    with (tmp_path / package / "__init__.py").open("a", encoding="utf-8") as top:
        top.write("\nimport measurand\n")
    flags = ("--strict", "--warn-unreachable", "--no-incremental", package)
    on, off = (
        reports(run("mypy", f"--config-file={c}.toml", *flags, cwd=tmp_path)) for c in ("on", "off")
    )
    assert off
    assert {place: sorted(said) for place, said in on.items()} == {
        place: sorted(said) for place, said in off.items()
    }
