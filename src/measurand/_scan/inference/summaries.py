"""What is known of a function from outside, and what a body may ask about the program."""

from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

from measurand._algebra.unit import Unit
from measurand._catalogue.catalogue import Catalogue
from measurand._rules.numbers.constants import Numbers
from measurand._rules.numbers.factors import Factors
from measurand._scan.definitions import Class, Function, Variable
from measurand._scan.evidence.reader import Reader, Signature
from measurand._scan.inference.values import OPAQUE, Value
from measurand._scan.program import Program


@dataclass(slots=True)
class Summary:
    """A function's most general signature. Each call gets new unknowns for those left in it."""

    stated: Signature
    parameters: dict[str, Value] = field(default_factory=dict)
    result: Value = OPAQUE
    literals: dict[int, Numbers] = field(default_factory=dict)  # as in `System.literals`
    pinned: frozenset[int] = frozenset()  # the unknowns that are used as only plain numbers can be
    objects: frozenset[str] = frozenset()  # the parameters whose attributes it uses
    attributes: dict[str, Value] = field(default_factory=dict)  # what it leaves in `self`


class Inferred(NamedTuple):
    """What is known at one node."""

    value: Value
    as_written: Unit | None  # its unit if every literal is a plain number
    numbers: Numbers = ()  # those literals, and all else that has scaled it


class Context(Protocol):
    """What a body may ask of the `Analysis`, which imports it and so cannot be imported."""

    program: Program
    catalogue: Catalogue
    factors: Factors
    reader: Reader
    keeps_nodes: bool

    def summary(self, function: Function) -> Summary: ...
    def variable(self, variable: Variable) -> Value: ...
    def field(self, owner: Class, name: str) -> Value: ...
