"""Imports point one way."""

import ast

import pytest

from support import ROOT

PACKAGE = ROOT / "src" / "measurand"
CORE = ["_errors", "_algebra", "_notation", "_catalogue", "_rules"]
SHARED = [*CORE, "_reports", "_project"]
ENGINES = ["_plugin", "_check", "_scan", "_annotate"]
MAY_IMPORT = {
    **{layer: SHARED[: position + 1] for position, layer in enumerate(SHARED)},
    "_runtime": [*CORE, "_runtime"],
    **{layer: [*SHARED, layer] for layer in ("_plugin", "_scan")},
    "_check": [*SHARED, "_plugin", "_check"],
    "_annotate": [*SHARED, "_check", "_scan", "_annotate"],
    "_server": [*SHARED, *ENGINES, "_server"],
    "_cli": [*SHARED, *ENGINES, "_server", "_cli"],
    **{module: ["_errors", "_runtime"] for module in ("__init__", "units", "aliases", "constants")},
    "__main__": ["_cli"],
    "mypy": ["_rules", "_plugin"],
}
MYPY_INTERFACE = {
    "mypy.errorcodes",
    "mypy.nodes",
    "mypy.options",
    "mypy.patterns",
    "mypy.plugin",
    "mypy.types",
}


@pytest.mark.parametrize(
    ("stage", "later"), [("evidence", ("inference", "judgement")), ("inference", ("judgement",))]
)
def test_no_stage_of_the_scanner_knows_a_later_one(stage, later):
    texts = [path.read_text("utf-8") for path in (PACKAGE / "_scan" / stage).glob("*.py")]
    assert texts
    assert not [name for name in later for text in texts if f"_scan.{name}" in text]


@pytest.mark.parametrize(
    "path", sorted(PACKAGE.rglob("*.py")), ids=lambda p: str(p.relative_to(PACKAGE))
)
def test_imports(path):
    layer = path.relative_to(PACKAGE).parts[0].removesuffix(".py")
    nodes = list(ast.walk(ast.parse(path.read_bytes())))
    modules = {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    modules |= {
        alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names
    }
    ours = {module.split(".")[1] for module in modules if module.startswith("measurand.")}
    assert ours <= set(MAY_IMPORT[layer])
    from_mypy = {module for module in modules if module.split(".")[0] == "mypy"}
    if path.parent.name != "internals" and path != PACKAGE / "_plugin" / "faults.py":
        assert from_mypy <= (MYPY_INTERFACE if layer in ("_plugin", "mypy") else set())
