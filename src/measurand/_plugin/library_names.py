"""From the full name that mypy gives a library function to its key in the table of rules."""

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
    owner, _, name = fullname.rpartition(".")
    path = owner.split(".")
    if path[0] == "numpy" and len(path) > 1 and path[1] in _NUMPY_PACKAGES:
        owner = f"numpy.{path[1]}"
    elif fullname.startswith(_NUMPY_CORE) and not fullname.startswith(_NUMPY_OTHERS):
        owner = "numpy"
    key = f"{_SAME_RULES.get(owner, owner)}.{name}"
    return key if key in table() else None
