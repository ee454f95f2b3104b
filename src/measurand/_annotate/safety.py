"""The sites that may be written to. At others, an annotation could change what the code does."""

import ast
import re
from functools import cache, cached_property
from pathlib import Path

from measurand._annotate import left_alone, plan
from measurand._annotate.plan import Hint, Role, Site
from measurand._annotate.writing import editor
from measurand._scan.definitions import Class, Function, Module
from measurand._scan.program import Program
from measurand._scan.syntax import last_name

_TYPE_COMMENT = re.compile(r"#\s*type:(?!\s*ignore)")
# Any other decorator from a library may act on annotations, as typer's and FastAPI's do.
_HARMLESS_DECORATORS = re.compile(
    "abstractmethod|cache|cached_property|classmethod|contextmanager|dataclass|define"
    "|deprecated|empirical|final|fixture|frozen|jit|lru_cache|njit|override|patch|property|s"
    "|staticmethod|total_ordering|vectorize|wraps"
)
# A call that is handed a function is trusted, unless it is to one of these: `typer.run(main)`.
_FRAMEWORKS = ("argh", "cyclopts", "defopt", "fastapi", "typer", "tyro")
_READERS = (
    *(f"{name}." for name in (*_FRAMEWORKS, "attr", "attrs", "pydantic")),
    "dataclasses.dataclass",
)
_PLAIN_BASES = {"object", "ABC"}
_HARMLESS_BASES = {*_PLAIN_BASES, "Generic", "Protocol", "NamedTuple", "TypedDict", "BaseModel"}


class Safety:
    """For the modules of this program, as they were before any draft. `root` is the project's."""

    def __init__(self, program: Program, root: Path) -> None:
        self._program = program
        self._modules = {module.path: module for module in program.modules}
        self._readers = {m for m in program.modules if left_alone.reads_annotations(m.source)}
        self._imported_by = cache(program.paths_imported_by)
        self._is_read = cache(self._is_near_a_reader)
        self._reason = cache(lambda module: left_alone.reason(module.source, root))
        self.left_alone: dict[Path, str] = {}  # the files in which there was something to write

    def is_writable(self, site: Site, hint: Hint) -> bool:
        module = self._modules.get(site.path)
        if module is None or not editor.can_write(site, hint, self._program, module):
            return False
        if reason := self._reason(module):
            self.left_alone[site.path] = reason
            return False
        if site.is_in_signature or site.role is Role.FIT:
            return self._allows_signature(module.every_function[site.holder])
        return self._allows_variable(site, module)

    def _allows_signature(self, function: Function) -> bool:
        node, module = function.node, function.module
        header = module.source.lines[node.lineno - 1 : node.body[0].lineno - 1]
        handed = function.owner if node.name == "__init__" else function
        if handed in self._handed_to_readers or any(map(_TYPE_COMMENT.search, header)):
            return False
        return all(self._is_harmless(decorator, module) for decorator in node.decorator_list)

    def _allows_variable(self, site: Site, module: Module) -> bool:
        first = next(iter(plan.assignments(site, module)), None)
        if first is None or _TYPE_COMMENT.search(module.source.comment_after(first)):
            return False
        if site.role is not Role.ATTRIBUTE:
            return True
        owner = module.classes[site.holder]
        is_in_method = dict(owner.assignments[site.name])[first] is not None
        return is_in_method or self._allows_field(owner, first)

    def _allows_field(self, owner: Class, node: ast.stmt) -> bool:
        """To a dataclass, an enumeration and their like, a new annotation is an instruction."""
        lineage = self._program.lineage(owner)
        if owner in self._handed_to_readers or any(self._is_read(c.module) for c in lineage):
            return False
        if any(ancestor.node.keywords for ancestor in lineage):  # such as a metaclass
            return False
        decorators = [(part, c.module) for c in lineage for part in c.node.decorator_list]
        if isinstance(node, ast.AnnAssign):
            is_known = self._foreign_bases(lineage) <= _HARMLESS_BASES
            return is_known and all(self._is_harmless(*pair) for pair in decorators)
        # pydantic takes its fields from a plain mixin too.
        relatives = [c for heir in self._heirs[owner] for c in self._program.lineage(heir)]
        return not decorators and self._foreign_bases(relatives) <= _PLAIN_BASES

    @cached_property
    def _heirs(self) -> dict[Class, list[Class]]:
        """For each class, itself and all that derive from it."""
        heirs: dict[Class, list[Class]] = {}
        for heir in (owner for module in self._program.modules for owner in module.classes):
            for ancestor in self._program.lineage(heir):
                heirs.setdefault(ancestor, []).append(heir)
        return heirs

    def _foreign_bases(self, classes: list[Class]) -> set[str]:
        """The names of their bases that the program does not define."""
        names = set()
        for owner in classes:
            for written in owner.node.bases:
                base = written.value if isinstance(written, ast.Subscript) else written
                symbol = self._program.resolve(owner.module, base)
                if symbol is owner or not isinstance(symbol, Class):
                    names.add(last_name(base))
        return names

    def _is_harmless(self, decorator: ast.expr, module: Module) -> bool:
        named = decorator.func if isinstance(decorator, ast.Call) else decorator
        symbol = self._program.resolve(module, named)
        if isinstance(symbol, (Function, Class)):
            return not left_alone.reads_annotations(symbol.module.source)
        if symbol is None and isinstance(named, ast.Attribute):  # of an object, as `app.patch` is
            return named.attr in ("setter", "deleter")
        is_pytests = str(symbol).startswith("pytest.")
        return is_pytests or bool(_HARMLESS_DECORATORS.fullmatch(last_name(named)))

    @cached_property
    def _handed_to_readers(self) -> set[Function | Class]:
        """Given to code that reads annotations by a call, and not as to a decorator."""
        resolve = self._program.resolve
        handed = (
            resolve(module, argument)
            for module in self._program.modules
            for node in ast.walk(module.source.tree)
            if isinstance(node, ast.Call) and self._is_reader(node.func, module)
            for argument in (*node.args, *(keyword.value for keyword in node.keywords))
        )
        return {symbol for symbol in handed if isinstance(symbol, (Function, Class))}

    def _is_reader(self, callee: ast.expr, module: Module) -> bool:
        symbol = self._program.resolve(module, callee)
        if isinstance(symbol, (Function, Class)):
            return symbol.module in self._readers
        if isinstance(symbol, str):
            return symbol.startswith(_READERS)
        # Such as `app.add_api_route("/", handler)`, where `app` may be anything.
        is_method = not isinstance(callee, ast.Name)
        return is_method and any(name.partition(".")[0] in _FRAMEWORKS for name in module.imported)

    def _is_near_a_reader(self, module: Module) -> bool:
        """A function that fills any dataclass from a file is handed the class, or imports it."""
        if not self._readers:
            return False
        users = [module, *(m for m in self._program.modules if self._imports(m, module))]
        return any(
            self._imports(user, reader) or (user is reader and user is not module)
            for user in users
            for reader in self._readers
        )

    def _imports(self, importer: Module, module: Module) -> bool:
        return module.path.resolve() in self._imported_by(importer)
