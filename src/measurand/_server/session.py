"""The open files, and the project that each is in."""

import asyncio
import sysconfig
import time
from collections.abc import Hashable
from pathlib import Path
from typing import NamedTuple

from measurand._errors import UnitError
from measurand._project.installed import is_installed
from measurand._project.project import Project, project_of
from measurand._server import watching
from measurand._server.buffer import Buffer
from measurand._server.supervisor import Editor, Supervisor, surviving

_POLL_SECONDS = 1
_REST_PER_POLL = 30  # in a huge project, looking takes no more than this share of the time
_KEPT_SECONDS = 600  # a project's engines outlast its last open file, since starting is slow


class _Setup(NamedTuple):
    """A change to any of this needs new engines."""

    project: Project
    environment: Hashable


class Session:
    def __init__(self, editor: Editor) -> None:
        self.buffers: dict[str, Buffer] = {}  # by URI
        self._editor = editor
        self._projects: dict[Path, tuple[Hashable, Project | None]] = {}  # of each folder
        self._supervisors: dict[_Setup, Supervisor] = {}
        self._last_used: dict[_Setup, float] = {}
        self._polling: asyncio.Task[None] | None = None

    def open(self, uri: str, path: Path, text: str, version: int) -> None:
        self.close(uri)
        if _is_library(path):
            return
        self.buffers[uri] = buffer = Buffer(uri, path, text, version)
        self._place(buffer)
        self._spread_edit(buffer)
        self._polling = self._polling or asyncio.create_task(self._poll())

    def edit(self, uri: str, text: str, version: int) -> None:
        if buffer := self.buffers.get(uri):
            buffer.edit(text, version)
            self._spread_edit(buffer)

    def _spread_edit(self, buffer: Buffer) -> None:
        if buffer.is_half_typed:
            self._editor.show(buffer)
            return
        for supervisor in self._supervisors.values():
            supervisor.take_edit(buffer)

    def close(self, uri: str) -> None:
        if buffer := self.buffers.pop(uri, None):
            if owner := self.supervisor_of(buffer):
                owner.remove(buffer)
            for supervisor in self._supervisors.values():
                supervisor.take_change_on_disk()  # which has the file's text again

    def supervisor_of(self, buffer: Buffer) -> Supervisor | None:
        return next((each for each in self._supervisors.values() if buffer in each.buffers), None)

    def stop(self) -> None:
        if self._polling:
            self._polling.cancel()
        while self._supervisors:
            self._supervisors.popitem()[1].close()

    async def _poll(self) -> None:
        while True:
            start = time.monotonic()
            with surviving(self._editor):
                for buffer in self.buffers.values():
                    self._place(buffer)
                self._retire()
                for supervisor in [each for each in self._supervisors.values() if each.buffers]:
                    await supervisor.watch()
            await asyncio.sleep(max(_POLL_SECONDS, (time.monotonic() - start) * _REST_PER_POLL))

    def _place(self, buffer: Buffer) -> None:
        """With the supervisor for its project's settings as they are now."""
        project, before = self._project_of(buffer.path.parent), self.supervisor_of(buffer)
        setup = project and _Setup(project, watching.stamps_of_environment(project))
        if setup and setup not in self._supervisors:
            self._supervisors[setup] = Supervisor(setup.project, self.buffers, self._editor)
        now = self._supervisors[setup] if setup else None
        if setup:
            self._last_used[setup] = time.monotonic()
        if before and before is not now:
            before.remove(buffer)
        if now and now is not before:
            now.add(buffer)
        elif before and not now:
            buffer.answers.clear()
            buffer.awaited.clear()
            self._editor.show(buffer)

    def _project_of(self, folder: Path) -> Project | None:
        stamps = tuple(map(watching.stamps_of_settings, (folder, Path.cwd())))
        if folder not in self._projects or self._projects[folder][0] != stamps:
            try:
                self._projects[folder] = stamps, project_of(folder).with_whole_paths()
            except UnitError as error:
                self._projects[folder] = stamps, None
                self._editor.warn(f"Units are not checked: {error}")
        return self._projects[folder][1]

    def _retire(self) -> None:
        busy = {setup.project.root for setup, each in self._supervisors.items() if each.buffers}
        for setup in [setup for setup, each in self._supervisors.items() if not each.buffers]:
            is_old = time.monotonic() - self._last_used[setup] > _KEPT_SECONDS
            if is_old or setup.project.root in busy:
                self._supervisors.pop(setup).close()
                del self._last_used[setup]


def _is_library(path: Path) -> bool:
    """Such as a file that "go to definition" opens."""
    is_standard = path.is_relative_to(sysconfig.get_path("stdlib"))
    return is_standard or is_installed(path)
