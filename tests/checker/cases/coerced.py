"""With pydantic's plugin and no `init_typed`, only a quantity in the wrong unit is an error."""

import math
from typing import Annotated, Any, Generic, Literal as L, Self, TypedDict, TypeVar, assert_type

import numpy as np
from numpy.typing import NDArray
from pydantic import BaseModel, ConfigDict, Field, RootModel
from pydantic.alias_generators import to_camel
from pydantic.dataclasses import dataclass

from measurand import ZERO, Pow, Quantity, Unit, units as u
from measurand.aliases import Degrees, Feet, Meters, Millimeters, Radians, Seconds

T = TypeVar("T")
U = TypeVar("U", bound=Unit)


class Runway(BaseModel):
    length: Meters
    width: Annotated[Meters, Field(gt=0)] | None = None
    slope: float = 0.0
    heading: Radians = 0.0
    name: str = ""
    extra: Any = None

    @classmethod
    def standard(cls, x: Meters, h: Feet) -> Self:
        cls(length=h)  # E
        return cls(length=x)


def scalars(x: Meters, h: Feet, d: Millimeters, t: Seconds, k: float, anything: Any) -> None:
    assert_type(Runway(length=x, width=x), Runway)
    Runway(length=h)  # E: "length" needs "m", but was given "ft"; convert(
    Runway(length=x, width=t)  # E: "width"
    Runway(length="2700", width=None, name=x, extra=t, unknown=t)
    Runway(length=2700, width=k)
    Runway(length=max(k, 2.0), width=k**k)
    Runway(length=anything, width=ZERO, name=[], slope=lambda y: y)
    Runway(length=max(h, h))  # E
    Runway(length=x if k else "2700")
    Runway(length=h if k else "2700")  # E
    Runway(length=x + t)  # E: Cannot add
    Runway(length=h * 0.3048, width=d / 1000)
    Runway(length=h * 3.28084)  # E
    Runway(length=d / 100)  # E
    Runway(length=x * 1000)  # E: unit-factor
    Runway(length=h, slope=d / x / 1000)  # E: "length"
    Runway(length=x, slope=x / x)
    Runway(length=x, slope=x)  # E
    Runway(length=x, heading=math.radians(k))
    Runway(length=x, heading=30 * u.deg)  # E
    Runway(length=x, heading=math.degrees(k))  # E


def either(maybe: Meters | None, wrong: Feet | None, mixed: Meters | float | str) -> None:
    Runway(length=mixed, width=maybe)
    Runway(length=mixed, width=wrong)  # E


class Lit(Runway):
    delay: Seconds = 0.0


class Custom(Runway):
    def __init__(self, feet: Feet, **data: Any) -> None:
        super().__init__(length=feet * 0.3048, **data)
        super().__init__(length=feet, **data)  # E


def inherited(x: Meters, h: Feet, t: Seconds, kind: type[Runway]) -> None:
    Lit(length=x, delay=t)
    Lit(length=h)  # E
    Lit(length=x, delay=x)  # E
    kind(length=x)
    kind(length=h)  # E
    Custom(h, width=x)
    Custom(h, width=h)  # E


class Aliased(BaseModel):
    length: Meters = Field(alias="len")


class Either(BaseModel):
    model_config = ConfigDict(populate_by_name=True)
    length: Meters = Field(0.0, alias="len")


class Generated(BaseModel):
    model_config = ConfigDict(alias_generator=to_camel)
    runway_length: Meters


def aliases(x: Meters, h: Feet) -> None:
    Aliased(len=x)
    Aliased(len=h)  # E
    Either(len=x), Either(length=x)
    Either(len=h)  # E
    Either(length=h)  # E
    Generated(runwayLength=x)
    Generated(runwayLength=h)  # E


class Leg(TypedDict):
    length: Feet


class Airport(BaseModel):
    lengths: list[Meters] = []
    fix: tuple[Meters, Seconds] | None = None
    by_name: dict[str, Meters] = {}
    main: Runway | None = None
    others: list[Runway] = []
    parent: "Airport | None" = None


