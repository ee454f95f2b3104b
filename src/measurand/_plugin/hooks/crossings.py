"""measurand's own functions: quantity, magnitude, convert and the rest."""

from mypy.types import Type, UnionType

from measurand._catalogue.catalogue import Reading
from measurand._plugin.hooks.calls import Call
from measurand._plugin.model import syntax, values
from measurand._plugin.model.arguments import Actual
from measurand._plugin.model.traversal import members
from measurand._plugin.reporting import read_unit_in_call
from measurand._rules import functions
from measurand._rules.crossings import CROSSINGS
from measurand._rules.problems import Problem


def check_crossing(name: str, call: Call) -> Type:
    crossing = CROSSINGS[name]
    given = {actual.name: actual for actual in call.actuals if actual.name}
    for parameter, actual in zip(crossing.parameters, call.actuals, strict=False):
        if actual.name or actual.kind.is_star():
            break
        given[parameter] = actual
    readings = {key: _reading(call, given.get(key)) for key in crossing.unit_parameters}
    try:
        operands = given["value"].operands if "value" in given else ()
        unit = crossing.result(functions.merged(name, operands), readings)
    except Problem as problem:
        call.report(problem)
        unit = None
    call.expected = None if crossing.rescales else call.expected  # the result is another type
    value = call.check_plain()
    if crossing.rescales:
        value = UnionType.make_union([_rescaled(call, item) for item in members(value)])
    return values.attach(call.codec, call.api, unit, value)


def _reading(call: Call, actual: Actual | None) -> Reading | None:
    text = syntax.text_of(actual.type) if actual else None
    if actual is None or text is None:
        return None
    return read_unit_in_call(call.codec, call.api, text, actual.expression)


def _rescaled(call: Call, value: Type) -> Type:
    """NumPy's integers come out as floats, as Python's do."""
    if not (values.holds(value, "numpy.integer") or values.derives_from(value, "numpy.integer")):
        return value
    operands = (value, call.codec.instance("builtins.float"))
    return values.opened(
        values.operate(call.codec, call.api, "*", operands, call.node) or value, []
    )
