"""Conversions of many units in many arrangements. Each is run, and its number says if it is right.

No right one may be an error, no wrong one may be silent, and each fix must give the right number.
"""

import math
import os
import random
import re
from typing import NamedTuple

import pytest

from measurand import convert

from fixing import applied, checked, fix_in
from support import CONFIG, write

SEED = int(os.environ.get("MEASURAND_SEED", 0))
COUNT = 1500
TOP = """\
import math
import statistics
from typing import Final, Literal as L, TypeVar

import numpy as np

from measurand import Quantity, Unit

U = TypeVar("U", bound=Unit)


def same(value: Quantity[U]) -> Quantity[U]:
    return value

"""
FAMILIES = [
    "m km cm mm um in ft mi nmi",
    "kg g t lb oz",
    "s ms min h d",
    "m/s km/h kn mi/h ft/s",
    "N kN lbf kgf",
    "Pa kPa MPa bar psi atm mmHg",
    "J kJ kWh cal BTU",
    "W kW hp",
    "m^2 cm^2 ft^2 ha",
    "m^3 L gal",
    "rad deg arcmin",
    "Hz rad/s rpm",
]
SCALES = ["K", "degC", "degF"]
# As people write them, with `{}` for the value.
FORMULAS = {
    ("degC", "K"): ["{} + 273.15", "273.15 + {}"],
    ("K", "degC"): ["{} - 273.15"],
    ("degC", "degF"): ["{} * 9 / 5 + 32", "1.8 * {} + 32"],
    ("degF", "degC"): ["({} - 32) * 5 / 9", "({} - 32) / 1.8"],
    ("K", "degF"): ["({} - 273.15) * 1.8 + 32", "{} * 1.8 - 459.67"],
    ("degF", "K"): ["({} - 32) / 1.8 + 273.15", "({} + 459.67) * 5 / 9"],
}
# What a value may go through and keep its number, near enough.
PASSAGES = [
    "round({}, 30)",
    "float({})",
    "abs({})",
    "max({}, 0)",
    "same({})",
    "sum([{}])",
    "[{}][0]",
    "statistics.mean([{}])",
    "math.hypot({}, 0)",
    "math.sqrt(({}) ** 2)",
    "np.array([{}]).max()",
    "np.median(np.full(3, {}))",
    "({}).real",
    "sum({} for _ in range(1))",
]
# Left over alone, these are taken for counts; see docs/limits.md.
COUNTS = (10, 12, 24, 100)


class Program(NamedTuple):
    source: str  # a function `f` of one value, with what it needs before it
    given: str
    wanted: str
    multiple: float  # a number that is written in it on purpose, and is no conversion

    def expected(self, value):
        return self.multiple * convert(value, self.given, self.wanted)


def pieces(factor, chance):
    """The factor as steps: ("*", "60"), ("/", "0.3048")."""
    with_pi = [(power, factor / math.pi**power) for power in (1, -1)]
    for power, rest in with_pi:
        for number in (2, 1 / 2, 30, 1 / 30, 180, 1 / 180, 10800, 1 / 10800):
            if math.isclose(rest, number):
                return [("*" if power > 0 else "/", "math.pi"), *pieces(number, chance)]
    sign, number = ("*", factor) if factor >= 1 else ("/", 1 / factor)
    if len(f"{1 / number:.10g}") < len(f"{number:.10g}") or chance.random() < 0.2:
        sign, number = ("/" if sign == "*" else "*"), 1 / number
    digits = 10 if len(f"{number:.10g}") < 9 else chance.choice([5, 6, 10])
    return [(sign, f"{number:.{digits}g}")] * (not math.isclose(factor, 1))


def steps_between(given, wanted, family, chance):
    """At once, or by way of a third unit."""
    middle = chance.choice(family) if chance.random() < 0.3 else wanted
    legs = (convert(1, given, middle), convert(1, middle, wanted))
    return [step for leg in legs for step in pieces(leg, chance)]


def mistaken(given, wanted, family, chance):
    """Steps as a mistake might give them. Running them shows whether they are wrong."""
    right, other = pieces(convert(1, given, wanted), chance), chance.choice(family)
    upside_down = [("/" if sign == "*" else "*", number) for sign, number in right]
    return chance.choice(
        [
            [],
            right * 2,
            upside_down,
            pieces(convert(1, other, wanted), chance),
            pieces(convert(1, given, other), chance),
        ]
    )


