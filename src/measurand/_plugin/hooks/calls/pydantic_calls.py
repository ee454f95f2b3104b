"""Calls that fill one of pydantic's models, and that mypy lets take anything.

pydantic turns text, plain numbers and dictionaries into what a field declares, so its plugin types
a constructor's parameters as Any. It converts no unit, though. So each quantity in an argument is
compared with the part of the field that it will fill, and everything else is left alone.
"""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from mypy.nodes import (
    ARG_POS,
    ARG_STAR2,
    CallExpr,
    ClassDef,
    ConditionalExpr,
    DictExpr,
    Expression,
    ListExpr,
    MemberExpr,
    MypyFile,
    RefExpr,
    SetExpr,
    StarExpr,
    StrExpr,
    SuperExpr,
    TupleExpr,
    Var,
)
from mypy.types import (
    CallableType,
    FunctionLike,
    Instance,
    ProperType,
    TupleType,
    Type,
    TypedDictType,
    TypeType,
    TypeVarType,
    get_proper_type,
)

from measurand._algebra.unit import Unit
from measurand._plugin import internals
from measurand._plugin.hooks.places import expectations
from measurand._plugin.model.codec import Codec, any_type
from measurand._plugin.model.notes import advice
from measurand._plugin.model.numbers.stated import Place
from measurand._plugin.model.scope import Scope
from measurand._plugin.model.source import syntax
from measurand._plugin.model.types import marks, pydantic_fields, values
from measurand._plugin.model.types.containers import numbers_in, type_arguments
from measurand._plugin.model.types.predicates import is_unit_variable, mentions_quantity
from measurand._plugin.model.types.traversal import members, walk
from measurand._plugin.reporting import report
from measurand._rules import notes
from measurand._rules.operands import Operand

# The methods that take a mapping of fields, and the parameter for it.
_FROM_MAPPINGS = {"model_validate": "obj", "model_copy": "update"}
_MAX_DEPTH = 8  # a recursive type has no end

Clash = tuple[Unit, Unit]  # the unit given, and the unit wanted


class _Part(NamedTuple):
    """An expression within an argument."""

    value: Expression
    declared: Type
    key: str | None = None  # if that is written out


def prepare(scope: Scope, call: CallExpr, callee: ProperType, receiver: Type | None) -> ProperType:
    """Watch the arguments if the call fills a model. Gives the callee for mypy to check."""
    written = call.callee
    if type(written) is MemberExpr and written.name in _FROM_MAPPINGS:
        _watch_mapping(scope, call, _FROM_MAPPINGS[written.name], receiver)
        return callee
    model = _constructed(written, callee)
    if model is None or not pydantic_fields.is_model(model):
        return callee
    return _watch_constructor(scope, call, callee, model)


def _watch_constructor(
    scope: Scope, call: CallExpr, callee: ProperType, model: Instance
) -> ProperType:
    """An argument that solves a generic model's variables is left to mypy, with its real type."""
    for value, name in _untyped_arguments(call, model):
        declared = pydantic_fields.of(model, name) if name else model
        if declared is None:
            continue
        if type(callee) is CallableType and name and _solves(scope, callee, name, value, declared):
            callee = _with_parameter(callee, name, declared)
        else:
            _watch(scope, value, _opened(scope, callee, declared), name or model.type.name)
    return callee


def _constructed(written: Expression, callee: ProperType) -> Instance | None:
    if type(written) is SuperExpr and written.name == "__init__" and written.info:
        return _instance(internals.fill_typevars_with_any(written.info))
    is_class = isinstance(callee, FunctionLike) and callee.is_type_obj()
    return _instance(callee) if is_class or isinstance(callee, TypeType) else None


def _instance(typ: Type) -> Instance | None:
    """Itself, or what it makes if it is a class."""
    proper = get_proper_type(typ)
    if isinstance(proper, FunctionLike):
        return _instance(proper.items[0].ret_type) if proper.is_type_obj() else None
    if isinstance(proper, TypeType):
        return _instance(proper.item)
    if isinstance(proper, TypeVarType):
        return _instance(proper.upper_bound)
    return proper if isinstance(proper, Instance) else None


def _watch_mapping(scope: Scope, call: CallExpr, parameter: str, receiver: Type | None) -> None:
    model = _instance(receiver) if receiver else None
    if model is None or not pydantic_fields.is_model(model):
        return
    for value, keyword in zip(call.args, call.arg_names, strict=True):
        # What `update` takes is typed, and other expressions may need that type as their context.
        is_plain = parameter == "obj" or isinstance(value, RefExpr) or any(_parts(value, model))
        if keyword in (None, parameter) and is_plain:
            _watch(scope, value, _opened(scope, receiver, model), model.type.name)


