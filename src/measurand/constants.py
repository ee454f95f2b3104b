"""Physical constants in SI units: the defining ones of 2019, and CODATA 2022."""

from __future__ import annotations

import math as _math
from typing import Final as _Final, Literal as _L

from measurand._runtime.functions import quantity as _quantity
from measurand._runtime.typing import Quantity as _Q

# Exact by definition
c: _Final[_Q[_L["m/s"]]] = _quantity(299792458.0, "m/s")
"""Speed of light in vacuum."""
h: _Final[_Q[_L["J s"]]] = _quantity(6.62607015e-34, "J s")
"""Planck constant."""
e: _Final[_Q[_L["C"]]] = _quantity(1.602176634e-19, "C")
"""Elementary charge."""
k_B: _Final[_Q[_L["J/K"]]] = _quantity(1.380649e-23, "J/K")
"""Boltzmann constant."""
N_A: _Final[_Q[_L["1/mol"]]] = _quantity(6.02214076e23, "1/mol")
"""Avogadro constant."""
g_n: _Final[_Q[_L["m/s^2"]]] = _quantity(9.80665, "m/s^2")
"""Standard acceleration of gravity."""
atm: _Final[_Q[_L["Pa"]]] = _quantity(101325.0, "Pa")
"""Standard atmosphere."""

# Exact, as products of those
hbar: _Final[_Q[_L["J s"]]] = h / (2 * _math.pi)
"""Reduced Planck constant."""
R: _Final[_Q[_L["J/(mol K)"]]] = N_A * k_B
"""Molar gas constant."""
F: _Final[_Q[_L["C/mol"]]] = N_A * e
"""Faraday constant."""
sigma: _Final[_Q[_L["W/(m^2 K^4)"]]] = 2 * _math.pi**5 * k_B**4 / (15 * h**3 * c**2)
"""Stefan-Boltzmann constant."""

# Measured
G: _Final[_Q[_L["m^3/(kg s^2)"]]] = _quantity(6.67430e-11, "m^3/(kg s^2)")
"""Newtonian constant of gravitation."""
m_e: _Final[_Q[_L["kg"]]] = _quantity(9.1093837139e-31, "kg")
"""Electron mass."""
m_p: _Final[_Q[_L["kg"]]] = _quantity(1.67262192595e-27, "kg")
"""Proton mass."""
m_n: _Final[_Q[_L["kg"]]] = _quantity(1.67492750056e-27, "kg")
"""Neutron mass."""
m_u: _Final[_Q[_L["kg"]]] = _quantity(1.66053906892e-27, "kg")
"""Atomic mass constant."""
epsilon_0: _Final[_Q[_L["F/m"]]] = _quantity(8.8541878188e-12, "F/m")
"""Vacuum electric permittivity."""
mu_0: _Final[_Q[_L["H/m"]]] = _quantity(1.25663706127e-6, "H/m")
"""Vacuum magnetic permeability."""
Z_0: _Final[_Q[_L["ohm"]]] = _quantity(376.730313412, "ohm")
"""Characteristic impedance of vacuum."""
a_0: _Final[_Q[_L["m"]]] = _quantity(5.29177210544e-11, "m")
"""Bohr radius."""
E_h: _Final[_Q[_L["J"]]] = _quantity(4.3597447222060e-18, "J")
"""Hartree energy."""
R_inf: _Final[_Q[_L["1/m"]]] = _quantity(10973731.568157, "1/m")
"""Rydberg constant."""
mu_B: _Final[_Q[_L["J/T"]]] = _quantity(9.2740100657e-24, "J/T")
"""Bohr magneton."""
mu_N: _Final[_Q[_L["J/T"]]] = _quantity(5.0507837393e-27, "J/T")
"""Nuclear magneton."""
alpha: _Final[_Q[_L["1"]]] = _quantity(7.2973525643e-3, "1")
"""Fine-structure constant."""
