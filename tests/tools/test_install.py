"""Every command works, and the stubs reach mypy, however the package is installed."""

import json
import os
import shutil
import subprocess
import sys
import venv

import pytest

from editing import Editor
from samples import SOUND, TYPED, notebook
from support import ROOT, write


def run_in(folder, *command, check=True, **options):
    return subprocess.run(
        command, cwd=folder, capture_output=True, text=True, check=check, **options
    )


def copy_of_source(source):
    for name in ("src", "stubs"):
        shutil.copytree(ROOT / name, source / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", "LICENSE", ".pre-commit-hooks.yaml"):
        shutil.copy(ROOT / name, source)
    return source


def commit_all(folder):
    identity = ("-c", "user.name=test", "-c", "user.email=test@example.invalid")
    for command in (("init",), ("add", "."), (*identity, "commit", "-m", "test")):
        run_in(folder, "git", *command)
    return run_in(folder, "git", "rev-parse", "HEAD").stdout.strip()


@pytest.mark.slow
def test_the_hooks_in_pre_commit(tmp_path):
    source, project = copy_of_source(tmp_path / "source"), tmp_path / "project"
    hooks = [{"id": "measurand-scan"}, {"id": "measurand-check"}]
    config = {"repos": [{"repo": source.as_uri(), "rev": commit_all(source), "hooks": hooks}]}
    settings = '[tool.measurand]\nexclude = ["^generated/"]\n'
    files = {"pyproject.toml": settings, "generated/a.py": TYPED, "sound.py": SOUND}
    write(project, {".pre-commit-config.yaml": json.dumps(config), **files})
    commit_all(project)

    def pre_commit():
        home = {**os.environ, "PRE_COMMIT_HOME": str(tmp_path / "home")}
        command = (sys.executable, "-m", "pre_commit", "run", "--all-files")
        return run_in(project, *command, check=False, env=home)

    clean = pre_commit()
    assert (clean.returncode, clean.stdout.count("Success")) == (0, 2), clean.stdout
    write(project, {"study.ipynb": notebook(TYPED)})
    run_in(project, "git", "add", ".")
    faulty = pre_commit()
    assert (faulty.returncode, faulty.stdout.count("study.ipynb:cell 1:3: error")) == (1, 2)


@pytest.mark.slow
@pytest.mark.parametrize("way", ["wheel", "git", "editable"])
def test_a_fresh_install_finds_the_mistake(tmp_path, way):
    def run(*command, cwd=tmp_path, check=True):
        return run_in(cwd, *command, check=check)

    source = copy_of_source(tmp_path / "source")
    if way == "wheel":
        run(sys.executable, "-m", "pip", "wheel", "--no-deps", source)
        target = [f"{next(tmp_path.glob('*.whl'))}[all]"]
        shutil.rmtree(source)
    elif way == "git":
        commit_all(source)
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
        (("annotate", "old.py"), "+def f(a_ft: FeetLike, b_km: KilometersLike)"),
        (("coverage", "mistake.py"), "total"),
        (("explain", "ft", "m"), "0.3048"),
        (("--version",), "measurand "),
    ):
        assert (
            text in run(scripts / "measurand", *command, cwd=tmp_path / "work", check=False).stdout
        )

    if way != "editable":  # which lacks the extra for the server
        with Editor(tmp_path / "work", [scripts / "measurand", "server"]) as editor:
            editor.open("mistake.py")
            editor.marks("mistake.py", (12, "mypy"))
