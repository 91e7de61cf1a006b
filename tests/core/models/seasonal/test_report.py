from dataclasses import replace

import pytest
from pytest import approx

from core.jobs import Work
from core.models.seasonal.closures import closure, loss_share
from core.models.seasonal.parameters import SeasonalParams
from core.models.seasonal.report import report
from core.models.seasonal.solver import Optimum
from core.models.seasonal.summary import policy_for
from tests.core.models.seasonal import plain


def test_the_default_answer_has_no_warning(source):
    result = report(SeasonalParams(), source)
    first, second = (result.summary[name] for name in ("catch_first", "catch_second"))
    assert result.answer == (
        f"Take {first:.0f} kt in the spawning season and {second:.0f} kt in the rest of the year. "
        "The fishery is worth 35.8 billion NOK."
    )
    assert result.warnings == []


def test_the_second_catch_is_for_the_stock_that_the_first_season_leaves(source):
    params = SeasonalParams()
    summary = report(params, source).summary
    _, *left = plain.first_season(params, *params.stock, summary["catch_first"])
    assert summary["catch_second"] == policy_for(params, source).decide(1, left)[0][0]
    assert summary["policy_second"] == approx(20.8, abs=1.5)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"discount": 0.07}, "fishes the stock to extinction"),
        ({"discount": 0.07, "volatility": 0.4}, "fishes the stock to extinction"),
        ({"discount": 0.05}, "holds the stock at only"),
        ({"stock": (0, 0)}, "There are no fish"),
        ({"stock": (4000, 4000)}, "reaches the model's ceiling"),
        ({"stock": (60, 0), "grid": 50, "spacing": "uniform"}, "grid is too coarse"),
        ({"price": 0.3, "cost_second": 80000}, "never pays"),
        ({"discount": 0.11, "price": 2, "theta": 1 / 12, "stock": (3200, 3200)}, "takes 100%"),
    ],
)
def test_warnings(source, settings, words):
    assert words in " ".join(map(str, report(SeasonalParams(**settings), source).warnings))


def test_a_stock_beside_a_cliff_is_warned_of(source):
    params = SeasonalParams(discount=0.11, price=2, theta=1 / 12)
    stocks = [(mature, 1000) for mature in range(500, 4000, 10)]
    catches = policy_for(params, source).decide(0, stocks)[0]
    edge = stocks[(catches > 1000).argmax()]
    assert "beside a cliff" in " ".join(
        map(str, report(params.replace(stock=edge), source).warnings)
    )


def test_an_unconverged_solve_is_not_to_be_quoted():
    hasty = Work(lambda job, work: replace(job, max_iterations=1).run(work))
    result = report(SeasonalParams(grid=50), hasty)
    assert not result.converged
    assert "Do not quote" in str(result.warnings[0])
    assert result.accuracy_note.startswith("Not converged")


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({}, "not on price, selectivity or season length"),
        ({"discount": 0.01}, "both seasons open"),
        ({"price": 0.4}, "only the rest of the year opens"),
        ({"stock": (500, 500)}, "selectivity changes nothing"),
        ({"closed": "second"}, "closed by law"),
        ({"price": 0.45}, "depends on the start"),
        ({"theta": 1 / 12}, "depends on the start"),
        ({"volatility": 0.4}, "in nine years of ten"),
    ],
)
def test_notes(source, settings, words):
    assert words in " ".join(map(str, report(SeasonalParams(**settings), source).notes))


def test_the_seed_moves_only_what_is_simulated(source):
    one, same, other = (report(SeasonalParams(volatility=0.4, seed=n), source) for n in (1, 1, 2))
    assert one == same
    assert one.summary["value"] == other.summary["value"]
    assert 0 < abs(one.summary["cycle_catch"] - other.summary["cycle_catch"]) < 2


def test_todays_stock_and_the_seed_are_no_part_of_the_solve():
    assert Optimum.of(SeasonalParams(stock=(5, 5), seed=9)) == Optimum.of(SeasonalParams())


@pytest.mark.parametrize(("closed", "value"), [("first", 47653), ("second", 50858)])
def test_the_cost_of_a_closure(source, closed, value):
    params = SeasonalParams(stock=(2000, 2000))
    result = closure(params, closed, source)
    assert result["loss"] == approx(57151 - value, abs=result.errors["loss"] + 1)
    node = abs(Optimum.of(params).nodes() - 2000).argmin()
    assert loss_share(params, closed, source)[node, node] == approx(1 - value / 57151, abs=0.002)
