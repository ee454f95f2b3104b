"""The protocol's requests and notifications."""

import asyncio
import os
from collections.abc import Iterator, Sequence
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path

from lsprotocol import types
from pygls.lsp.server import LanguageServer
from pygls.uris import to_fs_path

from measurand._project.folders import NOTEBOOK
from measurand._project.project import absolute
from measurand._reports.report import Report
from measurand._server import actions
from measurand._server.buffer import Buffer
from measurand._server.editor import PATIENCE_SECONDS, RemoteEditor
from measurand._server.session import Session

_FIX, _REWRITE = types.CodeActionKind.QuickFix, types.CodeActionKind.RefactorRewrite


class Server(LanguageServer):
    def __init__(self) -> None:
        # pygls applies partial changes by `splitlines`, which ends a line at a form feed too.
        whole_texts = types.TextDocumentSyncKind.Full
        super().__init__("measurand", version("measurand"), text_document_sync_kind=whole_texts)
        self.editor = RemoteEditor(self)
        self.session = Session(self.editor)
        self.was_shut_down = False

    async def buffer(self, document: types.TextDocumentIdentifier) -> Buffer | None:
        if buffer := self.session.buffers.get(document.uri):
            await self.editor.caught_up(buffer)
        return buffer


server = Server()


def serve() -> int:
    try:
        server.start_io()
    finally:
        server.session.stop()
    return 0 if server.was_shut_down else 1


@server.feature(types.INITIALIZE)
def initialize(params: types.InitializeParams) -> None:
    """A file in no project gets the settings of the current folder, as it does from a command."""
    folders = [folder.uri for folder in params.workspace_folders or ()] or [params.root_uri or ""]
    if folder := _path_of(folders[0]):
        with suppress(OSError):
            os.chdir(folder)


@server.feature(types.SHUTDOWN)
def shut_down(_: None) -> None:
    server.was_shut_down = True
    server.session.stop()


@server.feature(types.TEXT_DOCUMENT_DID_OPEN)
def did_open(params: types.DidOpenTextDocumentParams) -> None:
    document = params.text_document
    path = _path_of(document.uri)
    if path and path.suffix != NOTEBOOK and not server.was_shut_down:
        server.session.open(document.uri, path, document.text, document.version)


@server.feature(types.TEXT_DOCUMENT_DID_CHANGE)
def did_change(params: types.DidChangeTextDocumentParams) -> None:
    document = params.text_document
    text = server.workspace.get_text_document(document.uri).source
    server.session.edit(document.uri, text, document.version)


@server.feature(types.TEXT_DOCUMENT_DID_CLOSE)
def did_close(params: types.DidCloseTextDocumentParams) -> None:
    server.session.close(params.text_document.uri)
    server.editor.forget(params.text_document.uri)


@server.feature(types.TEXT_DOCUMENT_HOVER)
async def hover(params: types.HoverParams) -> types.Hover | None:
    if not (buffer := await server.buffer(params.text_document)):
        return None
    translator = server.editor.translator(buffer)
    line, column = translator.our_position(params.position)
    spans = [s for s in buffer.spans(range(line, line + 1)) if s.start <= column < s.end]
    return translator.hover(spans[0], as_markdown=_takes_markdown()) if spans else None


@server.feature(types.TEXT_DOCUMENT_INLAY_HINT)
async def inlay_hints(params: types.InlayHintParams) -> list[types.InlayHint]:
    if not (buffer := await server.buffer(params.text_document)):
        return []
    hinted = [span for span in buffer.spans(_lines_of(params.range)) if span.hint]
    return list(map(server.editor.translator(buffer).inlay_hint, hinted))


@server.feature(types.TEXT_DOCUMENT_CODE_ACTION, types.CodeActionOptions([_FIX, _REWRITE]))
async def code_actions(params: types.CodeActionParams) -> list[types.CodeAction]:
    if not (buffer := await server.buffer(params.text_document)):
        return []
    lines, kinds = _lines_of(params.range), params.context.only
    rewrite = await _annotation(buffer, lines[0]) if _is_asked(_REWRITE, kinds) else None
    fixes = _quick_fixes(buffer, lines) if _is_asked(_FIX, kinds) else ()
    return [*fixes, *filter(None, [rewrite])]


def _quick_fixes(buffer: Buffer, lines: range) -> Iterator[types.CodeAction]:
    """A fix is held back until its engine has seen the latest edit, which may outdate it."""
    translator = server.editor.translator(buffer)
    found = [finding for finding in buffer.reports() if _touches(finding.report, lines)]
    for finding in found:
        if finding.engine not in buffer.awaited and (action := actions.mending(finding.report)):
            yield translator.code_action(action, _FIX, [finding], is_preferred=True)
    ignores = {actions.ignoring(finding, buffer.document): finding for finding in found}
    for action, finding in ignores.items():
        if action:
            yield translator.code_action(action, _FIX, [finding])


def _touches(report: Report, lines: range) -> bool:
    place = report.place
    assert place
    return place.line <= lines[-1] and lines[0] <= (place.end[0] if place.end else place.line)


async def _annotation(buffer: Buffer, line: int) -> types.CodeAction | None:
    document, supervisor = buffer.document, server.session.supervisor_of(buffer)
    if not supervisor or buffer.is_half_typed:
        return None
    text = None
    with suppress(TimeoutError):  # the quick fixes must not wait for it
        text = await asyncio.wait_for(supervisor.annotated(buffer, line), PATIENCE_SECONDS)
    if text is None or buffer.document is not document:
        return None
    action = actions.Action(
        "Annotate this function with units", tuple(actions.rewriting(document, text))
    )
    return server.editor.translator(buffer).code_action(action, _REWRITE)


def _is_asked(kind: types.CodeActionKind, wanted: Sequence[str] | None) -> bool:
    """To ask for "refactor" is to ask for "refactor.rewrite" too."""
    return not wanted or any(asked in ("", kind, kind.partition(".")[0]) for asked in wanted)


def _takes_markdown() -> bool:
    document = server.client_capabilities.text_document
    formats = document.hover.content_format if document and document.hover else None
    return types.MarkupKind.Markdown in (formats or ())


def _lines_of(span: types.Range) -> range:
    return range(span.start.line + 1, max(span.start.line, span.end.line) + 2)


def _path_of(uri: str) -> Path | None:
    path = to_fs_path(uri) if uri.startswith("file:") else None
    return absolute(Path(path)) if path else None
