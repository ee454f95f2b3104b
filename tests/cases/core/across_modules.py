from __future__ import annotations

from typing import Literal as L, assert_type

import shared_types
from shared_types import HALF, KNOTS, SEA_LEVEL, THIRD, PerSecond, Speed, Tank

import measurand as md
from measurand.aliases import Meters, Seconds


def uses(v: Speed, t: Seconds, rate: md.Quantity[PerSecond], later: Later) -> None:
    assert_type(v * t, Meters)
    assert_type(v / rate, Meters)
    assert_type(later, Meters)
    assert_type((later**2) ** HALF, Meters)
    assert_type((later**3) ** THIRD, Meters)
    assert_type((later**2) ** shared_types.HALF, Meters)
    assert_type(md.convert(v, source="m/s", target=KNOTS), md.Quantity[L["knot"]])
    md.convert(v, KNOTS, "m/s")  # E: "m/s"; "kn"
    v + later  # E


Later = md.Quantity[L["metre"]]


def unit_only_through_a_name(ratio: float) -> float:
    return SEA_LEVEL * ratio**5.25  # E: Pa


def unit_only_through_attributes(tank: Tank, ratio: float) -> float:
    return tank.wall.thickness * ratio**1.5  # E: mm
