"""`Quantity[...]`, and the unit arguments of generic classes and aliases."""

from collections.abc import Callable, Sequence
from typing import TypeGuard

from mypy.errorcodes import ErrorCode
from mypy.nodes import TypeAlias
from mypy.plugin import AnalyzeTypeContext
from mypy.types import (
    AnyType,
    Instance,
    LiteralType,
    NoneType,
    RawExpressionType,
    Type,
    TypeAliasType,
    TypeVarLikeType,
    TypeVarType,
    get_proper_type,
)

from measurand._algebra.kinds import Kind
from measurand._algebra.powers import MAX_EXPONENT
from measurand._notation.characters import quoted
from measurand._plugin import internals
from measurand._plugin.model import fullnames
from measurand._plugin.model.codec import Codec, any_type, exponent_of, is_number
from measurand._plugin.model.source import syntax
from measurand._plugin.model.types import marks, values
from measurand._plugin.model.types.predicates import (
    is_complete,
    is_unit_expression,
    is_unit_variable,
)
from measurand._plugin.model.types.traversal import members, walk
from measurand._plugin.reporting import CODES, read_unit
from measurand._rules.problems import Code

_WRONG_COUNT = 'Quantity takes a unit and, optionally, a value type: Quantity[Literal["m"], int]'
_NO_UNIT = 'A unit is a Literal such as Literal["m/s"], a type variable, or Mul, Div or Pow'
_NO_EXPONENT = f'Pow takes an exponent up to {MAX_EXPONENT}, such as Literal[2] or Literal["1/2"]'


def analyze_quantity(codec: Codec, ctx: AnalyzeTypeContext) -> Type:
    """The type that `Quantity[unit]` or `Quantity[unit, value]` stands for."""
    internals.add_spelling(ctx.api, ctx.type)
    written = ctx.type.args
    if not codec.has_stubs:
        return _fail(ctx, "mypy cannot find measurand's stubs; install measurand again")
    if len(written) not in (1, 2):
        return _without_unit(codec, ctx)
    unit = _analyze_unit(ctx, written[0])
    has_value = len(written) == 2
    value = ctx.api.analyze_type(written[1]) if has_value else codec.instance("builtins.float")
    if not is_complete(unit) or (has_value and not is_complete(value)):  # mypy will come back
        return codec.instance(fullnames.QUANTITY, unit, value)
    return _quantity(codec, ctx, unit, _checked_value(ctx, value) if has_value else value)


def _without_unit(codec: Codec, ctx: AnalyzeTypeContext) -> Type:
    """`Quantity` with no arguments, or with too many."""
    value = codec.instance("builtins.float")
    if not ctx.type.args and internals.is_whole_alias(ctx.api):
        return codec.instance(fullnames.QUANTITY, any_type(), value)
    if ctx.type.args or ctx.api.options.disallow_any_generics:
        _fail(ctx, _WRONG_COUNT)
    return codec.quantity(None, value)


def _quantity(codec: Codec, ctx: AnalyzeTypeContext, unit: Type, value: Type) -> Type:
    result = codec.quantity(codec.decode(_checked(codec, ctx, unit)), value)
    if result is not value:
        result.set_line(ctx.type)
    elif text := syntax.text_of(unit):  # the unit one, which leaves only a mark
        is_angle = Kind.ANGULAR_VELOCITY in dict(codec.catalogue.read(text).marks)
        if is_angle or values.is_any(value):
            return marks.marked(codec, value, marks.RADIANS if is_angle else marks.PLAIN)
    return result


def _checked_value(ctx: AnalyzeTypeContext, value: Type) -> Type:
    items = members(value)
    are_numbers = [is_number(item) or isinstance(item, (AnyType, TypeVarType)) for item in items]
    if not any(are_numbers) or any(isinstance(item, NoneType) for item in items):
        _fail(ctx, "The value type of a Quantity must be a number, an array or a series")
    # ArrayLike is Any, as it may be a list or anything with __array__.
    return value if all(are_numbers) else any_type()


def analyze_alias(
    codec: Codec, alias: TypeAlias, analyze: Callable[[], Type], ctx: AnalyzeTypeContext
) -> Type:
    """An alias with units in it. `analyze` gives what mypy makes of it unaided.

    It is written out in full, because the daemon misses a change to an alias that stands behind a
    variable's type, and so that `Rate[Literal["m"]]` is reduced.
    """
    internals.depend_on_alias(ctx.api, alias)
    internals.add_spelling(ctx.api, ctx.type)
    if _is_quantity(alias.target) and not alias.alias_tvars and values.is_any(alias.target.args[0]):
        return analyze_quantity(codec, ctx)  # `Q = Quantity`
    if alias.no_args and not ctx.type.args:
        # mypy takes `Size = Meters` for a name of the bare class.
        return _written_out(codec, ctx, alias.target)
    analyzed = analyze()
    if type(analyzed) is not TypeAliasType:
        return canonicalise(codec, ctx, analyzed)
    if not is_complete(analyzed) or (alias.alias_tvars and not ctx.type.args):
        return analyzed
    applied = analyzed.copy_modified(args=_arguments(codec, ctx, alias.alias_tvars, analyzed.args))
    is_recursive = any(getattr(part, "alias", None) is alias for part in walk(alias.target))
    return applied if is_recursive else _written_out(codec, ctx, applied)


