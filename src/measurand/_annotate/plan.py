"""What is to be written where. A site is told by names, so it holds for each draft of a file."""

import ast
from enum import Enum, auto
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from measurand._algebra.powers import Powers
from measurand._scan.definitions import Class, Function, Module, Variable
from measurand._scan.syntax import statements, targets_of

PLAIN, RADIANS = "1", "rad"


class Role(Enum):
    PARAMETER = auto()
    RESULT = auto()
    FIT = auto()  # the place for a function's `@empirical`
    LOCAL = auto()
    ATTRIBUTE = auto()
    CONSTANT = auto()
    ALIAS = auto()  # what a type alias of the project stands for


class Site(NamedTuple):
    path: Path
    holder: int  # the position of its function or class among those of the module
    role: Role
    name: str = ""

    @property
    def is_in_signature(self) -> bool:
        return self.role in (Role.PARAMETER, Role.RESULT)


class Form(Enum):
    QUANTITY = auto()  # or a tuple, or a class
    ANY = auto()
    DECORATOR = auto()


class Hint(NamedTuple):
    """A unit times powers of unit variables, the items of a tuple, or a class."""

    unit: str | None = None  # as it is to be spelled
    variables: Powers[int] = ()
    items: tuple["Hint", ...] = ()
    instance_of: tuple[Path, str] | None = None
    is_stated: bool = False  # by the author, of this very site
    form: Form = Form.QUANTITY

    @property
    def has_unit(self) -> bool:
        """Radians count only if the author says so, since each argument of `sin` is in them."""
        if self.variables or any(item.has_unit for item in self.items):
            return True
        return self.is_stated if self.unit == RADIANS else self.unit not in (None, PLAIN)


UNKNOWN = Hint()  # `Quantity[Any]`: a number that fits every unit
UNTYPED = Hint(form=Form.ANY)
EMPIRICAL = Hint(form=Form.DECORATOR)

Plan = dict[Site, Hint]
Proposal = tuple[Site, Hint]


def in_function(function: Function, role: Role, name: str = "") -> Site:
    return Site(function.module.path, function.module.position_of[function.node], role, name)


def in_class(owner: Class, name: str) -> Site:
    return Site(owner.module.path, owner.module.position_of[owner.node], Role.ATTRIBUTE, name)


def in_module(variable: Variable, role: Role = Role.CONSTANT) -> Site:
    return Site(variable.module.path, 0, role, variable.name)


def assignments(site: Site, module: Module) -> list[ast.stmt]:
    """The assignments to a variable. The one that would hold its annotation is first."""
    nodes: list[ast.stmt] = []
    if site.role in (Role.CONSTANT, Role.ALIAS):
        variable = module.symbols.get(site.name)
        nodes = variable.assignments if isinstance(variable, Variable) else []
    elif site.role is Role.ATTRIBUTE:
        nodes = [node for node, _ in module.classes[site.holder].assignments.get(site.name, ())]
    elif site.role is Role.LOCAL:
        nodes = locals_of(module.every_function[site.holder]).get(site.name, [])
    return sorted(nodes, key=lambda node: not isinstance(node, ast.AnnAssign))


@lru_cache(maxsize=8)  # it is asked for each of them in turn
def locals_of(function: Function) -> dict[str, list[ast.stmt]]:
    """The assignments to each name that is no parameter, and no global."""
    assigned: dict[str, list[ast.stmt]] = {}
    not_local = {node.arg for node in ast.walk(function.node.args) if isinstance(node, ast.arg)}
    for node in statements(function.node.body):
        if isinstance(node, (ast.Global, ast.Nonlocal)):
            not_local.update(node.names)
        for target in targets_of(node):
            if isinstance(target, ast.Name) and isinstance(node, ast.stmt):
                assigned.setdefault(target.id, []).append(node)
    return {name: nodes for name, nodes in assigned.items() if name not in not_local}


def annotation_at(site: Site, module: Module) -> ast.expr | None:
    if site.role is Role.RESULT:
        return module.every_function[site.holder].node.returns
    if site.role is Role.PARAMETER:
        parameters = module.every_function[site.holder].parameters
        return next((node.annotation for node in parameters if node.arg == site.name), None)
    part = "value" if site.role is Role.ALIAS else "annotation"
    return next((getattr(node, part, None) for node in assignments(site, module)), None)
