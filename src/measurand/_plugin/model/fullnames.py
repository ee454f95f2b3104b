"""The full names, as mypy has them, of the modules, classes and functions that the plugin knows."""

STUBS = "_measurand"
QUANTITY = f"{STUBS}.Quantity"
ANY_QUANTITY = f"{STUBS}.AnyQuantity"
NARROWED = f"{STUBS}.Narrowed"
ARITHMETIC = f"{STUBS}.Arithmetic"
KIND = f"{STUBS}.Kind"
RECORD = f"{STUBS}.Record"
OUTCOME = f"{STUBS}.Outcome"

ANNOTATIONS = "measurand._runtime.typing"
QUANTITY_ALIAS = f"{ANNOTATIONS}.Quantity"
UNIT_EXPRESSION = f"{ANNOTATIONS}.UnitExpression"
MUL, DIV, POW = (f"{ANNOTATIONS}.{name}" for name in ("Mul", "Div", "Pow"))
ZERO = f"{ANNOTATIONS}.ZERO"
FUNCTIONS = "measurand._runtime.functions"
EMPIRICAL = f"{FUNCTIONS}.empirical"
UNIT_CONSTANTS = "measurand.units."

PUBLIC = ("measurand", "measurand.units", "measurand.aliases", "measurand.constants")

# Nothing that these declare has a unit.
WITHOUT_UNITS = ("builtins.", "typing.", "collections.", "numpy.")

NDARRAY = "numpy.ndarray"
PARTIAL = "functools.partial"
