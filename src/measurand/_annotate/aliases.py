"""The name of each unit's alias, and the module in which a package defines its aliases."""

import ast
import re
from collections.abc import Sequence
from enum import Enum
from pathlib import Path
from typing import NamedTuple

from measurand._annotate.plan import PLAIN
from measurand._catalogue import display
from measurand._catalogue.catalogue import Catalogue
from measurand._catalogue.vocabulary import Word
from measurand._check.naming import Naming
from measurand._project.documents import Documents
from measurand._project.modules import Modules
from measurand._project.project import absolute, shown
from measurand._scan.program import Module
from measurand._scan.syntax import arguments_of, last_name, text_of

HEADER = (
    '"""Units of measure for this package\'s annotations. At run time they are plain numbers."""\n'
)
_FILE_NAMES = ("_units", "_unit_aliases", "_measurand_units")
_LONGEST_NAME = 32
_POWERS = {1: "{}", 2: "Square{}", 3: "Cubic{}"}
_NAMES = {"kg": "kilogram", "degC": "celsius", "degF": "fahrenheit", "%": "percent"}
_OURS = re.compile(r"^from measurand import .*Quantity", re.MULTILINE)
_RUNS_ALONE = re.compile(r"__name__\s*==\s*.__main__|sys\.path\b")


class Holds(Enum):
    """The value type of an alias, with the pattern of its name."""

    FLOAT = "{}"
    ANY = "{}Like"  # a number, an array or a list, as in `ArrayLike`
    GIVEN = "In{}"  # as in `InMeters[int]`


class Alias(NamedTuple):
    unit: str
    holds: Holds


# For a number that the check cannot follow.
UNKNOWN_UNIT, UNKNOWN_NAME = Alias("", Holds.ANY), "UnknownUnit"


def ready_made(unit: str) -> str | None:
    """Its name in measurand.aliases. By the spelling, so that a joule is no newton metre."""
    return next((name for name, text in display.declared("aliases").items() if text == unit), None)


def name_for(alias: Alias, catalogue: Catalogue) -> str:
    if alias == UNKNOWN_UNIT:
        return UNKNOWN_NAME
    stem = "Unitless" if alias.unit == PLAIN else ready_made(alias.unit)
    return alias.holds.value.format(
        stem or _in_words(alias.unit, catalogue) or _in_symbols(alias.unit)
    )


def _in_words(unit: str, catalogue: Catalogue) -> str | None:
    """Such as "WattsPerSquareMeterKelvin"."""
    factors = [(word, term.exponent) for term, word in catalogue.read(unit).words if word]
    above = [(word, power) for word, power in factors if power > 0]
    below = [(word, -power) for word, power in factors if power < 0]
    if any(power not in _POWERS for _, power in (*above, *below)):
        return None
    parts = [
        _raised(word, int(power), is_plural=n == len(above))
        for n, (word, power) in enumerate(above, 1)
    ]
    parts += ["Per"] * bool(below) + [
        _raised(word, int(power), is_plural=False) for word, power in below
    ]
    name = "".join(parts)
    return name if len(name) <= _LONGEST_NAME and name.isidentifier() and name.isascii() else None


def _raised(word: Word, power: int, *, is_plural: bool) -> str:
    own = word.definition
    name = _NAMES.get(own.symbol) or (own.names or (own.symbol,))[0]
    name = (word.prefix.names[0] if word.prefix else "") + re.sub("(?<=met|lit)re$", "er", name)
    written = name.title().replace("_", "")
    if is_plural:
        written = ready_made(word.symbol) or written + "s" * (not written.endswith(("s", "z", "x")))
    if power > 1 and own.symbol not in ("m", "ft", "in", "mi", "yd"):
        return written + ("Squared" if power == 2 else "Cubed")
    return _POWERS[power].format(written)


def _in_symbols(unit: str) -> str:
    text = re.sub(r"\^\((\d+)/(\d+)\)", r"\1_\2", unit).replace("%", "pct").replace("^", "")
    return "Unit_" + "_".join(re.findall(r"[A-Za-z0-9]+", text.replace("/", " per ")))


