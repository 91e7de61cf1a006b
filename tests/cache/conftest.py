import threading

import pytest

from cache.disk import DiskStore
from cache.results import Results
from tests.cache import jobs


@pytest.fixture(autouse=True)
def fresh_jobs():
    jobs.runs.clear()
    jobs.stops.clear()
    jobs.gate.set()
    before = set(threading.enumerate())
    yield
    jobs.gate.set()
    for thread in set(threading.enumerate()) - before:
        thread.join(30)


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "results"


@pytest.fixture
def restart(folder):
    """The cache as a new process would find it."""
    return lambda size_limit=2**26: Results(DiskStore(folder, size_limit))
