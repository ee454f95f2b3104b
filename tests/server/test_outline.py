"""Which functions' bodies may be left out of a check."""

from pathlib import Path

import pytest

from measurand._project.documents import Document
from measurand._scan import sources
from measurand._server.engines.outline import Outline

ALONE = ["return x", "y = [x]; y.append(x); y[0] = x", "x[0] = 1", "print(x)", "f(out=x)"]
FAR_REACHING = [
    "x.y = 1",
    "global y; y = x",
    "Y.append(x)",
    "x.y.append(1)",
    "Y[0] = x",
    "f(x, out=Y)",
    "import y; return y",
    "yield x",
    "...",
    "raise NotImplementedError",
]


@pytest.mark.parametrize("body", ALONE + FAR_REACHING)
def test_a_body_is_left_out_only_if_it_stands_alone(body):
    text = f"class C:\n    def f(x):\n        {body}\nend = 1\n"
    abridged = Outline(sources.parse(Document(Path("a.py"), text)), None).abridged
    assert (body not in abridged) == (body in ALONE)
    assert abridged.splitlines()[3] == "end = 1"
