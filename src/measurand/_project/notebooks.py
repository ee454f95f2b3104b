"""Reads a Jupyter notebook as one module: its code cells in order, without IPython's own syntax."""

import json
import re
from bisect import bisect_right
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from measurand._project import ipython

_BUILT_IN = ("display", "get_ipython")
_UNKNOWN = "from typing import Any as _Any\n{}: _Any\n"
# Cells give names new meanings, may be run in any order, and may await at the top level.
_SETTINGS = '# mypy: allow-redefinition, disable-error-code="top-level-await, used-before-def"\n'


class NotANotebook(Exception):
    pass


class Cell(NamedTuple):
    number: int  # from 1, counting the cells of text too
    first_line: int  # in the module


class Skipped(NamedTuple):
    line: int  # in the module
    error: SyntaxError


class Notebook(NamedTuple):
    code: str
    cells: list[Cell]
    skipped: list[Skipped]
    is_python: bool = True

    def place_of(self, line: int) -> tuple[int, int]:
        """The cell and the line in it, of a line of the module."""
        cells_begun = bisect_right(self.cells, line, key=lambda cell: cell.first_line)
        cell = self.cells[max(0, cells_begun - 1)]
        return cell.number, line - cell.first_line + 1


def read(data: bytes, syntax_error: Callable[[str], SyntaxError | None]) -> Notebook:
    """The notebook in this JSON. Raises NotANotebook. `syntax_error` parses one cell."""
    try:
        notebook = json.loads(data)
        sources = list(_code_cells(notebook))
        is_python = "python" in _language(notebook).lower()
    except (ValueError, RecursionError) as error:
        raise NotANotebook(f"it is not valid JSON ({error})") from None
    except (AttributeError, KeyError, TypeError):
        raise NotANotebook("it has no valid list of cells") from None
    if not is_python:
        return Notebook("", [], [], is_python=False)
    return _joined(sources, syntax_error)


def _joined(
    sources: list[tuple[int, str]], syntax_error: Callable[[str], SyntaxError | None]
) -> Notebook:
    """Puts the cells end to end. One that cannot be parsed leaves as many empty lines."""
    codes, cells, skipped, line = [], [], [], 1
    pythons = ipython.as_python([source for _, source in sources], lambda c: not syntax_error(c))
    for (number, source), code in zip(sources, pythons, strict=True):
        if fault := syntax_error(code):
            skipped.append(Skipped(line + min(fault.lineno or 1, source.count("\n")) - 1, fault))
            code = "\n" * source.count("\n")
        codes.append(code)
        cells.append(Cell(number, line))
        line += code.count("\n")
    return Notebook("".join(codes), cells, skipped)


def for_mypy(code: str) -> str:
    """The code with the names and settings that IPython adds. They come last, so no line moves."""
    bindings = re.findall(r"\b(?:import|def)\b.*|^\s*\w+\s*=|^\s+\w+,$", code, re.MULTILINE)
    bound = re.findall(r"\w+", " ".join(bindings))
    missing = (name for name in _BUILT_IN if f"{name}(" in code and name not in bound)
    return code + _SETTINGS + "".join(_UNKNOWN.format(name) for name in missing)


def _code_cells(notebook: Any) -> Iterator[tuple[int, str]]:
    """The number and the source of each cell of code.

    Before version 4 of the format, the cells were in worksheets and held their `input`.
    """
    is_old = "worksheets" in notebook
    sheets = notebook["worksheets"] if is_old else [notebook]
    for number, cell in enumerate((cell for sheet in sheets for cell in sheet["cells"]), 1):
        if cell["cell_type"] == "code":
            source = "".join(cell["input" if is_old else "source"])
            yield number, re.sub("\r\n?", "\n", source).removesuffix("\n") + "\n"


def _language(notebook: Any) -> str:
    about = notebook.get("metadata") or {}
    kernel, language = about.get("kernelspec") or {}, about.get("language_info") or {}
    return str(kernel.get("language") or language.get("name") or "python")
