"""Writes a product of symbols with at most one solidus, in ASCII or typeset."""

from collections.abc import Callable, Iterable
from decimal import Decimal
from itertools import pairwise

from measurand._algebra.powers import Exponent, tidy
from measurand._algebra.scale import PI_BASE, TEN, Scale
from measurand._notation.characters import TO_SUPERSCRIPT
from measurand._notation.parser import MAX_DIGITS

Factor = tuple[str, Exponent]


def write_ascii(factors: Iterable[Factor]) -> str:
    above, below = _sides(factors)
    return _quotient(above or [("1", 1)], below, _ascii_power)


def write_typeset(factors: Iterable[Factor]) -> str:
    """The product with superscripts, or nothing for the unit one.

    A reciprocal takes a negative exponent, so that it can follow a number: "3 s⁻¹".
    """
    above, below = _sides(factors)
    if not above:
        return _product([_typeset_power(symbol, -exponent) for symbol, exponent in below])
    return _quotient(above, below, _typeset_power)


def scale_factors(scale: Scale) -> list[Factor]:
    """The scale as a short decimal or the inverse of one, or else prime by prime."""
    pi: list[Factor] = [("pi", scale.pi_exponent)] if scale.pi_exponent else []
    rest = Scale(tuple(item for item in scale.factors if item[0] != PI_BASE))
    if not rest.factors:
        return pi
    decimals = [(text, sign) for sign in (1, -1) if (text := _decimal(rest**sign))]
    if decimals:
        return [min(decimals, key=lambda item: len(item[0]) - item[1]), *pi]
    return [*((str(prime), exponent) for prime, exponent in rest.factors), *pi]


def _decimal(scale: Scale) -> str | None:
    """The scale as a decimal, if it is one of few digits."""
    exponents = dict(scale.factors)
    tens = min(exponents.get(2, 0), exponents.get(5, 0))
    digits = (scale / TEN**tens).as_fraction()
    if not isinstance(tens, int) or not digits or digits.denominator != 1:
        return None
    if digits >= 10**MAX_DIGITS:
        return None
    text = str(digits)
    magnitude = tens + len(text) - 1
    if -3 < magnitude < 3 or (len(text) > 1 and 0 < magnitude < 7):
        return format(Decimal(f"{text}e{tens}"), "f")
    return f"{text[0]}.{text[1:]}".rstrip(".") + f"e{magnitude}"


def _sides(factors: Iterable[Factor]) -> tuple[list[Factor], list[Factor]]:
    """The factors above the line and below it.

    Like symbols merge on each side but never cancel: mol/mol says more than 1.
    """
    above: dict[str, Exponent] = {}
    below: dict[str, Exponent] = {}
    for symbol, exponent in factors:
        if exponent and symbol != "1":
            side = above if exponent > 0 else below
            side[symbol] = tidy(side.get(symbol, 0) + max(exponent, -exponent))
    return list(above.items()), list(below.items())


def _quotient(
    above: list[Factor], below: list[Factor], write_power: Callable[[str, Exponent], str]
) -> str:
    top, bottom = (_product([write_power(*factor) for factor in side]) for side in (above, below))
    if not below:
        return top
    # Without parentheses, m^2/3 could be read as a fractional exponent.
    bracketed = len(below) > 1 or (bottom[0].isdigit() and above[-1][1] != 1)
    return f"{top}/({bottom})" if bracketed else f"{top}/{bottom}"


def _product(factors: list[str]) -> str:
    """Numbers side by side would be read as groups of digits, or refused."""
    text = "".join(factors[:1])
    for before, factor in pairwise(factors):
        text += ("*" if before[0].isdigit() and factor[0].isdigit() else " ") + factor
    return text


def _ascii_power(symbol: str, exponent: Exponent) -> str:
    if exponent == 1:
        return symbol
    return f"{symbol}^{exponent}" if exponent.denominator == 1 else f"{symbol}^({exponent})"


def _typeset_power(symbol: str, exponent: Exponent) -> str:
    if exponent == 1 or exponent.denominator != 1:
        return _ascii_power(symbol, exponent)
    return symbol + str(exponent).translate(TO_SUPERSCRIPT)
