"""The `measurand` command."""
