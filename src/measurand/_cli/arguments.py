"""The command line, and its help. Each command is the module of its name, loaded when it runs."""

import argparse
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from measurand._errors import UnitError
from measurand._reports.writers import FORMATS

_TAKE_MYPYS_FLAGS = ("check", "coverage")
_MAX_NESTING = 16

_SCAN = """\
examples:
  measurand scan                      the current folder, with its notebooks
  measurand scan --write-baseline     accept today's reports, so that only new ones fail
  measurand scan -O github src        annotate a pull request

exit codes: 0 no error, 1 a unit error, 2 a file or a setting could not be read"""
_CHECK = """\
Every other flag is mypy's; see `mypy --help`. With no path it takes mypy's `files`, or else ".".

examples:
  measurand check --units-only        the current folder, for code that does not pass mypy yet
  measurand check --strict src study.ipynb

exit codes: 0 no error, 1 an error, 2 the code could not be checked"""
_COVERAGE = """\
Every other flag is mypy's; see `mypy --help`.

example:
  measurand coverage --fail-under 90 src

exit codes: 0 done, 1 below --fail-under, 2 the code could not be checked"""
_ANNOTATE = """\
examples:
  measurand annotate src              print the diff
  measurand annotate --write src      apply it
  measurand annotate --check          fail if there is something to write

exit codes: 0 done, 1 --check found something to write, 2 a file could not be read or written"""
_SERVER = """\
An editor starts it, and talks to it by the Language Server Protocol. It needs no settings.

exit codes: 0 the editor shut it down, 1 the editor went away, 2 it could not start"""
_EXPLAIN = """\
examples:
  measurand explain km/h              its name, dimension and size
  measurand explain degF degC         the conversion
  measurand explain unit-offset       what an error code means

exit codes: 0 done, 2 an unknown unit or code, or units that do not convert"""


def parse(arguments: Sequence[str]) -> argparse.Namespace:
    """For a command that runs mypy, all that is not its own is in `mypy_arguments`."""
    parser = _parser()
    if arguments and arguments[0] in _TAKE_MYPYS_FLAGS:
        options, rest = parser.parse_known_args(_with_files_read(arguments))
        options.mypy_arguments = rest
        return options
    options, rest = parser.parse_known_args(arguments)
    if rest and (not hasattr(options, "paths") or any(word.startswith("-") for word in rest)):
        parser.error(f"unrecognized arguments: {' '.join(rest)}")
    if hasattr(options, "paths"):  # argparse leaves over the paths that come after a flag
        options.paths = [*options.paths, *map(Path, rest)] or [Path()]
    return options


def _with_files_read(arguments: Sequence[str], depth: int = 0) -> list[str]:
    """As in mypy, `@file` stands for the lines of that file."""
    expanded: list[str] = []
    for argument in arguments:
        if not argument.startswith("@"):
            expanded.append(argument)
        elif depth == _MAX_NESTING:
            raise UnitError(f"{argument}: files of arguments include one another without end")
        else:
            from measurand._catalogue.units_file import read_text

            lines = filter(None, read_text(Path(argument[1:])).split("\n"))
            expanded += _with_files_read(list(lines), depth + 1)
    return expanded


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="measurand",
        description="Units of measure for Python.",
        epilog="`measurand COMMAND --help` gives examples and exit codes.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action=_Version, nargs=0, help="show the version and exit")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def add(name: str, purpose: str, epilog: str, **more: Any) -> argparse.ArgumentParser:
        return commands.add_parser(
            name,
            help=purpose,
            description=f"{purpose[0].upper()}{purpose[1:]}.",
            epilog=epilog,
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=name not in _TAKE_MYPYS_FLAGS,
            **more,
        )

    usage = "%(prog)s [options] [mypy's flags] [PATH ...]"
    scan = add("scan", "find contradictions between the units that code states", _SCAN)
    _add_paths(scan, 'files, notebooks and folders, or "-" for standard input; by default "."')
    _add_reporting(scan)
    check = add("check", "check annotated code: run mypy with the plugin", _CHECK, usage=usage)
    check.add_argument("--units-only", action="store_true", help="hide errors not about units")
    _add_excludes(check)
    _add_reporting(check)
    coverage = add("coverage", "show what a check leaves unchecked", _COVERAGE, usage=usage)
    coverage.add_argument(
        "--fail-under", type=_percentage, default=0, metavar="N", help="exit with 1 below N percent"
    )
    _add_excludes(coverage)
    annotate = add("annotate", "write the units that code states as annotations", _ANNOTATE)
    _add_paths(annotate, 'files and folders; by default "."')
    ways = annotate.add_mutually_exclusive_group()
    ways.add_argument("--write", action="store_true", help="change the files, and print no diff")
    ways.add_argument("--check", action="store_true", help="only name the files that would change")
    server = add("server", "show units in an editor: a language server on stdio", _SERVER)
    server.add_argument("--stdio", action="store_true", help=argparse.SUPPRESS)  # clients add it
    explain = add("explain", "describe a unit, a conversion or an error code", _EXPLAIN)
    explain.add_argument("unit", metavar="UNIT", help='a unit, such as "km/h", or an error code')
    explain.add_argument("other", metavar="UNIT", nargs="?", help="the unit to convert it to")
    return parser


def _add_paths(command: argparse.ArgumentParser, meaning: str) -> None:
    command.add_argument("paths", metavar="PATH", nargs="*", type=Path, help=meaning)
    _add_excludes(command)


def _add_excludes(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "--exclude",
        metavar="REGEX",
        action="append",
        default=[],
        help="leave out the paths that match, unless they are named",
    )
    command.add_argument(
        "--force-exclude",
        action="store_true",
        help="leave out excluded paths even if they are named",
    )


def _add_reporting(command: argparse.ArgumentParser) -> None:
    command.add_argument("-O", "--output", choices=FORMATS, help="by default text")
    command.add_argument(
        "--baseline",
        metavar="FILE",
        type=Path,
        help="hide the reports in this file; by default measurand-baseline.json, if there is one",
    )
    command.add_argument(
        "--write-baseline", action="store_true", help="put today's reports in the baseline"
    )


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        from importlib.metadata import version  # slow to import, and needed only here

        print(f"measurand {version('measurand')}")
        parser.exit()


def _percentage(text: str) -> float:
    if not 0 <= (number := float(text.removesuffix("%"))) <= 100:
        raise argparse.ArgumentTypeError("a percentage is from 0 to 100")
    return number