def is_plain(alias: TypeAlias) -> bool:
    """Whether it is like `Meters`, the usual kind, to which mypy's analysis would add nothing."""
    target = alias.target
    if alias.alias_tvars or not _is_quantity(target):
        return False
    return is_complete(target) and not values.is_any(target.args[0])


def analyze_plain(alias: TypeAlias, ctx: AnalyzeTypeContext) -> Type:
    """A short cut for `analyze_alias`, for an alias that `is_plain` and is given no arguments."""
    internals.depend_on_alias(ctx.api, alias)
    internals.add_spelling(ctx.api, ctx.type)
    written_out = internals.copy_type(get_proper_type(alias.target))
    written_out.set_line(ctx.type)
    return written_out


def _is_quantity(typ: Type) -> TypeGuard[Instance]:
    return type(typ) is Instance and typ.type.fullname == fullnames.QUANTITY


def _written_out(codec: Codec, ctx: AnalyzeTypeContext, analyzed: Type) -> Type:
    if type(analyzed) is TypeAliasType and analyzed.alias and marks.mark_of(analyzed):
        target = analyzed.alias.target
        if type(target) is TypeAliasType:  # expanding it would lose the mark
            return marks.marked(codec, get_proper_type(analyzed), marks.mark_of(target) or "")
    written_out = internals.copy_type(get_proper_type(analyzed))
    written_out.set_line(ctx.type)
    return codec.normalise(written_out) if ctx.type.args else written_out


def canonicalise(codec: Codec, ctx: AnalyzeTypeContext, analyzed: Type) -> Type:
    """Make `Vector[Literal["kg m/s^2"]]` the very type that `Vector[Literal["N"]]` is."""
    internals.add_spelling(ctx.api, ctx.type)
    if not is_complete(analyzed):
        return analyzed
    if type(analyzed) is Instance:
        arguments = _arguments(codec, ctx, analyzed.type.defn.type_vars, analyzed.args)
        analyzed = analyzed.copy_modified(args=arguments)
    elif type(analyzed) is TypeAliasType and analyzed.alias:  # a NamedTuple or a TypedDict
        arguments = _arguments(codec, ctx, analyzed.alias.alias_tvars, analyzed.args)
        analyzed = analyzed.copy_modified(args=arguments)
    return codec.normalise(analyzed)


def _arguments(
    codec: Codec,
    ctx: AnalyzeTypeContext,
    variables: Sequence[TypeVarLikeType],
    given: Sequence[Type],
) -> list[Type]:
    """The type arguments, with each unit among them checked and in its canonical form."""
    if len(variables) != len(given):
        return list(given)
    return [
        codec.encode(codec.decode(_checked(codec, ctx, argument)))
        if is_unit_variable(variable)
        else argument
        for variable, argument in zip(variables, given, strict=True)
    ]


def _analyze_unit(ctx: AnalyzeTypeContext, written: Type) -> Type:
    text = getattr(written, "original_str_expr", None)
    if isinstance(written, RawExpressionType) and isinstance(written.literal_value, str):
        text = written.literal_value
    if text is None:
        return ctx.api.analyze_type(written)
    _fail(ctx, f"A unit goes inside Literal: write Quantity[Literal[{quoted(text)}]]")
    return any_type()


def _checked(codec: Codec, ctx: AnalyzeTypeContext, unit: Type) -> Type:
    """The unit argument itself, or Any after an error."""
    proper = get_proper_type(unit)
    if type(proper) is LiteralType and type(proper.value) is str:
        return unit if _is_valid(codec, ctx, proper.value) else any_type()
    match proper:
        case AnyType():
            return unit
        case Instance() if proper.type.fullname == fullnames.KIND:
            return unit
        case TypeVarType(name=name):
            if _may_be_unit(proper):
                return unit
            return _fail(ctx, f'The type variable "{name}" stands for a unit; bound it by Unit')
        case Instance(args=[_, _]) if is_unit_expression(proper):
            return _checked_expression(codec, ctx, proper)
    return _fail(ctx, _NO_UNIT)


def _is_valid(codec: Codec, ctx: AnalyzeTypeContext, text: str) -> bool:
    def fail(message: str, code: ErrorCode) -> None:
        ctx.api.fail(message, ctx.type, code=code)

    return read_unit(codec, text, ctx.api.options.enabled_error_codes, fail) is not None


def _may_be_unit(variable: TypeVarType) -> bool:
    """Only the bound tells mypy that an argument of a class or an alias is a unit."""
    is_of_function = variable.id.raw_id < 0
    return is_of_function or not is_complete(variable.upper_bound) or is_unit_variable(variable)


def _checked_expression(codec: Codec, ctx: AnalyzeTypeContext, expression: Instance) -> Type:
    """Mul, Div or Pow."""
    first, second = expression.args
    if expression.type.fullname != fullnames.POW:
        second = _checked(codec, ctx, second)
    elif exponent_of(second) is None:
        return _fail(ctx, _NO_EXPONENT)
    return expression.copy_modified(args=[_checked(codec, ctx, first), second])


def _fail(ctx: AnalyzeTypeContext, message: str) -> Type:
    ctx.api.fail(message, ctx.type, code=CODES[Code.SYNTAX])
    return any_type()
