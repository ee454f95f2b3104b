"""After any edits, the server shows what `measurand check --units-only` says of the same texts.

Set MEASURAND_SEED to try other edits.
"""

import ast
import os
import random
import re

import pytest

from editing import Editor
from fixing import checked
from support import CASES, write

pytestmark = pytest.mark.slow

SEED = int(os.environ.get("MEASURAND_SEED", 0))
ROUNDS, EDITS_PER_ROUND = 10, 5
FILES = (
    "core/across_modules.py",
    "core/shared_types.py",
    "core/arithmetic.py",
    "language/classes.py",
    "numbers/control_flow.py",
    "numbers/travelling.py",
)
SWAPS = [
    (r" \* ", " / "),
    (r" / ", " * "),
    (r" [+-] ", " * "),
    (r"\b(Meters|Feet)\b(?!,\n)", "Seconds"),
    (r"\bSeconds\b", "Meters"),
    (r'"m"', '"ft"'),
    (r"u\.m\b", "u.s"),
    (r"(?<=\w)(?=  #|\n)", " * 1000"),
    (r"\n", "\n\n"),
    (r"\n    \w.*", ""),
    (r"\n    \w.*", r"\g<0>\g<0>"),
    (r"\ndef \w+", r"\g<0>_"),
    (r"(?<=\n)(?=def )", "# é\n"),
]


def changed(text, chance):
    """Never an import, so that each unit is still the one that its name says."""
    pattern, new = chance.choice(SWAPS)
    start = max(found.end() for found in re.finditer(r"^(from|import) .*|^\)", text, re.MULTILINE))
    places = list(re.compile(pattern).finditer(text, start))
    if not places:
        return text
    found = chance.choice(places)
    return text[: found.start()] + found.expand(new) + text[found.end() :]


def can_be_compiled(text):
    try:
        return bool(compile(ast.parse(text), "", "exec"))
    except SyntaxError:
        return False


def from_server(editor, name):
    found = (one for one in editor.diagnostics(name) or () if one["data"]["engine"] == "mypy")
    return sorted(
        (
            one["range"]["start"]["line"] + 1,
            one["range"]["start"]["character"],
            one["code"],
            one["message"],
            one["severity"],
        )
        for one in found
    )


def from_command(reports, name):
    return sorted(
        (
            one["line"],
            one["column"],
            one["code"],
            "\n".join(filter(None, (one["message"], one["hint"]))),
            ["error", "warning", "note"].index(one["severity"]) + 1,
        )
        for one in reports
        if one["file"] == name
    )


def test_random_edits(tmp_path):
    chance = random.Random(SEED)
    texts = {name.partition("/")[2]: (CASES / name).read_text("utf-8") for name in FILES}
    # On other lines, the command cannot trust mypy's columns.
    texts = {name: re.sub(r"(?m)^.*[^\0-~].*# E.*\n", "", text) for name, text in texts.items()}
    write(tmp_path / "edited", texts)
    with Editor(tmp_path / "edited") as editor:
        for name in texts:
            editor.open(name)
        for number in range(ROUNDS):
            for _ in range(EDITS_PER_ROUND):
                name = chance.choice(list(texts))
                editor.type(name, text := changed(texts[name], chance))
                if can_be_compiled(text):
                    texts[name] = text
                else:
                    editor.type(name, texts[name])
                if chance.random() < 0.5:
                    editor.hints(name)  # which waits for the check
            write(tmp_path / "saved", texts)
            for name in texts:  # mypy's cache tells files of one size by the second of their time
                os.utime(tmp_path / "saved" / name, (number, number))
            reports = checked(tmp_path / "saved", "--units-only")
            assert len(reports) > 50
            for name in texts:
                editor.hints(name)
                editor.wait_for(
                    lambda name=name: from_server(editor, name), from_command(reports, name), 40
                )
        assert editor.warnings() == []
