"""The label of a plot's axis: `plt.plot(t, v)`, and then `plt.ylabel("Speed [km/h]")`."""

import ast
from collections.abc import Iterator
from functools import lru_cache

from measurand._scan.evidence import prose
from measurand._scan.evidence.statement import Source
from measurand._scan.evidence.subject import Label, Scope
from measurand._scan.program import Module
from measurand._scan.syntax import every_statement, last_name, text_of

AXIS = Source("the label of its axis says {unit}", "labelled")

_PLOTS = ("plot", "scatter", "semilogx", "semilogy", "loglog", "step")
_LABELS = {"xlabel": 0, "set_xlabel": 0, "ylabel": 1, "set_ylabel": 1}
_NEW_AXES = ("figure", "subplot", "subplots", "axes", "twinx", "twiny", "show", "clf", "cla", "sca")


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
    found: dict[ast.Call, list[ast.Call]] = {}
    for node in every_statement(module.source.tree) if "label(" in module.source.text else ():
        if isinstance(body := getattr(node, "body", None), list):
            found.update(_in_block(body))
    return found


def _in_block(block: list[ast.stmt]) -> Iterator[tuple[ast.Call, list[ast.Call]]]:
    labels: dict[str, list[ast.Call]] = {}  # of each of the axes in use; plots share the list
    for statement in block:
        call = getattr(statement, "value", None)
        name = last_name(call.func) if isinstance(call, ast.Call) else ""
        if name in _NEW_AXES or name == "add_subplot" or hasattr(statement, "body"):
            labels = {}
        elif isinstance(call, ast.Call) and (name in _PLOTS or name in _LABELS):
            owner = getattr(call.func, "value", None)
            own = labels.setdefault(ast.dump(owner) if owner else "", [])
            if name in _PLOTS:
                yield call, own
            elif all(last_name(one.func) != name for one in own):
                own.append(call)
            else:
                own.clear()  # labelled twice, so these are two plots
                labels = {}