def _untyped_arguments(call: CallExpr, model: Instance) -> Iterator[tuple[Expression, str | None]]:
    """Each with its parameter's name, or with None for `**mapping`. mypy checks the others."""
    signature = getattr(model.type.get_method("__init__"), "type", None)
    if not isinstance(signature, CallableType):
        return
    for value, kind, keyword in zip(call.args, call.arg_kinds, call.arg_names, strict=True):
        is_root = kind == ARG_POS and signature.arg_names[1:2] == ["root"]
        name = "root" if is_root else keyword
        parameter = signature.argument_by_name(name) or signature.kw_arg()
        if kind == ARG_STAR2 and not marks.states_unit(signature):
            yield value, None
        elif name and parameter and _is_untyped(parameter.typ):
            yield value, name


def _is_untyped(parameter: Type) -> bool:
    return values.is_any(parameter) and not marks.mark_of(parameter)


def _solves(
    scope: Scope, callee: CallableType, name: str, value: Expression, declared: Type
) -> bool:
    """Whether it tells what a generic model's variables are, and needs no coercion."""
    if name not in callee.arg_names:
        return False
    unknown = {variable.id for variable in callee.variables}
    if not any(type(part) is TypeVarType and part.id in unknown for part in walk(declared)):
        return False
    codec, given = scope.codec, internals.probe(scope.api, value)
    numbers = [measure.is_quantity for measure, _ in numbers_in(codec, given)]
    if not numbers or not all(numbers):
        return False
    wanted = _opened(scope, callee, declared)
    return internals.is_subtype(values.strip(codec, given), values.strip(codec, wanted))


def _opened(scope: Scope, callee: Type | None, declared: Type) -> Type:
    """With Any for each variable of a generic model that mypy has yet to solve."""
    variables = callee.variables if type(callee) is CallableType else ()
    unknown = {variable.id: any_type() for variable in variables}
    return scope.codec.normalise(internals.expand_type(declared, unknown))


def _with_parameter(callee: CallableType, name: str, declared: Type) -> CallableType:
    pairs = zip(callee.arg_names, callee.arg_types, strict=True)
    types = [declared if keyword == name else typ for keyword, typ in pairs]
    return callee.copy_modified(arg_types=types, definition=None)  # which has other types


def _watch(scope: Scope, value: Expression, declared: Type, field: str) -> None:
    """A display is taken apart, since it may mix quantities with what pydantic coerces."""
    if values.is_any(declared):
        return
    internals.depend_on_classes(scope.api, declared)
    parts = list(_parts(value, declared))
    for part, typ, name in parts:
        _watch(scope, part, typ, name if name and name.isidentifier() else field)
    if not parts:
        scope.intercept(value, partial(_checked, scope, value, declared, field))


def _parts(value: Expression, declared: Type) -> Iterator[_Part]:
    if type(value) is ConditionalExpr:
        yield from (_Part(branch, declared) for branch in (value.if_expr, value.else_expr))
    elif isinstance(value, (ListExpr, SetExpr, TupleExpr)):
        yield from _items(value, declared)
    elif type(value) is DictExpr:
        yield from _entries(value, declared)
    elif type(value) is CallExpr and _is_dict_of_keywords(value):
        for name, item in zip(value.arg_names, value.args, strict=True):
            yield _Part(item, pydantic_fields.value(declared, name), name)


def _items(display: ListExpr | SetExpr | TupleExpr, declared: Type) -> Iterator[_Part]:
    is_counted = type(display) is not SetExpr and not syntax.has_star(display.items)
    for position, item in enumerate(display.items):
        if type(item) is StarExpr:
            yield _Part(item.expr, declared)
        else:
            yield _Part(item, pydantic_fields.item(declared, position if is_counted else None))


def _entries(display: DictExpr, declared: Type) -> Iterator[_Part]:
    for key, item in display.items:
        if key is None:  # `**item`
            yield _Part(item, declared)
            continue
        name = key.value if type(key) is StrExpr else None
        yield _Part(item, pydantic_fields.value(declared, name), name)
        if not name:
            yield _Part(key, pydantic_fields.key(declared))


def _is_dict_of_keywords(call: CallExpr) -> bool:
    return syntax.callee_name(call) == "builtins.dict" and all(call.arg_names)


def _checked(scope: Scope, value: Expression, declared: Type, field: str) -> Type:
    """Reports a clash, and gives the value's own type.

    The field's type is no context for it, or `max(1.0, 2.0)` would be an error.
    """
    typ = scope.interceptor.evaluate(value)
    if internals.is_provisional(scope.api):
        return typ
    clash = next(_clashes(scope, typ, declared), None)
    # In its place a factor converts it or is left over, and a float may be known to be in degrees.
    may_differ = mentions_quantity(typ) or marks.mark_of(declared) == marks.RADIANS
    if may_differ and (placed := _placed(scope, value, declared)):
        clash = next(_clashes(scope, placed, declared), None)
    if clash:
        given = advice.operand_in(scope, value, clash[0])
        message = f'"{field}" needs {{1}}, but was given {{0}}'
        report(scope, notes.mismatch(message, given, Operand(clash[1])), value, (value,))
    return typ


