"""A resistor, an inductor and a capacitor in series, solved with phasors."""

import cmath
import math
from dataclasses import dataclass
from typing import Literal as L

from measurand import Quantity, convert, format_quantity, units as u
from measurand.aliases import Degrees, Farads, Henries, Hertz, Ohms, RadiansPerSecond, Volts, Watts

Impedance = Quantity[L["ohm"], complex]
Current = Quantity[L["A"], complex]


@dataclass(frozen=True)
class SeriesCircuit:
    resistance: Ohms
    inductance: Henries
    capacitance: Farads

    @property
    def resonance(self) -> Hertz:
        return 1 / (2 * math.pi * math.sqrt(self.inductance * self.capacitance))

    def impedance(self, frequency: Hertz) -> Impedance:
        omega: RadiansPerSecond = 2 * math.pi * frequency
        reactance = omega * self.inductance - 1 / (omega * self.capacitance)
        return self.resistance + 1j * reactance

    def current(self, voltage: Volts, frequency: Hertz) -> Current:
        return voltage / self.impedance(frequency)

    def phase(self, frequency: Hertz) -> Degrees:
        return math.degrees(cmath.phase(self.impedance(frequency)))

    def power(self, voltage: Volts, frequency: Hertz) -> Watts:
        return abs(self.current(voltage, frequency)) ** 2 * self.resistance


CIRCUIT = SeriesCircuit(40 * u.ohm, convert(3, "mH", "H"), convert(5, "uF", "F"))


def main() -> None:
    for frequency in (60 * u.Hz, CIRCUIT.resonance, convert(10, "kHz", "Hz")):
        print(
            format_quantity(frequency, "Hz", "6.0f"),
            format_quantity(abs(CIRCUIT.impedance(frequency)), "ohm", "6.1f"),
            format_quantity(CIRCUIT.phase(frequency), "deg", "6.1f"),
            format_quantity(CIRCUIT.power(120 * u.V, frequency), "W", "6.1f"),
        )


if __name__ == "__main__":
    main()
