"""An editor's view: python-lsp-server with pylsp-mypy, driven over stdio."""

import os
import queue
import subprocess
import sys
import threading

import pytest
from pylsp_jsonrpc.streams import JsonRpcStreamReader, JsonRpcStreamWriter

from support import CONFIG, HEADER, write

LINE = "    return 2 * (altitude - terrain)"
WRONG = f"{HEADER}def clearance(altitude: Feet, terrain: Meters) -> Feet:\n{LINE}\n"
MENDED = WRONG.replace("- terrain", '- convert(terrain, "m", "ft")')


class Server:
    def __init__(self, process):
        self.writer = JsonRpcStreamWriter(process.stdin)
        self.messages = queue.Queue()
        reader = JsonRpcStreamReader(process.stdout)
        threading.Thread(target=reader.listen, args=(self.messages.put,), daemon=True).start()

    def send(self, method, params, **more):
        self.writer.write({"jsonrpc": "2.0", "method": method, "params": params, **more})

    def receive(self, wanted):
        while not wanted(message := self.messages.get(timeout=180)):
            pass
        return message

    def diagnostics(self):
        message = self.receive(lambda m: m.get("method") == "textDocument/publishDiagnostics")
        return [item for item in message["params"]["diagnostics"] if item["source"] == "mypy"]


@pytest.fixture
def server(tmp_path):
    write(tmp_path, {"pyproject.toml": CONFIG, "main.py": WRONG})
    # pylsp-mypy runs the first mypy on the path.
    path = os.pathsep.join([os.path.dirname(sys.executable), os.environ["PATH"]])
    with subprocess.Popen(
        [sys.executable, "-m", "pylsp"],
        cwd=tmp_path,
        env={**os.environ, "PATH": path},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
    ) as process:
        try:
            yield Server(process)
        finally:
            process.kill()


def test_a_mistake_is_underlined_and_clears_when_mended(server, tmp_path):
    uri = (tmp_path / "main.py").as_uri()
    server.send(
        "initialize", {"processId": None, "rootUri": tmp_path.as_uri(), "capabilities": {}}, id=1
    )
    server.receive(lambda message: message.get("id") == 1)
    server.send("initialized", {})
    document = {"uri": uri, "languageId": "python", "version": 1, "text": WRONG}
    server.send("textDocument/didOpen", {"textDocument": document})

    error, hint = server.diagnostics()
    assert (error["code"], error["message"]) == ("unit-mismatch", 'Cannot subtract "m" from "ft"')
    assert hint["message"].startswith("Use convert(")
    start, end = error["range"]["start"], error["range"]["end"]
    assert start["line"] == end["line"] == WRONG.splitlines().index(LINE)
    assert LINE[start["character"] : end["character"]] == "altitude - terrain"

    change = {"textDocument": {"uri": uri, "version": 2}, "contentChanges": [{"text": MENDED}]}
    server.send("textDocument/didChange", change)
    assert server.diagnostics() == []
