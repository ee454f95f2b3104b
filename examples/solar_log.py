"""A solar panel's yield, from a weather station's log. Needs pandas and matplotlib.

Usage: solar_log.py LOG.csv [PICTURE]. The log has a row for every ten minutes, and the columns
time, irradiance (W/m²) and air (°F).
"""

from __future__ import annotations

import sys
from typing import Literal as L

import matplotlib.pyplot as plt
import pandas as pd

from measurand import Quantity, format_quantity, quantity
from measurand.aliases import Celsius, Minutes, SquareMeters

AREA: SquareMeters = 1.7
EFFICIENCY = 0.2
RATED_AT: Celsius = 25
LOSS: Quantity[L["1/K"]] = 0.004
HEATING: Quantity[L["K m^2/W"]] = 0.03
STEP: Minutes = 10


def output(
    irradiance: Quantity[L["W/m^2"], pd.Series[float]], air: Quantity[L["degC"], pd.Series[float]]
) -> Quantity[L["W"], pd.Series[float]]:
    cell = air + HEATING * irradiance
    return irradiance * AREA * EFFICIENCY * (1 - LOSS * (cell - RATED_AT))


def main(log: str, picture: str = "solar_log.png") -> None:
    table = pd.read_csv(log, index_col="time", parse_dates=True)
    # A pyranometer reads a little below zero at night.
    irradiance = quantity(table["irradiance"], "W/m^2").clip(lower=0)
    air_degF = quantity(table["air"], "degF").interpolate()
    power = output(irradiance, (air_degF - 32) / 1.8)
    energy: Quantity[L["Wh"]] = power.sum() * STEP / 60
    print("Yield:", format_quantity(energy, "Wh", ".0f"))

    figure, axes = plt.subplots()
    axes.plot(power, label="every ten minutes")
    axes.plot(power.resample("1h").mean(), label="hourly mean")
    axes.set(ylabel="power/W")
    axes.legend()
    figure.savefig(picture)


if __name__ == "__main__":
    main(*sys.argv[1:])
