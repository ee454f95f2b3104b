"""Every use of mypy beyond its plugin interface and its node and type classes.

When a new mypy breaks the plugin, look here first. Within a run, the plugin uses these as
`internals.x`:

analysis         the order of the plugins, and the module that is being analysed
checker          what the checker knows of the current module and function
interception     stopping mypy at an expression
evaluation       having mypy check an expression, and the types that it stores
errors           reporting, watching and rewording errors
failures         stopping the run when the plugin could not do its work
dependencies     what the cache and the daemon must be told
type_operations  constraints, and changes to types and signatures

`runs.py` starts a run for the commands, and `warm.py` keeps one going for the server, on the files
of `overlay.py`.
"""

import mypy.build  # noqa: F401  (mypy's modules import one another, so start where mypy does)
from mypy.copytype import copy_type
from mypy.errors import ErrorInfo
from mypy.expandtype import expand_type, expand_type_by_instance, freshen_function_type_vars
from mypy.literals import literal_hash
from mypy.maptype import map_instance_to_supertype
from mypy.messages import collect_all_named_types
from mypy.semanal import is_trivial_body
from mypy.server.subexpr import get_subexpressions
from mypy.subtypes import is_subtype
from mypy.typeops import make_simplified_union
from mypy.typevars import fill_typevars_with_any

from measurand._plugin.internals.analysis import Analysis
from measurand._plugin.internals.checker import (
    Api,
    all_plugins,
    body_being_checked,
    current_function,
    current_module,
    is_checked,
    is_current,
    is_provisional,
    may_be_redefined,
    outermost_function,
    path_of_module,
    repeat_loops,
    return_type,
    source_lines,
    yield_type,
)
from measurand._plugin.internals.dependencies import (
    add_dependencies,
    add_hidden,
    add_spelling,
    depend_on_alias,
    depend_on_classes,
    module_with_spellings,
)
from measurand._plugin.internals.errors import (
    ErrorLog,
    Watcher,
    is_ours,
    remark,
    report,
    silenced,
    watched,
)
from measurand._plugin.internals.evaluation import (
    call_method,
    check,
    check_default,
    each_signature,
    probe,
    reuse_type,
    store_type,
    stored_type,
)
from measurand._plugin.internals.failures import crashed, stop
from measurand._plugin.internals.interception import Interceptor, interceptor
from measurand._plugin.internals.type_operations import (
    Spreader,
    argument_spreader,
    bounds,
    forbid_narrowing,
    is_whole_alias,
    note_of,
    set_note,
    with_result,
)

__all__ = [
    "Analysis",
    "Api",
    "ErrorInfo",
    "ErrorLog",
    "Interceptor",
    "Spreader",
    "Watcher",
    "add_dependencies",
    "add_hidden",
    "add_spelling",
    "all_plugins",
    "argument_spreader",
    "body_being_checked",
    "bounds",
    "call_method",
    "check",
    "check_default",
    "collect_all_named_types",
    "copy_type",
    "crashed",
    "current_function",
    "current_module",
    "depend_on_alias",
    "depend_on_classes",
    "each_signature",
    "expand_type",
    "expand_type_by_instance",
    "fill_typevars_with_any",
    "forbid_narrowing",
    "freshen_function_type_vars",
    "get_subexpressions",
    "interceptor",
    "is_checked",
    "is_current",
    "is_ours",
    "is_provisional",
    "is_subtype",
    "is_trivial_body",
    "is_whole_alias",
    "literal_hash",
    "make_simplified_union",
    "map_instance_to_supertype",
    "may_be_redefined",
    "module_with_spellings",
    "note_of",
    "outermost_function",
    "path_of_module",
    "probe",
    "remark",
    "repeat_loops",
    "report",
    "return_type",
    "reuse_type",
    "set_note",
    "silenced",
    "source_lines",
    "stop",
    "store_type",
    "stored_type",
    "watched",
    "with_result",
    "yield_type",
]
