"""What the server tells the editor unasked: diagnostics, progress and warnings."""

import asyncio
import itertools
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress

from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pygls.lsp.server import LanguageServer

from measurand._server.buffer import Buffer, Engine
from measurand._server.protocol import Translator

_QUIET_SECONDS = 0.5  # shorter work shows no progress
PATIENCE_SECONDS = 1  # of a request, for the engines to catch up with the text


class RemoteEditor:
    def __init__(self, server: LanguageServer) -> None:
        self._server = server
        self._published: dict[str, list[types.Diagnostic]] = {}
        self._warned: set[str] = set()
        self._news = asyncio.Event()
        self._tokens = itertools.count()

    def translator(self, buffer: Buffer) -> Translator:
        return Translator(buffer, self._server.workspace.position_codec)

    def show(self, buffer: Buffer) -> None:
        """While an engine is still at work, only if there is something new to show."""
        translator = self.translator(buffer)
        diagnostics = list(map(translator.diagnostic, buffer.reports()))
        if not buffer.awaited or diagnostics != self._published.get(buffer.uri):
            self._publish(buffer.uri, diagnostics, buffer.version)
            self._published[buffer.uri] = diagnostics
        workspace = self._server.client_capabilities.workspace
        can_refresh = workspace and workspace.inlay_hint and workspace.inlay_hint.refresh_support
        if can_refresh and not _is_catching_up(buffer):
            self._server.workspace_inlay_hint_refresh(None)
        self._news.set()

    def forget(self, uri: str) -> None:
        if self._published.pop(uri, None) is not None:
            self._publish(uri, [], None)

    def _publish(self, uri: str, diagnostics: list[types.Diagnostic], version: int | None) -> None:
        self._server.text_document_publish_diagnostics(
            types.PublishDiagnosticsParams(uri, diagnostics, version)
        )

    async def caught_up(self, buffer: Buffer) -> None:
        """Waits a moment for what the engines make of its latest text."""
        with suppress(TimeoutError):
            async with asyncio.timeout(PATIENCE_SECONDS):
                while _is_catching_up(buffer):
                    self._news.clear()
                    await self._news.wait()

    def warn(self, message: str) -> None:
        self._server.window_show_message(
            types.ShowMessageParams(types.MessageType.Warning, f"measurand: {message}")
        )

    def warn_once(self, message: str) -> None:
        if message not in self._warned:
            self._warned.add(message)
            self.warn(message)

    @asynccontextmanager
    async def progress(self, title: str) -> AsyncIterator[None]:
        window = self._server.client_capabilities.window
        is_shown = window and window.work_done_progress
        task = asyncio.create_task(self._show_progress(title)) if is_shown else None
        try:
            yield
        finally:
            if task:
                task.cancel()

    async def _show_progress(self, title: str) -> None:
        """Until it is cancelled."""
        await asyncio.sleep(_QUIET_SECONDS)
        progress, token = self._server.work_done_progress, f"measurand-{next(self._tokens)}"
        try:
            await asyncio.shield(progress.create_async(token))
        except JsonRpcException:
            return
        progress.begin(token, types.WorkDoneProgressBegin("measurand", message=title))
        try:
            await asyncio.Event().wait()
        finally:
            progress.end(token, types.WorkDoneProgressEnd())


def _is_catching_up(buffer: Buffer) -> bool:
    """mypy's first answer is not worth waiting for."""
    return any(engine is Engine.SCANNER or engine in buffer.answers for engine in buffer.awaited)
