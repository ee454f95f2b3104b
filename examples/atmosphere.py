"""The U.S. Standard Atmosphere of 1976, up to 84.852 km of geopotential altitude."""

import math
from dataclasses import dataclass
from typing import Literal as L

from measurand import Quantity, convert, format_quantity, units as u
from measurand.aliases import Feet, Kelvin, Meters, MetersPerSecond, Pascals
from measurand.constants import g_n

LapseRate = Quantity[L["K/m"]]

# The standard fixes its own gas constant, a little below today's value.
GAS_CONSTANT: Quantity[L["J/(mol K)"]] = 8.31432 * u.J / (u.mol * u.K)
MOLAR_MASS: Quantity[L["kg/mol"]] = 0.0289644 * u.kg / u.mol
SUTHERLAND_FACTOR = 1.458e-6 * u.kg / (u.m * u.s * math.sqrt(u.K))
SUTHERLAND_TEMPERATURE: Kelvin = 110.4 * u.K
HEAT_CAPACITY_RATIO = 1.4

# The top of each layer, and how the temperature changes within it.
LAYERS: list[tuple[Meters, LapseRate]] = [
    (convert(top, "km", "m"), convert(lapse, "K/km", "K/m"))
    for top, lapse in [(11, -6.5), (20, 0), (32, 1), (47, 2.8), (51, 0), (71, -2.8), (84.852, -2)]
]


@dataclass(frozen=True)
class Air:
    temperature: Kelvin
    pressure: Pascals

    @property
    def density(self) -> Quantity[L["kg/m^3"]]:
        return self.pressure * MOLAR_MASS / (GAS_CONSTANT * self.temperature)

    @property
    def speed_of_sound(self) -> MetersPerSecond:
        return math.sqrt(HEAT_CAPACITY_RATIO * self.pressure / self.density)

    @property
    def viscosity(self) -> Quantity[L["Pa s"]]:
        share = self.temperature / (self.temperature + SUTHERLAND_TEMPERATURE)
        return SUTHERLAND_FACTOR * math.sqrt(self.temperature) * share

    def higher_by(self, climb: Meters, lapse: LapseRate) -> "Air":
        thinning = g_n * MOLAR_MASS / GAS_CONSTANT
        temperature = self.temperature + lapse * climb
        if lapse == 0:
            return Air(temperature, self.pressure * math.exp(-thinning * climb / temperature))
        ratio = self.temperature / temperature
        return Air(temperature, self.pressure * ratio ** (thinning / lapse))


def air_at(altitude: Meters) -> Air:
    air, base = Air(288.15 * u.K, 101325 * u.Pa), 0 * u.m
    for top, lapse in LAYERS:
        air = air.higher_by(min(altitude, top) - base, lapse)
        if altitude <= top:
            return air
        base = top
    raise ValueError(f"the standard ends at {format_quantity(base, 'm')}")


def main() -> None:
    cruise: Feet = 35_000 * u.ft
    air = air_at(convert(cruise, "ft", "m"))
    print("At", format_quantity(cruise, "ft", ".0f", group=True))
    print(format_quantity(convert(air.temperature, "K", "degC"), "degC", ".1f"))
    print(format_quantity(convert(air.pressure, "Pa", "hPa"), "hPa", ".1f"))
    print(format_quantity(air.density, "kg/m^3", ".4f"))


if __name__ == "__main__":
    main()
