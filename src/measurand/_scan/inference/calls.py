"""The equations of a call: of one of the program's functions, of a library's, or of measurand's."""

import ast
from collections.abc import Callable, Sequence

from measurand._algebra.unit import ONE
from measurand._rules import libraries
from measurand._rules.crossings import CROSSINGS
from measurand._rules.numbers.constants import Constant
from measurand._rules.operands import RADIANS
from measurand._scan.definitions import Class, Function
from measurand._scan.evidence import annotations, facts, keys
from measurand._scan.evidence.habits import words
from measurand._scan.evidence.subject import Scope
from measurand._scan.inference.balance import Balance
from measurand._scan.inference.branches import merge
from measurand._scan.inference.findings import Call, Conflict, Kind, Site
from measurand._scan.inference.formulas import Operators
from measurand._scan.inference.library import Library, Passed
from measurand._scan.inference.summaries import Context, Summary
from measurand._scan.inference.terms import PLAIN, Term
from measurand._scan.inference.values import ABSOLUTE, COUNT, OPAQUE, Value
from measurand._scan.syntax import last_name, text_of

# These give the items that they are given.
_PASSING_ON = ("list", "tuple", "sorted", "reversed")
_ZEROS = ("zeros", "zeros_like", "empty", "empty_like")
# These give numbers of no known value, unless they are given a quantity.
_FILLED = ("ones", "ones_like", "arange", "linspace", "full", "full_like", "eye")
# Libraries that copy NumPy's functions, names and all.
_LIKE_NUMPY = ("jax.numpy.", "cupy.", "dask.array.", "autograd.numpy.", "numpy.ma.", "numpy.emath.")
# measurand's own functions that take a quantity, and the parameter that names the unit of a result.
_TAKE_A_QUANTITY = ("convert", "magnitude", "format_quantity")
_UNIT_OF_RESULT = {"convert": "target", "quantity": "unit", "parse_quantity": "unit"}


