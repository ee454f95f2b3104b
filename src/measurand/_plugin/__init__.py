"""The mypy plugin: the only part of measurand that imports mypy."""
