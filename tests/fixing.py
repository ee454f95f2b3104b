"""Reads the fixes that the plugin gives as notes, and applies them as an editor would."""

import json

from measurand._rules.problems import FIXES


def fix_in(messages):
    """The edits of the first fix among these (severity, text) pairs, if there is one."""
    notes = (text.removeprefix(FIXES) for _, text in messages if text.startswith(FIXES))
    return json.loads(next(notes, "null"))


def applied(source, fixes):
    """Several fixes may add the same import, which is then added once."""
    edits = {(*edit["start"], *edit["end"], edit["text"]) for fix in fixes for edit in fix}
    lines = [line.encode() for line in source.splitlines(keepends=True)]
    for line, start, last_line, end, text in sorted(edits, reverse=True):
        assert line == last_line
        lines[line - 1] = lines[line - 1][:start] + text.encode() + lines[line - 1][end:]
    return b"".join(lines).decode()
