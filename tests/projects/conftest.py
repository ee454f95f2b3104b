import pytest


@pytest.fixture(autouse=True)
def _warm(shared_cache):
    pass
