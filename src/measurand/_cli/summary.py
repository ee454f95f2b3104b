"""The last line of a report, as mypy words it."""


def count(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"


def summary(errors: int, files: int, extent: str) -> str:
    if not errors:
        return f"Success: no unit errors found ({extent})"
    return f"Found {count(errors, 'error')} in {count(files, 'file')} ({extent})"
