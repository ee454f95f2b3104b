"""The function that a solver or `apply` is given: what units it takes, and what unit it gives."""

from collections.abc import Sequence
from dataclasses import replace

from mypy.nodes import ARG_POS, CallExpr, Expression, LambdaExpr, TupleExpr
from mypy.types import CallableType, Type, get_proper_type

from measurand._algebra.unit import ONE, Unit
from measurand._plugin import internals
from measurand._plugin.hooks.calls.library.checked_call import Call
from measurand._plugin.model import fullnames
from measurand._plugin.model.calls import trials
from measurand._plugin.model.calls.arguments import Actual
from measurand._plugin.model.calls.trials import Trial
from measurand._plugin.model.codec import any_type, classes_of
from measurand._plugin.model.numbers import tracing
from measurand._plugin.model.source import syntax
from measurand._plugin.model.types import values
from measurand._plugin.model.types.containers import numbers_in
from measurand._plugin.model.types.predicates import mentions_quantity
from measurand._rules import functions, libraries
from measurand._rules.binding import Argument, bind
from measurand._rules.numbers import flow
from measurand._rules.operands import UNKNOWN, Operand
from measurand._rules.signatures import Parameter, Rule

_Maps = tuple[Operand | None, ...]  # what a function takes, and last what it gives


def has_lambda_of_quantities(call: Call, *, is_solver: bool) -> bool:
    """Whether a lambda brings units into a call, which mypy would hold against the stubs."""
    lambdas = [node for node in call.node.args if type(node) is LambdaExpr]
    if not lambdas or not call.scope.outlook.touches_units:
        return False
    return any(_needs_units(call, function, is_solver) for function in lambdas)


def _needs_units(call: Call, function: LambdaExpr, is_solver: bool) -> bool:
    if not trials.units_named_in(call.scope, function):
        return False
    trial, count = Trial(call.scope, function), function.arg_kinds.count(ARG_POS)
    result = trial.attempt([_number(call, ONE)] * count)
    if result is None and not is_solver:  # it may be given arrays
        result = trial.attempt([any_type()] * count) or any_type()
    return result is None or mentions_quantity(result)


def with_units(
    call: Call, rule: Rule, actuals: Sequence[Actual], given: list[Argument]
) -> list[Argument]:
    """The arguments for the rule, with what each function among them takes and gives.

    A state, such as an ODE's, may mix units. So it is judged only if a function declares its unit.
    """
    bound = bind(rule, given)
    if bound is None:
        return given
    passed = [(parameter, actual) for (parameter, _), actual in zip(bound, actuals, strict=True)]
    filled = []
    stated: set[Unit] = set()
    for (parameter, actual), argument in zip(passed, given, strict=True):
        if parameter.gives:
            maps = _Callback(call, rule, passed, parameter, actual).maps()
            sides = zip(parameter.takes, maps, strict=False)
            stated.update(unit for unit, side in sides if side and side.is_quantity)
            argument = replace(argument, maps=maps)
        filled.append(argument)
    if any(parameter.role == "state" and parameter.unit in stated for parameter, _ in passed):
        return filled
    return [
        replace(argument, operands=(UNKNOWN,)) if parameter.role == "state" else argument
        for (parameter, _), argument in zip(passed, filled, strict=True)
    ]


