"""Units to mypy types and back.

A unit is kept wholly in type arguments, so it survives the cache, the daemon and the workers, and
mypy's own subtyping compares it: equal units have one canonical name, hence one Literal.
"""

from collections.abc import Callable, Hashable, Mapping
from fractions import Fraction
from functools import cached_property, lru_cache, reduce
from typing import NamedTuple

from mypy.nodes import SymbolTableNode, TypeInfo
from mypy.types import (
    AnyType,
    Instance,
    LiteralType,
    ProperType,
    Type,
    TypeOfAny,
    TypeVarType,
    UninhabitedType,
    get_proper_type,
    has_type_vars,
)

from measurand._algebra.equations import substitute
from measurand._algebra.kinds import KINDS_BY_DIMENSION
from measurand._algebra.powers import Exponent, read_exponent
from measurand._algebra.unit import ONE, VARIABLE_MARK, Unit
from measurand._catalogue.catalogue import Catalogue
from measurand._catalogue.naming import Names
from measurand._errors import UnitError
from measurand._plugin import internals
from measurand._plugin.model import names
from measurand._plugin.model.traversal import members, rewrite, walk
from measurand._rules import libraries
from measurand._rules.numbers.factors import Factors

# None stands for an unknown unit.
Solution = Mapping[str, Unit | None]


class Measure(NamedTuple):
    """A number or an array, as the checker sees it."""

    unit: Unit | None
    value: Type
    is_quantity: bool = False


def any_type() -> AnyType:
    """An Any that `--disallow-any-expr` does not hold against the user."""
    return AnyType(TypeOfAny.special_form)


def is_number(typ: ProperType) -> bool:
    """Whether it is a value type: a number, or an array of some library."""
    return type(typ) is Instance and _is_value_class(typ.type)


@lru_cache(maxsize=4096)
def _is_value_class(info: TypeInfo) -> bool:
    return libraries.carries_units(class_names(info))


def is_holder(typ: ProperType) -> bool:
    return type(typ) is Instance and libraries.holds_units(class_names(typ.type))


def class_names(info: TypeInfo) -> tuple[str, ...]:
    return tuple(base.fullname for base in info.mro)


