"""The annotations. Without the plugin a quantity is its value type; at run time, too."""

from typing import TYPE_CHECKING, Annotated, Any, Generic, TypeAlias, TypeVar

_A = TypeVar("_A")
_B = TypeVar("_B")


class UnitExpression:
    """The base of Mul, Div and Pow."""


class Mul(UnitExpression, Generic[_A, _B]):
    """The product of two units: `Quantity[Mul[U, V]]`."""


class Div(UnitExpression, Generic[_A, _B]):
    """The quotient of two units: `Quantity[Div[U, Literal["s"]]]`."""


class Pow(UnitExpression, Generic[_A, _B]):
    """A power of a unit: `Pow[U, Literal[2]]` or `Pow[U, Literal["1/2"]]`."""


Unit: TypeAlias = str | UnitExpression
"""The bound of unit variables: `U = TypeVar("U", bound=Unit)`."""

if TYPE_CHECKING:
    import typing_extensions

    _UnitT = TypeVar("_UnitT")
    _ValueT = typing_extensions.TypeVar("_ValueT", default=float)
    Quantity = typing_extensions.TypeAliasType("Quantity", _ValueT, type_params=(_UnitT, _ValueT))
else:

    class Quantity:
        """`Quantity[Literal["m/s"]]` is a float in m/s; a second argument is another value type."""

        def __new__(cls, *args: object, **kwargs: object) -> "Quantity":
            raise TypeError('Quantity is only an annotation; use quantity(value, "m") for a value')

        def __class_getitem__(cls, arguments: Any) -> Any:
            if not isinstance(arguments, tuple):
                arguments = (arguments, float)
            if len(arguments) != 2:
                raise TypeError("Quantity takes a unit and, optionally, a value type")
            unit, value = arguments
            alias = Annotated[value, unit]
            is_variable = isinstance(unit, TypeVar)
            variables = (unit,) if is_variable else getattr(unit, "__parameters__", ())
            if not variables:
                return alias
            # Annotated overlooks variables in its metadata, yet a generic alias must take them.
            alias.__parameters__ = tuple(dict.fromkeys((*variables, *alias.__parameters__)))
            return alias


ZERO: Quantity[Any] = 0.0
"""Zero, of any unit."""