class _Callback:
    """One function among the arguments. `passed` has every argument, with its parameter."""

    def __init__(
        self,
        call: Call,
        rule: Rule,
        passed: list[tuple[Parameter, Actual]],
        parameter: Parameter,
        function: Actual,
    ) -> None:
        self._call = call
        self._passed = passed
        self._parameter = parameter
        self._function = function
        self._args = next((actual for formal, actual in passed if "args" in formal.names), None)
        # A method hands its function whatever it does not know itself.
        self._others = [
            actual
            for formal, actual in passed
            if rule.takes_self and (formal.variadic or formal.names == ("**",))
        ]

    def maps(self) -> _Maps:
        return self._of_any_function() if self._parameter.or_plain else self._of_solved_function()

    def _of_solved_function(self) -> _Maps:
        """For a function that must take the unit of the bounds, as a root finder's must."""
        call, declared, trial = self._call, self._declared(), self._trial()
        takes = _operand(call, declared.arg_types[0]) if declared else None
        takes = takes if takes and takes.unit else None
        if trial is None:
            signature = get_proper_type(self._function.type)
            return takes, _operand(call, getattr(signature, "ret_type", None))
        if declared:
            return takes, _operand(call, trial.run(declared.arg_types[:1]))
        return self._at_bounds(trial)

    def _at_bounds(self, trial: Trial) -> _Maps:
        """Try a function that declares nothing with a value in the unit of the bounds."""
        given = self._operands(self._parameter.takes[0])
        bounds = [bound for bound in given if not bound.fits_any_unit]
        unit = next((bound.unit for bound in bounds if bound.is_quantity), ONE)
        function = self._function.expression
        is_open = not any(bound.unit for bound in bounds) and unit == ONE
        if is_open and isinstance(function, LambdaExpr):
            return self._of_open_lambda(trial, function)
        return None, _operand(self._call, trial.run([_number(self._call, unit)]))

    def _of_open_lambda(self, trial: Trial, function: LambdaExpr) -> _Maps:
        """No bound has a unit. If the lambda takes just one of those that it names, that is it."""
        call = self._call
        units = (ONE, *trials.units_named_in(call.scope, function))
        results = {unit: typ for unit in units if (typ := trial.attempt([_number(call, unit)]))}
        if ONE in results and not mentions_quantity(results[ONE]):
            return None, _operand(call, results[ONE])
        if len(results) != 1:
            return UNKNOWN, _operand(call, trial.run([any_type()]))
        unit, result = results.popitem()
        return Operand(unit), _operand(call, result)

    def _of_any_function(self) -> _Maps:
        """For one that may also be written for plain numbers. Empty unless it takes quantities."""
        declared = self._declared() or trials.wrapped(self._call.scope, self._function.expression)
        if not declared and self._is_receiver_scaled():
            return self._on_scaled_receiver()
        if self._parameter.role == "method" and (methods := self._method_names()):
            return self._of_methods(methods)
        *takes, gives = self._as_declared(declared) if declared else self._as_tried()
        if not any(side.is_quantity for side in takes):
            return ()
        return tuple(side if side.is_quantity else UNKNOWN for side in (*takes, gives))

    def _of_methods(self, methods: list[str]) -> _Maps:
        """For the names in `x.agg(["min", "max"])`."""
        units = {self._unit_of_method(name) for name in methods}
        return None, Operand(units.pop()) if len(units) == 1 else UNKNOWN

    def _is_receiver_scaled(self) -> bool:
        parameter, first = self._passed[0]
        operands = first.operands if parameter.names == ("self",) else ()
        return any(flow.may_convert(operand.pending) for operand in operands)

    def _on_scaled_receiver(self) -> _Maps:
        """A type has no pending number, so a trial can show mistakes, but not what is given."""
        self._as_tried()
        traced = tracing.as_written(self._call.scope, self._call.node)
        return (None, Operand(traced.unit)) if traced.is_quantity else ()

    def _as_declared(self, signature: CallableType) -> list[Operand]:
        count = len(self._parameter.takes)
        points = signature.arg_types[:count]
        if len(points) < count:
            return [UNKNOWN]
        sides = [_operand(self._call, typ) for typ in (*points, signature.ret_type)]
        if any(side.is_quantity for side in sides):
            self._check_further_arguments(points)
        return sides

    def _check_further_arguments(self, points: Sequence[Type]) -> None:
        """Check the arguments in `args`, or those that a method hands on."""
        if self._args and (trial := self._trial()):
            trial.run(points)
        elif any(actual.has_quantity for actual in self._others) and not self._args:
            scope, function = self._call.scope, self._function.expression
            keywords = [actual.name for actual in self._others]
            blanks = [values.stand_in(any_type(), function) for _ in keywords]
            # Some may be the method's own, and then they do not fit the signature.
            if Trial(scope, function, blanks, keywords).attempt(points):
                given = [self._passed_on(actual) for actual in self._others]
                Trial(scope, function, given, keywords).run(points)

    def _as_tried(self) -> list[Operand]:
        """What it takes and gives, found by calling it with the units that it will be given."""
        trial, function = self._trial(), self._function.expression
        takes = [self._one_value(pattern) for pattern in self._parameter.takes]
        units = [operand.unit for operand in takes]
        if trial is None or not any(units) or any(map(flow.is_converted, takes)):
            return [UNKNOWN]
        # The value type is left open: `apply` passes scalars, and `transform` a whole series.
        points = [self._call.codec.quantity(unit, any_type()) for unit in units]
        if isinstance(function, LambdaExpr):
            result = self._result_of_lambda(trial, function, points)
            result = None if result is None or _may_convert(self._call, function) else result
        else:
            result = trial.run(points) if trials.entry_of(function) else trial.attempt(points)
        gives = _operand(self._call, result)
        return [*takes, gives] if gives.is_quantity else [UNKNOWN]

    def _result_of_lambda(
        self, trial: Trial, function: LambdaExpr, points: list[Type]
    ) -> Type | None:
        """None for one that was written for bare numbers."""
        count, scope = len(points), self._call.scope
        if not trial.takes_anything(count):
            return None
        if any(formal.role == "state" for formal, _ in self._passed):
            # An array with one unit in its type may yet be a position and a velocity of zero.
            has_units = trials.units_named_in(scope, function) or self._args
            return trial.attempt(points) if has_units else None
        if result := trial.attempt(points):
            return result
        parts = internals.get_subexpressions(function.expr())
        takes_bare = any(trial.attempt([point] * count) for point in _bare(self._call))
        if not takes_bare or any(map(_states_its_unit, parts)):
            trial.run(points)
        return None

    def _declared(self) -> CallableType | None:
        """The signature, unless only a call can tell what it does."""
        signature = get_proper_type(self._function.type)
        if not isinstance(signature, CallableType) or trials.entry_of(self._function.expression):
            return None
        return signature if signature.arg_types and not signature.variables else None

    def _trial(self) -> Trial | None:
        """None if its other arguments are not written out."""
        args, scope = self._args, self._call.scope
        if self._others or (args and not isinstance(args.expression, TupleExpr)):
            return None
        rest = [self._passed_on(item) for item in (args.items if args else ())]
        return Trial(scope, self._function.expression, rest)

    def _passed_on(self, item: Actual) -> Expression:
        """Where the function may be one of plain numbers, a plain argument may have any unit.

        An exponent is only what it is.
        """
        entry = trials.entry_of(self._function.expression)
        is_exponent = entry and "**" in (entry.rule.outcome.operation or ())
        is_checked = item.has_quantity or is_exponent or not self._parameter.or_plain
        return item.expression if is_checked else values.stand_in(any_type(), item.expression)

    def _operands(self, pattern: Unit) -> list[Operand]:
        """The values that the function will be given for this unit."""
        return [
            operand
            for formal, actual in self._passed
            if formal.unit == pattern and not formal.gives
            for operand in actual.operands
        ]

    def _one_value(self, pattern: Unit) -> Operand:
        """One that stands for all that the function will be given, if they have one unit."""
        is_state = pattern in (formal.unit for formal, _ in self._passed if formal.role == "state")
        # A zero in a state may be in any unit, whereas in a span it has that of the other end.
        given = [operand for operand in self._operands(pattern) if is_state or operand.is_quantity]
        if len({operand.unit for operand in given}) != 1 or not given[0].is_quantity:
            return UNKNOWN
        return Operand(given[0].unit, pending=flow.either(given))

    def _method_names(self) -> list[str]:
        texts = [syntax.text_of(item.type) for item in self._function.items or [self._function]]
        return [text or "" for text in texts] if any(texts) else []

    def _unit_of_method(self, name: str) -> Unit | None:
        receiver = self._passed[0][1]
        value = get_proper_type(receiver.numbers[0].measure.value) if receiver.numbers else None
        entry = next(iter(libraries.members(classes_of(value), name, "rules")), None)
        given = [actual.for_rule() for actual in (receiver, *self._others)]
        result = functions.result_of(name, entry.rule, given) if entry else None
        if result is None or result.items:
            return None
        return result.single[0] if result.single else ONE


def _may_convert(call: Call, function: LambdaExpr) -> bool:
    return flow.may_convert(tracing.as_written(call.scope, function.expr()).pending)


def _states_its_unit(node: Expression) -> bool:
    """Whether it is a call such as `sin(x)`, which is wrong for degrees even as bare numbers."""
    entry = trials.entry_of(node.callee) if type(node) is CallExpr else None
    return entry is not None and any(parameter.is_declared for parameter in entry.rule.parameters)


def _number(call: Call, unit: Unit | None) -> Type:
    return call.codec.quantity(unit, call.codec.instance("builtins.float"))


def _bare(call: Call) -> tuple[Type, Type]:
    """A plain scalar, and what stands for a plain array of any library."""
    array = call.codec.instance(fullnames.QUANTITY, call.codec.encode(ONE), any_type())
    return _number(call, ONE), array


def _operand(call: Call, typ: Type | None) -> Operand:
    units = {measure.unit for measure, _ in numbers_in(call.codec, typ)} if typ else set()
    return Operand(units.pop()) if len(units) == 1 else UNKNOWN
