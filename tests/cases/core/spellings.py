"""Units are shown in the author's words."""

import math
from typing import Literal as L, assert_type

import spelled_elsewhere as parts
from spelled_elsewhere import Beam, Pump, Sample, Stress, drive

from measurand import Quantity, convert
from measurand.aliases import (
    Celsius,
    Joules,
    Kelvin,
    KilowattHours,
    Kilowatts,
    Meters,
    Millimeters,
    NewtonMeters,
    Seconds,
)


def one_type(torque: NewtonMeters) -> Joules:
    assert_type(torque, Joules)
    return torque


def the_nearest_wins(energy: Joules, torque: NewtonMeters, t: Seconds) -> NewtonMeters:
    energy + t  # E: "J"; !N m
    torque + t  # E: "N m"; !"J"
    twice = 2 * torque
    energy + energy
    twice + t  # E: "N m"; !"J"
    the_nearest_wins(2.0, torque, t)  # E: 2.0 * u.J
    the_nearest_wins(energy, 2.0, t)  # E: quantity(2.0, "N m"); !u.J
    return energy / t  # E: expected "N m"


def in_other_modules(beam: Beam, beams: list[Beam], pump: Pump, row: Sample, t: Seconds) -> None:
    beam.moment + t  # E: "kN m"
    beam.work + t  # E: "kW s"
    beams[0].moment + t  # E: "kN m"
    beam.rigidity + t  # E: "MPa mm^4"
    beam.moment = t  # E: "kN m"
    Beam(beam.work, t)  # E: expected "kN m"
    Pump(t)  # E: expected "cc/s"
    pump.flow + t  # E: "cc/s"
    pump.head + t  # E: "J/N"
    pump.run(t)  # E: convert(value, "s", "hours")
    pump.run(convert(t, "s", "hours"))
    row["dose"] + t  # E: "mg/kg"


def called(energy: Joules, t: Seconds, load: Quantity[parts.PerFoot]) -> None:
    drive(t, energy)  # E: expected "W s"
    drive(energy, torque=t)  # E: expected "N m"
    drive(energy, energy) + t  # E: "J/mmol"
    load + t  # E: "kips/ft"


def in_the_module(force: Quantity[L["MN"]], side: Meters, t: Seconds) -> None:
    force / side**2 + t  # E: "N/mm^2"


def strength(stress: Stress) -> None: ...


def built(
    load: Quantity[L["kN/m"]], span: Meters, e: Quantity[L["GPa"]], i: Quantity[L["cm^4"]]
) -> Millimeters:
    moment = load * span**2 / 8
    moment + span  # E: "kN m"; factor in "kN"
    math.sqrt(i) ** 1.5 + span  # E: "cm^3"
    return load * span**4 / (e * i)  # E: convert(value, "kN m^3/(GPa cm^4)", "mm")


def simpler(used: KilowattHours, power: Kilowatts, spin: Quantity[L["rad/s"]], r: Meters) -> None:
    used / power + r  # E: "h"
    spin * r + r  # E: "m/s"
    used / r**3 + r  # E: "kWh/m^3"


def ratios(share: Quantity[L["kg/t"]], stretch: Millimeters, span: Meters) -> None:
    share + span  # E: "kg/t"
    stretch / span + span  # E: "mm/m"


def declared(torque: NewtonMeters, moment: parts.Moment) -> None:
    total = 1.5
    total += torque  # E: total: NewtonMeters = 1.5
    other = 1.5
    other += moment  # E: other: Quantity[Literal["kN m"]] = 1.5


def temperatures(c: Quantity[L["kJ/(kg K)"]], hot: Celsius, cold: Celsius, t: Seconds) -> None:
    c * (hot - cold) + t  # E: "kJ/kg"
    (hot - cold) + t  # E: !degC"; "K"


def kelvins(point: Kelvin) -> None: ...


def code_that_runs(step: Quantity[L["delta_degF"]], gain: Quantity[L["kHz/V"]]) -> None:
    point: Celsius = step  # E: "delta_degF"; convert(value, "degR", "degC")
    turned: Quantity[L["rad/(s V)"]] = gain  # E: "kHz/V"; !convert
    scaled: Quantity[L["Hz/V"]] = gain  # E: convert(value, "kHz/V", "Hz/V")
