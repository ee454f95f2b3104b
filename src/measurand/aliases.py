"""Ready-made annotations: `def fall_time(height: Meters) -> Seconds`."""

from typing import Literal as _L, TypeAlias as _Alias

from measurand._runtime.typing import Quantity as _Q

# Length, area and volume
Meters: _Alias = _Q[_L["m"]]
Metres: _Alias = Meters
Kilometers: _Alias = _Q[_L["km"]]
Kilometres: _Alias = Kilometers
Centimeters: _Alias = _Q[_L["cm"]]
Centimetres: _Alias = Centimeters
Millimeters: _Alias = _Q[_L["mm"]]
Millimetres: _Alias = Millimeters
Micrometers: _Alias = _Q[_L["um"]]
Micrometres: _Alias = Micrometers
Nanometers: _Alias = _Q[_L["nm"]]
Nanometres: _Alias = Nanometers
Inches: _Alias = _Q[_L["in"]]
Feet: _Alias = _Q[_L["ft"]]
Yards: _Alias = _Q[_L["yd"]]
Miles: _Alias = _Q[_L["mi"]]
NauticalMiles: _Alias = _Q[_L["nmi"]]
SquareMeters: _Alias = _Q[_L["m^2"]]
SquareMetres: _Alias = SquareMeters
SquareFeet: _Alias = _Q[_L["ft^2"]]
Hectares: _Alias = _Q[_L["ha"]]
CubicMeters: _Alias = _Q[_L["m^3"]]
CubicMetres: _Alias = CubicMeters
CubicFeet: _Alias = _Q[_L["ft^3"]]
Liters: _Alias = _Q[_L["L"]]
Litres: _Alias = Liters
Milliliters: _Alias = _Q[_L["mL"]]
Millilitres: _Alias = Milliliters
Gallons: _Alias = _Q[_L["gal"]]

# Mass and amount
Kilograms: _Alias = _Q[_L["kg"]]
Grams: _Alias = _Q[_L["g"]]
Milligrams: _Alias = _Q[_L["mg"]]
Tonnes: _Alias = _Q[_L["t"]]
Pounds: _Alias = _Q[_L["lb"]]
Moles: _Alias = _Q[_L["mol"]]
KilogramsPerCubicMeter: _Alias = _Q[_L["kg/m^3"]]
KilogramsPerCubicMetre: _Alias = KilogramsPerCubicMeter
KilogramsPerSecond: _Alias = _Q[_L["kg/s"]]

# Time and rates
Seconds: _Alias = _Q[_L["s"]]
Milliseconds: _Alias = _Q[_L["ms"]]
Microseconds: _Alias = _Q[_L["us"]]
Nanoseconds: _Alias = _Q[_L["ns"]]
Minutes: _Alias = _Q[_L["min"]]
Hours: _Alias = _Q[_L["h"]]
Days: _Alias = _Q[_L["d"]]
Hertz: _Alias = _Q[_L["Hz"]]
Kilohertz: _Alias = _Q[_L["kHz"]]
Megahertz: _Alias = _Q[_L["MHz"]]
Gigahertz: _Alias = _Q[_L["GHz"]]

# Angles and ratios
Radians: _Alias = _Q[_L["rad"]]
Steradians: _Alias = _Q[_L["sr"]]
Degrees: _Alias = _Q[_L["deg"]]
RadiansPerSecond: _Alias = _Q[_L["rad/s"]]
DegreesPerSecond: _Alias = _Q[_L["deg/s"]]
RevolutionsPerMinute: _Alias = _Q[_L["rpm"]]
Percent: _Alias = _Q[_L["%"]]

# Motion
MetersPerSecond: _Alias = _Q[_L["m/s"]]
MetresPerSecond: _Alias = MetersPerSecond
KilometersPerHour: _Alias = _Q[_L["km/h"]]
KilometresPerHour: _Alias = KilometersPerHour
FeetPerSecond: _Alias = _Q[_L["ft/s"]]
MilesPerHour: _Alias = _Q[_L["mi/h"]]
Knots: _Alias = _Q[_L["kn"]]
MetersPerSecondSquared: _Alias = _Q[_L["m/s^2"]]
MetresPerSecondSquared: _Alias = MetersPerSecondSquared

# Force, pressure, energy and power
Newtons: _Alias = _Q[_L["N"]]
Kilonewtons: _Alias = _Q[_L["kN"]]
PoundsForce: _Alias = _Q[_L["lbf"]]
NewtonMeters: _Alias = _Q[_L["N m"]]
NewtonMetres: _Alias = NewtonMeters
Pascals: _Alias = _Q[_L["Pa"]]
Hectopascals: _Alias = _Q[_L["hPa"]]
Kilopascals: _Alias = _Q[_L["kPa"]]
Megapascals: _Alias = _Q[_L["MPa"]]
Bars: _Alias = _Q[_L["bar"]]
PoundsPerSquareInch: _Alias = _Q[_L["psi"]]
Joules: _Alias = _Q[_L["J"]]
Kilojoules: _Alias = _Q[_L["kJ"]]
KilowattHours: _Alias = _Q[_L["kWh"]]
Electronvolts: _Alias = _Q[_L["eV"]]
Watts: _Alias = _Q[_L["W"]]
Milliwatts: _Alias = _Q[_L["mW"]]
Kilowatts: _Alias = _Q[_L["kW"]]
Megawatts: _Alias = _Q[_L["MW"]]

# Temperature
Kelvin: _Alias = _Q[_L["K"]]
Kelvins: _Alias = Kelvin
Celsius: _Alias = _Q[_L["degC"]]
Fahrenheit: _Alias = _Q[_L["degF"]]
Rankine: _Alias = _Q[_L["degR"]]

# Electricity and magnetism
Amperes: _Alias = _Q[_L["A"]]
Milliamperes: _Alias = _Q[_L["mA"]]
Coulombs: _Alias = _Q[_L["C"]]
Volts: _Alias = _Q[_L["V"]]
Millivolts: _Alias = _Q[_L["mV"]]
Kilovolts: _Alias = _Q[_L["kV"]]
Ohms: _Alias = _Q[_L["ohm"]]
Siemens: _Alias = _Q[_L["S"]]
Farads: _Alias = _Q[_L["F"]]
Henries: _Alias = _Q[_L["H"]]
Webers: _Alias = _Q[_L["Wb"]]
Teslas: _Alias = _Q[_L["T"]]

# Light, radiation, levels and information
Candelas: _Alias = _Q[_L["cd"]]
Lumens: _Alias = _Q[_L["lm"]]
Lux: _Alias = _Q[_L["lx"]]
Becquerels: _Alias = _Q[_L["Bq"]]
Grays: _Alias = _Q[_L["Gy"]]
Sieverts: _Alias = _Q[_L["Sv"]]
Decibels: _Alias = _Q[_L["dB"]]
Bits: _Alias = _Q[_L["bit"]]
Bytes: _Alias = _Q[_L["byte"]]
