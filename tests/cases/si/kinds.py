import math
from typing import Literal as L

from measurand import Quantity, convert
from measurand.aliases import Kilograms, Seconds

Hertz = Quantity[L["Hz"]]
Angular = Quantity[L["rad/s"]]
Gray = Quantity[L["Gy"]]
Sievert = Quantity[L["Sv"]]
TWO_PI = 2 * math.pi


def rates(f: Hertz, w: Angular, a: Quantity[L["Bq"]], t: Seconds, n: Quantity[L["rpm"]]) -> None:
    f1: Hertz = 1 / t
    f2: Hertz = w / TWO_PI
    f3: Hertz = convert(n, "rpm", "Hz")
    w1: Angular = 2 * math.pi * f
    w2: Angular = f * 2 * math.pi
    w3: Angular = convert(f, "Hz", "rad/s")
    any_rate: Quantity[L["1/s"]] = a
    math.sin(w * t + TWO_PI * f * t)
    f + 1 / t
    w4: Angular = f  # E: Hz; rad/s
    w5: Angular = f / 2  # E
    w6: Angular = f + 1 / t  # E
    w7: Angular = n  # E
    f + a  # E
    f < w  # E
    convert(f, "Hz", "Bq")  # E
    convert(n, "rpm", "1/s")  # E


def doses(
    e: Quantity[L["J"]],
    m: Kilograms,
    d: Gray,
    h: Sievert,
    weight: float,
    rate: Quantity[L["mGy/h"]],
    stay: Quantity[L["h"]],
    torque: Quantity[L["N m"]],
) -> None:
    d1: Gray = e / m
    h1: Sievert = weight * d
    d2: Quantity[L["mGy"]] = rate * stay
    e + torque
    h2: Sievert = d  # E
    h3: Quantity[L["mSv"]] = rate * stay  # E
    d + h  # E
    convert(d, "Gy", "mSv")  # E
