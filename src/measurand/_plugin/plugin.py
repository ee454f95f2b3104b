"""The class that mypy talks to."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from mypy.nodes import Context, MypyFile
from mypy.options import Options
from mypy.plugin import FunctionContext, Plugin, ReportConfigContext
from mypy.types import Type

from measurand._plugin import faults, internals
from measurand._plugin.hooks import entry, variables
from measurand._plugin.hooks.mypy_errors import messages
from measurand._plugin.hooks.mypy_errors.once import Once
from measurand._plugin.hooks.places import defaults
from measurand._plugin.model import fullnames
from measurand._plugin.model.codec import Codec, any_type
from measurand._plugin.project import load_project
from measurand._plugin.routing import HOOK_KINDS, Hook, Router

_IMPORT_PRIORITY = 10  # that of an ordinary import
_NOT_FOLLOWED = (
    "follow_imports hides measurand from mypy, so no unit would be checked; "
    'set follow_imports = "silent" for the modules "measurand.*"'
)


class _Hooks(dict[str, Hook | None]):
    """The hook for each name.

    mypy asks several times for every operation, so a name that has been answered before costs one
    dictionary look-up and no Python code.
    """

    def __init__(self, plugin: "MeasurandPlugin", router: Router, kind: str) -> None:
        self._plugin = plugin
        self._router = router
        self._kind = kind

    def __missing__(self, fullname: str) -> Hook | None:
        plugin = self._plugin
        # A build that never imports measurand has no quantities, and pays only for this test.
        if fullnames.ANNOTATIONS not in plugin.loaded:
            return None
        try:
            plugin.prepare_stubs()
            found = getattr(self._router, self._kind)(fullname)
            hook: Hook | None = found and plugin.guarded(found)
            if self._router.is_final(self._kind, fullname):
                self[fullname] = hook
        except Exception as error:
            plugin.crashed(error, Context())
            return None
        return hook


class MeasurandPlugin(Plugin):
    def __init__(self, options: Options) -> None:
        super().__init__(options)
        self.project = load_project(options.config_file)
        self.loaded: dict[str, MypyFile] = {}
        self._codec = Codec(self.project.catalogue, self.lookup_fully_qualified)
        self._stubs_ready = False
        self._hooks: dict[str, _Hooks] = {}
        router = Router(
            self._codec, self._standing_aside, is_daemon=options.fine_grained_incremental
        )
        for kind in HOOK_KINDS:
            self._hooks[kind] = _Hooks(self, router, kind)
            if kind != "type_analyze":
                setattr(self, f"get_{kind}_hook", self._hooks[kind].__getitem__)
        self._markers = entry.Markers(self._codec, self.project, lambda name: name in self.loaded)
        self._hooks["function"][entry.MARKER] = self.guarded(self._start)
        self._hooks["function"][defaults.RESUME] = self.guarded(self._markers.resume)
        self._hooks["function"][defaults.UNWRAP] = self.guarded(defaults.unwrap)
        self._module: MypyFile | None = None

    def set_modules(self, modules: dict[str, MypyFile]) -> None:
        # Raised here because mypy prints a traceback for what a constructor raises.
        if self.project.error:
            raise faults.refusal(self.project.error)
        if self.options.clone_for_module(fullnames.ANNOTATIONS).follow_imports in ("skip", "error"):
            raise faults.refusal(_NOT_FOLLOWED)
        super().set_modules(modules)
        self.loaded = modules
        self._analysis = internals.Analysis(modules)
        self._analysis.put_first(self)
        rewording = messages.Rewording(self._codec, self.project, lambda: self._markers.latest)
        self._watcher = internals.Watcher(
            self._analysis.errors,
            rewording.reword,
            Once().is_repeat,
            self.crashed,
            repeats_notes=self.project.gives_records,
        )

    def report_config_data(self, ctx: ReportConfigContext) -> str:
        """mypy checks a module again when this differs from what its cache has."""
        if not ctx.is_check:  # the module is about to be written
            try:
                variables.prepare_for_cache(self._codec, self.loaded[ctx.id])
            except Exception as error:
                raise faults.refusal(faults.crash_message(error)) from error
        is_measured = self.project.measures_coverage and not ctx.path.endswith(".pyi")
        # Cached errors name their file, and mypy would repeat them for a copy of it elsewhere.
        place = ""
        if self.project.gives_records:
            place = os.path.abspath(ctx.path).removeprefix(os.getcwd())
        return self.project.digest + ("+" if is_measured else "") + place

    def get_additional_deps(self, file: MypyFile) -> list[tuple[int, str, int]]:
        """Whatever imports measurand gets its stubs too."""
        if file.fullname != fullnames.ANNOTATIONS:
            return []
        return [(_IMPORT_PRIORITY, fullnames.STUBS, -1)]

    def get_type_analyze_hook(self, fullname: str) -> Hook | None:
        """Any annotation in a module will do to mark it, and its `__name__` has one."""
        try:
            if (module := self._analysis.module) is not self._module:
                self._module = module
                entry.mark_module(self._codec, module)
            self._watcher.install()
        except Exception as error:
            self.crashed(error, Context())
        return self._hooks["type_analyze"][fullname]

    def _start(self, ctx: FunctionContext) -> Type:
        self._watcher.install()  # the daemon may check a function that has no annotation to analyse
        return self._markers.start(ctx)

    def guarded(self, hook: Hook) -> Hook:
        def call(ctx: Any) -> Any:
            try:
                return hook(ctx)
            except Exception as error:
                self.crashed(error, ctx.context)
                return getattr(ctx, "default_signature", None) or any_type()

        return call

    def crashed(self, error: Exception, context: Context) -> None:
        internals.crashed(self._analysis.errors, error, context)

    def prepare_stubs(self) -> None:
        """After `length = ZERO`, the variable must still be a length and not of unknown unit."""
        # Whatever imports the stubs is analysed after they are, and after they are cached.
        if self._stubs_ready or "Quantity" not in self.loaded[fullnames.ANNOTATIONS].names:
            return
        unknown = self._codec.info(fullnames.ANY_QUANTITY)
        known = self._codec.info(fullnames.QUANTITY)
        if unknown and known:
            internals.forbid_narrowing(unknown, known)
            self._stubs_ready = True

    @contextmanager
    def _standing_aside(self, kind: str, fullname: str) -> Iterator[None]:
        """Give no hook for this name for a while, so that mypy or another plugin handles it."""
        hooks = self._hooks[kind]
        kept, hooks[fullname] = hooks.get(fullname), None
        try:
            yield
        finally:
            hooks.pop(fullname, None)
            if kept:
                hooks[fullname] = kept
