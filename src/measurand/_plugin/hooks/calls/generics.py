"""Calls of functions with unit variables: solves for them, and reduces the signature.

mypy can match `Quantity[U]` with `Quantity[Literal["m"]]`, but not `Pow[U, 2]` with m^2, nor U with
a plain number. So each unit in a parameter's type is replaced by a placeholder, mypy says what each
placeholder stands against, and the equations that result are solved exactly.
"""

from collections import Counter
from typing import NamedTuple

from mypy.nodes import (
    ARG_POS,
    ArgKind,
    CallExpr,
    Expression,
    LambdaExpr,
    ListExpr,
    RefExpr,
)
from mypy.plugin import FunctionSigContext, MethodSigContext
from mypy.types import (
    AnyType,
    CallableType,
    FunctionLike,
    Instance,
    ProperType,
    Type,
    TypeOfAny,
    TypeVarId,
    TypeVarType,
    get_proper_type,
)

from measurand._algebra import equations
from measurand._algebra.unit import ONE, Unit
from measurand._plugin import internals
from measurand._plugin.model import fullnames
from measurand._plugin.model.calls import arguments
from measurand._plugin.model.codec import Solution, any_type
from measurand._plugin.model.numbers import tracing
from measurand._plugin.model.scope import Scope
from measurand._plugin.model.source import syntax
from measurand._plugin.model.types import values
from measurand._plugin.model.types.containers import only_unit
from measurand._plugin.model.types.predicates import (
    has_unsolved_variable,
    is_quantity,
    is_unit_expression,
    is_unit_variable,
    mentions_quantity,
    unit_variables,
)
from measurand._plugin.model.types.traversal import callables, members, rewrite, walk
from measurand._plugin.reporting import read_unit_in_call, report
from measurand._rules import libraries
from measurand._rules.arithmetic import require_linear
from measurand._rules.numbers.flow import may_convert
from measurand._rules.operands import LOST
from measurand._rules.problems import Problem

_Context = FunctionSigContext | MethodSigContext


class _Placeholder(NamedTuple):
    pattern: Unit
    is_quantity: bool  # whether it stands for a whole quantity, or for a unit alone


def is_generic(function: Expression) -> bool:
    """Whether it names a function whose result has a unit that depends on its arguments."""
    if not isinstance(function, RefExpr):
        return False
    return bool(libraries.function(function.fullname)) or _has_unit_variables(function)


def instantiate(scope: Scope, ctx: _Context, signature: CallableType) -> CallableType:
    """The signature for this one call, with its unit variables solved and its units reduced."""
    callbacks = _generic_callbacks(scope, ctx, signature)
    if not callbacks and not any(map(_is_about_units, walk(signature))):
        return signature
    if callbacks or _binds_unit_variables(signature):
        return _Solver(scope, ctx, internals.freshen_function_type_vars(signature)).solve(callbacks)
    return _as_callable(scope.codec.normalise(signature))


def _generic_callbacks(
    scope: Scope, ctx: _Context, signature: CallableType
) -> list[tuple[int, RefExpr]]:
    """The generic functions that are passed, by parameter. Empty for a call without units."""
    callbacks = [
        (index, expression)
        for index, group in enumerate(ctx.args[: len(signature.arg_types)])
        for expression in group
        if isinstance(expression, RefExpr) and is_generic(expression)
        if callables(signature.arg_types[index])
    ]
    if not callbacks:
        return []
    given = (expression for group in ctx.args for expression in group)
    has_quantity = any(arguments.has_quantity(scope, expression) for expression in given)
    return callbacks if has_quantity or mentions_quantity(signature) else []


def _is_about_units(part: Type) -> bool:
    return is_unit_expression(part) or is_quantity(part) or is_unit_variable(part)


def _binds_unit_variables(signature: CallableType) -> bool:
    """Rather than only using those of a class or a function around it."""
    bound = {variable.id for variable in signature.variables}
    return any(variable.id in bound for variable in unit_variables(signature))


def read_units_applied(scope: Scope, call: CallExpr, callee: FunctionLike) -> None:
    """Report the bad units in `Vector[Literal["N m"]](x, y)`, which no annotation hook sees."""
    if type(made := get_proper_type(callee.items[0].ret_type)) is Instance:
        for variable, argument in zip(made.type.defn.type_vars, made.args, strict=False):
            if is_unit_variable(variable) and (text := syntax.text_of(argument)) is not None:
                read_unit_in_call(scope.codec, scope.api, text, call.callee)


def _has_unit_variables(function: RefExpr) -> bool:
    typ = get_proper_type(getattr(function.node, "type", None))
    return isinstance(typ, CallableType) and bool(typ.variables and unit_variables(typ))


def _as_callable(typ: Type) -> CallableType:
    proper = get_proper_type(typ)
    assert isinstance(proper, CallableType)
    return proper