class Codec:
    def __init__(
        self, catalogue: Catalogue | None, lookup: Callable[[str], SymbolTableNode | None]
    ) -> None:
        _is_value_class.cache_clear()  # or its classes would keep an earlier build in memory
        self._projects_catalogue = catalogue
        self.lookup = lookup
        self._classes: dict[str, TypeInfo] = {}
        self._encoded: dict[Unit, Type] = {}
        self._decoded: dict[Type, Unit] = {}
        self.results: dict[Hashable, Type] = {}  # see hooks/result_cache.py
        self._variables: dict[str, TypeVarType] = {}

    @cached_property
    def catalogue(self) -> Catalogue:
        return self._projects_catalogue or Catalogue()

    @cached_property
    def names(self) -> Names:
        return Names(self.catalogue)

    @cached_property
    def factors(self) -> Factors:
        return Factors(self.catalogue, self.names)

    @cached_property
    def object(self) -> Instance:
        return self.instance("builtins.object")

    @cached_property
    def has_stubs(self) -> bool:
        return self.info(names.QUANTITY) is not None

    def info(self, fullname: str) -> TypeInfo | None:
        symbol = self.lookup(fullname)
        return symbol.node if symbol and isinstance(symbol.node, TypeInfo) else None

    def instance(self, fullname: str, *arguments: Type) -> Instance:
        """Of a built-in class or one of measurand's, which stay the same for the whole run."""
        if fullname not in self._classes:
            info = self.info(fullname)
            assert info, f"{fullname} is not loaded"
            self._classes[fullname] = info
        return Instance(self._classes[fullname], arguments)

    def measure(self, typ: ProperType) -> Measure | None:
        """None for what is no number. Unions are the caller's to split."""
        if isinstance(typ, Instance):
            if typ.type.fullname == names.QUANTITY:
                return Measure(self.decode(typ.args[0]), typ.args[1], is_quantity=True)
            if names.is_quantity(typ):
                base = next(info for info in typ.type.mro if info.fullname == names.QUANTITY)
                unit, value = internals.map_instance_to_supertype(typ, base).args
                return Measure(self.decode(unit), value, is_quantity=True)
            return Measure(ONE, typ) if is_number(typ) else None
        if isinstance(typ, LiteralType):
            return self.measure(typ.fallback)
        if isinstance(typ, TypeVarType):
            bounds = [self.measure(bound) for bound in members(typ.upper_bound)]
            if bounds and all(bound and not bound.is_quantity for bound in bounds):
                return Measure(ONE, typ)
            return bounds[0] if len(bounds) == 1 else None
        return Measure(None, typ) if isinstance(typ, AnyType) else None

    def measures(self, typ: Type) -> list[Measure]:
        """Of those members of a union that are numbers."""
        return [measure for item in members(typ) if (measure := self.measure(item))]

    def quantity(self, unit: Unit | None, value: Type) -> Type:
        """The type of a value in this unit: the value type itself for the unit one."""
        if unit == ONE:
            return value
        # mypy cannot infer a value's type variable through the protocol that AnyQuantity is.
        if unit is None and not has_type_vars(value):
            return self.instance(names.ANY_QUANTITY, value)
        return self.instance(names.QUANTITY, self.encode(unit), value)

    def encode(self, unit: Unit | None) -> Type:
        if unit is None:
            return any_type()
        if encoded := self._encoded.get(unit):
            return encoded
        if unit.variables:
            return self._encode_expression(unit)
        self._encoded[unit] = encoded = self._encode_concrete(unit)
        self._decoded[encoded] = unit
        return encoded

    def _encode_concrete(self, unit: Unit) -> Type:
        name = self._literal(self.names.name(unit))
        size = Unit.of(unit.dimension, unit.scale)
        if unit.dimension not in KINDS_BY_DIMENSION or size.kind or unit.origin:
            return name
        kind = name if unit.kind else any_type()
        return self.instance(names.KIND, self._literal(self.names.name(size)), kind)

    def decode(self, typ: Type) -> Unit | None:
        if unit := self._decoded.get(typ):
            return unit
        proper = get_proper_type(typ)
        if isinstance(proper, LiteralType) and isinstance(proper.value, str):
            try:
                return self.catalogue.read_name(proper.value)
            except UnitError:
                return None
        if isinstance(proper, TypeVarType):
            return Unit.base(self.key(proper))
        if not isinstance(proper, Instance) or len(proper.args) != 2:
            return None
        first, operator = self.decode(proper.args[0]), proper.type.fullname
        if operator == names.POW:
            exponent = exponent_of(proper.args[1])
            return first**exponent if first and exponent is not None else None
        second = self.decode(proper.args[1])
        if operator == names.KIND:
            return second or first
        if not first or not second or operator not in (names.MUL, names.DIV):
            return None
        return first * second if operator == names.MUL else first / second

    def key(self, variable: TypeVarType) -> str:
        """The base dimension that stands for a type variable."""
        own = variable.id
        key = f"{variable.name}{VARIABLE_MARK}{own.namespace}:{own.meta_level}:{own.raw_id}"
        self._variables[key] = variable
        return key

    def normalise(self, typ: Type, solution: Solution | None = None) -> Type:
        """Put in the units solved for, and reduce every unit in the type to its canonical form."""
        solved = solution or {}
        known = {key: unit for key, unit in solved.items() if unit}

        def reduced(argument: Type) -> Unit | None:
            unit = self.decode(argument)
            if unit is None or any(solved.get(key, ONE) is None for key, _ in unit.variables):
                return None
            return substitute(unit, known)

        def change(part: ProperType) -> Type | None:
            if isinstance(part, Instance) and part.type.fullname == names.QUANTITY:
                if any(map(_is_extreme, walk(part.args[0]))):
                    return part
                return self.quantity(reduced(part.args[0]), rewrite(part.args[1], change))
            if names.is_unit_expression(part):
                return self.encode(reduced(part))
            if isinstance(part, TypeVarType) and self.key(part) in solved:
                return self.encode(solved[self.key(part)])
            if isinstance(part, Instance) and any(
                map(names.is_unit_variable, part.type.defn.type_vars)
            ):
                return part.copy_modified(
                    args=[
                        self.encode(reduced(argument))
                        if names.is_unit_variable(variable) and self.decode(argument)
                        else rewrite(argument, change)
                        for variable, argument in zip(
                            part.type.defn.type_vars, part.args, strict=False
                        )
                    ]
                )
            return None

        return rewrite(typ, change)

    def _literal(self, value: str | int) -> LiteralType:
        return LiteralType(value, self.instance(f"builtins.{type(value).__name__}"))

    def _encode_expression(self, unit: Unit) -> Type:
        above: list[Type] = []
        below: list[Type] = []
        for key, exponent in unit.variables:
            factor: Type = self._variables[key]
            size = max(exponent, -exponent)
            if size != 1:
                written = self._literal(str(size) if isinstance(size, Fraction) else size)
                factor = self.instance(names.POW, factor, written)
            (above if exponent > 0 else below).append(factor)
        constant = unit.without_variables
        if above and constant.dimension and all(power < 0 for _, power in constant.dimension):
            below.append(self._literal(self.names.name(constant**-1)))
        elif constant != ONE or not above:
            above.append(self._literal(self.names.name(constant)))
        top, *bottom = (
            reduce(lambda left, right: self.instance(names.MUL, left, right), side)
            for side in (above, below)
            if side
        )
        return self.instance(names.DIV, top, *bottom) if bottom else top


def _is_extreme(typ: Type) -> bool:
    """Never or object, which mypy puts for a variable that is unsolved or under test."""
    return type(typ) is UninhabitedType or (
        type(typ) is Instance and typ.type.fullname == "builtins.object"
    )


def exponent_of(typ: Type) -> Exponent | None:
    """The second argument of Pow."""
    proper = get_proper_type(typ)
    return read_exponent(str(proper.value)) if isinstance(proper, LiteralType) else None
