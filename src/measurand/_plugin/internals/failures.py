"""Stops the run when the plugin could not do its work. Otherwise mypy might say "Success"."""

import traceback

from mypy.errorcodes import error_codes
from mypy.errors import Errors
from mypy.nodes import Context

from measurand._plugin.faults import crash_message
from measurand._plugin.internals.errors import unwatched
from measurand._rules.problems import Code


def stop(errors: Errors, message: str, context: Context) -> None:
    """Report an error that no filter, comment or setting holds back."""
    with unwatched(errors):
        code = error_codes[Code.UNCHECKED.value]
        errors.report(context.line, context.column, message, code, blocker=True, only_once=True)


def crashed(errors: Errors, error: Exception, context: Context) -> None:
    """For an exception in the plugin, which mypy would announce as a bug of its own."""
    frames = traceback.extract_tb(error.__traceback__)
    if errors.options.pdb or any(frame.name == "report_internal_error" for frame in frames):
        raise error  # for the debugger, or because it is mypy's own and only passing through
    if errors.options.show_traceback and not errors.options.fine_grained_incremental:
        traceback.print_exception(error)  # the daemon always has that option on
    stop(errors, crash_message(error), context)
