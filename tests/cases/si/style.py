from typing import Literal as L

from measurand import Quantity, quantity

a: Quantity[L["m/s^2"]]
b: Quantity[L["W/(m² K)"]]
c: Quantity[L["N·m"]]
d: Quantity[L["kohm"]]
e: Quantity[L["°C"]]
f: Quantity[L["metre/second"]]
g: Quantity[L["(m/s)/s"]]
h: Quantity[L["m/sec"]]  # E: unit-style; "m/s"
i: Quantity[L["cc"]]  # E: "cm^3"
j: Quantity[L["metres"]]  # E: plural; "m"
k: Quantity[L["watt/m^2"]]  # E: mixed; "W/m^2"
m: Quantity[L["W/m^2/K"]]  # E: solidus; "W/(m^2 K)"
n: Quantity[L["N*m"]]  # E: "N m"
o: Quantity[L["mps"]]  # E: "m/s"
p = quantity(1.0, "hrs")  # E: "h"
