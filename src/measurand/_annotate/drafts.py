"""A plan as the new text of each file, and of each package's module of aliases."""

from functools import partial
from pathlib import Path

from measurand._annotate import aliases, layout
from measurand._annotate.aliases import Alias
from measurand._annotate.editor import Editor
from measurand._annotate.homes import HEADER, Home, Homes, is_home
from measurand._annotate.imports import Imports
from measurand._annotate.plan import Plan
from measurand._annotate.text import Text
from measurand._catalogue.catalogue import Catalogue
from measurand._project.documents import Document, Unreadable
from measurand._scan import sources
from measurand._scan.program import Import, Module, Program
from measurand._scan.sources import Source


class Drafts:
    """`program` is of the files as they are. Without `homes`, each defines its own aliases."""

    def __init__(self, program: Program, catalogue: Catalogue, homes: Homes | None) -> None:
        self._program, self._catalogue = program, catalogue
        self._modules = {one.path: one for one in program.modules}
        self.homes = {one.path: homes.of(one) if homes else None for one in program.modules}
        self._shared = _shared_names(program)
        self.originals = {path: one.source for path, one in self._modules.items()}
        for path in {home.path for home in self.homes.values() if home} - self.originals.keys():
            self.originals[path] = (
                sources.read(path) if path.exists() else _parsed(Document(path, ""), "")
            )
        self._latest: dict[Path, tuple[str, Source]] = {}
        self.failures: dict[Path, Unreadable] = {}

    def of(self, planned: Plan) -> dict[Path, Source]:
        """Of the files that it changes."""
        by_file: dict[Path, Plan] = {}
        for site, hint in planned.items():
            by_file.setdefault(site.path, {})[site] = hint
        definers: dict[Path, tuple[Text, Imports]] = {}
        texts = {
            path: self._edited(self._modules[path], own, definers) for path, own in by_file.items()
        }
        for path, (text, imports) in definers.items():
            imports.write()
            texts[path] = text.edited()
        drafts = {path: self._fitted(path, text) for path, text in texts.items()}
        return {path: one for path, one in drafts.items() if one.text != self.originals[path].text}

    def _edited(
        self, module: Module, planned: Plan, definers: dict[Path, tuple[Text, Imports]]
    ) -> str:
        shared, limit = self._shared.get(module, ()), layout.limit_for(module.path)
        alias_for = partial(self._alias, self.homes[module.path], definers)
        return Editor(self._program, module, shared, limit, alias_for).edited(planned)

    def _alias(
        self,
        home: Home | None,
        definers: dict[Path, tuple[Text, Imports]],
        alias: Alias,
        imports: Imports,
    ) -> str:
        usual = aliases.name_for(alias, self._catalogue)
        if home is None:
            return imports.alias(alias, usual)
        if home.path not in definers:
            original = self.originals[home.path]
            text = Text(original if original.text else _parsed(original, HEADER))
            definers[home.path] = (
                text,
                Imports(text, (), lambda _: False, layout.limit_for(home.path)),
            )
        return imports.name(home.module, definers[home.path][1].alias(alias, usual))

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
                self.failures[path] = Unreadable(
                    path, "Cannot annotate the file without changing its layout"
                )
                self._latest[path] = text, original
        return self._latest[path][1]


def _parsed(original: Document, text: str) -> Source:
    text.encode(original.encoding)
    return sources.parse(Document(original.path, text, original.encoding))


def _shared_names(program: Program) -> dict[Module, set[str]]:
    """For each module on either side of an `import *`, the names that a new one could replace."""
    stars = ((one, program.source_of(one, star)) for one in program.modules for star in one.stars)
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
        return any(aliases.alias_in(one) for one in getattr(symbol, "assignments", ()))
    is_ours = symbol.module.partition(".")[0] in ("typing", "measurand") or is_home(symbol.module)
    return symbol.name == name and is_ours
