"""What a file is called as a module, and which file an import means."""

import os
import re
import sys
from collections.abc import Iterable, Iterator
from functools import cache, cached_property
from importlib.machinery import PathFinder
from itertools import product
from pathlib import Path
from typing import NamedTuple

from measurand._project import folders
from measurand._project.installed import is_installed
from measurand._project.project import Project, absolute
from measurand._rules.libraries import FILES

_ENDINGS = (folders.PYTHON, folders.STUB)
_IMPORT = re.compile(
    r"(?:^|;)[ \t]*(?:from[ \t]+(\.*)([\w.]*)[ \t]+)?import\b[ \t]*(?:\(([^()]*)\)|([\w., \t*]*))",
    re.MULTILINE,
)
# Python has these before it looks at any folder, and mypy refuses to run if they are hidden.
_NEVER_HIDDEN = {
    "abc",
    "builtins",
    "collections",
    "os",
    "sys",
    "types",
    "typing",
    "typing_extensions",
}
_LISTED_NAME = re.compile(r"(?:^|,)\s*([\w.]+)")


class Located(NamedTuple):
    """A module, and the folder that must be on Python's path for it to have this name."""

    name: str
    root: Path
    path: Path

    @property
    def top(self) -> str:
        return self.name.partition(".")[0]


class Imported(NamedTuple):
    name: str
    level: int  # the dots before it


def locate(path: Path, root: Path) -> Located:
    """The module that the file is, with `root` on Python's path."""
    path = absolute(path)
    parts = path.relative_to(root).with_suffix("").parts
    parts = parts[:-1] if parts[-1] == "__init__" else parts
    return Located(".".join(part.replace(".", "_") for part in parts), root, path)


def imports_in(text: str) -> Iterator[Imported]:
    """Every module that a source may import. `from a import b` may mean `a.b` as well as `a`.

    This only glances at the text, so that it works for any version of Python, and fast.
    """
    for match in _IMPORT.finditer(text):
        listed = re.sub("#.*", "", match[3] or match[4] or "")
        names, base, level = _LISTED_NAME.findall(listed), match[2], len(match[1] or "")
        if base is not None:
            names = [base, *(f"{base}.{name}" if base else name for name in names)]
        yield from (Imported(name, level) for name in names)


