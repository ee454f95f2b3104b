"""What is to be written where. A site is told by names, so it holds for each draft of a file."""

import ast
from enum import Enum, auto
from pathlib import Path
from typing import NamedTuple

from measurand._algebra.powers import Powers
from measurand._scan.program import Class, Function, Module, Variable, statements, targets_of


class Role(Enum):
    PARAMETER = auto()
    RESULT = auto()
    FIT = auto()  # `@empirical`, whatever the hint
    LOCAL = auto()
    ATTRIBUTE = auto()
    CONSTANT = auto()


class Site(NamedTuple):
    path: Path
    holder: int  # the place of its function or class among those of the module
    role: Role
    name: str = ""


class Hint(NamedTuple):
    """A unit times powers of unit variables, the items of a tuple, or a class."""

    unit: str | None = None  # as it is to be spelled
    variables: Powers[int] = ()
    items: tuple["Hint", ...] = ()
    instance_of: tuple[Path, str] | None = None
    is_stated: bool = False  # by the author, of this very site
    is_number: bool = True


UNKNOWN = Hint()  # it says only that the value is no plain number
UNTYPED = Hint(is_number=False)
PLAIN, RADIANS = "1", "rad"

Plan = dict[Site, Hint]


def in_function(function: Function, role: Role, name: str = "") -> Site:
    return Site(function.module.path, function.module.position_of[function], role, name)


def in_class(owner: Class, name: str) -> Site:
    return Site(owner.module.path, owner.module.position_of[owner], Role.ATTRIBUTE, name)


def in_module(variable: Variable) -> Site:
    return Site(variable.module.path, 0, Role.CONSTANT, variable.name)


def assignments(site: Site, module: Module) -> list[ast.stmt]:
    """To a local, an attribute or a constant. The one that would hold its annotation is first."""
    found: list[ast.stmt] = []
    if site.role is Role.CONSTANT:
        variable = module.symbols.get(site.name)
        found = variable.assignments if isinstance(variable, Variable) else []
    elif site.role is Role.ATTRIBUTE:
        found = [node for node, _ in module.classes[site.holder].assignments.get(site.name, ())]
    elif site.role is Role.LOCAL:
        found = locals_of(module.functions[site.holder]).get(site.name, [])
    return sorted(found, key=lambda node: not isinstance(node, ast.AnnAssign))


def locals_of(function: Function) -> dict[str, list[ast.stmt]]:
    """The assignments to each name that is no parameter, and no global."""
    found: dict[str, list[ast.stmt]] = {}
    others = {one.arg for one in ast.walk(function.node.args) if isinstance(one, ast.arg)}
    for node in statements(function.node.body):
        others.update(node.names if isinstance(node, (ast.Global, ast.Nonlocal)) else ())
        for target in targets_of(node):
            if isinstance(target, ast.Name) and isinstance(node, ast.stmt):
                found.setdefault(target.id, []).append(node)
    return {name: nodes for name, nodes in found.items() if name not in others}


def annotation_at(site: Site, module: Module) -> ast.expr | None:
    if site.role is Role.RESULT:
        return module.functions[site.holder].node.returns
    if site.role is Role.PARAMETER:
        parameters = module.functions[site.holder].parameters
        return next((one.annotation for one in parameters if one.arg == site.name), None)
    return next((getattr(node, "annotation", None) for node in assignments(site, module)), None)
