"""Our records in the protocol's types, which count lines from 0 and columns as the editor does."""

import re
from collections.abc import Sequence
from pathlib import Path

from lsprotocol import types
from pygls.workspace import PositionCodec

from measurand._reports.report import Place, Position, Remark, Severity
from measurand._server.actions import Action
from measurand._server.buffer import Buffer, Finding
from measurand._server.messages import UnitSpan

_SOURCE = "measurand"
_SEVERITIES = {
    Severity.ERROR: types.DiagnosticSeverity.Error,
    Severity.WARNING: types.DiagnosticSeverity.Warning,
    Severity.NOTE: types.DiagnosticSeverity.Information,
}
_MOST_STATEMENTS = 6
_MARKDOWN = re.compile(r"[\\`*_\[\]<>~&]")


class Translator:
    """For one open file as it is now."""

    def __init__(self, buffer: Buffer, codec: PositionCodec) -> None:
        self._buffer = buffer
        self._document = buffer.document
        self._codec = codec

    def position(self, position: Position) -> types.Position:
        line, column = position
        before = self._document.line(line)[:column]
        return types.Position(line - 1, self._codec.client_num_units(before))

    def our_position(self, position: types.Position) -> Position:
        line = position.line + 1
        first = types.Position(0, position.character)
        return line, self._codec.position_from_client_units(
            [self._document.line(line)], first
        ).character

    def _range(self, start: Position, end: Position) -> types.Range:
        return types.Range(self.position(start), self.position(end))

    def _range_of(self, place: Place) -> types.Range:
        """With no columns, its whole line."""
        number = max(place.line, 1)
        line = self._document.line(number)
        start = place.column if place.column >= 0 else len(line) - len(line.lstrip())
        return self._range((number, start), place.end or (number, len(line.rstrip())))

    def diagnostic(self, finding: Finding) -> types.Diagnostic:
        engine, report = finding
        assert report.place
        related = [
            types.DiagnosticRelatedInformation(self._location(place), text)
            for place, text in report.related
        ]
        return types.Diagnostic(
            self._range_of(report.place),
            "\n".join((report.message, *report.hints)),
            _SEVERITIES[report.severity],
            report.code,
            source=_SOURCE,
            related_information=related or None,
            data={"engine": engine.value},
        )

    def _location(self, place: Place) -> types.Location:
        if place.path == self._buffer.path:
            return types.Location(self._buffer.uri, self._range_of(place))
        start = types.Position(place.line - 1, 0)
        return types.Location(place.path.as_uri(), types.Range(start, start))

    def hover(self, span: UnitSpan, *, as_markdown: bool) -> types.Hover:
        stated = [_statement(said, self._buffer.path) for said in span.stated[:_MOST_STATEMENTS]]
        if as_markdown:
            heading = f"`` {span.subject} ``: **{_escaped(span.label)}**"
            listed = "\n".join(f"- {_escaped(line)}" for line in stated)
            text = "\n\n".join(filter(None, (heading, *map(_escaped, span.details), listed)))
        else:
            text = "\n".join((f"{span.subject}: {span.label}", *span.details, *stated))
        kind = types.MarkupKind.Markdown if as_markdown else types.MarkupKind.PlainText
        place = self._range((span.line, span.start), (span.line, span.end))
        return types.Hover(types.MarkupContent(kind, text), place)

    def inlay_hint(self, span: UnitSpan) -> types.InlayHint:
        place = self.position((span.line, span.end))
        return types.InlayHint(place, span.hint, types.InlayHintKind.Type)

    def code_action(
        self,
        action: Action,
        kind: types.CodeActionKind,
        findings: Sequence[Finding] = (),
        *,
        is_preferred: bool = False,
    ) -> types.CodeAction:
        line_end = "\r\n" if "\r\n" in self._document.text else "\n"
        edits = [
            types.TextEdit(self._range(edit.start, edit.end), edit.text.replace("\n", line_end))
            for edit in action.fix
        ]
        return types.CodeAction(
            action.title,
            kind,
            list(map(self.diagnostic, findings)) or None,
            is_preferred,
            edit=types.WorkspaceEdit({self._buffer.uri: edits}),
        )


def _statement(remark: Remark, here: Path) -> str:
    place = remark.place
    where = f"line {place.line}" if place.path == here else f"{place.path.name}:{place.line}"
    return f"{remark.text} ({where})"


def _escaped(text: str) -> str:
    return _MARKDOWN.sub(r"\\\g<0>", text)
