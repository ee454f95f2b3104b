"""What must be left alone: an annotation there could be lost, or change what the code does."""

import ast
import os
import re
import stat
from collections.abc import Iterable
from functools import cache, cached_property
from pathlib import Path

from measurand._annotate import plan
from measurand._annotate.plan import Role, Site
from measurand._project.folders import STUB
from measurand._scan.program import Class, Function, Module, Program
from measurand._scan.sources import Source
from measurand._scan.syntax import last_name

_HEAD_LINES = 12
_GENERATED = re.compile(
    r"(?i)do not (?:edit|modify)|@generated|auto-?generated|generated (?:automatically|by|from)"
    r"|(?:automatically|was|is) generated|created by: .*ui code generator|resource object code"
)
_READS_ANNOTATIONS = re.compile(
    r"\b(?:__annotations__|get_type_hints|get_annotations|return_annotation)\b|\.annotation\b"
)
_READS_FIELDS = re.compile(r"\b(?:fields|fields_dict)\(|__dataclass_fields__|__attrs_attrs__")
_TYPE_COMMENT = re.compile(r"#\s*type:(?!\s*ignore)")
# Others, such as those of typer, FastAPI and singledispatch, may act on annotations.
_HARMLESS_DECORATORS = re.compile(
    "abstractmethod|cache|cached_property|classmethod|contextmanager|dataclass|define|deleter"
    "|deprecated|empirical|final|fixture|frozen|jit|lru_cache|njit|override|patch|property|s|setter"
    "|staticmethod|total_ordering|vectorize|wraps"
)
# They act on the annotations of what they are handed, as in `typer.run(main)`.
_READING_LIBRARIES = re.compile(
    r"(?:argh|attrs?|cyclopts|defopt|fastapi|pydantic|typer|tyro)\.|dataclasses\.dataclass$"
)
_HARMLESS_BASES = ("object", "ABC", "Generic", "Protocol", "NamedTuple", "TypedDict", "BaseModel")


def why_left_alone(source: Source, root: Path) -> str | None:
    """`root` is the project's."""
    path = source.path
    head = "\n".join(
        line for line in source.lines[:_HEAD_LINES] if not line.startswith(("import", "from"))
    )
    reasons = {
        "it runs before measurand is installed": path.name == "setup.py",
        "it is generated": _GENERATED.search(head),
        "it is read-only": _is_read_only(path),
        "it is a link to a file outside the project": not path.resolve().is_relative_to(
            root.resolve()
        ),
        "mypy reads the stub beside it": path.with_suffix(STUB).exists(),
        "it reads annotations at run time": reads_annotations(source),
        "Cython may compile its annotations": any(one.name == "cython" for one in source.imports),
    }
    return next((reason for reason, holds in reasons.items() if holds), None)


def _is_read_only(path: Path) -> bool:
    """By its mode too, since root may write to anything."""
    return not os.access(path, os.W_OK) or not path.stat().st_mode & stat.S_IWUSR


def reads_annotations(source: Source) -> bool:
    reads_types = _READS_FIELDS.search(source.text) and re.search(r"\.type\b", source.text)
    return bool(reads_types or _READS_ANNOTATIONS.search(source.text))


class Safety:
    """Of the sites in files that may be changed. The modules in `readers` read annotations."""

    def __init__(self, program: Program, readers: Iterable[Module]) -> None:
        self._program = program
        self._readers = set(readers)
        self._imported_by = cache(program.paths_imported_by)
        self._is_read = cache(self._is_near_a_reader)

    def allows(self, site: Site, module: Module) -> bool:
        if site.role in (Role.PARAMETER, Role.RESULT, Role.FIT):
            return self._allows_signature(module.functions[site.holder])
        first = next(iter(plan.assignments(site, module)), None)
        if first is None or _TYPE_COMMENT.search(module.source.comment_after(first)):
            return False
        if site.role is not Role.ATTRIBUTE:
            return True
        owner = module.classes[site.holder]
        is_in_body = dict(owner.assignments[site.name])[first] is None
        return not is_in_body or self._allows_field(owner, first)

    def _allows_signature(self, function: Function) -> bool:
        if function in self._handed_to_readers:
            return False
        node, module = function.node, function.module
        header = module.source.lines[node.lineno - 1 : node.body[0].lineno - 1]
        if any(map(_TYPE_COMMENT.search, header)):
            return False
        return all(self._is_harmless(one, module) for one in node.decorator_list)

    def _is_harmless(self, decorator: ast.expr, module: Module) -> bool:
        named = decorator.func if isinstance(decorator, ast.Call) else decorator
        found = self._program.resolve(module, named)
        if isinstance(found, (Function, Class)):
            return not reads_annotations(found.module.source)
        return bool(_HARMLESS_DECORATORS.fullmatch(last_name(named))) or str(found).startswith(
            "pytest."
        )

    def _allows_field(self, owner: Class, node: ast.stmt) -> bool:
        """To a dataclass, an enumeration and their like, a new annotation is an instruction."""
        if owner in self._handed_to_readers:
            return False
        lineage = self._program.lineage(owner)
        bases = [
            last_name(base.value if isinstance(base, ast.Subscript) else base)
            for one in lineage
            for base in one.node.bases
        ]
        foreign = set(bases) - {one.node.name for one in lineage}
        is_known = foreign <= set(_HARMLESS_BASES) and not any(one.node.keywords for one in lineage)
        decorators = [(part, one.module) for one in lineage for part in one.node.decorator_list]
        if not is_known or any(self._is_read(one.module) for one in lineage):
            return False
        if isinstance(node, ast.AnnAssign):
            return all(self._is_harmless(*one) for one in decorators)
        return not decorators and foreign <= {"object", "ABC"}

    @cached_property
    def _handed_to_readers(self) -> set[Function | Class]:
        """Given to code that reads annotations by a call, and not as to a decorator."""
        resolve = self._program.resolve
        handed = (
            resolve(module, argument)
            for module in self._program.modules
            for node in ast.walk(module.source.tree)
            if isinstance(node, ast.Call) and self._is_reader(resolve(module, node.func))
            for argument in (*node.args, *(one.value for one in node.keywords))
        )
        return {one for one in handed if isinstance(one, (Function, Class))}

    def _is_reader(self, callee: object) -> bool:
        if isinstance(callee, (Function, Class)):
            return callee.module in self._readers
        return isinstance(callee, str) and _READING_LIBRARIES.match(callee) is not None

    def _is_near_a_reader(self, module: Module) -> bool:
        """A function that fills any dataclass from a file is handed the class, or imports it."""
        return any(
            self._imports(module, one) or self._imports(one, module) for one in self._readers
        ) or any(
            self._imports(user, module) and self._imports(user, reader)
            for reader in self._readers
            for user in self._program.modules
        )

    def _imports(self, importer: Module, module: Module) -> bool:
        return module.path.resolve() in self._imported_by(importer)
