import compileall
from pathlib import Path

import pytest
from hypothesis import settings

import measurand
from measurand._catalogue.catalogue import Catalogue
from measurand._catalogue.naming import Names

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


def pytest_sessionstart():
    """Under PYTHONDONTWRITEBYTECODE, each of the tests' many processes would compile it anew."""
    compileall.compile_dir(Path(measurand.__file__).parent, quiet=2)


@pytest.fixture
def shared_cache(tmp_path_factory, monkeypatch):
    """Spares a test mypy's cold start. It also shows that no report comes from another's files."""
    monkeypatch.setenv("MYPY_CACHE_DIR", str(tmp_path_factory.getbasetemp() / "mypy_cache"))


@pytest.fixture(scope="session")
def catalogue():
    return Catalogue()


@pytest.fixture(scope="session")
def names(catalogue):
    return Names(catalogue)
