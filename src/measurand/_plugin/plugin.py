"""The class that mypy talks to."""

from collections.abc import Callable

from mypy.nodes import MypyFile
from mypy.options import Options
from mypy.plugin import Plugin, ReportConfigContext

from measurand._plugin.internals import CompileError, forbid_narrowing
from measurand._plugin.model import names
from measurand._plugin.model.codec import Codec
from measurand._plugin.project import load_project
from measurand._plugin.routing import Hook, Router

_IMPORT_PRIORITY = 10  # that of an ordinary import
_EXTRA_IMPORTS = {names.ANNOTATIONS: names.STUBS, "numpy": names.ARRAY_STUBS}
_NOT_FOLLOWED = (
    "follow_imports hides measurand from mypy, so no unit would be checked; "
    'set follow_imports = "silent" for the modules "measurand.*"'
)
# No edit of the user's changes what these mean, so the answers for them can be kept.
_STABLE = ("builtins.", "typing.", "math.", "numpy.", f"{names.STUBS}.", "measurand.")


class MeasurandPlugin(Plugin):
    def __init__(self, options: Options) -> None:
        super().__init__(options)
        self.project = load_project(options.config_file)
        self._loaded: dict[str, MypyFile] = {}
        self._codec = Codec(self.project.definitions, self.lookup_fully_qualified)
        self._stubs_ready = False
        self._router = router = Router(self._codec)
        self._type_analyze = self._route(router.type_analyze)
        self._function_signature = self._route(router.function_signature)
        self._method_signature = self._route(router.method_signature)
        self._function = self._route(router.function)
        self._method = self._route(router.method)
        self._attribute = self._route(router.attribute)

    def set_modules(self, modules: dict[str, MypyFile]) -> None:
        # Raised here because mypy prints a traceback for what a constructor raises.
        if self.project.error:
            raise CompileError([f"measurand: error: {self.project.error}"])
        if self.options.clone_for_module(names.ANNOTATIONS).follow_imports in ("skip", "error"):
            raise CompileError([f"measurand: error: {_NOT_FOLLOWED}"])
        super().set_modules(modules)
        self._loaded = modules

    def report_config_data(self, ctx: ReportConfigContext) -> str:
        return self.project.digest

    def get_additional_deps(self, file: MypyFile) -> list[tuple[int, str, int]]:
        stubs = _EXTRA_IMPORTS.get(file.fullname)
        return [(_IMPORT_PRIORITY, stubs, -1)] if stubs else []

    def _route(self, find: Callable[[str], Hook | None]) -> Callable[[str], Hook | None]:
        stable: dict[str, Hook | None] = {}
        router = self._router

        def hook_for(fullname: str) -> Hook | None:
            if not self._stubs_ready:
                self._prepare_stubs()
            if router.passing_on == fullname:
                router.passing_on = None
                return None
            if fullname in stable:
                return stable[fullname]
            hook = find(fullname)
            if fullname.startswith(_STABLE):
                stable[fullname] = hook
            return hook

        return hook_for

    def _prepare_stubs(self) -> None:
        """After `length = ZERO`, the variable must still be a length and not of unknown unit."""
        # Whatever imports the stubs is analysed after they are, and after they are cached.
        if "Quantity" not in self._loaded[names.ANNOTATIONS].names:
            return
        unknown, known = self._codec.info(names.ANY_QUANTITY), self._codec.info(names.QUANTITY)
        if unknown and known:
            forbid_narrowing(unknown, known)
        self._stubs_ready = True

    # A build that never imports measurand has no quantities, and pays only for this first test.

    def get_type_analyze_hook(self, fullname: str) -> Hook | None:
        return self._type_analyze(fullname) if names.ANNOTATIONS in self._loaded else None

    def get_function_signature_hook(self, fullname: str) -> Hook | None:
        return self._function_signature(fullname) if names.ANNOTATIONS in self._loaded else None

    def get_method_signature_hook(self, fullname: str) -> Hook | None:
        return self._method_signature(fullname) if names.ANNOTATIONS in self._loaded else None

    def get_function_hook(self, fullname: str) -> Hook | None:
        return self._function(fullname) if names.ANNOTATIONS in self._loaded else None

    def get_method_hook(self, fullname: str) -> Hook | None:
        return self._method(fullname) if names.ANNOTATIONS in self._loaded else None

    def get_attribute_hook(self, fullname: str) -> Hook | None:
        return self._attribute(fullname) if names.ANNOTATIONS in self._loaded else None
