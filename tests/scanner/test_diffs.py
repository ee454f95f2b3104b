"""The diffs that `annotate` prints."""

import subprocess
from pathlib import Path

from hypothesis import example, given, settings, strategies as st

from measurand._annotate import files
from measurand._annotate.files import Change

texts = st.lists(st.sampled_from([*"abcdefgh", "\n", "\n", "\n", "\r\n"]), max_size=60).map("".join)


@settings(max_examples=150)
@given(before=texts, after=texts)
@example(before="a\nb\nc\n", after="c\na\nb\n")
def test_git_applies_any_diff(tmp_path_factory, before, after):
    folder = tmp_path_factory.mktemp("diff")
    (folder / "a.py").write_bytes(before.encode())
    if before != after:
        diff = files.diff(Change(Path("a.py"), before.encode(), after.encode()))
        subprocess.run(["git", "apply", "--whitespace=nowarn"], input=diff, cwd=folder, check=True)
    assert (folder / "a.py").read_bytes() == after.encode()


def test_only_the_lines_that_change_are_shown_as_changed():
    before = "".join(f"def f{n}(x):\n    return x\n\n\nA{n} = 1\n" for n in range(500))
    change = Change(Path("a.py"), before.encode(), before.replace("(x)", "(x: M)").encode())
    assert files.diff(change).count(b"\n-") == 500
