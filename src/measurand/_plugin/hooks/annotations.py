"""`Quantity[...]`, and the unit arguments of generic classes and aliases."""

from collections.abc import Callable, Sequence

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
from measurand._plugin.model import marks, names, syntax
from measurand._plugin.model.codec import Codec, any_type, exponent_of, is_number
from measurand._plugin.model.traversal import members, walk
from measurand._plugin.reporting import CODES, read_unit
from measurand._rules.problems import Code


def analyze_quantity(codec: Codec, ctx: AnalyzeTypeContext) -> Type:
    written = ctx.type.args
    if not codec.has_stubs:
        return _fail(ctx, "mypy cannot find measurand's stubs; install measurand again")
    value: Type = codec.instance("builtins.float")
    if not written and internals.is_whole_alias(ctx.api):
        return codec.instance(names.QUANTITY, any_type(), value)
    if len(written) > 2 or (not written and ctx.api.options.disallow_any_generics):
        _fail(
            ctx, 'Quantity takes a unit and, optionally, a value type: Quantity[Literal["m"], int]'
        )
    if not 1 <= len(written) <= 2:
        return codec.quantity(None, value)
    unit = _analyze_unit(ctx, written[0])
    if len(written) == 2:
        value = ctx.api.analyze_type(written[1])
    if (type(unit) is not LiteralType and not names.is_complete(unit)) or (
        len(written) == 2 and not names.is_complete(value)
    ):
        return codec.instance(names.QUANTITY, unit, value)
    value = _checked_value(ctx, value)
    result = codec.quantity(codec.decode(_checked(codec, ctx, unit)), value)
    if result is value and (text := syntax.text_of(unit)):  # the unit one
        is_angle = Kind.ANGULAR_VELOCITY in dict(codec.catalogue.read(text).marks)
        return marks.marked(value, marks.RADIANS if is_angle else marks.PLAIN)
    if result is not value:
        result.set_line(ctx.type)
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
    if _is_other_name_for_quantity(alias):
        return analyze_quantity(codec, ctx)
    if alias.no_args and not ctx.type.args:
        analyzed = alias.target  # mypy takes `Size = Meters` for a name of the bare class
    elif type(analyzed := analyze()) is not TypeAliasType:
        return canonicalise(codec, ctx, analyzed)
    elif not names.is_complete(analyzed) or (alias.alias_tvars and not ctx.type.args):
        return analyzed
    else:
        analyzed = analyzed.copy_modified(
            args=_arguments(codec, ctx, alias.alias_tvars, analyzed.args)
        )
        if any(getattr(part, "alias", None) is alias for part in walk(alias.target)):
            return analyzed  # a recursive alias cannot be written out
    if marks.mark_of(target := get_proper_type(analyzed)):
        return target  # a copy would lose the mark
    written_out = internals.copy_type(target)
    written_out.set_line(ctx.type)
    return codec.normalise(written_out) if ctx.type.args else written_out


def _is_other_name_for_quantity(alias: TypeAlias) -> bool:
    """`Q = Quantity`."""
    target = alias.target
    if type(target) is not Instance or target.type.fullname != names.QUANTITY or alias.alias_tvars:
        return False
    return isinstance(get_proper_type(target.args[0]), AnyType)


def canonicalise(codec: Codec, ctx: AnalyzeTypeContext, analyzed: Type) -> Type:
    """Make `Vector[Literal["kg m/s^2"]]` the very type that `Vector[Literal["N"]]` is."""
    if not names.is_complete(analyzed):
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
    if len(variables) != len(given):
        return list(given)
    return [
        codec.encode(codec.decode(_checked(codec, ctx, argument)))
        if names.is_unit_variable(variable)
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
    if isinstance(proper, AnyType) or (
        type(proper) is Instance and proper.type.fullname == names.KIND
    ):
        return unit
    if isinstance(proper, LiteralType) and isinstance(proper.value, str):
        reading = read_unit(
            codec,
            proper.value,
            ctx.api.options.enabled_error_codes,
            lambda message, code: ctx.api.fail(message, ctx.type, code=code),
        )
        return unit if reading else any_type()
    if isinstance(proper, TypeVarType):
        # Only the bound tells mypy that an argument of a class or an alias is a unit.
        if (
            proper.id.raw_id < 0
            or names.is_unit_variable(proper)
            or not names.is_complete(proper.upper_bound)
        ):
            return unit
        return _fail(ctx, f'The type variable "{proper.name}" stands for a unit; bound it by Unit')
    if not names.is_unit_expression(proper) or len(proper.args) != 2:
        return _fail(
            ctx, 'A unit is a Literal such as Literal["m/s"], a type variable, or Mul, Div or Pow'
        )
    first, second = proper.args
    if proper.type.fullname != names.POW:
        second = _checked(codec, ctx, second)
    elif exponent_of(second) is None:
        return _fail(
            ctx, f'Pow takes an exponent up to {MAX_EXPONENT}, such as Literal[2] or Literal["1/2"]'
        )
    return proper.copy_modified(args=[_checked(codec, ctx, first), second])


def _fail(ctx: AnalyzeTypeContext, message: str) -> Type:
    ctx.api.fail(message, ctx.type, code=CODES[Code.SYNTAX])
    return any_type()