class Calls:
    def __init__(
        self,
        context: Context,
        scope: Scope,
        balance: Balance,
        operators: Operators,
        evaluate: Callable[[ast.expr], Value],
        attribute_of: Callable[[ast.Attribute, Value], Value],
    ) -> None:
        self._context = context
        self._scope = scope
        self._balance = balance
        self._library = Library(balance, operators)
        self._evaluate = evaluate
        self._attribute_of = attribute_of

    def evaluate(self, node: ast.Call) -> Value:
        owner = None
        if isinstance(node.func, ast.Attribute):
            owner = self._evaluate(node.func.value)
            callee = self._attribute_of(node.func, owner)
        else:
            callee = self._evaluate(node.func)
        given = [self._passed(value, None) for value in node.args]
        for keyword in node.keywords:
            given.append(self._passed(keyword.value, keyword.arg, spread=keyword.arg is None))
        if callee.symbol == "builtins.map" and len(given) == 2:
            return self._mapped(node, given[0].value, given[1].value)
        return self._apply(node, callee, owner, given)

    def _mapped(self, node: ast.Call, callee: Value, whole: Value) -> Value:
        """The value of `map(callee, whole)`."""

        def applied(item: Value) -> Value:
            return self._apply(node, callee, None, [Passed(item)])

        if whole.items:
            return Value(items=tuple(map(applied, whole.items)))
        return applied(whole) if self._balance.unit(whole) else OPAQUE

    def _apply(
        self, node: ast.Call, callee: Value, owner: Value | None, given: list[Passed]
    ) -> Value:
        """`owner` is the value before the dot, if the callee is an attribute."""
        match callee.symbol:
            case str() as fullname:
                return self._of_library(node, fullname, given)
            case Function() as function:
                return self.of_function(node, function, given, is_bound=_binds(function, owner))
            case Class() as made:
                self._construct(node, made, given)
                return Value(instance_of=made)
        return self._of_method(node, owner, given) if owner else OPAQUE

    def _passed(self, node: ast.expr, name: str | None, *, spread: bool = False) -> Passed:
        flag = str(node.value) if isinstance(node, ast.Constant) else None
        if name == "dtype":
            flag = last_name(node).rstrip("_") or flag
        value = self._evaluate(node)
        spread = spread or isinstance(node, ast.Starred)
        if not value.items:
            return Passed(value, name, spread, flag, node=node)
        is_nested = any(item.items for item in value.items)
        return Passed(value, name, spread, flag, depth=2 if is_nested else 0)

    def _of_library(self, node: ast.Call, fullname: str, given: list[Passed]) -> Value:
        module, _, name = fullname.rpartition(".")
        if fullname.startswith(_LIKE_NUMPY):
            module = "numpy"
        match module, name:
            case "measurand", _ if name in CROSSINGS:
                return self._crossing(node, name, given)
            case "builtins", _ if name in _PASSING_ON and given:
                return given[0].value
            case "builtins", "len":
                return Value(PLAIN, known=COUNT)
            case ("os", "getenv") | ("os.environ", "get"):
                return self.of_key(node, _first_text(node))
            case "numpy", _ if array := self._new_array(name, given):
                return array
        return self._by_rule(node, module, name, given)

    def _new_array(self, name: str, given: list[Passed]) -> Value | None:
        """What NumPy's function of this name gives, if it makes an array of mere numbers."""
        if name in _ZEROS:
            return Value(number=Constant(0))
        if name not in _FILLED:
            return None
        filling = given[1:] if name.endswith("_like") else given
        if name != "ones" and any(self._balance.term(passed.value) for passed in filling):
            return None
        return Value(self._balance.system.unknown(()))

    def _by_rule(self, node: ast.Call, module: str, name: str, given: list[Passed]) -> Value:
        entry = libraries.function(f"{module}.{name}")
        if entry is None and name in words("libraries", "borrowed"):
            entry = libraries.function(f"numpy.{name}")
        if entry is None or entry.rule.takes_self:
            return OPAQUE
        return self._library.call(node, entry, given)

    def of_key(self, node: ast.expr, key: str) -> Value:
        """The item that is read by this key, as far as the key states its unit."""
        statement = keys.of_key(key, node.lineno, self._scope)
        return self._balance.ledger.value(statement) if statement else OPAQUE

    def _of_method(self, node: ast.Call, owner: Value, given: list[Passed]) -> Value:
        """A method of an object of unknown class. One that has a unit is taken for an array."""
        name = last_name(node.func)
        if name == "get" and (key := _first_text(node)):
            return self.of_key(node, key)
        if given and name in words("libraries", "borrowed") and not self._balance.unit(owner):
            return self._of_library(node, f"numpy.{name}", given)
        if hasattr(str, name):
            return OPAQUE  # `seconds.split(".")`
        if name == "total_seconds":
            return self._of_library(node, f"datetime.timedelta.{name}", [])
        if not self._balance.as_written(self._balance.term(owner)):
            return OPAQUE
        entries = libraries.members(None, name, "rules")
        return self._library.call(node, entries[0], [Passed(owner), *given]) if entries else OPAQUE

    def _crossing(self, node: ast.Call, name: str, given: list[Passed]) -> Value:
        """A call of one of measurand's functions that name a unit, such as `convert`."""
        positional = (passed for passed in given if not passed.name)
        arguments = dict(zip(CROSSINGS[name].parameters, positional, strict=False))
        arguments.update((passed.name, passed) for passed in given if passed.name)
        units = self._units_named(node, name, arguments)
        source = units.get("source") or units.get("unit")
        quantity = arguments.get("value") if name in _TAKE_A_QUANTITY else None
        if quantity and source and self._balance.unit(quantity.value) != ONE:
            message = f'"{name}" was given {{0}} where its call names {{1}}'
            self._balance.equate(Site(node, Kind.NEEDED, message, name), quantity.value, source)
        return units.get(_UNIT_OF_RESULT.get(name, ""), OPAQUE)

    def _units_named(
        self, node: ast.Call, callee: str, arguments: dict[str, Passed]
    ) -> dict[str, Value]:
        """A value for each parameter that is given the text of a unit."""
        units = {}
        for parameter, passed in arguments.items():
            text = passed.flag if parameter != "value" else None
            if text and (claim := annotations.exactly(text, self._context.catalogue)):
                term = self._balance.told(node, claim, facts.NAMES, f'"{callee}"')
                units[parameter] = Value(term, known=RADIANS if claim.is_radians else ABSOLUTE)
        return units

    def _construct(self, node: ast.Call, owner: Class, given: list[Passed]) -> None:
        if method := self._context.program.method(owner, "__init__"):
            self.of_function(node, method, given, is_bound=True)
            return
        for name, value in _paired(self._context.program.fields(owner), given):
            self._pass(node, owner.node.name, name, value, self._context.field(owner, name))

    def of_function(
        self, node: ast.AST, function: Function, given: Sequence[Passed], *, is_bound: bool
    ) -> Value:
        """A call of one of the program's functions. With `is_bound`, `self` is not in `given`."""
        balance, summary = self._balance, self._context.summary(function)
        pairs = _paired(_positional_names(function, is_bound=is_bound), given)
        callee = function.name if function.node.name == "__init__" else function.node.name
        renamed: dict[int, Term] = {}
        known: dict[str, Value] = {}
        before = len(balance.findings.conflicts)
        for name, passed in pairs:
            if passed.value.instance_of or balance.unit(passed.value):
                known[name] = balance.settled(passed.value)
            if _may_tell(passed.value) and (wanted := summary.parameters.get(name)):
                if name in function.filled:  # a conversion of it would be a copy
                    passed = passed._replace(node=None)
                self._pass(node, callee, name, passed, self._instance(wanted, summary, renamed))
        is_refused = any(map(_refuses_the_call, balance.findings.conflicts[before:]))
        if known or self._context.keeps_nodes:
            is_typical = not is_refused and not any(map(_is_flag, given))
            unknown = _given_variables(function, given, pairs).difference(known)
            call = Call(function, known, balance.place_of(node), is_typical, unknown)
            balance.findings.calls.append(call)
        return OPAQUE if is_refused else self._instance(summary.result, summary, renamed)

    def _instance(self, value: Value, summary: Summary, renamed: dict[int, Term]) -> Value:
        """A part of the summary, with new unknowns for this call."""
        if value.items:
            items = [self._instance(item, summary, renamed) for item in value.items]
            return Value(items=tuple(items))
        if not value.term or not value.term.unknowns:
            return value
        term = value.term._replace(unknowns=())
        for unknown, exponent in value.term.unknowns:
            if unknown not in renamed:
                renamed[unknown] = self._balance.system.unknown(summary.literals.get(unknown))
            term = term.times(renamed[unknown], exponent)
        return value.with_term(term)

    def _pass(self, node: ast.AST, callee: str, name: str, passed: Passed, wanted: Value) -> None:
        balance, value = self._balance, passed.value
        if balance.unit(wanted) == ONE:
            balance.pin(balance.term(value))
        balance.use_as(value, wanted)
        message = f'Argument "{name}" to "{callee}" is {{0}}, but should be {{1}}'
        given = merge(balance, value.items) if value.items else value
        balance.equate(Site(node, Kind.ARGUMENT, message, callee, passed.node), given, wanted)


