"""Each excuse is needed for its own example, and is enough for it."""

import pytest

from measurand._catalogue.catalogue import built_in_catalogue
from measurand._project.documents import Document
from measurand._project.modules import Modules
from measurand._project.project import project_of
from measurand._scan import scanner, sources
from measurand._scan.judgement.excuses import EXCUSES
from measurand._scan.judgement.judge import Judge
from measurand._scan.program import Program

HEADER = """
import math, time
import numpy as np
from typing import Annotated

def m_to_ft(length):
    return length / 0.3048

def ratio(first_kPa, second_kPa):
    return first_kPa / second_kPa
"""


@pytest.mark.parametrize("excuse", EXCUSES, ids=lambda one: one.name)
def test_its_example(excuse, tmp_path):
    path = tmp_path / "example.py"
    source = sources.parse(Document(path, f"{HEADER}\n{excuse.example}\n", "utf-8"))
    program = Program([source], Modules(project_of(tmp_path), []))
    analysis = scanner.analyse(program, built_in_catalogue())
    others = [one for one in EXCUSES if one is not excuse]
    assert [report.message for report in Judge(analysis).reports({path})] == []
    assert list(Judge(analysis, others).reports({path}))
