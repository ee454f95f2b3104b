"""The table of how people state units."""

import tomllib
from functools import cache
from pathlib import Path
from typing import Any


@cache
def habits() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))


@cache
def words(*path: str) -> frozenset[str]:
    """The list of words at this path of keys in the table."""
    entry: Any = habits()
    for key in path:
        entry = entry[key]
    return frozenset(entry.split())
