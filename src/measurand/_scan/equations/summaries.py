"""What is known of a function from outside, and what a body may ask about the program."""

from dataclasses import dataclass, field
from typing import Protocol

from measurand._catalogue.catalogue import Catalogue
from measurand._rules.numbers.factors import Factors
from measurand._scan.equations.values import OPAQUE, Value
from measurand._scan.program import Class, Function, Program, Variable
from measurand._scan.stated.reader import Reader, Signature
from measurand._scan.stated.statement import Claim


@dataclass(slots=True)
class Summary:
    """Its most general signature. Each call gets new unknowns for those that are left in it."""

    stated: Signature
    parameters: dict[str, Value] = field(default_factory=dict)
    result: Value = OPAQUE
    literals: frozenset[int] = frozenset()  # the unknowns that are units of literals
    pinned: frozenset[int] = frozenset()
    attributes: dict[str, Value] = field(default_factory=dict)  # what it leaves in `self`
    callees: set[Function] = field(default_factory=set)
    gets_units: bool = False  # whether some call passes it a quantity
    is_checked: bool = False
    is_fitted: bool = False
    is_faulty: bool = False


class Context(Protocol):
    program: Program
    catalogue: Catalogue
    factors: Factors
    reader: Reader

    def summary(self, function: Function) -> Summary: ...
    def variable(self, variable: Variable) -> Value: ...
    def field(self, owner: Class, name: str) -> Value: ...
    def own_constant(self, fullname: str) -> Claim | None: ...
