"""What a function's or a class's definition asks of the plugin."""

from mypy.nodes import SymbolNode, TypeAlias, TypeInfo
from mypy.types import CallableType, FunctionLike, Type, get_proper_type

from measurand._plugin.model import names
from measurand._plugin.model.traversal import members
from measurand._rules.signatures import table

# NumPy defines its functions in private modules that move between releases.
_NUMPY_CORE = ("numpy._core.", "numpy.lib._", "numpy.lib.stride_tricks.")
_NUMPY_PACKAGES = ("linalg", "fft", "random", "testing")
# Not the functions of the same name in the main namespace.
_NUMPY_OTHERS = ("numpy._core.defchararray.", "numpy._core.strings.", "numpy.lib._scimath_impl.")
_SAME_RULES = {
    "random.Random": "random",
    "random.SystemRandom": "random",
    "asyncio.tasks": "asyncio",
    "asyncio.timeouts": "asyncio",
    "_operator": "operator",
}


def rule_key(fullname: str) -> str | None:
    """From the full name that mypy gives a library function to its key in the table of rules."""
    owner, _, name = fullname.rpartition(".")
    path = owner.split(".")
    if path[0] == "numpy" and len(path) > 1 and path[1] in _NUMPY_PACKAGES:
        owner = f"numpy.{path[1]}"
    elif fullname.startswith(_NUMPY_CORE) and not fullname.startswith(_NUMPY_OTHERS):
        owner = "numpy"
    key = f"{_SAME_RULES.get(owner, owner)}.{name}"
    return key if key in table() else None


def takes_units(node: SymbolNode | None) -> bool:
    """Whether it is a class or an alias with a type parameter bound by Unit."""
    if isinstance(node, TypeAlias):
        return any(map(names.is_unit_variable, node.alias_tvars))
    return isinstance(node, TypeInfo) and any(map(names.is_unit_variable, node.defn.type_vars))


class Definitions:
    def __init__(self) -> None:
        self._generic: dict[SymbolNode, tuple[Type, bool]] = {}

    def is_generic(self, node: SymbolNode | None) -> bool:
        """Whether a call of it has unit variables to solve, or takes a callback that might."""
        if isinstance(node, TypeInfo):
            constructors = filter(None, map(node.get, ("__init__", "__new__")))
            return takes_units(node) or any(self.is_generic(found.node) for found in constructors)
        typ = getattr(node, "type", None)
        if node is None or not isinstance(typ, Type):
            return False
        # The daemon keeps the node of a changed function, but gives it a new type object.
        known = self._generic.get(node)
        if not known or known[0] is not typ:
            known = self._generic[node] = (
                typ,
                bool(names.unit_variables(typ)) or _takes_callback(typ),
            )
        return known[1]


def _takes_callback(typ: Type) -> bool:
    function = get_proper_type(typ)
    return isinstance(function, FunctionLike) and any(
        isinstance(member, CallableType)
        for item in function.items
        for parameter in item.arg_types
        for member in members(parameter)
    )
