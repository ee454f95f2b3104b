"""What the server shows in a file, and what it offers to do. One server takes all of these."""

import itertools

import pytest

from editing import Editor
from fixing import checked
from support import run, write

IMPORTS = "from measurand.aliases import Feet, Meters, Seconds\n"
GAP = f"{IMPORTS}def gap(high: Feet, low: Meters) -> Feet:\n    return high - low\n"
PLAIN_GAP = "def gap(alt_ft, height_m):\n    return alt_ft - height_m\n"
NUMBERS = itertools.count()


@pytest.fixture(scope="module")
def editor(tmp_path_factory):
    with Editor(tmp_path_factory.mktemp("project")) as editor:
        yield editor


@pytest.fixture
def name(editor):
    """Of a file that is never saved."""
    yield (name := f"module{next(NUMBERS)}.py")
    editor.close(name)


def underlined(editor, name, diagnostic):
    start, end = (diagnostic["range"][key] for key in ("start", "end"))
    line = editor.texts[name].split("\n")[start["line"]].encode("utf-16-le")
    return line[2 * start["character"] : 2 * end["character"]].decode("utf-16-le")


def result_of(source, *arguments):
    names = {}
    exec(source, names)
    return names["gap"](*arguments)


@pytest.mark.parametrize("before", ["", 'print("é😀"); ', "\fprint('\u2028'); "])
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_the_range_and_the_fix_are_exact(editor, name, before, line_end):
    source = GAP.replace("    return", f"    pass; {before}return").replace("\n", line_end)
    editor.open(name, source)
    (found,) = editor.marks(name, (3, "mypy"))
    assert (found["code"], found["severity"]) == ("unit-mismatch", 1)
    assert underlined(editor, name, found) == "high - low"
    mended = editor.actions(name, "low")['Use convert(value, "m", "ft")']
    assert result_of(mended, 1000.0, 30.48) == pytest.approx(900)
    assert mended.count("\n") == mended.count(line_end)
    editor.type(name, mended)
    editor.marks(name)


def test_a_fix_outside_its_function_follows_an_edit_to_another(editor, name):
    other = "def other() -> None:\n    x = 1\n"
    source = "OTHER = 2.5\nLIMIT = 3.5\ndef f(a: Meters) -> Meters:\n    return a + LIMIT\n"
    editor.open(name, IMPORTS + other + source)
    editor.marks(name, (7, "mypy"))
    editor.replace(name, "x = 1", "x = 1\n    y = 2")
    editor.marks(name, (8, "mypy"))
    assert "OTHER = 2.5\nLIMIT: Meters = 3.5" in next(iter(editor.actions(name, "LIMIT").values()))


def test_only_errors_about_units_are_shown(editor, name):
    editor.open(name, f'{GAP}count: int = "many"\nreveal_type(count)\n')
    editor.marks(name, (3, "mypy"))


def test_a_warning_is_one(editor, name):
    editor.open(name, f"{IMPORTS}def f(t: Seconds) -> Seconds:\n    return t * 1000\n")
    (found,) = editor.marks(name, (3, "mypy"))
    assert (found["code"], found["severity"]) == ("unit-factor", 2)


def test_the_scanner_cites_its_statements_and_has_a_fix(editor, name):
    editor.open(name, PLAIN_GAP)
    (found,) = editor.marks(name, (2, "scanner"))
    assert underlined(editor, name, found) == "alt_ft - height_m"
    assert [one["location"]["range"]["start"]["line"] for one in found["relatedInformation"]] == [
        0,
        0,
    ]
    mended = next(iter(editor.actions(name, "height_m").values()))
    assert "measurand" not in mended
    assert result_of(mended, 1000.0, 30.48) == pytest.approx(900)
    editor.type(name, mended)
    editor.marks(name)


def test_the_plugin_wins_where_it_sees_quantities(editor, name):
    misnamed = """def pace(alt_ft: Meters, height_m: Meters) -> None:
    gap_s = alt_ft - height_m
    print(gap_s)
"""
    editor.open(name, f"{IMPORTS}{misnamed}{PLAIN_GAP}")
    editor.marks(name, (6, "scanner"))
    assert editor.hints(name) == ["gap_s: m = alt_ft - height_m"]


def test_one_annotation_does_not_hide_what_only_the_scanner_sees(editor, name):
    source = """def gap(alt_ft, height_m, length_m, time: Seconds):
    pace = length_m / time
    later = 2 * time
    return (alt_ft - height_m) / time + later / time * "".count(1)
"""
    editor.open(
        name,
        IMPORTS + source + "# type: 0 for a wing, 1 for a rotor\n" + GAP.replace("gap", "other"),
    )
    editor.marks(name, (5, "scanner"), (9, "mypy"))
    assert editor.hints(name) == ["pace: m/s = length_m / time", "later: s = 2 * time"]


