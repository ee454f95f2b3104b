"""The one exception that measurand raises for bad units and bad text."""


class UnitError(ValueError):
    """A unit or a quantity that cannot be read, or units that do not convert."""

    __module__ = "measurand"
