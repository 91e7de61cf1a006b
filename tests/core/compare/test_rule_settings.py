"""A rule's name and settings say what it does, and amounts that cannot be meant are pointed out."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import harvestlab
from core.closed_loop.flat import plainest
from core.compare.amounts import Say, amount_warnings
from core.compare.biomass import BiomassComparison
from core.compare.report import Say as Reported
from core.compare.report import report
from core.compare.summary import compare_rules, settle
from core.errors import InputError
from tests.core.compare.scenarios import MODELS, run_one, scenario
from tests.support import real_data

LOGISTIC = {"growth": "logistic", "theta": 1, "capacity": 1000, "msy": 75}
UNFISHED = LOGISTIC | {"stock": 1000, "volatility": 0, "last_catch": 1}


def tuned(kind, source, **values):
    (rule,) = settle(scenario(rules=f"{kind},tune:yes", discount=0.1, **values), source).rules
    return rule


def codes(warnings):
    return [warning.code for warning in warnings]


@pytest.mark.parametrize("kind", ["index-slope", "index-ratio", "ices-rb"])
def test_a_tuned_survey_rule_starts_within_the_cap(kind, source):
    rule = tuned(kind, source, **LOGISTIC, stock=900, last_catch=40, cap=0.15)
    assert 34 <= rule.catch <= 46


@pytest.mark.parametrize("kind", ["constant-catch", "constant-fraction", "hockey-stick"])
def test_settings_that_the_cap_hides_altogether_stay_at_their_usual_values(kind, source):
    values = LOGISTIC | {"stock": 900, "last_catch": 40, "cap": 0}
    usual = compare_rules(scenario(rules=kind, discount=0.1, **values), source).best.rule
    assert tuned(kind, source, **values).settings == approx(usual.settings, rel=0.005)


def test_a_hidden_setting_stops_where_it_starts_to_matter():
    found = plainest({"catch": 779.0}, {"catch": 212.0}, lambda settings: settings["catch"] >= 244)
    assert 244 <= found["catch"] < 256


@pytest.mark.slow
def test_under_a_cap_hakes_rules_name_amounts_that_apply():
    hake = harvestlab.Stock.read(real_data.path("namibian-hake/NNH.csv"))
    hake = hake.replace(method="fit", timing="before-catch")
    found = hake.compare(cap=0.15, rules="index-slope,tune:yes;ices-msy,tune:yes")
    slope, trigger = (rule["settings"] for rule in found.rules[-2:])
    assert slope["catch"] == 244
    assert trigger["high"] >= found.reference_points["blim"]


@pytest.mark.parametrize(
    ("rule", "title"),
    [
        ("ices-msy", "ICES MSY rule"),
        ("ices-msy,rise:0.2", "ICES MSY rule"),
        ("ices-msy,tune:yes", "Trigger rule"),
        ("ices-msy,high:400", "Trigger rule"),
        ("ices-msy,rate:0.3", "Trigger rule"),
        ("ices-rb,catch:20", "ICES rb rule"),
        ("ices-rb,gain:1", "Safeguarded ratio"),
    ],
)
def test_a_rule_has_icess_name_only_with_icess_settings(rule, title, source):
    params = scenario(rules=rule, runs=10, discount=0.2)
    for each in (params, settle(params, source)):
        assert compare_rules(each, source).best.title == title
        assert title in report(each, source).answer


def test_a_tuned_trigger_is_at_least_blim():
    values = LOGISTIC | {"stock": 400, "blim": 363.4, "cost_share": 0, "discount": 0.2, "runs": 50}
    found = harvestlab.compare("biomass", rules="ices-msy,tune:yes", grid=200, **values)
    assert found.rules[-1]["settings"]["high"] >= 363.4


@pytest.mark.parametrize(
    ("model", "values", "btrigger"),
    [
        ("biomass", LOGISTIC | {"blim": 100}, 575 / 2),
        ("biomass", LOGISTIC | {"blim": 363}, 504.4),
        ("biomass", LOGISTIC | {"blim": 363, "official_btrigger": 400}, 400),
        ("biomass", LOGISTIC | {"blim": 363, "official_btrigger": 300}, 363),
        ("age-structured", {"blim": 5}, 6.948),
        ("age-structured", {"blim": 5, "official_btrigger": 1}, 5),
    ],
)
def test_btrigger_is_never_below_blim(model, values, btrigger):
    params = scenario(model, **values)
    assert params.reference().btrigger == approx(btrigger, rel=1e-3)
    is_raised = values.get("official_btrigger", np.inf) < values["blim"]
    assert codes(amount_warnings(params)) == [Say.TRIGGER_BELOW_BLIM] * is_raised


@pytest.mark.parametrize(
    ("lowest", "catches"),
    [(None, [0.7, 0.49, 0.343]), (0.7, [0.7, 0.49, 0.343]), (1, [0.357, 0.128, 0.0456])],
)
def test_the_rb_safeguard_acts_only_near_the_lowest_survey(lowest, catches):
    runs = run_one("ices-rb", **UNFISHED, lowest_index=lowest)
    assert runs.catch[:6:2, 0] == approx(catches, rel=0.005)


def test_an_assumed_lowest_survey_is_said_to_be(source):
    params = scenario(rules="ices-rb", **UNFISHED)
    assert Reported.LOWEST_INDEX_ASSUMED in codes(report(params, source).warnings)
    stated = report(params.replace(lowest_index=0.5), source)
    assert Reported.LOWEST_INDEX_ASSUMED not in codes(stated.warnings)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("kind", ["index-slope", "index-ratio", "ices-rb"])
def test_a_survey_rule_opens_after_a_year_with_no_catch(model, kind):
    assert (run_one(kind, model, last_catch=0).catch[:3] > 0).all()


def test_a_survey_rule_reopens_after_it_has_closed_the_fishery():
    values = LOGISTIC | {"stock": 1000, "volatility": 0}
    catch = run_one("index-slope,catch:300,gain:20", **values).catch[:, 0]
    closed = np.flatnonzero(catch == 0)[0]
    assert 0 < catch[closed:][catch[closed:] > 0][0] < 1000


@pytest.mark.parametrize(
    ("values", "code", "words"),
    [
        ({"rules": "hockey-stick,low:0.1,high:0.4"}, Say.TOO_SMALL, "'Full from' in Hockey stick"),
        ({"rules": "drawn,points:0.1/0/0.4/0.2"}, Say.TOO_SMALL, "for 10% of that stock, type 82"),
        ({"rules": "constant-catch,catch:0.1"}, Say.TOO_SMALL, "'Quota' in Constant catch"),
        ({"blim": 0.2}, Say.TOO_SMALL, "unfished stock of 820 million lb"),
        ({"rules": "constant-catch,catch:8580"}, Say.TOO_LARGE, "Type amounts in million lb"),
        ({"last_catch": 25_000}, Say.TOO_LARGE, "Last year's catch"),
        ({"rules": "ices-msy,high:50"}, Say.TRIGGER_BELOW_BLIM, "Blim (164 million lb)"),
    ],
)
def test_an_amount_that_does_not_suit_the_stock_is_pointed_out(values, code, words, source):
    warning = report(scenario(runs=10, **values), source).warnings[0]
    assert warning.code == code
    assert words in str(warning)


def test_sound_amounts_and_zeros_draw_no_warning():
    rules = "hockey-stick,low:0,high:400;constant-catch,catch:0;constant-escapement,escapement:900"
    assert list(amount_warnings(scenario(rules=rules, last_catch=30, catch_options=[0, 12]))) == []


def test_a_risk_that_was_never_seen_has_an_error_unless_there_is_no_noise(source):
    params = scenario(rules="constant-catch,catch:0", stock=800, runs=100)
    figures = compare_rules(params, source).best.figures()
    for name in ("risk1", "risk2", "risk3"):
        assert (figures[name], figures.errors[name]) == (0, approx(3 / 100, rel=0.1))
    sure = compare_rules(replace(params, volatility=0), source).best.figures()
    assert sure.errors["risk3"] == 0


@pytest.mark.parametrize(
    ("values", "in_link", "on_page"),
    [
        ({"risk_from": 60}, "risk_from (60)", "Risk counts from year (60)"),
        ({"rules": "40-10,rate:1.5"}, "from 0 to 1", "at most 100%; got 150%"),
        ({"official_fmsy": 1.5}, "official_fmsy is", "Official Fmsy is"),
        ({"rules": "hockey-stick,low:3,high:2"}, "low (3)", "In rule 1: 'Closed below' (3)"),
        ({"rules": "periodic-closure,period:3,closed:3"}, "closed (3)", "'Closed for' (3)"),
    ],
)
def test_a_refusal_about_two_settings_has_each_readers_words(values, in_link, on_page):
    with pytest.raises(InputError) as refusal:
        scenario(**values)
    assert in_link in str(refusal.value)
    (shown,) = BiomassComparison.salvage(values)[1].values()
    assert on_page in shown
    assert "_" not in shown
