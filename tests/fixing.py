"""Reads the reports of `measurand check`, and applies their fixes as an editor would."""

import json

from support import run


def checked(folder, *arguments):
    result = run("measurand", "check", "--output", "json", *arguments, cwd=folder)
    assert result.returncode in (0, 1), result.stdout + result.stderr
    return [json.loads(line) for line in result.stdout.splitlines()]


def fix_in(reports):
    """The edits of the first fix among them, if there is one."""
    return next((report["fix"] for report in reports if report["fix"]), None)


def applied(source, fixes):
    """Several fixes may add the same import, which is then added once."""
    edits = {(*edit["start"], *edit["end"], edit["text"]) for fix in fixes for edit in fix}
    lines = source.splitlines(keepends=True)
    for line, start, last_line, end, text in sorted(edits, reverse=True):
        assert line == last_line
        lines[line - 1] = lines[line - 1][:start] + text + lines[line - 1][end:]
    return "".join(lines)