def arranged(steps, number, chance):
    """The lines above the function, those in it, and the expression that it returns."""
    above, body, value = [], [], "x"
    for index, (sign, text) in enumerate(steps):
        name = f"K{number}_{'ABCDEFGH'[index]}"
        where = chance.choice(["literal"] * 4 + ["module", "final", "class", "local"])
        if where == "class":
            above.append(f"class {name}:\n    VALUE = {text}")
        elif where != "literal":
            annotation = ": Final" * (where == "final")
            (body if where == "local" else above).append(f"{name}{annotation} = {text}")
        text = {"literal": text, "class": f"{name}.VALUE"}.get(where, name)
        is_first = sign == "*" and chance.random() < 0.3
        value = f"{text} * ({value})" if is_first else f"{value} {sign} {text}"
        if chance.random() < 0.3:
            value = chance.choice(PASSAGES).format(value)
        if chance.random() < 0.3:
            body.append(f"y{index} = {value}")
            value = f"y{index}"
    return above, body, value


def program(number, chance):
    multiple = 1
    if chance.random() < 0.08:
        given, wanted = chance.sample(SCALES, 2)
        pair = chance.choice([(given, wanted), chance.choice(list(FORMULAS))])
        above, body, value = [], [], chance.choice(FORMULAS[pair]).format("x")
        value = chance.choice(["{}", "round({}, 30)", "x"]).format(value)
    else:
        family = chance.choice(FAMILIES).split()
        given, wanted = chance.choice(family), chance.choice(family)
        steps = chance.choice([steps_between, mistaken])(given, wanted, family, chance)
        if steps and steps[0][1].isdigit() and int(steps[0][1]) >= 60 and chance.random() < 0.2:
            steps[0] = (steps[0][0], str(2 * int(steps[0][1])))
            multiple = 2 if steps[0][0] == "*" else 0.5
        elif chance.random() < 0.2:
            multiple = chance.choice([3, 0.85, 7])
            steps.insert(chance.randint(0, len(steps)), ("*", str(multiple)))
        above, body, value = arranged(steps, number, chance)
    result = f'Quantity[L["{wanted}"]]'
    endings = [
        [f"return {value}"],
        [f"result: {result} = {value}", "return result"],
        [f"def keep(kept: {result}) -> {result}:", "    return kept", f"return keep({value})"],
    ]
    lines = "".join(f"    {line}\n" for line in (*body, *chance.choice(endings)))
    signature = f'def f{number}(x: Quantity[L["{given}"]]) -> {result}:'
    return Program("\n".join([*above, signature, lines]), given, wanted, multiple)


def results(source):
    namespace = {}
    exec(compile(source, "conversions", "exec"), namespace)
    return [namespace[f"f{number}"](37.5) for number in range(COUNT)]


def is_right(one, result):
    return math.isclose(result, one.expected(37.5), rel_tol=2e-4)


def is_a_count(one, result):
    ratio = result / one.expected(37.5)
    return any(math.isclose(ratio, n**power, rel_tol=2e-4) for n in COUNTS for power in (1, -1))


def check(folder, source):
    """What is said of each function, by its number."""
    write(folder, {"pyproject.toml": CONFIG, "conversions.py": source})
    owners, number = [], None
    for line in source.splitlines():
        number = int(found[1]) if (found := re.match(r"def f(\d+)", line)) else number
        owners.append(number)
    by_function = [[] for _ in range(COUNT)]
    for report in checked(folder, "conversions.py"):
        by_function[owners[report["line"] - 1]].append(report)
    return by_function


@pytest.fixture(scope="module")
def trial(tmp_path_factory):
    chance = random.Random(SEED)
    programs = [program(number, chance) for number in range(COUNT)]
    source = TOP + "".join(one.source for one in programs)
    folder = tmp_path_factory.mktemp("running")
    return folder, source, list(zip(programs, results(source), check(folder, source), strict=True))


def shown(faults):
    return f"{len(faults)} faults\n" + "\n".join(
        f"{one.source}{said}\n" for one, said in faults[:12]
    )


def test_no_right_conversion_is_an_error_or_a_warning(trial):
    right = [(one, said) for one, result, said in trial[2] if is_right(one, result)]
    assert len(right) > COUNT / 3
    faults = [(one, said) for one, said in right if said]
    assert not faults, shown(faults)


def test_no_wrong_conversion_is_silent(trial):
    wrong = [
        (one, said)
        for one, result, said in trial[2]
        if not is_right(one, result) and not is_a_count(one, result)
    ]
    assert len(wrong) > COUNT / 4
    faults = [(one, said) for one, said in wrong if not said]
    assert not faults, shown(faults)


def test_each_fix_gives_the_right_number_and_checks_clean(trial):
    folder, source, outcomes = trial
    fixes = {number: fix for number, (*_, said) in enumerate(outcomes) if (fix := fix_in(said))}
    assert len(fixes) > 40
    fixed = applied(source, fixes.values())
    after, said = results(fixed), check(folder, fixed)
    faults = [
        (outcomes[number][0], (outcomes[number][2], said[number]))
        for number in fixes
        if said[number] or not is_right(outcomes[number][0], after[number])
    ]
    assert not faults, shown(faults)
