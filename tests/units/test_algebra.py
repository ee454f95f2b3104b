import math
from fractions import Fraction

import pytest
from hypothesis import given, strategies as st

from measurand._algebra.equations import solve, substitute
from measurand._algebra.primes import prime_factors
from measurand._algebra.scale import PI, Scale
from measurand._algebra.unit import ONE, Unit

from strategies import exponents, units


@given(units, units, units)
def test_units_form_a_commutative_group(a, b, c):
    assert (a * b) * c == a * (b * c)
    assert a * b == b * a
    assert a * ONE == a
    assert a / a == ONE


@given(units, units, exponents, exponents)
def test_laws_of_powers(a, b, p, q):
    assert (a**p) ** q == a ** (p * q)
    assert a**p * a**q == a ** (p + q)
    assert (a * b) ** p == a**p * b**p


@given(st.integers(1, 10**17))
def test_factors_multiply_back_and_are_split_the_same_way_every_time(number):
    assert math.prod(p**e for p, e in prime_factors(number).items()) == number
    assert Scale.of(number) * Scale.of(1009) == Scale.of(number * 1009)


@pytest.mark.parametrize(
    "primes", [(99999989, 99999971), (41, 41, 41), (151, 751, 28351), (10670053, 32010157)]
)
def test_hard_numbers_are_factored(primes):
    assert sorted(prime_factors(math.prod(primes)).elements()) == sorted(primes)


def test_irrational_scales_round_to_the_nearest_float():
    assert float(PI) == math.pi
    assert float(Scale.of(2) ** Fraction(1, 2)) == math.sqrt(2)


@pytest.mark.parametrize("exponent", [400, -400, 10**9])
def test_a_scale_beyond_floats_overflows(exponent):
    with pytest.raises(OverflowError):
        float(Scale.of(10) ** exponent)


@given(units, units, exponents.filter(bool))
def test_solving_recovers_the_variables(a, b, p):
    u, v = Unit.base("U@"), Unit.base("V@")
    solution = solve([(u * v, a * b), (v**p, b**p)], {"U@", "V@"})
    assert (substitute(u, solution), substitute(v, solution)) == (a, b)
