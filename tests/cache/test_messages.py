"""Every job that a page asks for must reach a worker unchanged."""

import json

import pytest

from cache.cluster.messages import read_job, write_job
from cache.codec import key_for
from core.fitting import report as fitting
from core.fitting.settings import FitSettings
from core.jobs import Job
from core.models.catalog import FAMILIES
from core.stocks.checks import observations
from core.stocks.example import simulated_example
from pages.catalog import PAGES
from pages.frame.presolve import solve_view
from pages.frame.state import State


class TooSlowError(Exception):
    pass


class RoundTrip:
    def __init__(self, source):
        self.source, self.count = source, 0

    def get(self, job: Job):
        arrived = read_job(write_job(job))
        assert (arrived, key_for(arrived)) == (job, key_for(job))
        self.count += 1
        if type(job).__name__ in ("Sweep", "Published", "TradeOff", "WrongModel"):
            raise TooSlowError  # seconds to solve, and the last job of its view
        return self.source.get(arrived)


@pytest.mark.slow
@pytest.mark.parametrize("name", PAGES)
def test_every_view_can_be_solved_elsewhere(name, source):
    page, round_trip = PAGES[name], RoundTrip(source)
    for view in page.views:
        state = State.from_query(page, f"view={view.name}")
        try:
            solve_view(state, round_trip)
        except TooSlowError:
            continue
    assert round_trip.count > len(page.views)


def test_a_fit_can_be_solved_elsewhere(source):
    round_trip = RoundTrip(source)
    fitting.report(observations(simulated_example()), FitSettings(), round_trip)
    assert round_trip.count


@pytest.mark.parametrize(
    "message",
    [
        {"module": "pathlib", "name": "Path", "fields": {}},
        {"module": "core.numerics.folders", "name": "Path", "fields": {}},
        {"module": "core.numerics.folders", "name": "cache_folder", "fields": {}},
        json.loads(write_job(FAMILIES["salmon"].params())),
    ],
)
def test_a_message_builds_nothing_but_a_job(message):
    with pytest.raises(ValueError, match="The message"):
        read_job(json.dumps(message))