class _Solver:
    """Gathers an equation from each unit in the arguments of one call, and solves them."""

    def __init__(self, scope: Scope, ctx: _Context, signature: CallableType) -> None:
        self.scope = scope
        self.codec = codec = scope.codec
        self.ctx = ctx
        self.signature = signature
        self.variables = {variable.id for variable in signature.variables}
        bound = (item for item in unit_variables(signature) if item.id in self.variables)
        self.unknowns = {codec.key(variable): variable.id for variable in bound}
        self.placeholders: dict[TypeVarId, _Placeholder] = {}
        self.equations: list[tuple[Unit, Unit]] = []
        self.scaled: Counter[tuple[Unit, Unit]] = Counter()  # of those, with a number pending
        self.unchecked: set[str] = set()  # unknowns that stand against Any
        self.ordinary: dict[TypeVarId, Type] = {}  # a first guess at the other type variables

    def solve(self, callbacks: list[tuple[int, RefExpr]]) -> CallableType:
        formals = list(self.signature.arg_types)
        for index, function in self._match_arguments({expression for _, expression in callbacks}):
            if context := self._callback_type(formals[index]):
                self._match(formals[index], internals.probe(self.ctx.api, function, context))
        settled: dict[TypeVarId, Type] = {}
        for index, reference in callbacks:
            if self._match_callback(formals[index], reference, settled):
                formals[index] = any_type()
        solution = self._solution_in_context()
        signature = internals.expand_type(self.signature.copy_modified(arg_types=formals), settled)
        signature = _as_callable(self.codec.normalise(signature, solution))
        solved = {*settled, *(self.unknowns[key] for key in solution)}
        free = [variable for variable in signature.variables if variable.id not in solved]
        return signature.copy_modified(variables=free)

    def _solution_in_context(self) -> Solution:
        """What the arguments leave free, the type expected of the result may settle."""
        solution, unchecked = self._solution(), dict.fromkeys(self.unchecked)
        if len(solution) < len(self.unknowns) and (expected := self.ctx.api.type_context[-1]):
            self.equations = [(Unit.base(key), unit) for key, unit in solution.items()]
            self._match(self.signature.ret_type, expected, is_result=True)
            solution = equations.solve(self.equations, self.unknowns)
        return {**unchecked, **solution}

    def _match_arguments(self, callbacks: set[RefExpr]) -> list[tuple[int, Expression]]:
        """Matches all but the functions. Gives the lambdas, whose types depend on the others."""
        call = self.ctx.context
        given = zip(call.args, call.arg_kinds, strict=True) if isinstance(call, CallExpr) else ()
        kinds = dict(given)
        spread = internals.argument_spreader(self.ctx.api)
        lambdas: list[tuple[int, Expression]] = []
        for index, group in enumerate(self.ctx.args[: len(self.signature.arg_types)]):
            if not self._has_variable(self.signature.arg_types[index]):
                continue
            for argument in group:
                if isinstance(argument, LambdaExpr):
                    lambdas.append((index, argument))
                elif argument not in callbacks:
                    self._match_argument(index, argument, kinds.get(argument, ARG_POS), spread)
        return lambdas

    def _has_variable(self, formal: Type) -> bool:
        variables = (part.id for part in walk(formal) if isinstance(part, TypeVarType))
        return not self.variables.isdisjoint(variables)

    def _match_argument(
        self, index: int, argument: Expression, kind: ArgKind, spread: internals.Spreader
    ) -> None:
        signature, known = self.signature, len(self.equations)
        formal, guessed = signature.arg_types[index], set(self.ordinary)
        actuals = self._types_of(argument, kind)
        for actual in actuals:
            passed = spread(actual, kind, signature.arg_names[index], signature.arg_kinds[index])
            self._match(formal, passed)
        if len({only_unit(self.codec, actual) for actual in actuals} - {None}) > 1:
            # In `map(abs, [x, t])`, the first item does not speak for the rest.
            unknown = self.codec.quantity(None, any_type())
            self.ordinary.update(dict.fromkeys(self.ordinary.keys() - guessed, unknown))
        if self._may_be_converted(argument):
            self.scaled.update(self.equations[known:])
        if not any(isinstance(part, CallableType) for part in walk(formal)):
            self._refuse_points_in_products(formal, self.equations[known:])

    def _may_be_converted(self, argument: Expression) -> bool:
        if not self.scope.outlook.may_rescale:
            return False
        return may_convert(tracing.derive(self.scope, argument).pending)

    def _types_of(self, argument: Expression, kind: ArgKind) -> list[Type]:
        """A list counts item by item, because mypy calls `[x, t]` a list of objects."""
        items = argument.items if isinstance(argument, ListExpr) and not kind.is_star() else []
        if not items or syntax.has_star(items):
            return [self._own_type(argument)]
        inner = (typ for item in items for typ in self._types_of(item, ARG_POS))
        return [self.codec.instance("builtins.list", typ) for typ in inner]

    def _own_type(self, argument: Expression) -> Type:
        """A literal that fits any unit counts as plain: it loses the vote to a quantity."""
        typ = internals.probe(self.ctx.api, argument)
        measures = self.codec.measures(typ)
        if len(measures) != 1 or measures[0].is_quantity:
            return typ
        operand = tracing.operand(self.scope, argument, measures[0])
        if operand.known == LOST:
            return self.codec.quantity(None, typ)
        is_plain = values.is_any(typ) and operand.unit == ONE
        return self.codec.instance("builtins.float") if is_plain else typ

    def _match_callback(
        self, formal: Type, function: RefExpr, settled: dict[TypeVarId, Type]
    ) -> bool:
        """Call a generic function on the types that it will be given. True if that settles it."""
        api, call = self.ctx.api, self.ctx.context
        wanted = self._callback_type(formal)
        if not wanted or not (_has_unit_variables(function) or mentions_quantity(wanted)):
            self._match(formal, internals.probe(api, function))
            return False
        given = [values.stand_in(typ, function) for typ in wanted.arg_types]
        trial = CallExpr(function, given, [ARG_POS] * len(given), [None] * len(given))
        with internals.silenced(api) as failed:
            result = self.scope.check_call(trial, call)
            if failed():
                return False
        declared = callables(formal)[0].ret_type
        before = dict(self.ordinary)
        self._match(declared, result)
        settled.update({key: typ for key, typ in self.ordinary.items() if key not in before})
        expected = internals.expand_type(declared, self.ordinary)
        return internals.is_subtype(result, self.codec.normalise(expected, self._solution()))

    def _callback_type(self, formal: Type) -> CallableType | None:
        """The callable that a parameter asks for, as far as the other arguments settle it."""
        callback = next(iter(callables(formal)), None)
        if callback is None or callback.param_spec() or callback.is_var_arg:
            return None
        solution = {**dict.fromkeys(self.unknowns), **self._solution()}
        others = self.variables.difference(self.unknowns.values())
        rest = {key: self.ordinary.get(key, any_type()) for key in others}
        known = self.codec.normalise(callback.copy_modified(ret_type=self.codec.object), solution)
        return _as_callable(internals.expand_type(known, rest))

    def _match(self, formal: Type, actual: Type, *, is_result: bool = False) -> None:
        for template in members(rewrite(formal, self._placeholder)):
            for item in members(actual):
                for variable, target in internals.bounds(template, item, is_result=is_result):
                    if variable in self.placeholders:
                        self._equate(self.placeholders[variable], target)
                    elif variable in self.variables:
                        self.ordinary.setdefault(variable, target)

    def _placeholder(self, part: ProperType) -> Type | None:
        """A new type variable for a quantity or a unit that has an unknown in it."""
        if isinstance(part, Instance) and part.type.fullname == fullnames.QUANTITY:
            pattern, is_whole = self.codec.decode(part.args[0]), True
        elif isinstance(part, TypeVarType) or is_unit_expression(part):
            pattern, is_whole = self.codec.decode(part), False
        else:
            return None
        if not pattern or not self._unknowns_in(pattern):
            return None
        identity = TypeVarId.new(meta_level=1)
        self.placeholders[identity] = _Placeholder(pattern, is_whole)
        default = AnyType(TypeOfAny.from_omitted_generics)
        return TypeVarType("_", "_", identity, [], self.codec.object, default)

    def _unknowns_in(self, pattern: Unit) -> list[str]:
        return [key for key, _ in pattern.variables if key in self.unknowns]

    def _equate(self, placeholder: _Placeholder, target: Type) -> None:
        for item in members(target):
            if has_unsolved_variable(item):
                continue
            if not placeholder.is_quantity:
                unit = self.codec.decode(item)
            elif measure := self.codec.measure(item):
                unit = measure.unit
            else:
                continue  # no number, which mypy will report
            if unit:
                self.equations.append((placeholder.pattern, unit))
            elif placeholder.is_quantity or isinstance(item, AnyType):
                self.unchecked.update(self._unknowns_in(placeholder.pattern))

    def _solution(self) -> dict[str, Unit]:
        """Where arguments disagree the majority wins, so that mypy reports the odd one out."""
        votes = Counter(self.equations)

        def weakness(equation: tuple[Unit, Unit]) -> tuple[int, ...]:
            pattern, unit = equation
            is_always_scaled = self.scaled[equation] >= votes[equation]
            complexity, is_plain = len(pattern.dimension), unit == ONE
            return complexity, is_plain, is_always_scaled, not unit.kind, -votes[equation]

        return equations.solve(sorted(votes, key=weakness), self.unknowns)

    def _refuse_points_in_products(self, formal: Type, matched: list[tuple[Unit, Unit]]) -> None:
        """A temperature in degC may be passed as a U, but not to a function that multiplies U."""
        points = [(pattern, unit) for pattern, unit in matched if unit.origin]
        if not points or self.signature.is_type_obj() or not mentions_quantity(formal):
            return
        products = filter(is_unit_expression, walk(self.signature))
        units = filter(None, map(self.codec.decode, products))
        multiplied = {Unit.base(key) for unit in units for key, _ in unit.variables}
        try:
            for pattern, unit in points:
                require_linear(unit if pattern in multiplied else None, "multiply")
        except Problem as problem:
            report(self.scope, problem, self.ctx.context)