class Modules:
    """The modules of a project, and those in the other files and folders that were `named`.

    A file can have several names. `src/org/geo/lib.py`, in the package `geo`, may be imported as
    `geo.lib`, as `org.geo.lib` and as `src.org.geo.lib`.
    """

    def __init__(
        self, project: Project, named: Iterable[Path], unsaved: Iterable[Path] = ()
    ) -> None:
        """`unsaved` are files that count as there, though the disk may not have them yet."""
        self._unsaved = set(map(absolute, unsaved))
        self._project = project
        self._named = list(map(absolute, named))
        self._is_package = cache(_is_package)
        self._installed = cache(_installed)
        self.hides_a_library = cache(self._hides_a_library)
        self._stems_in = cache(self._list_stems)
        self._folder_of = cache(lambda path: absolute(path).parent)
        self._roots_above = cache(self._possible_roots)
        self._found: dict[tuple[Path, str], Located | None] = {}
        self.usual_roots = (project.root / "src", project.root)

    def holds(self, path: Path) -> bool:
        """Whether this absolute path is in the project, and not of a package installed there."""
        return path.is_relative_to(self._project.root) and not is_installed(path)

    def usual_name(self, path: Path) -> Located:
        """The module as mypy names it: from the highest folder with an `__init__.py` above it."""
        root = absolute(path).parent
        for folder in absolute(path).parents[:-1]:
            if self._is_package(folder):
                root = folder.parent
            if not folder.name.isidentifier() or folder == self._project.root:
                break
        return locate(path, root)

    def owner_of(self, module: Located) -> str:
        """The name of its outermost package with an `__init__.py`, or else its own."""
        parts = module.name.split(".")
        for count in range(1, len(parts)):
            if self._is_package(module.root.joinpath(*parts[:count])):
                return ".".join(parts[:count])
        return module.name

    def _hides_a_library(self, root: Path, top: str) -> bool:
        """Whether a module in `root` has the name of a library, and would be imported for it.

        A package that is installed too is the project itself, unless the checker knows that name.
        """
        is_package = self._is_package(root / top)
        if not is_package and not self._file(root, top):
            return False
        if top in sys.stdlib_module_names or top in FILES:
            return True
        return not is_package and self._installed(top) not in (None, self._file(root, top))

    def holds_a_namesake(self, root: Path) -> bool:
        """Whether any module in `root` hides a library."""
        return any(self.hides_a_library(root, stem) for stem in self._stems_in(root) if stem)

    def _is_installed(self, top: str) -> bool:
        return top in FILES or self._installed(top) is not None

    def find(self, importer: Path, name: str) -> Located | None:
        """The module that an import in that file means, or None if it is not the project's own."""
        key = (self._folder_of(importer), name)
        if key not in self._found:
            self._found[key] = self._find(*key) if name and all(name.split(".")) else None
        return self._found[key]

    def _find(self, folder: Path, name: str) -> Located | None:
        top = name.partition(".")[0]
        if top in _NEVER_HIDDEN:
            return None
        for root in self._roots_to_try(folder, top):
            path = self._file(root, name)
            # A folder without __init__.py gives way to a package that is installed.
            is_namespace = "." in name and not self._is_package(root / top)
            if path and not (is_namespace and self._is_installed(top)):
                return Located(name, root, path)
        is_library = top in sys.stdlib_module_names or top in FILES
        return None if is_library else self._elsewhere(folder, name)

    def _roots_to_try(self, folder: Path, top: str) -> list[Path]:
        """Where an import in this folder may find a name that starts with `top`, in order."""
        above = self._roots_above(folder)
        # A package is seldom a root: in `pkg/a.py`, `import io` does not mean `pkg/io.py`.
        likely = [root for root in above if not self._is_package(root)]
        if top in sys.stdlib_module_names:
            return likely[:1]
        last_resort = [] if self._is_installed(top) else above
        return [*likely, *self.usual_roots, *last_resort]

    def _possible_roots(self, folder: Path) -> list[Path]:
        """The folder and those above it that could be on Python's path, the nearest first."""
        above = [folder, *folder.parents]
        # A checkout's own folder may be imported as a package, from the one that holds it.
        highest = self._project.root.parent
        return above[: above.index(highest) + 1] if highest in above else above

    def _file(self, root: Path, name: str) -> Path | None:
        if name.partition(".")[0] not in self._stems_in(root):
            return None
        stem = root.joinpath(*name.split("."))
        for base, ending in product((stem / "__init__", stem), _ENDINGS):
            path = Path(f"{base}{ending}")
            if os.path.isfile(path) or path in self._unsaved:
                return path
        return None

    def _list_stems(self, folder: Path) -> set[str]:
        names = [entry.name for entry in folders.entries(folder) or ()]
        names += (path.name for path in self._unsaved if path.parent == folder)
        return {name.partition(".")[0] for name in names}

    def _elsewhere(self, folder: Path, name: str) -> Located | None:
        """What a project reaches by changing `sys.path`, or by installing a part of itself."""
        top = name.partition(".")[0]
        roots = [
            root
            for root in self._roots.get(top, ())
            if self._file(root, name)
            and (self._is_package(root / top) or not self._is_installed(top))
        ]
        # The root that shares most of its path with the importer wins, if there is no tie.
        shared = [sum(map(folder.is_relative_to, (root, *root.parents))) for root in roots]
        if not roots or shared.count(max(shared)) > 1:
            return None
        root = roots[shared.index(max(shared))]
        path = self._file(root, name)
        return Located(name, root, path) if path else None

    @cached_property
    def _roots(self) -> dict[str, list[Path]]:
        """For each first part of a name, the folders from which something has such a name."""
        highest = self._project.top or self._project.root
        roots: dict[str, list[Path]] = {}
        seen: set[Path] = set()
        for path in self._every_source():
            for inner in (path.with_suffix(""), *path.parents[:-1]):
                if inner in seen:
                    break
                seen.add(inner)
                if not self._is_package(inner.parent):
                    roots.setdefault(inner.name, []).append(inner.parent)
                if inner == highest:
                    break
        return roots

    def _every_source(self) -> list[Path]:
        """The files that were named, and those in the named folders and in the whole project."""
        places = self._named
        if top := self._project.top:
            places = [path for path in places if not (path.is_dir() and path.is_relative_to(top))]
        sources = [path for path in places if path.suffix in _ENDINGS]
        for folder in filter(Path.is_dir, [*places, top] if top else places):
            sources += folders.Search(_ENDINGS).files_in(folder)
        return sources

    def path_of(self, importer: Path, imported: Imported) -> Path | None:
        """The project's file that an import means, be it relative or absolute."""
        if not imported.level:
            module = self.find(importer, imported.name)
            return module.path if module else None
        anchors = absolute(importer).parents[imported.level - 1 : imported.level]
        return self._file(anchors[0], imported.name or "__init__") if anchors else None


def _is_package(folder: Path) -> bool:
    return any(os.path.isfile(folder / f"__init__{ending}") for ending in _ENDINGS)


def _installed(top: str) -> Path | None:
    """The file of the regular package or module of this name. Nothing is imported to find it."""
    spec = PathFinder.find_spec(top)
    return Path(spec.origin) if spec and spec.origin else None
