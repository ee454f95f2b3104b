"""The equations of a call: of one of the program's functions, of a library's, or of measurand's."""

import ast
from collections.abc import Callable, Container, Sequence

from measurand._algebra.unit import ONE
from measurand._rules import libraries
from measurand._rules.crossings import CROSSINGS
from measurand._rules.numbers.constants import Constant
from measurand._rules.operands import RADIANS
from measurand._scan.evidence import annotations, facts, keys
from measurand._scan.evidence.habits import words
from measurand._scan.evidence.subject import Scope
from measurand._scan.inference.balance import Balance
from measurand._scan.inference.branches import merge
from measurand._scan.inference.findings import Call, Kind, Site
from measurand._scan.inference.formulas import Operators
from measurand._scan.inference.library import Library, Passed
from measurand._scan.inference.summaries import Context, Summary
from measurand._scan.inference.terms import PLAIN, Term
from measurand._scan.inference.values import ABSOLUTE, COUNT, OPAQUE, Value
from measurand._scan.program import Class, Function
from measurand._scan.syntax import last_name, text_of

_PASSING_ON = frozenset(f"builtins.{name}" for name in ("list", "tuple", "sorted", "reversed"))
_ZEROS = ("zeros", "zeros_like", "empty", "empty_like")
_ONES = ("ones", "ones_like", "arange", "linspace", "full", "full_like", "eye")
# Libraries that copy NumPy's functions, names and all.
_LIKE_NUMPY = ("jax.numpy.", "cupy.", "dask.array.", "autograd.numpy.", "numpy.ma.", "numpy.emath.")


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
        given += (
            self._passed(item.value, item.arg, spread=item.arg is None) for item in node.keywords
        )
        if callee.symbol == "builtins.map" and len(given) == 2:
            return self._mapped(node, given[0].value, given[1].value)
        return self._apply(node, callee, owner, given)

    def _mapped(self, node: ast.Call, callee: Value, whole: Value) -> Value:
        def applied(item: Value) -> Value:
            return self._apply(node, callee, None, [Passed(item)])

        if whole.items:
            return Value(items=tuple(map(applied, whole.items)))
        return applied(whole) if self._balance.unit(whole) else OPAQUE

    def _apply(
        self, node: ast.Call, callee: Value, owner: Value | None, given: list[Passed]
    ) -> Value:
        symbol = callee.symbol
        if isinstance(symbol, Function):
            is_bound = symbol.is_bound and (
                not (owner and owner.symbol) or "classmethod" in symbol.decorators
            )
            return self.of_function(node, symbol, given, is_bound=is_bound)
        if isinstance(symbol, Class):
            self._construct(node, symbol, given)
            return Value(instance_of=symbol)
        if isinstance(symbol, str):
            return self._of_library(node, symbol, given)
        return self._of_method(node, owner, given) if owner else OPAQUE

    def _passed(self, node: ast.expr, name: str | None, *, spread: bool = False) -> Passed:
        flag = str(node.value) if isinstance(node, ast.Constant) else None
        if name == "dtype":
            flag = last_name(node).rstrip("_") or flag
        value = self._evaluate(node)
        return Passed(
            value,
            name,
            spread or isinstance(node, ast.Starred),
            flag,
            2 * any(item.items for item in value.items) if value.items else 0,
            node=None if value.items else node,
        )

    def _of_library(self, node: ast.Call, fullname: str, given: list[Passed]) -> Value:
        module, _, name = fullname.rpartition(".")
        if module == "measurand" and name in CROSSINGS:
            return self._crossing(node, name, given)
        if fullname in _PASSING_ON and given:
            return given[0].value
        if fullname == "os.getenv" or (module == "os.environ" and name == "get"):
            return self.of_key(node, (text_of(node.args[0]) if node.args else None) or "")
        if fullname == "builtins.len":
            return Value(PLAIN, known=COUNT)
        if fullname.startswith(_LIKE_NUMPY):
            module = "numpy"
        if module == "numpy" and name in _ZEROS:
            return Value(number=Constant(0))
        if (
            module == "numpy"
            and name in _ONES
            and not any(
                self._balance.term(one.value)
                for one in given[name.endswith("_like") :]
                if name != "ones"
            )
        ):
            return Value(self._balance.system.unknown(()))
        entry = libraries.function(f"{module}.{name}")
        if entry is None and name in words("libraries", "borrowed"):
            entry = libraries.function(f"numpy.{name}")
        return (
            self._library.call(node, entry, given)
            if entry and not entry.rule.takes_self
            else OPAQUE
        )

    def of_key(self, node: ast.expr, key: str) -> Value:
        statement = keys.of_key(key, node.lineno, self._scope)
        return self._balance.stated(statement) if statement else OPAQUE

    def _of_method(self, node: ast.Call, owner: Value, given: list[Passed]) -> Value:
        """Of an array or a series, if the value is known to have a unit."""
        name = last_name(node.func)
        if name == "get" and node.args and (key := text_of(node.args[0])):
            return self.of_key(node, key)
        if given and name in words("libraries", "borrowed") and not self._balance.unit(owner):
            return self._of_library(node, f"numpy.{name}", given)
        if hasattr(str, name):
            return OPAQUE  # `seconds.split(".")`
        if name == "total_seconds":
            return self._of_library(node, f"datetime.timedelta.{name}", [])
        entries = (
            libraries.members(None, name, "rules")
            if self._balance.as_written(self._balance.term(owner))
            else ()
        )
        return self._library.call(node, entries[0], [Passed(owner), *given]) if entries else OPAQUE

    def _crossing(self, node: ast.Call, name: str, given: list[Passed]) -> Value:
        passed = dict(
            zip(CROSSINGS[name].parameters, (one for one in given if not one.name), strict=False)
        )
        passed.update((one.name, one) for one in given if one.name)
        units = {
            key: Value(
                self._balance.told(node, claim, facts.NAMES, f'"{name}"'),
                known=RADIANS if claim.is_radians else ABSOLUTE,
            )
            for key, one in passed.items()
            if key != "value"
            and one.flag
            and (claim := annotations.exactly(one.flag, self._context.catalogue))
        }
        source = units.get("source") or units.get("unit")
        if name in ("convert", "magnitude", "format_quantity") and source and "value" in passed:
            value = passed["value"].value
            if self._balance.unit(value) != ONE:
                message = f'"{name}" was given {{0}} where its call names {{1}}'
                self._balance.equate(Site(node, Kind.NEEDED, message, name), value, source)
        gives = {"convert": "target", "quantity": "unit", "parse_quantity": "unit"}.get(name, "")
        return units.get(gives, OPAQUE)

    def _construct(self, node: ast.Call, owner: Class, given: list[Passed]) -> None:
        if method := self._context.program.method(owner, "__init__"):
            self.of_function(node, method, given, is_bound=True)
            return
        for name, value in _paired(self._context.program.fields(owner), given):
            self._pass(node, owner.node.name, name, value, self._context.field(owner, name))

    def of_function(
        self, node: ast.AST, function: Function, given: Sequence[Passed], *, is_bound: bool
    ) -> Value:
        summary = self._context.summary(function)
        renamed: dict[int, Term] = {}
        positional = [
            parameter.arg for parameter in function.parameters[is_bound : function.positional]
        ]
        name = function.name if function.node.name == "__init__" else function.node.name
        findings, known = self._balance.findings, {}
        conflicts = len(findings.conflicts)
        for parameter, passed in _paired(positional, given):
            value = passed.value
            if value.instance_of or self._balance.unit(value):
                known[parameter] = self._balance.settled(value)
            is_told = value.term or value.number or value.items or value.choices
            if is_told and (wanted := summary.parameters.get(parameter)):
                self._pass(node, name, parameter, passed, self._instance(wanted, summary, renamed))
        is_refused = any(
            one.numbers is None and one.left.term != PLAIN for one in findings.conflicts[conflicts:]
        )
        has_flag = any(one.flag and one.value.is_inert for one in given)
        place = (self._balance.module.path, getattr(node, "lineno", 1))
        if known or self._context.keeps_nodes:
            is_typical = not is_refused and not has_flag
            findings.calls.append(
                Call(
                    function,
                    known,
                    place,
                    is_typical,
                    self._open(function, positional, given, known),
                )
            )
        return OPAQUE if is_refused else self._instance(summary.result, summary, renamed)

    def _open(
        self,
        function: Function,
        positional: Sequence[str],
        given: Sequence[Passed],
        known: Container[str],
    ) -> frozenset[str]:
        if any(one.spread for one in given):
            return frozenset(one.arg for one in function.parameters if one.arg not in known)
        pairs = _paired(positional, given)
        values = ((name, one.value) for name, one in pairs if name not in known)
        return frozenset(name for name, one in values if not (one.is_literal or one.is_inert))

    def _instance(self, value: Value, summary: Summary, renamed: dict[int, Term]) -> Value:
        """A part of the summary, with new unknowns for this call."""
        if value.items:
            return Value(
                items=tuple([self._instance(one, summary, renamed) for one in value.items])
            )
        if not value.term or not value.term.unknowns:
            return value
        term = value.term._replace(unknowns=())
        for unknown, exponent in value.term.unknowns:
            if unknown not in renamed:
                renamed[unknown] = self._balance.system.unknown(summary.literals.get(unknown))
            term = term.times(renamed[unknown], exponent)
        return Value(term, *value[1:])

    def _pass(self, node: ast.AST, callee: str, name: str, passed: Passed, wanted: Value) -> None:
        balance, value = self._balance, passed.value
        if balance.unit(wanted) == ONE:
            balance.pin(balance.term(value))
        balance.use_as(value, wanted)
        message = f'Argument "{name}" to "{callee}" is {{0}}, but should be {{1}}'
        given = merge(balance, value.items) if value.items else value
        balance.equate(Site(node, Kind.ARGUMENT, message, callee, passed.node), given, wanted)


def _paired(positional: Sequence[str], given: Sequence[Passed]) -> list[tuple[str, Passed]]:
    pairs = []
    for name, passed in zip(positional, given, strict=False):
        if passed.name or passed.spread:
            break
        pairs.append((name, passed))
    return pairs + [(passed.name, passed) for passed in given if passed.name]
