"""One project's two engines, and which open file each should look at next."""

import asyncio
import time
import traceback
from collections.abc import Iterator, Mapping
from contextlib import AbstractAsyncContextManager, contextmanager, suppress
from pathlib import Path
from typing import Any, Protocol

from measurand._project.project import Project
from measurand._server.buffer import Answer, Buffer, Engine
from measurand._server.messages import Findings, Question, Refusal
from measurand._server.process import Crash, EngineProcess
from measurand._server.watching import Watcher

_PAUSE_SECONDS = 0.25  # in typing, before the code that depends on an edit gets its turn
_REST_SECONDS = 3  # after a new process has crashed


class Editor(Protocol):
    """What the server can do to it."""

    def show(self, buffer: Buffer) -> None: ...
    def warn(self, message: str) -> None: ...
    def warn_once(self, message: str) -> None: ...
    def progress(self, title: str) -> AbstractAsyncContextManager[None]: ...


class Supervisor:
    """`opened` has every open file, of other projects too."""

    def __init__(self, project: Project, opened: Mapping[str, Buffer], editor: Editor) -> None:
        self.buffers: list[Buffer] = []
        self._project = project
        self._opened = opened
        self._editor = editor
        self._watcher = Watcher(project)
        self._revision = 0
        self._last_edit = 0.0
        self._said: dict[tuple[Engine, Path], str] = {}  # the last complaint of each
        self._processes: dict[Engine, EngineProcess] = {}
        self._waiting: dict[Engine, dict[Buffer, None]] = {engine: {} for engine in Engine}
        self._has_work = {engine: asyncio.Event() for engine in Engine}
        self._tasks = [asyncio.create_task(self._work(engine)) for engine in Engine]

    def add(self, buffer: Buffer) -> None:
        buffer.answers.clear()
        buffer.awaited.clear()
        self.buffers.append(buffer)
        self._revision += 1  # its file may be newer than the watcher knows
        if not buffer.path.exists():  # to the files that import it, it has come into being
            self.take_change_on_disk()
        self.take_edit(buffer)

    def remove(self, buffer: Buffer) -> None:
        self.buffers.remove(buffer)
        for waiting in self._waiting.values():
            waiting.pop(buffer, None)

    def take_edit(self, edited: Buffer) -> None:
        """Of any open file."""
        self._last_edit = time.monotonic()
        for engine in Engine:
            for buffer in self.buffers:
                if buffer.depends_on(engine, edited):
                    self._ask(engine, buffer)

    def take_change_on_disk(self) -> None:
        self._revision += 1
        for engine in Engine:
            for buffer in self.buffers:
                self._ask(engine, buffer)

    async def watch(self) -> None:
        answers = (answer for buffer in self.buffers for answer in buffer.answers.values())
        read = {path for answer in answers for path in answer.findings.depends_on}
        opened = {buffer.path for buffer in self._opened.values() if buffer.last_parsed}
        if await asyncio.to_thread(self._watcher.has_changed, read, opened):
            self.take_change_on_disk()

    async def annotated(self, buffer: Buffer, line: int) -> str | None:
        """Its text with the function on this line annotated."""
        with suppress(Crash, OSError):
            text = await self._call(Engine.SCANNER, "annotated", self._question(buffer), line)
            return text if isinstance(text, str) else None
        return None

    def close(self) -> None:
        for task in self._tasks:
            task.cancel()
        while self._processes:
            self._processes.popitem()[1].close()

    def _ask(self, engine: Engine, buffer: Buffer) -> None:
        if buffer.last_parsed and (engine is Engine.SCANNER or _needs_mypy(buffer)):
            buffer.awaited.add(engine)
            self._waiting[engine][buffer] = None
            self._has_work[engine].set()

    async def _work(self, engine: Engine) -> None:
        """A file is looked at as it is when its turn comes, so texts in between cost nothing."""
        waiting, has_work = self._waiting[engine], self._has_work[engine]
        while True:
            has_work.clear()
            edited = next((buffer for buffer in waiting if _is_urgent(buffer, engine)), None)
            pause = self._last_edit + _PAUSE_SECONDS - time.monotonic()
            if edited or (waiting and pause <= 0):
                del waiting[buffer := edited or next(iter(waiting))]
                with surviving(self._editor):
                    await self._look(engine, buffer)
            else:
                with suppress(TimeoutError):
                    await asyncio.wait_for(has_work.wait(), pause if waiting else None)

    async def _look(self, engine: Engine, buffer: Buffer) -> None:
        about = buffer.last_parsed
        assert about
        findings = await self._findings(engine, self._question(buffer))
        if buffer not in self.buffers:
            return
        self._complain((engine, buffer.path), findings.complaint)
        buffer.answers[engine] = Answer(about, findings)
        if buffer not in self._waiting[engine]:
            buffer.awaited.discard(engine)
        if findings.is_partial:
            self._ask(engine, buffer)
        if not _needs_mypy(buffer):
            buffer.answers.pop(Engine.MYPY, None)
        elif Engine.MYPY not in {*buffer.answers, *buffer.awaited}:
            self._ask(Engine.MYPY, buffer)
        self._has_work[Engine.SCANNER].set()  # which may have let mypy go first
        self._editor.show(buffer)

    def _complain(self, subject: tuple[Engine, Path], complaint: str) -> None:
        """Warns once while a complaint stands, and again if it goes and comes back."""
        if complaint and complaint not in self._said.values():
            self._editor.warn(complaint)
        self._said[subject] = complaint

    def _question(self, buffer: Buffer) -> Question:
        texts = {b.path: b.last_parsed.text for b in self._opened.values() if b.last_parsed}
        return Question(buffer.path, texts, self._revision)

    async def _findings(self, engine: Engine, question: Question) -> Findings:
        """A warm mypy has faults that a new one has not, so it gets a second try."""
        is_new = engine not in self._processes or self._processes[engine].is_new
        try:
            async with self._editor.progress(f"Checking the units of {question.path.name}"):
                answer = await self._call(engine, "look", question)
        except Crash:
            if not is_new:
                return await self._findings(engine, question)
            await asyncio.sleep(_REST_SECONDS)
            name = question.path.name
            answer = Refusal(f"{engine} has crashed on {name}; the server's log has the details")
        except OSError as error:
            answer = Refusal(f"cannot start {engine}: {error}")
        if isinstance(answer, Refusal):
            is_mypy = engine is Engine.MYPY
            outcome = "Only the scanner checks units" if is_mypy else "Units are not scanned"
            return Findings(is_stopped=True, complaint=f"{outcome}: {answer.reason}")
        assert isinstance(answer, Findings)
        return answer

    async def _call(self, engine: Engine, method: str, *arguments: object) -> Any:
        if engine not in self._processes:
            self._processes[engine] = EngineProcess(engine, self._project)
        process = self._processes[engine]
        try:
            return await process.call(method, *arguments)
        except Crash:
            if self._processes.get(engine) is process:
                self._processes.pop(engine).close()
            raise


@contextmanager
def surviving(editor: Editor) -> Iterator[None]:
    """For each turn of a loop that must go on, since nothing else would show that it had ended."""
    try:
        yield
    except Exception as error:
        traceback.print_exc()
        editor.warn_once(f"What is shown may be out of date: {error}")


def _needs_mypy(buffer: Buffer) -> bool:
    scanned = buffer.answers.get(Engine.SCANNER)
    return scanned is not None and (scanned.findings.needs_mypy or scanned.findings.is_stopped)


def _is_urgent(buffer: Buffer, engine: Engine) -> bool:
    """A warm mypy goes first, since it has the last word, and the two slow each other down."""
    is_mypys_turn = Engine.MYPY in buffer.answers and buffer.is_new_to(Engine.MYPY)
    return buffer.is_new_to(engine) and (engine is Engine.MYPY or not is_mypys_turn)
