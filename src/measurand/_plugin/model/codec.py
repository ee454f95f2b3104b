"""Units to mypy types and back.

A unit is kept wholly in type arguments, so it survives the cache, the daemon and the workers, and
mypy's own subtyping compares it: equal units have one canonical name, hence one Literal.
"""

from collections.abc import Callable, Hashable, Mapping
from fractions import Fraction
from functools import cached_property, lru_cache, reduce
from typing import NamedTuple

from mypy.nodes import ARG_POS, ARG_STAR, ARG_STAR2, SymbolTableNode, TypeInfo
from mypy.types import (
    AnyType,
    CallableType,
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
from measurand._plugin.model import fullnames
from measurand._plugin.model.types.predicates import (
    is_quantity,
    is_unit_expression,
    is_unit_variable,
)
from measurand._plugin.model.types.traversal import members, rewrite, walk
from measurand._rules import libraries
from measurand._rules.numbers.factors import Factors

# None stands for an unknown unit.
Solution = Mapping[str, Unit | None]


class Measure(NamedTuple):
    """A number or an array, as the checker sees it. A plain one has the unit one; Any has None."""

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
    """Whether it is a library's object that is no number but keeps a unit, as `x.loc` is."""
    return type(typ) is Instance and libraries.holds_units(class_names(typ.type))


def class_names(info: TypeInfo) -> tuple[str, ...]:
    """The full names of a class and its bases, by which the tables know it."""
    return tuple(base.fullname for base in info.mro)


def classes_of(typ: Type | None) -> tuple[str, ...] | None:
    """The `class_names` of an instance. None for another type, such as Any."""
    return class_names(typ.type) if isinstance(typ, Instance) else None


class Codec:
    """Makes and reads the types of one build. The catalogue is loaded only when a unit is met."""

    def __init__(
        self, catalogue: Catalogue | None, lookup: Callable[[str], SymbolTableNode | None]
    ) -> None:
        _is_value_class.cache_clear()  # or its classes would keep an earlier build in memory
        self._projects_catalogue = catalogue
        self.lookup = lookup
        self._classes: dict[str, TypeInfo] = {}
        self._encoded: dict[Unit, Type] = {}
        self._decoded: dict[Type, Unit] = {}
        self.results: dict[Hashable, Type] = {}  # see hooks/arithmetic/result_cache.py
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

    @property
    def has_stubs(self) -> bool:
        """It may become true later: from the cache, they are read only when they are needed."""
        return fullnames.QUANTITY in self._classes or self.info(fullnames.QUANTITY) is not None

    def info(self, fullname: str) -> TypeInfo | None:
        symbol = self.lookup(fullname)
        return symbol.node if symbol and isinstance(symbol.node, TypeInfo) else None

    def instance(self, fullname: str, *arguments: Type) -> Instance:
        """An instance of a built-in class or one of measurand's, which never change in a run."""
        if fullname not in self._classes:
            info = self.info(fullname)
            assert info, f"{fullname} is not loaded"
            self._classes[fullname] = info
        return Instance(self._classes[fullname], arguments)

    def any_tuple(self) -> Instance:
        return self.instance("builtins.tuple", any_type())

    def function(self, count: int, result: Type, name: str | None = None) -> CallableType:
        """The type of a function that takes this many objects by position."""
        types, fallback = [self.object] * count, self.instance("builtins.function")
        return CallableType(types, [ARG_POS] * count, [None] * count, result, fallback, name)

    def variadic_function(self, parameter: Type, result: Type) -> CallableType:
        """The type of `def f(*args: parameter, **kwargs: parameter) -> result`."""
        kinds, fallback = [ARG_STAR, ARG_STAR2], self.instance("builtins.function")
        return CallableType([parameter, parameter], kinds, [None, None], result, fallback)

    def measure(self, typ: ProperType) -> Measure | None:
        """The unit and the value type, or None for what is no number. The caller splits unions."""
        if isinstance(typ, Instance):
            if typ.type.fullname == fullnames.QUANTITY:
                return Measure(self.decode(typ.args[0]), typ.args[1], is_quantity=True)
            if is_quantity(typ):
                base = next(info for info in typ.type.mro if info.fullname == fullnames.QUANTITY)
                unit, value = internals.map_instance_to_supertype(typ, base).args
                return Measure(self.decode(unit), value, is_quantity=True)
            return Measure(ONE, typ) if is_number(typ) else None
        if isinstance(typ, LiteralType):
            return self.measure(typ.fallback)
        if isinstance(typ, TypeVarType):
            return self._measure_of_variable(typ)
        return Measure(None, typ) if isinstance(typ, AnyType) else None

    def _measure_of_variable(self, variable: TypeVarType) -> Measure | None:
        bounds = [self.measure(bound) for bound in members(variable.upper_bound)]
        if bounds and all(bound and not bound.is_quantity for bound in bounds):
            return Measure(ONE, variable)
        return bounds[0] if len(bounds) == 1 else None

    def measures(self, typ: Type | None) -> list[Measure]:
        """A measure for each member of a union that is a number. Empty if there is no type."""
        if typ is None:
            return []
        return [measure for item in members(typ) if (measure := self.measure(item))]

    def quantity(self, unit: Unit | None, value: Type) -> Type:
        """The type of a value in this unit: the value type itself for the unit one."""
        if unit == ONE:
            return value
        # mypy cannot infer a value's type variable through the protocol that AnyQuantity is.
        if unit is None and not has_type_vars(value):
            return self.instance(fullnames.ANY_QUANTITY, value)
        return self.instance(fullnames.QUANTITY, self.encode(unit), value)

    def encode(self, unit: Unit | None) -> Type:
        """The type argument that stands for a unit. An unknown unit is Any."""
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
        """A Literal of the unit's name, or `Kind[size, name]` where a dimension has several kinds.

        A unit of no kind has Any for the name, so that `1/s` fits both `Hz` and `Bq`.
        """
        name = self._literal(self.names.name(unit))
        size = Unit.of(unit.dimension, unit.scale)
        if unit.dimension not in KINDS_BY_DIMENSION or size.kind or unit.origin:
            return name
        kind = name if unit.kind else any_type()
        return self.instance(fullnames.KIND, self._literal(self.names.name(size)), kind)

    def decode(self, typ: Type) -> Unit | None:
        """The unit that a type argument stands for. None if it is unknown or invalid."""
        if unit := self._decoded.get(typ):
            return unit
        match get_proper_type(typ):
            case LiteralType(value=str(name)):
                try:
                    return self.catalogue.read_name(name)
                except UnitError:
                    return None
            case TypeVarType() as variable:
                return Unit.base(self.key(variable))
            case Instance(type=info, args=[left, right]):
                return self._decode_pair(info.fullname, left, right)
        return None

    def _decode_pair(self, operator: str, left: Type, right: Type) -> Unit | None:
        """`operator` is the full name of Mul, Div, Pow or Kind."""
        first = self.decode(left)
        if operator == fullnames.POW:
            exponent = exponent_of(right)
            return first**exponent if first and exponent is not None else None
        second = self.decode(right)
        if operator == fullnames.KIND:
            return second or first
        if not first or not second or operator not in (fullnames.MUL, fullnames.DIV):
            return None
        return first * second if operator == fullnames.MUL else first / second

    def key(self, variable: TypeVarType) -> str:
        """The base dimension that stands for a type variable."""
        identity = f"{variable.id.namespace}:{variable.id.meta_level}:{variable.id.raw_id}"
        key = f"{variable.name}{VARIABLE_MARK}{identity}"
        self._variables[key] = variable
        return key

    def normalise(self, typ: Type, solution: Solution | None = None) -> Type:
        """Put in the units solved for, and reduce every unit in the type to its canonical form."""
        return _Normaliser(self, solution or {}).rewrite(typ)

    def _literal(self, value: str | int) -> LiteralType:
        return LiteralType(value, self.instance(f"builtins.{type(value).__name__}"))

    def _encode_expression(self, unit: Unit) -> Type:
        """A unit with variables in it, such as `Div[Pow[U, 2], Literal["s"]]`."""
        powers = unit.variables
        above = [self._power(key, exponent) for key, exponent in powers if exponent > 0]
        below = [self._power(key, -exponent) for key, exponent in powers if exponent < 0]
        constant = unit.without_variables
        if above and constant.dimension and all(power < 0 for _, power in constant.dimension):
            below.append(self._literal(self.names.name(constant**-1)))
        elif constant != ONE or not above:
            above.append(self._literal(self.names.name(constant)))
        if not below:
            return self._product(above)
        return self.instance(fullnames.DIV, self._product(above), self._product(below))

    def _power(self, key: str, exponent: Exponent) -> Type:
        if exponent == 1:
            return self._variables[key]
        written = self._literal(str(exponent) if isinstance(exponent, Fraction) else exponent)
        return self.instance(fullnames.POW, self._variables[key], written)

    def _product(self, factors: list[Type]) -> Type:
        return reduce(lambda left, right: self.instance(fullnames.MUL, left, right), factors)


class _Normaliser:
    def __init__(self, codec: Codec, solution: Solution) -> None:
        self._codec = codec
        self._solution = solution
        self._known = {key: unit for key, unit in solution.items() if unit}

    def rewrite(self, typ: Type) -> Type:
        return rewrite(typ, self._change)

    def _change(self, part: ProperType) -> Type | None:
        codec = self._codec
        if isinstance(part, TypeVarType):
            key = codec.key(part)
            return codec.encode(self._solution[key]) if key in self._solution else None
        if not isinstance(part, Instance):
            return None
        if part.type.fullname == fullnames.QUANTITY:
            if any(map(_is_extreme, walk(part.args[0]))):
                return part
            return codec.quantity(self._reduced(part.args[0]), self.rewrite(part.args[1]))
        if is_unit_expression(part):
            return codec.encode(self._reduced(part))
        variables = part.type.defn.type_vars
        if not any(map(is_unit_variable, variables)):
            return None
        return part.copy_modified(args=list(map(self._argument, variables, part.args)))

    def _argument(self, variable: Type, argument: Type) -> Type:
        if is_unit_variable(variable) and self._codec.decode(argument):
            return self._codec.encode(self._reduced(argument))
        return self.rewrite(argument)

    def _reduced(self, argument: Type) -> Unit | None:
        """The unit with the solution put in. It is unknown if any variable in it is."""
        unit = self._codec.decode(argument)
        if unit is None or any(self._solution.get(key, ONE) is None for key, _ in unit.variables):
            return None
        return substitute(unit, self._known)


def _is_extreme(typ: Type) -> bool:
    """Never or object, which mypy puts for a variable that is unsolved or under test."""
    is_object = type(typ) is Instance and typ.type.fullname == "builtins.object"
    return is_object or type(typ) is UninhabitedType


def exponent_of(typ: Type) -> Exponent | None:
    """The second argument of Pow."""
    proper = get_proper_type(typ)
    return read_exponent(str(proper.value)) if isinstance(proper, LiteralType) else None
