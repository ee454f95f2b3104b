"""Every command works, and the stubs reach mypy, however the package is installed."""

import os
import shutil
import subprocess
import sys
import venv

import pytest

from support import ROOT


@pytest.mark.slow
@pytest.mark.parametrize("way", ["wheel", "git", "editable"])
def test_a_fresh_install_finds_the_mistake(tmp_path, way):
    def run(*command, cwd=tmp_path, check=True):
        return subprocess.run(command, cwd=cwd, capture_output=True, text=True, check=check)

    source = tmp_path / "source"
    for name in ("src", "stubs"):
        shutil.copytree(ROOT / name, source / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, source)
    if way == "wheel":
        run(sys.executable, "-m", "pip", "wheel", "--no-deps", source)
        target = [f"{next(tmp_path.glob('*.whl'))}[all]"]
        shutil.rmtree(source)
    elif way == "git":
        identity = ("-c", "user.name=test", "-c", "user.email=test@example.invalid")
        for command in (("init",), ("add", "."), (*identity, "commit", "-m", "test")):
            run("git", *command, cwd=source)
        target = [f"measurand[all] @ git+file://localhost{source.as_posix()}"]
    else:
        target = ["-e", f"{source}[mypy]"]
    venv.create(tmp_path / "venv", with_pip=True)
    scripts = tmp_path / "venv" / ("Scripts" if os.name == "nt" else "bin")
    run(scripts / "python", "-m", "pip", "install", "--no-compile", *target)

    (tmp_path / "work").mkdir()
    shutil.copy(ROOT / "examples" / "mistake.py", tmp_path / "work")
    result = run(scripts / "measurand", "check", "mistake.py", cwd=tmp_path / "work", check=False)
    assert result.stdout.startswith('mistake.py:12: error: Cannot subtract "m" from "ft"')
    assert result.stdout.endswith("Found 1 error in 1 file (checked 1 source file)\n")

    (tmp_path / "work" / "old.py").write_text("def f(a_ft, b_km):\n    return a_ft * b_km\n")
    for command, text in (
        (("scan", "mistake.py"), "mistake.py:12: error"),
        (("annotate", "old.py"), '+def f(a_ft: Quantity[Literal["ft"], Any]'),
        (("coverage", "mistake.py"), "total"),
        (("explain", "ft", "m"), "0.3048"),
        (("--version",), "measurand "),
    ):
        assert (
            text in run(scripts / "measurand", *command, cwd=tmp_path / "work", check=False).stdout
        )
