"""The server's end of an engine's process."""

import asyncio
import pickle
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import Any

from measurand._project.project import Project

_MAIN = "measurand._server.engines.main"


class Crash(Exception):
    """The process has ended. What it said of that is in the server's standard error."""


class EngineProcess:
    """It takes one call at a time. Raises OSError if it cannot start."""

    def __init__(self, engine: str, project: Project) -> None:
        self.is_new = True  # it has answered nothing yet
        self._scratch = tempfile.mkdtemp(prefix="measurand-")
        # Without -P, a file of the user's could be imported in place of a library.
        command = [sys.executable, "-P", "-m", _MAIN, engine, self._scratch]
        try:
            self._process = subprocess.Popen(
                command, cwd=project.root, stdin=subprocess.PIPE, stdout=subprocess.PIPE
            )
        except OSError:
            shutil.rmtree(self._scratch, ignore_errors=True)
            raise
        assert self._process.stdin
        pickle.dump(project, self._process.stdin)
        self._thread = ThreadPoolExecutor(1)

    async def call(self, method: str, *arguments: object) -> Any:
        loop = asyncio.get_running_loop()
        answer = await loop.run_in_executor(self._thread, self._exchange, (method, arguments))
        self.is_new = False
        return answer

    def _exchange(self, call: object) -> Any:
        requests, answers = self._process.stdin, self._process.stdout
        assert requests and answers
        try:
            pickle.dump(call, requests)
            requests.flush()
            return pickle.load(answers)
        except (EOFError, OSError, ValueError, pickle.UnpicklingError):
            raise Crash from None

    def close(self) -> None:
        self._process.kill()
        self._process.wait()
        for pipe in filter(None, (self._process.stdin, self._process.stdout)):
            with suppress(OSError):
                pipe.close()
        self._thread.shutdown(wait=False)
        shutil.rmtree(self._scratch, ignore_errors=True)