def _placed(scope: Scope, value: Expression, declared: Type) -> Type | None:
    """The type that it has in a place of the declared type. None if mypy refuses it there."""
    entry = scope.interceptor.get(value)
    expectations.expect(scope, value, Place(declared))
    with internals.silenced(scope.api) as failed:
        typ = internals.check(scope.api, value)
    scope.interceptor[value] = entry
    return None if failed() else typ


def _clashes(scope: Scope, given: Type, declared: Type, depth: int = 0) -> Iterator[Clash]:
    if depth > _MAX_DEPTH or values.is_any(declared):
        return
    internals.depend_on_classes(scope.api, declared)
    for member in members(given):
        measure = scope.codec.measure(member)
        if measure is None:
            yield from _clashes_of_unit_arguments(scope.codec, member, declared)
            for part, place in _contents(member, declared):
                yield from _clashes(scope, part, place, depth + 1)
        elif measure.is_quantity and measure.unit:
            wanted = _units(scope.codec, declared)
            if not wanted:  # an array fills a list
                yield from _clashes(scope, member, pydantic_fields.item(declared, None), depth + 1)
            elif all(unit and not measure.unit.fits(unit) for unit in wanted):
                yield measure.unit, next(filter(None, wanted))


def _units(codec: Codec, declared: Type) -> list[Unit | None]:
    """The units that a number there may have. None is any unit."""
    measures = map(codec.measure, pydantic_fields.choices(declared))
    return [measure.unit for measure in measures if measure]


def _contents(given: ProperType, declared: Type) -> Iterator[tuple[Type, Type]]:
    """The types within a container, each with the type of its place."""
    if isinstance(given, TupleType):
        for position, part in enumerate(given.items):
            yield part, pydantic_fields.item(declared, position)
    elif isinstance(given, TypedDictType):
        for name, part in given.items.items():
            yield part, pydantic_fields.value(declared, name)
    elif pair := type_arguments(given, "typing.Mapping"):
        yield pair[0], pydantic_fields.key(declared)
        yield pair[1], pydantic_fields.value(declared, None)
    elif items := type_arguments(given, "typing.Iterable"):
        yield items[0], pydantic_fields.item(declared, None)
    elif same := _of_same_class(given, declared):
        yield from zip(*same, strict=False)


def _clashes_of_unit_arguments(codec: Codec, given: ProperType, declared: Type) -> Iterator[Clash]:
    """`Estimate[Literal["ft"]]` for `Estimate[Literal["m"]]`."""
    same = _of_same_class(given, declared)
    if same is None or not isinstance(given, Instance):
        return
    for variable, *pair in zip(given.type.defn.type_vars, *same, strict=False):
        if is_unit_variable(variable):
            unit, wanted = map(codec.decode, pair)
            if unit and wanted and not unit.fits(wanted):
                yield unit, wanted


def _of_same_class(
    given: ProperType, declared: Type
) -> tuple[tuple[Type, ...], tuple[Type, ...]] | None:
    """The type arguments of both, if the place names the class of the value just once."""
    if not isinstance(given, Instance):
        return None
    choices = pydantic_fields.choices(declared)
    same = [typ for typ in choices if isinstance(typ, Instance) and typ.type is given.type]
    return (given.args, same[0].args) if len(same) == 1 else None


def add_dependencies(tree: MypyFile, definition: ClassDef) -> None:
    """A field's type is in no signature, so the daemon would miss that calls depend on it."""
    info = definition.info
    if not info or not info.has_base(pydantic_fields.BASE_MODEL):
        return
    variables = [symbol.node for symbol in info.names.values() if type(symbol.node) is Var]
    parts = (part for variable in variables if variable.type for part in walk(variable.type))
    causes = [f"{info.fullname}.{variable.name}" for variable in variables]
    for name in filter(None, map(_class_with_fields, parts)):
        causes += (name, f"{name}.__init__")
    methods = [f"{info.fullname}.{name}" for name in ("__init__", *_FROM_MAPPINGS)]
    internals.add_dependencies(tree, causes, methods)


def _class_with_fields(typ: Type) -> str | None:
    instance = typ.fallback if type(typ) is TypedDictType else typ
    if type(instance) is not Instance or instance.type.module_name in ("builtins", "typing"):
        return None
    return instance.type.fullname
