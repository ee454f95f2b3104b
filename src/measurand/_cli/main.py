"""Starts a command, and ends it without a traceback whatever happens around it."""

import gc
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from measurand._cli.arguments import parse
from measurand._errors import UnitError

_FAILED = 2  # as in mypy
_INTERRUPTED, _PIPE_CLOSED = 130, 141  # as a shell reports SIGINT and SIGPIPE


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        return _run(sys.argv[1:] if arguments is None else arguments)
    except KeyboardInterrupt:
        return _stop("interrupted", _INTERRUPTED)
    except BrokenPipeError:
        _drop_output()
        return _PIPE_CLOSED
    except UnitError as error:
        return _stop(f"error: {error}")
    except OSError as error:
        _drop_output()
        return _stop(f"error: {error}")
    except RecursionError:
        return _stop("error: the code nests more deeply than the stack allows")
    except ImportError as error:  # under a cap on memory, a library may not even load
        return _stop(f"error: cannot load what this command needs: {error.msg or 'see above'}")
    except MemoryError:
        pass  # leaving this block frees what the traceback holds
    return _stop("error: out of memory; raise the limit, or name fewer files at a time")


def _run(arguments: Sequence[str]) -> int:
    try:
        options = parse(arguments)
        code: int = import_module(f"measurand._cli.{options.command}").run(options)
        return code
    finally:
        gc.freeze()  # looking through the syntax trees for garbage on exit would take seconds
        if sys.stdout and not sys.stdout.closed:  # the server closes it
            sys.stdout.flush()


def _stop(message: str, code: int = _FAILED) -> int:
    print(f"measurand: {message}", file=sys.stderr)
    return code


def _drop_output() -> None:
    """Python would try to write it once more on exit, and complain."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
