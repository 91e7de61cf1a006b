"""The tables of the families that solve for a path, against their summaries."""

import numpy as np
import pytest
from pytest import approx

from core.jobs import Work
from core.models.catalog import FAMILIES

MODELS = ["escapement", "salmon", "moose", "continuous-age"]


def solved(model, **changes):
    """A function that gives the rows of a table that meet a condition, and the summary."""
    family, source = FAMILIES[model], Work.remembering()
    params = family.scenario(changes)

    def rows(name, condition=None):
        table = family.table(name, params, source)
        return table.query(condition) if condition else table

    return rows, family.record(params, family.report(params, source))["summary"]


def nearest(table, **point):
    gaps = sum(np.abs(table[name] / place - 1) for name, place in point.items())
    return table.loc[gaps.idxmin()]


@pytest.mark.parametrize("model", MODELS)
def test_every_table_has_units_even_if_nothing_is_worth_keeping(model):
    cheapest = FAMILIES[model].params.number("price").low
    rows, _ = solved(model, search="quick", price=cheapest)
    assert {"policy", "paths", "value"} <= set(FAMILIES[model].tables)
    for name in FAMILIES[model].tables:
        table = rows(name)
        assert 0 < len(table) <= 50_000
        bare = {column for column in table if not table.attrs["units"][column]}
        assert bare <= {"policy", "percentile", "stage", "regime"}


@pytest.mark.parametrize(("model", "price"), [("escapement", 0.4), ("salmon", 60), ("moose", 75)])
def test_the_regimes_are_named_as_in_the_summary(model, price):
    rows, summary = solved(model, price=price, discount=0.05, search="quick")
    assert nearest(rows("regimes"), price=price, discount=0.05).regime == summary["regime"]


def test_the_clam_tables():
    rows, summary = solved("escapement", stock=(10, 20, 10))
    today = "immatures == 20 and adults == 10"
    catches = rows("policy", today).set_index("policy").immature_catch
    values = rows("value", today).set_index("policy").value.to_dict()
    assert values == approx({"calm": summary["calm_value"], "upper_bound": summary["upper_bound"]})
    first = rows("paths", "year == 0 and percentile == 50").set_index("policy").immature_catch
    assert first["best"] == approx(summary["immature_catch_now"])
    assert catches.to_dict() == approx(first[["calm", "rule"]].to_dict(), rel=1e-4)
    low, middle, high = rows("paths", "year == 39 and policy == 'best'").adults
    assert low < middle < high
    assert middle == approx(summary["adult_target"], rel=0.03)


def test_the_salmon_tables():
    rows, summary = solved("salmon")
    policy = rows("policy")
    assert policy.old_catch.iloc[0] == summary["old_catch"]
    assert policy.old_fraction.iloc[-1] == approx(summary["old_fraction"], rel=1e-4)
    last = rows("paths", "year == 39")
    assert last.spawning_stock.tolist() == approx([summary["spawning_stock"]] * 2, rel=1e-4)
    assert last.revenue.tolist() == approx([summary["revenue"]] * 2, rel=1e-4)
    here = nearest(rows("spawners"), price=120, discount=0.05)
    assert here.spawning_stock == approx(summary["spawning_stock"])
    here = nearest(rows("value"), price=120, discount=0.05)
    _, there = solved("salmon", price=here.price, discount=here.discount)
    assert here.value == approx(there["value"], rel=0.005)


def test_the_moose_tables():
    rows, summary = solved("moose")
    assert rows("policy", "year == 0").shot.sum() == approx(summary["bag_now"])
    for stage in rows("policy", "year == 39").itertuples():
        assert stage.rate == approx(summary[f"{stage.stage}_rate"], abs=1e-3)
    last = rows("paths").iloc[-1].drop("year").to_dict()
    assert last == approx({name: summary[name] for name in last}, rel=1e-3)
    assert rows("value").net_benefit.max() == approx(summary["net_benefit"], rel=1e-3)


def test_the_continuous_age_tables():
    rows, summary = solved("continuous-age")
    assert rows("policy", "10 < year < 40").effort.mean() == approx(summary["mean_effort"])
    settled = rows("paths", "10 < year < 40")
    assert settled["catch"].mean() == approx(summary["mean_catch"])
    assert settled.biomass.mean() == approx(summary["mean_biomass"], rel=0.01)
    best = rows("value", "selectivity == 0").value.max()
    assert best == approx(summary["constant_value"], rel=0.005)
    by_age = rows("ages", "10 <= year < 40").groupby("age").biomass.mean()
    assert np.trapezoid(by_age, by_age.index) == approx(summary["mean_biomass"])
