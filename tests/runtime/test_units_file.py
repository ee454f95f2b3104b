import itertools
import re
import sys
import unicodedata

import pytest

from measurand import UnitError, convert, factor, format_quantity, load_units, parse_quantity
from measurand._catalogue import units_file
from measurand._catalogue.definitions import built_in
from measurand._catalogue.naming import Names
from measurand._notation.characters import WORD
from measurand._runtime import functions, registry

# Every feature of the format. Later releases must read this text unchanged.
FORMAT_1 = """\
base = ["px", "EUR"]

[units]
furlong = "220 yd"  # größe
kt = "kn"
league = "24 furlong"
dot = "px/4"

[scales]
psig = { unit = "psi", zero = "101325 Pa" }
degRe = { unit = "1.25 K", zero = "0 degC" }
"""


@pytest.fixture(autouse=True)
def no_units_loaded(monkeypatch):
    monkeypatch.setattr(registry, "catalogue", registry.catalogue)
    monkeypatch.setattr(registry, "_files", {})
    monkeypatch.setattr(functions, "_converters", {})


@pytest.fixture
def load(tmp_path):
    def write_and_load(content, name="units.toml"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        load_units(path)

    return write_and_load


@pytest.mark.parametrize("content", [FORMAT_1, "\ufeff" + FORMAT_1.replace("\n", "\r\n")])
def test_a_projects_units_work_everywhere(load, content):
    with pytest.raises(UnitError):
        factor("furlong", "m")
    load(content)
    assert factor("league", "mi") == 3
    assert factor("kt", "nmi/h") == 1
    assert factor("kEUR/MWh", "EUR/kWh") == 1
    assert convert(0, "psig", "Pa") == pytest.approx(101325, rel=1e-14)
    assert convert(80, "degRe", "degC") == 100
    assert parse_quantity("8 dot", "px") == 2
    assert format_quantity(96, "px/inch") == "96 px/in"
    with pytest.raises(UnitError, match="dimensions differ"):
        factor("px", "EUR")


@pytest.mark.parametrize("text", ["furlong", "psig", "px/in", "EUR/kWh", "league/h", "dot"])
def test_a_projects_units_name_themselves(load, text):
    load(FORMAT_1)
    assert Names(registry.catalogue).name(registry.read(text).unit) == text


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('[units]\nfoo = "2 bar_"\nbar_ = "3 foo"', "units.foo: the definitions form a cycle"),
        ('[units]\nfoo = "2 foo"', "foo -> foo"),
        ('[units]\nft = "0.3 m"', 'units.ft: "ft" is a known unit'),
        ('[units]\nkm = "1 m"', "known unit"),
        ('base = ["Feet"]', "base"),
        ('base = ["px"]\n[units]\npx = "mm"', "twice"),
        ('[units]\n"a b" = "m"', "cannot be a unit's name"),
        ('[units]\npi = "m"', "cannot be a unit's name"),
        ('[units]\nfoo = "3 metr"', 'units.foo: Invalid unit "3 metr"'),
        ('[units]\nfoo = ""', "units.foo"),
        ("[units]\nfoo = 3", "units.foo: expected a unit string"),
        ('base = "px"', "base: expected a list"),
        ("units = 1", "units: expected a table"),
        ("[unit]", 'unknown key "unit"'),
        ('[scales]\ng2g = { unit = "psi", zero = "1 atm", x = 1 }', 'scales.g2g: unknown key "x"'),
        ('[scales]\npsig = { unit = "psi" }', "scales.psig.zero: expected a string"),
        ('[scales]\npsig = { unit = "psi", zero = "1 m" }', "does not convert"),
        ('[scales]\npsig = { unit = "psi", zero = "atm" }', "a number and a unit"),
        ('[scales]\nbearing = { unit = "deg", zero = "1 rad" }', "rational"),
        ("[units", "invalid TOML"),
        (FORMAT_1.encode("utf-16"), "UTF-16"),
        (FORMAT_1.encode("utf-16-le"), "UTF-16"),
        (FORMAT_1.encode("utf-32"), "UTF-32"),
        (FORMAT_1.encode("cp1252"), "not UTF-8 (byte 0xf6 on line 4)"),
    ],
)
def test_faults_name_the_file_and_the_cause(load, content, message):
    with pytest.raises(UnitError, match=f"units.toml: .*{re.escape(message)}"):
        load(content)


