"""measurand's own functions: quantity, magnitude, convert and the rest."""

from collections.abc import Sequence

from mypy.types import Type, UnionType

from measurand._algebra.unit import Unit
from measurand._catalogue.catalogue import Reading
from measurand._plugin import internals
from measurand._plugin.hooks import coverage
from measurand._plugin.hooks.calls.library.checked_call import Call
from measurand._plugin.model.calls import library_answers
from measurand._plugin.model.calls.arguments import Actual
from measurand._plugin.model.codec import any_type
from measurand._plugin.model.numbers import tracing
from measurand._plugin.model.source import syntax
from measurand._plugin.model.types import values
from measurand._plugin.model.types.traversal import members
from measurand._plugin.reporting import read_unit_in_call
from measurand._rules import arithmetic, functions
from measurand._rules.crossings import CROSSINGS
from measurand._rules.operands import UNKNOWN, Operand
from measurand._rules.problems import Code, Problem

_NO_NUMBERS = ("numpy.timedelta64", "numpy.datetime64", "numpy.character")
_WHOLE = ("numpy.integer", "numpy.bool", "builtins.int")


def check_crossing(name: str, call: Call) -> Type:
    crossing = CROSSINGS[name]
    unit = _unit_of_result(name, call)
    if crossing.rescales:
        call.expected = None  # the result is another type
    with internals.watched(call.api) as failed:
        value = call.check_plain()
    if failed():
        return any_type()
    if crossing.rescales and any(values.holds(value, kind) for kind in _NO_NUMBERS):
        message = f'"{name}" needs an array of numbers, and not of times or text'
        call.report(Problem(Code.MISMATCH, message))
    elif crossing.rescales:
        value = UnionType.make_union([_rescaled(call, item) for item in members(value)])
    return values.attach(call.codec, unit, value)


def _unit_of_result(name: str, call: Call) -> Unit | None:
    """Reports what is wrong with the units, and then gives None."""
    crossing = CROSSINGS[name]
    given = _by_parameter(call, crossing.parameters)
    readings = {key: _reading(call, given.get(key)) for key in crossing.unit_parameters}
    try:
        operand = _operand(name, call, given["value"]) if "value" in given else UNKNOWN
        label = readings.get("unit")
        if name == "quantity" and label and _is_answer(call, given.get("value"), operand, label):
            operand = UNKNOWN
        result = crossing.result(operand, readings)
    except Problem as problem:
        call.report(problem)
        return None
    call.warn(result.doubt)
    coverage.record(call.scope, call.node, result.unit, [operand.unit])
    return result.unit


def _by_parameter(call: Call, parameters: Sequence[str]) -> dict[str, Actual]:
    given = {actual.name: actual for actual in call.actuals if actual.name}
    for parameter, actual in zip(parameters, call.actuals, strict=False):
        if actual.name or actual.kind.is_star():
            break
        given[parameter] = actual
    return given


def _operand(name: str, call: Call, value: Actual) -> Operand:
    operand = functions.merged(name, value.operands)
    if not operand.is_quantity:
        return operand
    if not value.has_quantity:
        return UNKNOWN  # an Any, which is what a crossing is for
    return operand._replace(known=tracing.derive(call.scope, value.expression).known)


def _is_answer(call: Call, value: Actual | None, operand: Operand, label: Reading) -> bool:
    """Whether it puts on a library's answer the unit that the plugin has given it already."""
    if value is None or not operand.is_quantity or not arithmetic.reaches(operand, label.unit):
        return False
    return library_answers.is_from_answer(call.scope, value.expression)


def _reading(call: Call, actual: Actual | None) -> Reading | None:
    text = syntax.text_of(actual.type) if actual else None
    if actual is None or text is None:
        return None
    return read_unit_in_call(call.codec, call.api, text, actual.expression)


def _rescaled(call: Call, value: Type) -> Type:
    """A library's whole numbers come out as floats, as Python's do."""
    items = [*(values.scalars(value) or list(getattr(value, "args", ()))), value]
    if not any(values.derives_from(item, whole) for item in items for whole in _WHOLE):
        return value
    operands = (value, call.codec.instance("builtins.float"))
    product = values.operate(call.codec, call.api, "*", operands, call.node)
    return values.opened(product or value, [])