def _paired(positional: Sequence[str], given: Sequence[Passed]) -> list[tuple[str, Passed]]:
    """Each argument with the name of its parameter, as far as that can be told."""
    pairs = []
    for name, passed in zip(positional, given, strict=False):
        if passed.name or passed.spread:
            break
        pairs.append((name, passed))
    return pairs + [(passed.name, passed) for passed in given if passed.name]


def _positional_names(function: Function, *, is_bound: bool) -> list[str]:
    first = 1 if is_bound else 0
    return [parameter.arg for parameter in function.parameters[first : function.positional]]


def _binds(function: Function, owner: Value | None) -> bool:
    """Whether a call leaves out the first parameter. `Wing.lift(wing)` does not."""
    is_through_class = owner is not None and bool(owner.symbol)
    return function.is_bound and (not is_through_class or "classmethod" in function.decorators)


def _first_text(call: ast.Call) -> str:
    """The first argument, if it is a string literal."""
    return (text_of(call.args[0]) or "") if call.args else ""


def _may_tell(value: Value) -> bool:
    """Whether an argument has anything in it for an equation."""
    return bool(value.term or value.number or value.items or value.choices)


def _is_flag(passed: Passed) -> bool:
    """Whether it is a constant that is no number, such as `True` or "si"."""
    return bool(passed.flag) and passed.value.is_inert


def _refuses_the_call(conflict: Conflict) -> bool:
    """Whether a conflict on an argument is more than literals or a bare number may explain."""
    return conflict.numbers is None and conflict.left.term != PLAIN


def _given_variables(
    function: Function, given: Sequence[Passed], pairs: Sequence[tuple[str, Passed]]
) -> frozenset[str]:
    """The parameters that may get something other than a literal, text or None."""
    if any(passed.spread for passed in given):
        return frozenset(parameter.arg for parameter in function.parameters)
    return frozenset(
        name for name, passed in pairs if not (passed.value.is_literal or passed.value.is_inert)
    )