def containers(x: Meters, h: Feet, t: Seconds, leg: Leg, texts: list[str]) -> None:
    metres, feet, small = [x], [h], [1 * u.mm]
    Airport(lengths=[x, "2700", 3.0, h * 0.3048, *metres])
    Airport(lengths=[x, "2700", h])  # E
    Airport(lengths=[x, *feet])  # E
    Airport(lengths=metres), Airport(lengths=(x, x)), Airport(lengths=list(texts))
    Airport(lengths=feet)  # E
    Airport(lengths=tuple(feet))  # E
    Airport(lengths=[d / 1000 for d in small])
    Airport(lengths=[d / 100 for d in small])  # E
    Airport(fix=(x, t)), Airport(fix=[x, t])
    Airport(fix=(x, x))  # E
    Airport(by_name={"a": x, "b": "1"}), Airport(by_name=dict.fromkeys(texts, x))
    Airport(by_name={"{a}": h})  # E
    Airport(by_name=dict.fromkeys(texts, h))  # E
    Airport(main={"length": x, "name": "09"}, others=[{"length": "1"}, Runway(length=x)])
    Airport(main={"length": h, "name": "09"})  # E: "length"
    Airport(main=dict(length=h))  # noqa: C408  # E
    Airport(main=leg)  # E
    Airport(others=[Runway(length=h)])  # E
    Airport(parent={"others": [{"length": h}]})  # E
    Runway(**leg)  # E


def arrays(xs: Quantity[L["m"], NDArray[np.float64]], hs: Quantity[L["ft"], Any]) -> None:
    Airport(lengths=xs), Runway(length=xs[0]), Runway(length=np.mean(xs))
    Airport(lengths=hs)  # E


def other_ways(runway: Runway, x: Meters, h: Feet, data: dict[str, Any]) -> None:
    Runway(**data), Runway.model_validate(data)
    Runway.model_construct(length=x)
    Runway.model_construct(length=h)  # E
    Runway.model_validate({"length": x, "width": "45"})
    Runway.model_validate({"length": h})  # E
    runway.model_copy(update={"length": x}), runway.model_copy(update={}), Runway(**{})  # noqa: PIE804
    runway.model_copy(update=dict.fromkeys(data)), runway.model_copy(update=data)
    runway.model_copy(update={"length": h})  # E


class Box(BaseModel, Generic[T]):
    content: T


class Range(BaseModel, Generic[U]):
    low: Quantity[U]
    high: Quantity[U]
    variance: Quantity[Pow[U, L[2]]] | None = None
    age: Seconds = 0.0


class Span(Range[L["m"]]): ...


class Survey(BaseModel):
    span: Range[L["m"]] | None = None
    box: Box[Meters] | None = None


def generic(x: Meters, h: Feet, v: Quantity[U], feet: Range[L["ft"]], box: Box[Feet]) -> None:
    Box[Meters](content=x), Box[Meters](content="1")
    Box[Meters](content=h)  # E
    right: Box[Meters] = Box(content=x)
    wrong: Box[Meters] = Box(content=h)  # E
    Range[L["m"]](low=x, high="2", variance=x * x)
    Range[L["m"]](low=x, high=h)  # E
    Range[L["m"]](low=x, high=x, variance=x)  # E
    assert_type(Range(low=x, high=x, variance=x * x), Range[L["m"]])
    assert_type(Range(low=v, high="2"), Range[U])
    text: Range[L["m"]] = Range(low="1", high=2.0)
    converted: Range[L["m"]] = Range(low=h * 0.3048, high=x)
    Range(low=x, high=h)  # E
    Range(low=x, high=x, age=x)  # E
    Span(low=x, high=2)
    Span(low=x, high=h)  # E
    Survey(span=Range(low=x, high=x), box=right), Survey(span=Span(low=x, high=x))
    Survey(span=feet)  # E
    Survey(box=box)  # E
    Survey(span={"low": h})  # E


class Length(RootModel[Meters]): ...


class Lengths(RootModel[list[Meters]]): ...


class Plan(BaseModel):
    length: Length


def roots(x: Meters, h: Feet) -> None:
    Length(x), Length("1"), Length(root=x), Lengths([x, 1]), RootModel[Meters](x)
    Length(h)  # E
    Length(root=h)  # E
    Lengths([x, h])  # E
    RootModel[Meters](h)  # E
    Plan(length=x), Plan(length=Length(x))
    Plan(length=h)  # E


class Strict(BaseModel, strict=True):
    angle: Degrees


@dataclass
class Point:
    x: Meters


def other_classes(x: Meters, h: Feet) -> None:
    Strict(angle=3 * u.deg)
    Strict(angle=x)  # E
    Point(x), Point(x=h * 0.3048)
    Point(h)  # E
