"""The operand that an expression is: its unit, its pending number, and what else is known of it.

The type decides the unit wherever it gives one. The rest comes from running the rules again on how
the value was computed, back through names and calls. That is done only for a value that meets a
quantity or a stated unit, so code without units is checked exactly as it is without the plugin.

Where no unit is found, the answer is `UNKNOWN` for a value as it was declared or given. If a factor
may have gone into it unseen, its pending number `is_lost`. With `LOST` for its known unit, it was
made from a quantity, so it must not be taken for a plain number.

tracer      the walk, and what a type or a declaration says
references  names and attributes
operations  operators
calls       calls
members     the members of a number, or of a library's object
operands    making and joining the answers
"""

from mypy.nodes import Expression, NameExpr, Var

from measurand._algebra.unit import ONE, Unit
from measurand._plugin.model.assignments.index import Assignment
from measurand._plugin.model.assignments.reaching import Reach
from measurand._plugin.model.codec import Measure, any_type
from measurand._plugin.model.numbers import bundles, data, literals
from measurand._plugin.model.numbers.tracing import calls, references
from measurand._plugin.model.numbers.tracing.operands import form_of_literal, in_unit_of_type
from measurand._plugin.model.numbers.tracing.operations import in_product
from measurand._plugin.model.numbers.tracing.tracer import Tracer
from measurand._plugin.model.scope import Scope
from measurand._plugin.model.source import syntax
from measurand._rules.operands import UNKNOWN, Bundle, Form, Operand

__all__ = [
    "as_written",
    "assigned",
    "bundle_of",
    "derive",
    "fits_name",
    "in_product",
    "in_unit",
    "of_variable",
    "operand",
    "sources",
]


def operand(scope: Scope, expression: Expression, measure: Measure) -> Operand:
    """A number of this type in the expression, as the rules see it."""
    traced = in_unit_of_type(expression, as_written(scope, expression), measure)
    if measure.is_quantity:
        return traced._replace(known=None, source=expression)
    if literals.is_literal(expression):
        form, text = form_of_literal(scope, expression), literals.text_of(expression)
        return Operand(ONE, form, None, traced.pending, traced.number, text, expression)
    form = Form.ZERO if traced.form is Form.ZERO else syntax.form_of_plain(expression)
    if form is Form.VALUE and scope.module.bare_literals and data.is_bare(scope, expression):
        form = Form.BARE
    return traced._replace(form=form, source=expression)


def as_written(scope: Scope, expression: Expression) -> Operand:
    """What its parts give, before any conversion of the whole."""
    return Tracer(scope).computed(expression) or UNKNOWN


def in_unit(scope: Scope, expression: Expression, unit: Unit) -> Operand:
    """The numbers in it whose type has this unit."""
    return operand(scope, expression, Measure(unit, any_type(), is_quantity=True))


def derive(scope: Scope, expression: Expression) -> Operand:
    """The numbers in a value that mypy has checked, which may be a container of them."""
    return Tracer(scope).of(expression) or UNKNOWN


def assigned(scope: Scope, assignment: Assignment) -> Operand | None:
    """What a name holds after this. None if that is no number."""
    return references.assigned(Tracer(scope), assignment)


def sources(scope: Scope, use: NameExpr) -> Reach:
    """The assignments and the stores whose values a local name may hold here."""
    return scope.locals.reaching(use, references.is_total)


def of_variable(scope: Scope, variable: Var) -> Operand:
    """What a global or an attribute holds, by all that its module assigns to it."""
    return references.elsewhere(Tracer(scope), variable)


def bundle_of(scope: Scope, value: Expression, *, is_called: bool) -> Bundle | None:
    """What is pending in a library's object. `is_called` is true for `curve` in `curve(t)`."""
    tracer = Tracer(scope)
    if is_called:
        return calls.bundle_of_callee(tracer, value)
    return bundles.ordered(tracer.of(value))


def fits_name(scope: Scope, unit: Unit, variable: Var) -> bool:
    """After `km = metres / 1000` the name takes kilometres too, though its type says metres."""
    is_local = bool(scope.locals.assignments.of(variable)) and not variable.info
    tracer = Tracer(scope, is_local=is_local)
    return references.restated(tracer, Operand(unit), variable, variable.type) is not None
