"""The label of a plot's axis: `plt.plot(t, v)`, and then `plt.ylabel("Speed [km/h]")`."""

import ast
from collections.abc import Iterator
from functools import lru_cache

from measurand._scan.definitions import Module
from measurand._scan.evidence import prose
from measurand._scan.evidence.statement import Source
from measurand._scan.evidence.subject import Label, Scope
from measurand._scan.syntax import BLOCKS, every_statement, last_name, text_of

AXIS = Source("the label of its axis says {unit}", "labelled")

_PLOTS = ("plot", "scatter", "semilogx", "semilogy", "loglog", "step")
# For each function that labels an axis, the argument of the plot that is drawn along it.
_LABELS = {"xlabel": 0, "set_xlabel": 0, "ylabel": 1, "set_ylabel": 1}
_MAKE_AXES = ("figure", "subplot", "subplots", "add_subplot", "axes", "twinx", "twiny")
_LEAVE_AXES = ("show", "clf", "cla", "sca")


def in_call(node: ast.Call, scope: Scope) -> Iterator[Label]:
    if last_name(node.func) not in _PLOTS or len(node.args) < 2 or text_of(node.args[1]):
        return
    for label in _labels_of(scope.module).get(node, ()):
        text = text_of(label.args[0]) if label.args else None
        if text and (claim := prose.unit_of_heading(text, scope.spellings)):
            value = node.args[_LABELS[last_name(label.func)]]
            yield scope.label(value, claim.loosely, AXIS, line=label.lineno)


@lru_cache(maxsize=8)
def _labels_of(module: Module) -> dict[ast.Call, list[ast.Call]]:
    """For each plot, the calls that label its axes."""
    if "label(" not in module.source.text:
        return {}
    labels: dict[ast.Call, list[ast.Call]] = {}
    for node in every_statement(module.source.tree):
        for name in BLOCKS:
            labels.update(_in_block(getattr(node, name, [])))
    return labels


def _in_block(block: list[ast.stmt]) -> Iterator[tuple[ast.Call, list[ast.Call]]]:
    """Each plot with the list of its labels, to which the calls after it still add."""
    by_axes: dict[str, list[ast.Call]] = {}
    for statement in block:
        call = getattr(statement, "value", None)
        if hasattr(statement, "body"):
            by_axes = {}
        if not isinstance(call, ast.Call):
            continue
        name = last_name(call.func)
        if name in _MAKE_AXES or name in _LEAVE_AXES:
            by_axes = {}
        elif name in _PLOTS:
            yield call, by_axes.setdefault(_axes_of(call), [])
        elif name in _LABELS:
            labels = by_axes.setdefault(_axes_of(call), [])
            if all(last_name(label.func) != name for label in labels):
                labels.append(call)
            else:
                labels.clear()  # labelled twice, so these are two plots
                by_axes = {}


def _axes_of(call: ast.Call) -> str:
    """A key for the object that is drawn on: the `ax` of `ax.plot(...)`."""
    owner = getattr(call.func, "value", None)
    return ast.dump(owner) if owner else ""
