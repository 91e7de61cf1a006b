"""The tables, against the summary's figures."""

import numpy as np
import pytest
from pytest import approx

from core.models.age_structured.family import AGE_STRUCTURED as FAMILY
from core.models.age_structured.model import long_run, pick
from core.models.age_structured.parameters import AgeStructuredParams as Params
from tests.core.models.age_structured.test_own_stock import LAGGED

SMALL = {"horizon": 30, "search": "quick"}
RANDOM = Params(**SMALL, scenario="SR", futures=11)
OWN = Params(**LAGGED, units="t", recent_f=0.2)


@pytest.mark.parametrize("params", [RANDOM, OWN])
def test_the_policy_and_the_ages_add_up_to_the_summary(source, params):
    figures, policy = FAMILY.summarise(params, source), FAMILY.table("policy", params, source)
    assert policy.profit @ 1.05**-policy.year == approx(figures["value"])
    assert policy.catch[long_run(30)].mean() == approx(figures["mean_catch"])
    biomass = FAMILY.table("ages", params, source).groupby("year").biomass.sum()
    assert biomass.iloc[long_run(30)].mean() == approx(figures["mean_biomass"])


def test_each_path_earns_its_figure_in_the_stocks_own_units(source):
    figures, paths = FAMILY.summarise(OWN, source), FAMILY.table("paths", OWN, source)
    earned = (paths.profit * 1.05**-paths.year).groupby(paths.policy).sum()
    names = {
        "optimum": "value",
        "best_constant": "constant_value",
        "historical": "historical_value",
    }
    assert earned.to_dict() == approx({policy: figures[name] for policy, name in names.items()})
    units = paths.attrs["units"]
    assert (units["catch"], units["biomass"], units["profit"]) == ("t a year", "t", "EUR")


def test_under_noise_the_paths_have_percentiles(source):
    paths = FAMILY.table("paths", RANDOM, source).query("policy == 'optimum' and year == 20")
    futures = np.sort(pick(source.get(RANDOM.optimum()).series, "spawners")[:, 19])
    assert list(paths.percentile) == [5, 50, 95]
    assert list(paths.spawning_stock) == approx(
        [futures[:2].mean(), futures[5], futures[9:].mean()]
    )


def test_the_value_table_peaks_at_the_best_constant(source):
    params = Params(**SMALL, selectivity=1)
    allowed = FAMILY.table("value", params, source).query("selectivity == 1 and meets_floor")
    best = FAMILY.summarise(params, source)["constant_value"]
    assert 0.995 * best < allowed.value.max() <= best


@pytest.mark.parametrize("name", FAMILY.tables)
def test_an_infeasible_scenario_has_empty_tables(source, name):
    table = FAMILY.table(name, Params(**SMALL, mortality="by-age", blim=4), source)
    assert table.empty
    assert list(table.attrs["units"]) == list(table.columns)