def test_a_missing_file(tmp_path):
    with pytest.raises(UnitError, match=r"absent\.toml: cannot be read"):
        load_units(tmp_path / "absent.toml")


def test_a_long_chain_of_definitions_loads_in_either_order(load):
    words = [
        "m",
        *("zz" + "".join(letters) for letters in itertools.product("bcdfghjklv", repeat=4)),
    ]
    lines = [f'{word} = "{before}"' for before, word in itertools.pairwise(words)]
    for order in (lines, lines[::-1]):
        load("\n".join(["[units]", *order]))
        assert factor(words[-1], "m") == 1
    with pytest.raises(UnitError, match=r"cycle: .{20,150}$"):
        load("\n".join(["[units]", f'{words[1]} = "{words[-1]}"', *lines[1:]]))


def test_a_file_past_the_limits_is_refused(load, monkeypatch):
    with pytest.raises(UnitError, match="larger than 10 MB"):
        load("#" * 10_000_001)
    monkeypatch.setattr(units_file, "MAX_DEFINITIONS", 5)
    with pytest.raises(UnitError, match="more than 5 definitions"):
        load(FORMAT_1)


def test_grouped_digits_are_one_number(load):
    load('units.skid = "1 250 kg"\rscales.gauge = { unit = "bar", zero = "101\u202f325 Pa" }')
    assert (convert(1, "skid", "kg"), convert(0, "gauge", "Pa")) == (1250, 101325)
    with pytest.raises(UnitError, match="a number and a unit"):
        load('scales.gauge = { unit = "bar", zero = "10 13 Pa" }')


@pytest.mark.parametrize(
    "added", [item for item in built_in() if item.added], ids=lambda d: d.symbol
)
def test_a_projects_definition_wins_over_a_unit_that_was_added_later(load, added):
    assert factor(added.symbol, added.equals) == 1
    assert not any(word.definition.added for _, word in registry.read(added.equals).words if word)
    load(f'units.{added.symbol} = "3 s"')
    assert factor(added.symbol, "s") == 3


def test_files_add_up_and_replace_themselves(load):
    load('[units]\nstep = "2 ft"')
    assert convert(1, "step", "ft") == 2
    load('[units]\nstep = "3 ft"')
    load('[units]\nstride = "2 step"', "more.toml")
    assert convert(1, "step", "ft") == 3
    with pytest.raises(UnitError, match="already defined otherwise"):
        load('[units]\nstep = "1 m"', "rival.toml")
    assert convert(1, "stride", "ft") == 6


@pytest.mark.parametrize("stored", ["NFC", "NFD"])
@pytest.mark.parametrize("typed", ["NFC", "NFD"])
def test_composed_and_decomposed_letters_are_one(load, stored, typed):
    text = 'base = ["pièce", "ダース", "개"]\n[units]\n"fläche" = "2 Å²"\n"boîte" = "6 pièce"\n'
    load(unicodedata.normalize(stored, text))
    pairs = [("fläche", "Å2"), ("kboîte/개", "pièce/개"), ("12 ダース", "ダース")]
    found = [factor(*(unicodedata.normalize(typed, unit) for unit in pair)) for pair in pairs]
    assert found == [2, 6000, 12]
    assert parse_quantity(unicodedata.normalize(typed, "500 Å2 K"), "nm^2 K") == 5


def test_every_letter_may_be_decomposed():
    letters = filter(str.isalpha, map(chr, range(sys.maxunicode)))
    composed = (one for one in letters if unicodedata.is_normalized("NFC", one))
    decomposed = (unicodedata.normalize("NFD", one) for one in composed)
    assert [one for one in decomposed if not re.fullmatch(WORD, one)] == []
