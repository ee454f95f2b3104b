"""What the walk of one body finds, beside its summary."""

import ast
from dataclasses import dataclass, field
from enum import Enum, auto
from pathlib import Path
from typing import NamedTuple

from measurand._rules.numbers.constants import Numbers
from measurand._rules.problems import Problem
from measurand._scan.definitions import Class, Function, Module
from measurand._scan.inference.terms import PLAIN, Term
from measurand._scan.inference.values import Value


class Kind(Enum):
    """Why two units must be equal."""

    SUM = auto()
    COMPARISON = auto()
    ARGUMENT = auto()  # to one of the program's functions
    DECLARATION = auto()  # a value meets what is stated of its name, or of its place
    NEEDED = auto()  # by a library's function, as `sin` needs radians
    ALIKE = auto()  # the arguments of `max`
    FACTOR = auto()  # a conversion that leads nowhere
    # In these the other side is a plain number, unless the formula is a fit.
    FUNCTION = auto()  # `exp(x)`
    POWER = auto()  # `x ** 0.37`
    LITERAL = auto()  # `x + 2.5`, `x > 2.5`
    POINT = auto()  # `2 * celsius`; it is never reported, but tells annotate of a fit


class Site(NamedTuple):
    """A place where two units must be equal, with what to say if they are not."""

    node: ast.AST
    kind: Kind
    message: str = ""  # in which {0} and {1} are the two units
    callee: str = ""
    argument: ast.expr | None = None  # of a call, if it is the left side
    is_part: bool = False  # the left side is one of several: of a tuple, or on different paths


@dataclass(frozen=True, slots=True, eq=False)
class Conflict:
    """An equation with no solution."""

    module: Module
    site: Site
    left: Value  # their terms have all that was solved put in
    right: Value
    problem: Problem | None = None  # if the checker's own rules found it
    # If literals stand between the two: their numbers, as factors of the left side.
    numbers: Numbers | None = None
    has_unknown_number: bool = False  # such as the result of `exp` in a fit

    @property
    def wants_plain(self) -> bool:
        """Whether the left side should be a plain number, as in `exp(x)`, unless this is a fit."""
        return not self.site.message and not self.problem

    @property
    def terms(self) -> tuple[Term, Term]:
        return self.left.term or PLAIN, self.right.term or PLAIN


class Call(NamedTuple):
    """A call of one of the program's functions, from which that may learn its parameters."""

    callee: Function
    given: dict[str, Value]  # only those whose unit or class is known
    place: tuple[Path, int]
    is_typical: bool  # its arguments fit, and none is a flag that might choose a unit
    unknown: frozenset[str]  # the other parameters that are passed, unless a literal or None


Attribute = tuple[Class, str]


@dataclass(slots=True)
class Findings:
    conflicts: list[Conflict] = field(default_factory=list)
    # Those that show with what callers pass, and with what other methods make of an attribute.
    indirect: list[Conflict] = field(default_factory=list)
    agreements: set[tuple[int, ...]] = field(default_factory=set)  # statements that met, and fit
    calls: list[Call] = field(default_factory=list)
    # The attributes of unknown unit that it uses, each with what its equations made of it.
    attributes: dict[Attribute, Value] = field(default_factory=dict)
    # For each statement that gives a literal a name, the units that it is used in.
    uses: dict[ast.stmt, list[Term]] = field(default_factory=dict)
    is_checked: bool = False  # whether two stated units have met
