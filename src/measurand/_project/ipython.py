"""Turns a cell in IPython's syntax into Python with as many lines."""

import re
import textwrap
from collections.abc import Callable, Sequence

# The line magics and aliases of IPython and its kernel, which may be written without their `%`.
_LINE_MAGICS = """
    aimport alias alias_magic autoawait autocall automagic autoreload autosave bookmark cat cd clear
    cls code_wrap colors conda config connect_info copy cp ddir debug dhist dirs doctest_mode echo
    ed edit env gui hist history killbgscripts ldir less lf lk ll load load_ext loadpy logoff logon
    logstart logstate logstop ls lsmagic lx macro magic mamba man matplotlib micromamba mkdir more
    mv notebook page pastebin pdb pdef pdoc pfile pinfo pinfo2 pip popd pprint precision prun
    psearch psource pushd pwd pycat pylab qtconsole quickref recall rehashx reload_ext ren rep rerun
    reset reset_selective rm rmdir run save sc set_env store sx system tb time timeit unalias
    unload_ext uv who who_ls whos xdel xmode
"""
_AUTOMAGIC = re.compile(rf"\s*({'|'.join(_LINE_MAGICS.split())})(?:[ \t]++[^=,(\n].*+)?\s*")
# These cell magics run a cell, which may start with another. The rest hold text that is not Python.
_OTHER_TEXT = re.compile(r"(?:\s*%%(?:time|timeit|capture|prun|debug)\b.*)*+\s*%%(?:\w++(?!\?)|!)")
_PROMPT = re.compile(r"^(?:In \[\d+\]: |[ \t]*\.{3,}: ?|(?:>>>|\.\.\.)(?: |$))", re.MULTILINE)
_FIRST_PROMPT = re.compile(r"^(?:In \[\d+\]:|>>>) ", re.MULTILINE)
# `!ls`, `%cd`, `?len`, the calls `/f x`, `,f x` and `;f x`, and `pip install x`.
_COMMAND = re.compile(r"[!%?/,;]|(?:pip|conda) install\b")
_INDENT = re.compile(r"[ \t]*")
_REST = re.compile(r"(?:.*\\\n)*.*")  # of a line, with those that continue it
_TOKEN = re.compile(
    r"""\#[^\n]* | \\\n | [][(){}\n]
    | ('''|\"\"\") (?:\\.|(?!\1).)*+ \1? | (['"]) (?:\\.|(?!\2)[^\n])*+ \2?
    | =[ \t]* (?=!|%[^\W\d]) | (?<=[\w*\]])\?\??(?=[ \t]*\n)""",
    re.VERBOSE | re.DOTALL,
)
_TIMER = re.compile(
    r"%%?time(it)?[ \t]+(?:(?:-[tcqo]*[nrpv][ \t]*\w+|-[tcqo]+|--no-raise-error)[ \t]+)*+"
)
_ANY_VALUE = 'globals()["_"]'  # of which neither engine knows anything


def as_python(cells: Sequence[str], parses: Callable[[str], bool]) -> list[str]:
    """A cell of one line may call a magic without its `%`, unless a variable has that name."""
    magics = [_AUTOMAGIC.fullmatch(cell) for cell in cells]
    codes = [
        "" if magic else _python_in(cell, parses) for cell, magic in zip(cells, magics, strict=True)
    ]
    names = set(re.findall(r"\w+", "".join(codes)))
    for index, magic in enumerate(magics):
        if magic:
            cell = cells[index]
            is_python = magic[1] in names and parses(cell)
            escaped = cell.replace(magic[1], f"%{magic[1]}", 1)
            codes[index] = cell if is_python else _python_in(escaped, parses)
    return codes


def _python_in(cell: str, parses: Callable[[str], bool]) -> str:
    if parses(cell):
        return cell
    cell = textwrap.dedent(cell)
    if _FIRST_PROMPT.match(cell.lstrip()):
        cell = _PROMPT.sub("", cell)
    if _OTHER_TEXT.match(cell):
        return "\n" * cell.count("\n")
    pieces, position = [], 0
    while position < len(cell):
        start, is_command = _next_stop(cell, position)
        pieces.append(cell[position:start])
        position = start
        if is_command:
            position = _end(_REST, cell, start)
            is_assigned = bool(pieces[-1].strip())
            pieces.append(_in_place_of(cell[start:position], is_assigned, parses))
    return "".join(pieces)


def _end(pattern: re.Pattern[str], cell: str, start: int) -> int:
    match = pattern.match(cell, start)
    return match.end() if match else start


def _next_stop(cell: str, line_start: int) -> tuple[int, bool]:
    """Where a command starts in this logical line, and True; or else its end, and False.

    Within brackets and strings all is Python, even a line that starts with `%`.
    """
    start, depth = _end(_INDENT, cell, line_start), 0
    if _COMMAND.match(cell, start):
        return start, True
    for token in _TOKEN.finditer(cell, start):
        first = token[0][0]
        depth += (first in "([{") - (first in ")]}")
        if first == "?" and depth <= 0:  # `len?`
            return start, True
        if first in "=\n" and depth <= 0:
            return token.end(), first == "="
    return len(cell), False


def _in_place_of(command: str, is_assigned: bool, parses: Callable[[str], bool]) -> str:
    """The code that is timed, if any. A command may be all that a block holds, so one is left."""
    stand_in = _ANY_VALUE if is_assigned else "pass"
    if timer := _TIMER.match(command):
        timed = command[timer.end() :]
        if is_assigned and timer[1]:  # %timeit gives the timing, and %time the value
            timed = f"{stand_in}; {timed}"
        if timed.partition("#")[0].strip() and parses(f"_ = {timed}" if is_assigned else timed):
            return timed
    return stand_in + "\n" * command.count("\n")
