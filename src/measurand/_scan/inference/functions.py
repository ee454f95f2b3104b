"""One function, from what it states to its summary: `as_stated`, `walk`, and then `conclude`."""

import ast

from measurand._scan.definitions import Class, Function
from measurand._scan.evidence.docstrings import DOCSTRING
from measurand._scan.evidence.reader import Signature
from measurand._scan.evidence.statement import Statement, Trust
from measurand._scan.inference.bodies import Body
from measurand._scan.inference.branches import merge
from measurand._scan.inference.ledger import Ledger
from measurand._scan.inference.revisits import Learned
from measurand._scan.inference.summaries import Summary
from measurand._scan.inference.terms import Term
from measurand._scan.inference.values import OPAQUE, Value
from measurand._scan.program import Program
from measurand._scan.syntax import is_none, unquoted


def as_stated(stated: Signature, ledger: Ledger) -> Summary:
    """The summary of a function whose body has not been walked."""
    # A function that says "[-]" of everything may be one that takes any unit.
    claims = (statement.claim for statement in stated.statements)
    is_generic = all(claim.is_plain for claim in claims if claim.trust > Trust.GUESS)

    def is_believed(statement: Statement) -> bool:
        may_be_any_unit = is_generic and statement.source is DOCSTRING
        return not may_be_any_unit and not statement.claim.is_doubtful

    results = tuple(
        ledger.value(statement) if statement and is_believed(statement) else OPAQUE
        for statement in stated.results
    )
    parameters = {
        name: ledger.value(statement)
        for name, statement in stated.parameters.items()
        if is_believed(statement)
    }
    return Summary(stated, parameters, results[0] if len(results) == 1 else Value(items=results))


def walk(function: Function, summary: Summary, body: Body, learned: Learned) -> None:
    """Walks the body, starting from what is stated and what has been learned."""
    stated = summary.stated
    body.expressions.learned = learned.attributes
    _use_defaults(function, summary, body)
    _bind_parameters(function, summary, body, learned)
    results = zip(stated.results, summary.result.items or (summary.result,), strict=False)
    body.results = [statement if result.term else None for statement, result in results]
    body.documented = {name: stated.parameters[name] for name in summary.parameters}
    body.optional = {name for name, default in function.defaults.items() if is_none(default)}
    body.walk(function.node.body)


def _use_defaults(function: Function, summary: Summary, body: Body) -> None:
    """In `def f(span_m=LIMIT)`, the constant is used as metres."""
    for name, default in function.defaults.items():
        if isinstance(default, (ast.Name, ast.Attribute)) and name in summary.parameters:
            body.balance.use_as(body.expressions.evaluate(default), summary.parameters[name])


def _bind_parameters(function: Function, summary: Summary, body: Body, learned: Learned) -> None:
    balance = body.balance
    for parameter in function.parameters:
        name = parameter.arg
        owner = _class_of(function, parameter, body.context.program)
        value = summary.parameters.get(name)
        if value is None:
            value = Value(instance_of=owner) if owner else Value(balance.system.unknown())
        value = learned.parameters.get(name, value)
        body.names[name] = body.parameters[name] = value
        body.expressions.note(parameter, value)
        if overruled := summary.stated.overruled.get(name):
            balance.suppose(parameter, f'"{name}"', value, overruled)
    for rest in filter(None, (function.node.args.vararg, function.node.args.kwarg)):
        body.names[rest.arg] = OPAQUE


def _class_of(function: Function, parameter: ast.arg, program: Program) -> Class | None:
    """The class of `self`, or the one that a parameter is annotated with."""
    if function.is_bound and parameter is function.parameters[0]:
        return function.owner
    if parameter.annotation is None:
        return None
    written = unquoted(parameter.annotation)
    if isinstance(written, ast.BinOp):  # `Wing | None`
        written = written.left
    symbol = program.resolve(function.module, written)
    return symbol if isinstance(symbol, Class) else None


def conclude(function: Function, summary: Summary, body: Body) -> None:
    """Adds to the summary what the walk has shown."""
    balance = body.balance
    for name in body.parameters:
        _conclude_parameter(function, name, summary, body)
    summary.parameters = {
        name: balance.settled(value) for name, value in summary.parameters.items()
    }
    returned = merge(balance, [balance.settled(value) for value in body.returned])
    summary.result = _completed(summary.result, balance.settled(returned))
    if function.is_bound:
        summary.attributes = _attributes_of(function.parameters[0].arg, body)
    summary.literals, summary.pinned = balance.system.literals, frozenset(balance.pinned)
    summary.objects = frozenset(body.expressions.holders & body.parameters.keys())


def _conclude_parameter(function: Function, name: str, summary: Summary, body: Body) -> None:
    """Adds a parameter of no stated unit, unless a flag may choose its unit."""
    balance, value = body.balance, body.parameters[name]
    term = balance.term(value)
    if name in summary.parameters or term is None or summary.stated.has_unit_flag:
        return
    in_branches = body.in_branches.get(name, [])
    if len({needed.unit for needed in (term, *in_branches) if not needed.unknowns}) > 1:
        return
    needed = in_branches[-1] if in_branches else None
    statement = summary.stated.parameters.get(name)  # a "[-]" that was not believed at first
    if statement and not statement.claim.is_doubtful and _is_used_as_plain(term, body):
        needed = balance.ledger.term(statement)
    if needed and term.unknowns:
        balance.system.solve(term, needed, balance.place_of(function.node))
    summary.parameters[name] = value


def _is_used_as_plain(term: Term, body: Body) -> bool:
    return term.is_plain or any(unknown in body.balance.pinned for unknown, _ in term.unknowns)


def _attributes_of(instance: str, body: Body) -> dict[str, Value]:
    """What a method leaves in the attributes of `self`, as far as that is known."""
    prefix = f"{instance}."
    left = (
        (name.removeprefix(prefix), body.balance.settled(value).portable)
        for name, value in body.names.items()
        if name.startswith(prefix)
    )
    return {name: value for name, value in left if value != OPAQUE}


def _completed(stated: Value, inferred: Value) -> Value:
    """The result as it is stated, with what is inferred where nothing is."""
    if stated.items and len(stated.items) == len(inferred.items):
        return Value(items=tuple(map(_completed, stated.items, inferred.items)))
    if stated.items:
        return stated if inferred.term is None and not inferred.items else OPAQUE
    if stated.term and not inferred.items:
        return stated
    # A literal result has whatever unit its author had in mind.
    return OPAQUE if inferred.choices or inferred.number or inferred.is_inert else inferred
