"""An editor without a screen: it starts a language server, and types into files."""

import itertools
import queue
import subprocess
import sys
import threading
import time
from contextlib import suppress

import psutil
from pylsp_jsonrpc.streams import JsonRpcStreamReader, JsonRpcStreamWriter

SERVER = [sys.executable, "-P", "-m", "measurand", "server"]
CAPABILITIES = {
    "window": {"workDoneProgress": True},
    "textDocument": {"hover": {"contentFormat": ["plaintext"]}},
}
_PATIENCE = 60


class Editor:
    def __init__(self, root, command=SERVER, capabilities=CAPABILITIES, **options):
        self.root = root
        self.texts, self.published, self.received = {}, {}, []
        self.process = subprocess.Popen(
            command, cwd=root, stdin=subprocess.PIPE, stdout=subprocess.PIPE, **options
        )
        self._numbers = itertools.count(1)
        self._writer = JsonRpcStreamWriter(self.process.stdin)
        self._inbox = queue.Queue()
        threading.Thread(target=self._listen, daemon=True).start()
        self.ask("initialize", processId=None, rootUri=root.as_uri(), capabilities=capabilities)
        self.tell("initialized")

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._writer.close()
        try:
            self.process.wait(20)
        finally:
            self.process.kill()

    def _listen(self):
        JsonRpcStreamReader(self.process.stdout).listen(self._inbox.put)
        self._inbox.put(None)

    def _receive(self, timeout):
        message = self._inbox.get(timeout=timeout)
        assert message, "the server has stopped"
        self.received.append(message)
        if message.get("method") == "textDocument/publishDiagnostics":
            self.published[message["params"]["uri"]] = message["params"]["diagnostics"]
        elif "method" in message and "id" in message:
            self._writer.write({"jsonrpc": "2.0", "id": message["id"], "result": None})
        return message

    def tell(self, method, **params):
        self._writer.write({"jsonrpc": "2.0", "method": method, "params": params})

    def ask(self, method, **params):
        number = next(self._numbers)
        request = {"jsonrpc": "2.0", "id": number, "method": method}
        self._writer.write({**request, "params": params} if params else request)
        while (answer := self._receive(_PATIENCE)).get("id") != number or "method" in answer:
            pass
        assert "error" not in answer, answer
        return answer["result"]

    def wait_for(self, look, expected, patience=_PATIENCE):
        """Until `look()` gives this."""
        end = time.monotonic() + patience
        while (found := look()) != expected:
            assert time.monotonic() < end, _difference(expected, found)
            with suppress(queue.Empty):
                self._receive(0.1)

    def notices(self, method):
        return [one["params"] for one in self.received if one.get("method") == method]

    def warnings(self):
        return [one["message"] for one in self.notices("window/showMessage")]

    def engines(self):
        """Each process that the server has started, by the name of its engine."""
        found = {}
        for child in psutil.Process(self.process.pid).children():
            with suppress(psutil.Error):
                found.update((one, child) for one in ("scanner", "mypy") if one in child.cmdline())
        return found

    # Files

    def _document(self, name, **more):
        return {"uri": (self.root / name).as_uri(), **more}

    def open(self, name, text=None):
        text = self.texts[name] = (self.root / name).read_text("utf-8") if text is None else text
        document = self._document(name, languageId="python", version=0, text=text)
        self.tell("textDocument/didOpen", textDocument=document)

    def type(self, name, text):
        self.texts[name] = text
        document = self._document(name, version=next(self._numbers))
        self.tell("textDocument/didChange", textDocument=document, contentChanges=[{"text": text}])

    def replace(self, name, old, new):
        assert old in self.texts[name]
        self.type(name, self.texts[name].replace(old, new))

    def close(self, name):
        self.tell("textDocument/didClose", textDocument=self._document(name))

    def diagnostics(self, name):
        return self.published.get((self.root / name).as_uri())

    def marks(self, name, *expected):
        """Waits for the diagnostics to be these, each a line from 1 and its engine, and to stay."""

        def look():
            found = self.diagnostics(name)
            return found and [
                (one["range"]["start"]["line"] + 1, one["data"]["engine"]) for one in found
            ]

        for _ in range(2):
            self.wait_for(look, list(expected))
            self.hints(name)  # which is answered when the engines have caught up
        return self.diagnostics(name)

    def _place(self, name, text):
        """Of the last occurrence."""
        before = self.texts[name][: self.texts[name].rindex(text)].split("\n")
        return {"line": len(before) - 1, "character": len(before[-1].encode("utf-16-le")) // 2}

    def hover(self, name, text):
        place = self._place(name, text)
        found = self.ask("textDocument/hover", textDocument=self._document(name), position=place)
        return found and found["contents"]["value"]

    def hints(self, name):
        """The lines that have any, as an editor would show them."""
        lines = self.texts[name].split("\n")
        whole = {"start": {"line": 0, "character": 0}, "end": {"line": len(lines), "character": 0}}
        found = self.ask("textDocument/inlayHint", textDocument=self._document(name), range=whole)
        edits = [
            {"range": dict.fromkeys(whole, one["position"]), "newText": one["label"]}
            for one in found
        ]
        shown = edited(self.texts[name], edits).split("\n")
        return [line.strip() for line, plain in zip(shown, lines, strict=True) if line != plain]

    def actions(self, name, text, **context):
        """Each title, with the text that the file would have."""
        place = self._place(name, text)
        found = self.ask(
            "textDocument/codeAction",
            textDocument=self._document(name),
            range={"start": place, "end": place},
            context={"diagnostics": [], **context},
        )
        uri = self._document(name)["uri"]
        return {
            one["title"]: edited(self.texts[name], one["edit"]["changes"][uri]) for one in found
        }


def _difference(expected, found):
    if isinstance(expected, list) and isinstance(found, list):
        common = [one for one in expected if one in found]
        expected, found = ([one for one in side if one not in common] for side in (expected, found))
    return f"expected {expected}, found {found}"


def edited(text, edits):
    lines = [line.encode("utf-16-le") for line in text.split("\n")]
    data = text.encode("utf-16-le")

    def offset(place):
        return sum(len(line) + 2 for line in lines[: place["line"]]) + 2 * place["character"]

    for edit in sorted(edits, key=lambda one: offset(one["range"]["start"]))[::-1]:
        start, end = (offset(edit["range"][key]) for key in ("start", "end"))
        data = data[:start] + edit["newText"].encode("utf-16-le") + data[end:]
    return data.decode("utf-16-le")