def alias_in(node: ast.stmt) -> tuple[Alias, str] | None:
    """For a statement that defines one, with its name."""
    match node:
        case ast.AnnAssign(target=ast.Name(id=name), value=ast.Subscript(value=generic) as value):
            unit, *rest = arguments_of(value) or [value]
            text = text_of(unit.slice) if isinstance(unit, ast.Subscript) else None
            text = "" if last_name(unit).strip("_") == "Any" else text
            holds = {"": Holds.FLOAT, "Any": Holds.ANY, "Value": Holds.GIVEN}.get(
                last_name(rest[0]).strip("_0123456789") or "?" if rest else ""
            )
            is_alias = last_name(generic).strip("_0123456789") == "Quantity"
            if (
                text is not None
                and holds
                and is_alias
                and "TypeAlias" in last_name(node.annotation)
            ):
                return Alias(text, holds), name
    return None


def is_home(module: str) -> bool:
    return module.rpartition(".")[2] in _FILE_NAMES


class Home(NamedTuple):
    """Where a module gets its aliases from."""

    path: Path
    module: str  # as that module must write it in an import


class Homes:
    """A module that may be run on its own, or imported by a bare name, defines its own aliases."""

    def __init__(self, modules: Sequence[Module], index: Modules, root: Path) -> None:
        self._index, self._root = index, root
        texts = Documents()
        for module in modules:
            texts.add(module.source)
        self._naming = Naming([one.path for one in modules], index, texts)
        self._names: dict[Path, set[str]] = {}  # by which each file is imported
        for found in self._naming.imported_by([absolute(one.path) for one in modules]):
            self._names.setdefault(found.path, set()).add(found.name)
        self._tops = {name.partition(".")[0] for names in self._names.values() for name in names}

    def of(self, module: Module) -> Home | None:
        located = self._naming.of(module.path)
        parts = located.name.split(".")
        depth = len(parts) - (module.path.stem != "__init__")  # of its folder
        folders = ((n, located.root.joinpath(*parts[:n])) for n in range(1, depth + 1))
        packages = [(n, one) for n, one in folders if (one / "__init__.py").is_file()]
        # The top folder of a checkout may have an `__init__.py` that nothing imports.
        packages = [one for one in packages if one[1] != self._root] or packages
        names = self._names.get(absolute(module.path), set())
        if not packages or names - {located.name}:
            return None
        count, folder = packages[0]
        path = next(filter(_is_free, (folder / f"{name}.py" for name in _FILE_NAMES)), None)
        is_absolute = self._imports_absolutely(module, parts[0], bool(names))
        if path is None or is_absolute is None:
            return None
        start = ".".join(parts[:count]) + "." if is_absolute else "." * (depth - count + 1)
        return Home(shown(path), start + path.stem)

    def _imports_absolutely(self, module: Module, top: str, is_imported: bool) -> bool | None:
        """None if neither way is sure to work."""
        imports = module.source.imports
        if any(one.level for one in imports):
            return False
        own = (found for one in imports if (found := self._index.find(module.path, one.name)))
        is_bare = any(one.root == absolute(module.path).parent for one in own)
        if is_bare or "sys.path" in module.source.text:
            return None
        if any(one.name.partition(".")[0] == top for one in imports):
            return True
        is_script = not is_imported and any(map(_does_something, module.source.tree.body))
        return None if is_script or _RUNS_ALONE.search(module.source.text) else top in self._tops


def _does_something(node: ast.stmt) -> bool:
    is_call = isinstance(node, ast.Expr) and isinstance(node.value, ast.Call)
    return is_call or isinstance(node, (ast.For, ast.While, ast.With))


def _is_free(path: Path) -> bool:
    """Or is ours already."""
    if not path.exists():
        return not path.with_suffix("").exists()
    return path.is_file() and _OURS.search(path.read_text("utf-8", "replace")) is not None
