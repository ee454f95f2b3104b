"""Hypothesis strategies over the whole catalogue."""

from hypothesis import strategies as st

from measurand._algebra.powers import tidy
from measurand._algebra.unit import ONE
from measurand._catalogue.catalogue import Catalogue

_CATALOGUE = Catalogue()

symbols = st.sampled_from(
    [item.symbol for item in _CATALOGUE.definitions if not item.zero and not item.reference]
    + ["km", "mm", "ms", "kN", "MPa", "mA", "kHz", "mSv", "KiB"]
)
exponents = st.fractions(-3, 3, max_denominator=3).map(tidy)
unit_texts = st.lists(st.tuples(symbols, exponents.filter(bool)), min_size=1, max_size=4).map(
    lambda factors: " ".join(f"{symbol}^({exponent})" for symbol, exponent in factors)
)
# As products, which have no kind but that of degrees or turns per time.
units = unit_texts.map(lambda text: _CATALOGUE.read(text).unit * ONE)
