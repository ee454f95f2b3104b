"""A Hohmann transfer from a low orbit to the geostationary one."""

import math
from typing import Literal as L, NamedTuple

from measurand import Quantity, format_quantity, units as u
from measurand.aliases import Hours, Kilograms, Kilometers, Seconds
from measurand.constants import g_n

Speed = Quantity[L["km/s"]]

EARTH: Quantity[L["km^3/s^2"]] = 398_600.4418


class Transfer(NamedTuple):
    first_burn: Speed
    second_burn: Speed
    duration: Hours


def orbital_speed(radius: Kilometers, semi_major_axis: Kilometers) -> Speed:
    return math.sqrt(EARTH * (2 / radius - 1 / semi_major_axis))


def hohmann(start: Kilometers, end: Kilometers) -> Transfer:
    axis = (start + end) / 2
    half_period = math.pi * math.sqrt(axis**3 / EARTH)
    return Transfer(
        first_burn=abs(orbital_speed(start, axis) - orbital_speed(start, start)),
        second_burn=abs(orbital_speed(end, end) - orbital_speed(end, axis)),
        duration=half_period / 3600,
    )


def propellant(wet_mass: Kilograms, change: Speed, specific_impulse: Seconds) -> Kilograms:
    exhaust: Speed = specific_impulse * g_n / 1000
    return wet_mass * (1 - math.exp(-change / exhaust))


def main() -> None:
    transfer = hohmann(6678 * u.km, 42_164 * u.km)
    total = transfer.first_burn + transfer.second_burn
    print("Change of speed:", format_quantity(total, "km/s", ".2f"))
    print("Duration:", format_quantity(transfer.duration, "h", ".2f"))
    print("Propellant:", format_quantity(propellant(2500 * u.kg, total, 320 * u.s), "kg", ".0f"))


if __name__ == "__main__":
    main()
