"""A comparison's tables, against its record and against sums done by hand."""

import numpy as np
import pytest
from pytest import approx

from core.compare.family import COMPARISONS
from tests.core.compare.scenarios import MODELS, run_one, scenario


def table(name, params, source):
    return COMPARISONS[params.model].table(name, params, source)


@pytest.mark.parametrize("model", MODELS)
def test_the_summary_rules_and_indicators_are_the_reports(source, model):
    family, params = COMPARISONS[model], scenario(model, information="typical", cap=0.2)
    said = family.report(params, source)
    assert family.summarise(params, source).values == said.summary
    for name in ("rules", "indicators"):
        found = table(name, params, source).replace({np.nan: None}).to_dict("records")
        for row, record in zip(found, said.details[name], strict=True):
            assert all(row[key] == value for key, value in record.items() if key != "settings")


def test_the_settings_run_the_tuned_rule_again(source):
    tuned = table("rules", scenario(rules="hockey-stick,tune:yes", cap=0.1), source).iloc[-1]
    assert table("rules", scenario(rules=tuned.settings), source).npv.iloc[-1] == tuned.npv


@pytest.mark.parametrize("model", MODELS)
def test_the_paths_and_the_status_are_those_of_the_runs(source, model):
    rule, values = "constant-fraction,rate:0.4", {"information": "typical", "runs": 41}
    params, runs = scenario(model, rules=rule, **values), run_one(rule, model, **values)
    paths = table("paths", params, source).query("rule == 'constant-fraction' and percentile == 25")
    assert list(paths.year) == list(range(1, params.horizon + 1))
    for name in ("stock", "catch", "rate"):
        assert list(paths[name]) == approx(np.percentile(getattr(runs, name), 25, axis=1))
    status, ref = table("status", params, source).tail(params.horizon), params.reference()
    assert list(status.below_blim) == approx((runs.stock < ref.blim).mean(axis=1))
    low, heavy = runs.stock < 0.999 * ref.bmsy, runs.rate > 1.001 * ref.fmsy
    assert list(status.kobe_overfishing) == approx((heavy & ~low).mean(axis=1))
    assert list(status.kobe_red) == approx((heavy & low).mean(axis=1))


def test_the_policy_gives_each_rules_quota_and_the_optimums_first_catch(source):
    params = scenario(rules="constant-escapement,escapement:100;index-ratio", stock=500)
    policy = dict(list(table("policy", params, source).groupby("rule")))
    assert policy.keys() == {"optimum", "constant-escapement"}
    rule, best = policy["constant-escapement"], policy["optimum"]
    assert list(rule.quota) == approx(np.maximum(rule.estimated_stock - 100, 0).tolist())
    first = table("paths", params, source).iloc[0]
    assert first.catch > 0
    for ours, theirs in [("quota", "catch"), ("rate", "rate")]:
        assert np.interp(500, best.estimated_stock, best[ours]) == approx(first[theirs], rel=0.01)


def test_survey_rules_under_a_bound_have_an_empty_policy(source):
    policy = table("policy", scenario("age-structured", rules="index-ratio"), source)
    assert policy.empty
    assert policy.attrs["units"]["quota"] == "Mt"


def test_an_official_point_stands_beside_the_models(source):
    params = scenario(growth="logistic", theta=1, msy=20, official_msy=15)
    points = table("reference_points", params, source).set_index("point")
    assert list(points.loc["msy", ["value", "model_value"]]) == approx([15, 20])
    assert points.unit["fmsy"] == "share"
    assert "f01" not in points.index
