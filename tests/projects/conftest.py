import pytest


@pytest.fixture(autouse=True)
def shared_cache(tmp_path_factory, monkeypatch):
    """Spares each test a cold start. It also shows that no report comes from another's files."""
    monkeypatch.setenv("MYPY_CACHE_DIR", str(tmp_path_factory.getbasetemp() / "mypy_cache"))
