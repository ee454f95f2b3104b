"""A plan as the new text of each file, and of each package's module of aliases."""

from functools import cache
from pathlib import Path

from measurand._annotate.plan import Plan
from measurand._annotate.writing import aliases, layout
from measurand._annotate.writing.aliases import Alias
from measurand._annotate.writing.editor import Editor
from measurand._annotate.writing.homes import HEADER, Homes, is_home
from measurand._annotate.writing.imports import Imports
from measurand._annotate.writing.namespace import Namespace
from measurand._annotate.writing.text import Text
from measurand._catalogue.catalogue import Catalogue
from measurand._project.documents import Document, Unreadable
from measurand._scan import sources
from measurand._scan.definitions import Import, Module
from measurand._scan.program import Program
from measurand._scan.sources import Source

_BROKEN = "Cannot annotate the file without changing its layout"


class _Definer:
    """A module of aliases, as one plan fills it."""

    def __init__(self, original: Source) -> None:
        self._text = Text(original if original.text else _parsed(original, HEADER))
        self.names = Namespace(self._text.source.tree, ())

    def edited(self) -> str:
        limit = layout.limit_for(self._text.source.path)
        Imports(self._text, self.names, lambda _: False, limit).write()
        return self._text.edited()


class Drafts:
    """`program` is of the files as they are. Without `homes`, each defines its own aliases."""

    def __init__(self, program: Program, catalogue: Catalogue, homes: Homes | None) -> None:
        self._program, self._catalogue = program, catalogue
        self._modules = {module.path: module for module in program.modules}
        self._homes = {module: homes.of(module) if homes else None for module in program.modules}
        self._shared = _shared_names(program)
        self.originals = {path: module.source for path, module in self._modules.items()}
        for path in {home.path for home in self._homes.values() if home} - self.originals.keys():
            exists = path.exists()
            self.originals[path] = sources.read(path) if exists else _parsed(Document(path, ""), "")
        self._latest: dict[Path, tuple[str, Source]] = {}
        self.failures: dict[Path, Unreadable] = {}

    def of(self, planned: Plan) -> dict[Path, Source]:
        """The new form of each file that the plan changes."""
        by_module: dict[Module, Plan] = {}
        for site, hint in planned.items():
            by_module.setdefault(self._modules[site.path], {})[site] = hint
        definers: dict[Path, _Definer] = {}
        texts = {m.path: self._edited(m, part, definers) for m, part in by_module.items()}
        texts.update((path, definer.edited()) for path, definer in definers.items())
        drafts = (self._fitted(path, text) for path, text in texts.items())
        return {new.path: new for new in drafts if new.text != self.originals[new.path].text}

    def _edited(self, module: Module, planned: Plan, definers: dict[Path, _Definer]) -> str:
        home = self._homes[module]

        @cache
        def alias_for(alias: Alias, names: Namespace) -> str:
            usual = aliases.name_for(alias, self._catalogue)
            if home is None:
                return names.defined(alias, usual)
            if home.path not in definers:
                definers[home.path] = _Definer(self.originals[home.path])
            return names.imported(home.module, definers[home.path].names.defined(alias, usual))

        shared, limit = self._shared.get(module, ()), layout.limit_for(module.path)
        return Editor(self._program, module, shared, limit, alias_for).edited(planned)

    def _fitted(self, path: Path, text: str) -> Source:
        """The original, if the text would be broken."""
        original = self.originals[path]
        if path not in self._latest or self._latest[path][0] != text:
            try:
                draft = _parsed(original, text)
                fitted = layout.fitted(draft, set(original.lines), layout.limit_for(path))
                self._latest[path] = text, draft if fitted == text else _parsed(original, fitted)
                self.failures.pop(path, None)
            except (UnicodeEncodeError, Unreadable):
                self.failures[path] = Unreadable(path, _BROKEN)
                self._latest[path] = text, original
        return self._latest[path][1]


def _parsed(original: Document, text: str) -> Source:
    text.encode(original.encoding)
    return sources.parse(Document(original.path, text, original.encoding))


def _shared_names(program: Program) -> dict[Module, set[str]]:
    """For each module on either side of an `import *`, the names that a new one could replace."""
    stars = ((m, program.source_of(m, star)) for m in program.modules for star in m.stars)
    linked = [side for pair in stars for side in pair if side]
    names = {
        name
        for module in set(linked)
        for name in module.symbols
        if not _is_shared_harmlessly(module, name)
    }
    return dict.fromkeys(linked, names)


def _is_shared_harmlessly(module: Module, name: str) -> bool:
    """It means what we would mean by it."""
    symbol = module.symbols[name]
    if not isinstance(symbol, Import):
        return any(map(aliases.alias_in, getattr(symbol, "assignments", ())))
    is_ours = symbol.module.partition(".")[0] in ("typing", "measurand") or is_home(symbol.module)
    return symbol.name == name and is_ours
