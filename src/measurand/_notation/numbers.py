"""Numbers as people write them, and as the SI has them written."""

import math
import re
from typing import Any

from measurand._errors import UnitError
from measurand._notation.characters import (
    GAP,
    SIGN,
    SPACE,
    SUPERSCRIPT,
    TO_ASCII,
    TO_SUPERSCRIPT,
    quoted,
)

_GROUP_SPACE = "\u202f"  # narrow and unbreakable
_POWER_OF_TEN = rf"10(?:{SUPERSCRIPT}|(?:\^|\*\*)(?:{SIGN}?[0-9]+|\({SIGN}?[0-9]+\)))"
_DIGITS = (
    rf"(?:[0-9]{{1,3}}(?:{GAP}[0-9]{{3}})+(?![0-9])|[0-9]+(?:[.,][0-9]{{3}}(?=[.,][0-9]))*|"
    rf"(?=[.,][0-9]))"
    rf"(?:[.,](?:(?:[0-9]{{3}}{GAP})+[0-9]{{1,4}}(?![0-9/])|[0-9]+)|\.)?"
)
NUMBER = re.compile(
    rf"(?P<sign>{SIGN}?){SPACE}*(?:"
    rf"(?P<special>(?i:inf(?:inity)?|nan)\b|∞)|(?P<alone>{_POWER_OF_TEN})|(?P<digits>{_DIGITS})"
    rf"(?:[eE](?P<exponent>{SIGN}?[0-9]+)|{SPACE}*[×xX·⋅*]{SPACE}*(?P<power>{_POWER_OF_TEN}))?)"
)
_FORMATTED = re.compile(r"( *)([-+]?) *(?:([0-9]+)(?:\.([0-9]*))?(?:e([-+][0-9]+))?|(inf|nan))( *)")


def check_decimal_sign(decimal: str) -> None:
    if decimal not in (".", ","):
        raise UnitError(f'The decimal sign is "." or ",", not {decimal!r}')


def read_number(match: re.Match[str], decimal: str | None) -> float:
    """The value of a match of NUMBER."""
    sign = match["sign"].translate(TO_ASCII)
    if match["special"]:
        return float(sign + match["special"].replace("∞", "inf"))
    digits = _plain_digits(match["digits"] or "1", decimal)
    power_of_ten = match["alone"] or match["power"] or "10^0"
    exponent = match["exponent"] or power_of_ten.removeprefix("10").strip("^*()")
    value = float(f"{sign}{digits}e{exponent.translate(TO_ASCII)}")
    if math.isinf(value) or (value == 0 and digits.strip("0.")):
        raise UnitError(f"{quoted(match[0])} is beyond the range of a float")
    return value


def _plain_digits(written: str, decimal: str | None) -> str:
    """The digits as `float` reads them: "1 234,5" gives "1234.5"."""
    digits = re.sub(GAP, "", written)
    point = decimal or _decimal_sign_of(written)
    group = "," if point == "." else "."
    whole, _, fraction = digits.partition(point)
    well_grouped = group not in whole or (
        digits == written and re.fullmatch(rf"[1-9][0-9]{{0,2}}(?:[{group}][0-9]{{3}})+", whole)
    )
    if not well_grouped or group in fraction or point in fraction:
        raise UnitError(
            f'Cannot read {quoted(written)} with "{point}" as the decimal sign; '
            f'pass decimal="{group}" if that is the one it uses'
        )
    return f"{whole.replace(group, '')}.{fraction}"


def _decimal_sign_of(written: str) -> str:
    if "." in written or written.count(",") != 1:
        return "."
    if re.fullmatch("[1-9][0-9]{0,2},[0-9]{3}", written):
        raise UnitError(
            f'{quoted(written)} is ambiguous: pass decimal="," for {written.replace(",", ".")}'
            f' or decimal="." for {written.replace(",", "")}'
        )
    return ","


def write_number(value: Any, spec: str, decimal: str, group: bool) -> str:
    """The number as `format` gives it, but with the SI's signs: "1.5 × 10³"."""
    before, sign, whole, fraction, exponent, special, after = _formatted(value, spec).groups("")
    if group:
        whole, fraction = _in_threes(whole[::-1])[::-1], _in_threes(fraction)
    number = special or (whole + decimal + fraction if fraction else whole)
    if exponent:
        number += " × 10" + str(int(exponent)).translate(TO_SUPERSCRIPT)
    # Padding goes in front, so that one space stands between the number and its unit.
    return before + after + sign + number


def _formatted(value: Any, spec: str) -> re.Match[str]:
    """What `format` gives, taken apart by `_FORMATTED`."""
    is_narrow_float = getattr(getattr(value, "dtype", None), "char", "") in ("e", "f")
    if is_narrow_float and not spec:  # a float32 has fewer digits than format() gives it
        value = float(str(value.dtype.type(value)))
    try:
        match = _FORMATTED.fullmatch(format(value, spec).lower())
    except OverflowError:
        raise UnitError("The number is beyond the range of a float") from None
    except ValueError as error:
        raise UnitError(f"Invalid format {quoted(spec)}: {error}") from None
    if not match or spec.endswith(tuple("bcnoxX")):
        raise UnitError(
            f"The format {quoted(spec)} does not write a number as the SI does: use the types "
            "d, e, f or g, pad with spaces or zeros, and group digits with group=True"
        )
    return match


def _in_threes(digits: str) -> str:
    return _GROUP_SPACE.join(digits[start : start + 3] for start in range(0, len(digits), 3))
