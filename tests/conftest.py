import pytest
from hypothesis import settings

from measurand._catalogue.catalogue import Catalogue
from measurand._catalogue.naming import Names

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def catalogue():
    return Catalogue()


@pytest.fixture(scope="session")
def names(catalogue):
    return Names(catalogue)
