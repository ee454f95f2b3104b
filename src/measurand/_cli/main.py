"""Parses the command line."""

import argparse
import io
import sys
from collections.abc import Sequence
from pathlib import Path

from measurand._catalogue.settings import project_catalogue
from measurand._cli.annotate import annotate
from measurand._cli.check import check
from measurand._cli.coverage import coverage
from measurand._cli.explain import explain
from measurand._cli.scan import scan
from measurand._errors import UnitError

_USAGE_ERROR = 2  # as in mypy


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = sys.argv[1:] if arguments is None else arguments
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        if arguments and arguments[0] == "check":
            return check(arguments[1:])  # every flag is mypy's, --help too
        options, rest = _parser().parse_known_args(arguments)
        if options.command == "coverage":
            return coverage(rest, options.fail_under)
        options = _parser().parse_args(arguments)
        if options.command == "scan":
            return scan(options.paths, options.exclude, options.output)
        if options.command == "annotate":
            return annotate(options.paths, options.exclude, write=options.write)
        print(explain(project_catalogue(None), options.unit, options.other))
    except UnitError as error:
        print(f"measurand: error: {error}", file=sys.stderr)
        return _USAGE_ERROR
    return 0


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        from importlib.metadata import version  # slow to import, and needed only here

        print(f"measurand {version('measurand')}")
        parser.exit()


def _percentage(text: str) -> float:
    if not 0 <= (number := float(text.removesuffix("%"))) <= 100:
        raise argparse.ArgumentTypeError("a percentage is from 0 to 100")
    return number


def _add_paths(command: argparse.ArgumentParser) -> None:
    command.add_argument("paths", metavar="PATH", nargs="+", type=Path, help="files and folders")
    command.add_argument(
        "--exclude",
        metavar="REGEX",
        action="append",
        default=[],
        help="leave out the paths that match",
    )


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="measurand", description="Units of measure for Python.")
    parser.add_argument("--version", action=_Version, nargs=0, help="show the version and exit")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    commands.add_parser(
        "check", help="run mypy with the plugin; takes mypy's arguments and --units-only"
    )
    covering = commands.add_parser(
        "coverage",
        help="show what a check leaves unchecked; takes mypy's arguments",
        usage="measurand coverage [--fail-under N] PATH... [mypy's arguments]",
        allow_abbrev=False,
    )
    covering.add_argument(
        "--fail-under", type=_percentage, default=0, metavar="N", help="exit with 1 below N percent"
    )
    scanning = commands.add_parser(
        "scan", help="find contradictions between the units that code states"
    )
    _add_paths(scanning)
    scanning.add_argument("-O", "--output", choices=("text", "json"), default="text")
    annotating = commands.add_parser(
        "annotate", help="write the units that code states as annotations"
    )
    _add_paths(annotating)
    annotating.add_argument(
        "--write", action="store_true", help="change the files, and print no diff"
    )
    explaining = commands.add_parser("explain", help="describe a unit, or a conversion")
    explaining.add_argument("unit", metavar="UNIT", help='a unit, such as "km/h"')
    explaining.add_argument("other", metavar="UNIT", nargs="?", help="the unit to convert it to")
    return parser