def test_hints_in_annotated_code(editor, name):
    editor.open(
        name,
        f"""{IMPORTS}import math
class Run:
    def __init__(self, way: Meters, times: list[Seconds], high: Feet, count: int) -> None:
        self.pace = way / times[0]
        stated: Meters = way
        ratio = way / stated
        first, last = way * way, times[-1]
        for time in times:
            é = km = way / 1000
        hundred = way * 100
        half = way / 2
        metres = high * 0.3048
        odd = way * 3.28084 * 1000 * 1000
        total = count + 1
        half += way
        half /= 1000
""",
    )
    editor.wait_for(
        lambda: editor.hints(name),
        [
            "self.pace: m/s = way / times[0]",
            "first: m^2, last: s = way * way, times[-1]",
            "for time: s in times:",
            "é: km = km: km = way / 1000",
            "hundred: m or cm = way * 100",
            "half: m = way / 2",
            "metres: m = high * 0.3048",
            "odd: ft, rescaled = way * 3.28084 * 1000 * 1000",
        ],
        patience=20,
    )
    assert editor.hover(name, "high *") == "high: ft\nLength, 1 ft = 0.3048 m (exact)"
    assert editor.hover(name, "high:").startswith("high: ft")
    assert editor.hover(name, "/ times") == "way / times[0]: m/s\nSpeed, in SI base units"
    assert editor.hover(name, "count +") is None


def test_hints_are_in_the_words_of_the_author(editor, name):
    editor.open(
        name,
        f"""{IMPORTS}from typing import Literal as L
from measurand import Quantity
def bend(load: Quantity[L["kN/m"]], span: Meters, stress: Quantity[L["N/mm²"]]) -> None:
    moment = load * span**2
    same = stress
""",
    )
    expected = ["moment: kN m = load * span**2", "same: N/mm² = stress"]
    editor.wait_for(lambda: editor.hints(name), expected)
    assert "N/mm²" in editor.hover(name, "stress:")


def test_hints_in_other_code(editor, name):
    editor.open(
        name,
        '''import math
def pace(way, time_s, tilt_deg, count):
    """:param way: Distance, in km"""
    speed = way / time_s
    speed_kps = way / time_s
    limit = 30  # [m/s]
    typed: float = limit
    tilt = math.radians(tilt_deg)
    longer = way * 1000
    fitted = 0.37 * way
    total = count + 1
''',
    )
    editor.marks(name)
    assert editor.hints(name) == [
        "speed: km/s = way / time_s",
        "speed_kps: km/s = way / time_s",
        "typed [m/s]: float = limit",
        "tilt: rad = math.radians(tilt_deg)",
        "longer: m? = way * 1000",
    ]
    assert editor.hover(name, "speed =").splitlines()[2:] == [
        '"way" is documented as "km" (line 3)',
        'the name "time_s" says "s" (line 2)',
    ]


def test_half_typed_code_keeps_what_is_known_of_the_other_lines(editor, name):
    editor.open(name, f"{GAP}def area(side: Meters) -> None:\n    square = side * side\n")
    editor.marks(name, (3, "mypy"))
    editor.replace(name, "def gap", "x = (\n\ndef gap")
    editor.marks(name, (5, "mypy"))
    assert editor.hints(name) == ["square: m^2 = side * side"]
    editor.replace(name, "high - low", "high - ")
    editor.marks(name)
    editor.type(name, GAP)
    editor.marks(name, (3, "mypy"))


@pytest.mark.parametrize(
    "comment", ["", "  # noqa", "  # type: ignore[misc]  # measurand: ignore[unit-power]"]
)
@pytest.mark.parametrize(("source", "mark"), [(GAP, (3, "mypy")), (PLAIN_GAP, (2, "scanner"))])
def test_a_line_can_be_ignored(editor, name, source, mark, comment):
    editor.open(name, f"{source.rstrip()}{comment}\n")
    editor.marks(name, mark)
    editor.type(name, editor.actions(name, "return")["Ignore unit-mismatch on this line"])
    editor.marks(name)
    assert all(
        word in editor.texts[name] for word in ("noqa", "misc", "unit-power") if word in comment
    )


@pytest.mark.parametrize(
    ("kind", "words"), [("quickfix", ["If", "Ignore"]), ("refactor", ["Annotate"]), ("source", [])]
)
def test_only_the_kind_of_action_that_is_asked_for(editor, name, kind, words):
    editor.open(name, PLAIN_GAP.replace("height_m)", "height_m, time_s)"))
    editor.marks(name, (2, "scanner"))
    assert [title.split()[0] for title in editor.actions(name, "return", only=[kind])] == words


def test_no_comment_is_put_after_a_backslash(editor, name):
    editor.open(name, PLAIN_GAP.replace("- ", "- \\\n        "))
    editor.marks(name, (2, "scanner"))
    assert not [title for title in editor.actions(name, "return") if "Ignore" in title]


def test_one_function_can_be_annotated(editor, name, tmp_path):
    other = "def twice(time_s):\n    return 2 * time_s\n"
    editor.open(
        name,
        f"{other}def pace(length_m: float, time_s: float) -> float:\n    return length_m / time_s",
    )
    editor.marks(name)
    annotated = editor.actions(name, "length_m /")["Annotate this function with units"]
    assert other in annotated
    assert "def pace(length_m: Meters, time_s: Seconds) -> MetersPerSecond:" in annotated
    write(tmp_path, {"a.py": annotated})
    assert checked(tmp_path, "a.py") == []
    assert run("a", cwd=tmp_path).returncode == 0
    editor.type(name, annotated)
    assert editor.actions(name, "length_m /") == {}
