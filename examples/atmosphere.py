"""The U.S. Standard Atmosphere of 1976, up to 84.852 km of geopotential altitude."""

import math
from dataclasses import dataclass
from typing import Literal as L

from measurand import Quantity, convert, format_quantity
from measurand.aliases import Feet, Kelvin, Meters, MetersPerSecond, Pascals
from measurand.constants import g_n

LapseRate = Quantity[L["K/m"]]

# The standard fixes its own gas constant, a little below today's value.
GAS_CONSTANT: Quantity[L["J/(mol K)"]] = 8.31432
MOLAR_MASS: Quantity[L["kg/mol"]] = 0.0289644
SUTHERLAND_FACTOR: Quantity[L["Pa s/K^(1/2)"]] = 1.458e-6
SUTHERLAND_TEMPERATURE: Kelvin = 110.4
HEAT_CAPACITY_RATIO = 1.4

# The top of each layer, and how the temperature changes within it.
LAYERS: list[tuple[Meters, LapseRate]] = [
    (11_000, -0.0065),
    (20_000, 0),
    (32_000, 0.001),
    (47_000, 0.0028),
    (51_000, 0),
    (71_000, -0.0028),
    (84_852, -0.002),
]


@dataclass(frozen=True)
class Air:
    temperature: Kelvin = 288.15
    pressure: Pascals = 101_325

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
    air = Air()
    base: Meters = 0
    for top, lapse in LAYERS:
        air = air.higher_by(min(altitude, top) - base, lapse)
        if altitude <= top:
            return air
        base = top
    raise ValueError(f"the standard ends at {format_quantity(base, 'm')}")


def main() -> None:
    cruise: Feet = 35_000
    air = air_at(cruise * 0.3048)
    print("At", format_quantity(cruise, "ft", ".0f", group=True))
    print(format_quantity(air.temperature - 273.15, "degC", ".1f"))
    print(format_quantity(convert(air.pressure, "Pa", "hPa"), "hPa", ".1f"))
    print(format_quantity(air.density, "kg/m^3", ".4f"))


if __name__ == "__main__":
    main()
