"""How the plugin hands data to the commands: as JSON in a note that starts with a tag.

Only messages come back from mypy's workers and its cache. The plugin sends the notes of a tag while
an environment variable of that name is set.
"""

import json
from typing import Any

# Follows each error that is about units: {"end": [line, column], "fix": [...], "units": [...]}.
# Its "bare" is true if the error comes of a literal that the setting `bare_literals` would allow.
RECORD = "_MEASURAND_RECORD"
# Adds "plain" to each record: the names in its function that mypy takes for plain numbers.
PLAIN_NAMES = "_MEASURAND_PLAIN_NAMES"
# One for each operation on numbers: {"span": [line, column, line, column], "verdict": ...}.
COVERAGE = "_MEASURAND_COVERAGE"
# PLAIN is for numbers that never had a unit. Any other verdict says why the unit was lost.
CHECKED, UNCHECKED, PLAIN = "checked", "unchecked", "plain"


def encode(tag: str, **data: object) -> str:
    return f"{tag} {json.dumps(data)}"


def decode(note: str) -> tuple[str, dict[str, Any]] | None:
    """The tag and the data, or None for an ordinary note."""
    tag, _, data = note.partition(" ")
    return (tag, json.loads(data)) if tag in (RECORD, COVERAGE) else None
