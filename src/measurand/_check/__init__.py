"""Runs mypy with the plugin on a project's files, and gives what it says as reports."""
