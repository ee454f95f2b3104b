"""A document with its syntax tree."""

import ast
from dataclasses import dataclass
from pathlib import Path

from measurand._project import documents
from measurand._project.documents import Document, Unreadable, tree_of
from measurand._project.new_syntax import python_needed
from measurand._reports.report import Place


@dataclass(eq=False, kw_only=True)
class Source(Document):
    tree: ast.Module

    def place_of(self, node: ast.AST) -> Place:
        if not isinstance(node, (ast.expr, ast.stmt, ast.arg)) or not hasattr(node, "lineno"):
            return Place(self.path, 1, 0)
        last = node.end_lineno or node.lineno
        end = (last, self.column(last, node.end_col_offset or 0))
        return Place(self.path, node.lineno, self.column(node.lineno, node.col_offset), end)

    def segment(self, node: ast.expr) -> str:
        """The text of an expression, as it is written."""
        last = node.end_lineno or node.lineno
        lines = self.lines[node.lineno - 1 : last]
        lines[-1] = lines[-1][: self.column(last, node.end_col_offset or 0)]
        lines[0] = lines[0][self.column(node.lineno, node.col_offset) :]
        return "\n".join(lines)

    def comment_after(self, node: ast.stmt | ast.expr | ast.arg) -> str:
        """The comment that follows the node at once, on its last line. Empty if there is none."""
        last = node.end_lineno or node.lineno
        line = self.lines[last - 1]
        if "#" not in line:
            return ""
        if not isinstance(node, ast.stmt) and line.partition("#")[0].count(",") > 1:
            return ""  # the line has several items, and the comment may be about any of them
        rest = line[self.column(last, node.end_col_offset or 0) :].lstrip(" \t,")
        return rest if rest.startswith("#") else ""


def read(path: Path) -> Source:
    """Raises Unreadable."""
    return parse(documents.read(path))


def parse(document: Document) -> Source:
    """Raises Unreadable."""
    try:
        tree = tree_of(document.text)
    except SyntaxError as error:
        line = error.lineno or 1
        hint = python_needed(document.line(line))
        raise Unreadable(document.path, f"Cannot parse the file: {error.msg}", line, hint) from None
    return Source(document.path, document.text, document.encoding, document.notebook, tree=tree)
