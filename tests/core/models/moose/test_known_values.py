"""The published and reference values and the invariants of the moose model."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq, minimize_scalar

from core.jobs import Work
from core.models.moose.equilibria import sustained_yield
from core.models.moose.family import MOOSE
from core.models.moose.model import STAGES
from core.models.moose.parameters import MooseParams
from core.models.moose.steady import best_hunt
from tests.core.models.moose import plain
from tests.support.drawing import anywhere

MODEL = MooseParams().model()


def solve(**changes):
    return MOOSE.report(MooseParams(**changes), Work.remembering())


def hunt(**changes):
    return best_hunt(MooseParams(**changes).model())


@pytest.mark.parametrize(
    ("changes", "regime", "herd", "rates", "net"),
    [
        ({}, "cows and bulls", (39954, 35958, 64783, 33024), (0, 0, 0.2249, 0.4918), 292.77),
        (
            {"code_of_conduct": True},
            "calves, cows and bulls",
            (39411, 26566, 64416, 29696),
            (0.2510, 0, 0.1536, 0.3947),
            233.92,
        ),
        (
            {"manager": "society"},
            "cows and bulls",
            (32588, 29329, 47409, 17494),
            (0, 0, 0.2567, 0.7856),
            109.33,
        ),
        (
            {"discount": 0.05},
            "cows and bulls",
            (37590, 33831, 58380, 25189),
            (0, 0, 0.2371, 0.6189),
            287.58,
        ),
        (
            {"selectivity": 0},
            "all stages alike",
            (41072, 30855, 59095, 59095),
            [0.1653] * 4,
            223.71,
        ),
        (
            {"selectivity": 0.5},
            "mainly cows and bulls",
            (40888, 32041, 62830, 44818),
            (0.1293, 0.1293, 0.1694, 0.2586),
            248.31,
        ),
        (
            {"trophy": 10_000},
            "cows and bulls",
            (40102, 36092, 65714, 33272),
            (0, 0, 0.2220, 0.4897),
            373.11,
        ),
        (
            {"migration": 0.5},
            "cows and bulls",
            (41136, 37022, 68599, 39620),
            (0, 0, 0.2172, 0.4146),
            333.83,
        ),
        (
            {"code_of_conduct": True, "price": 150},
            "yearlings and bulls",
            (40763, 36687, 69039, 35819),
            (0, 0.8019, 0, 0.0488),
            549.18,
        ),
    ],
)
def test_steady_states(changes, regime, herd, rates, net):
    report = solve(**changes)
    assert (report.regime.name, report.converged) == (regime, True)
    assert [report.summary[stage] for stage in STAGES] == pytest.approx(herd, abs=0.6)
    assert [report.summary[f"{stage}_rate"] for stage in STAGES] == pytest.approx(rates, abs=6e-5)
    assert report.summary["net_benefit"] == pytest.approx(net, abs=0.006)


def test_the_accounts_and_the_value():
    summary = solve().summary
    assert [summary["browsing"], summary["traffic"]] == pytest.approx([78.21, 223.74], abs=0.006)
    assert summary["meat"] - summary["browsing"] == pytest.approx(summary["net_benefit"])
    assert summary["value"] is None
    assert solve(discount=1e-30).summary == summary
    assert solve(discount=0.05).summary["value"] == pytest.approx(6224.06, abs=0.006)
    assert replace(MODEL, code_of_conduct=True).closed_form().code_price == pytest.approx(
        4069, abs=0.6
    )


def test_the_yield_table_is_met_but_for_its_two_misprints():
    findings = MOOSE.evidence.run(Work.remembering()).findings
    missed = [(f.published, round(f.computed)) for f in findings if not f.reproduced]
    assert missed == [(2205, 2052), (2167, 2193)]
    assert all("misprint" in f.reason for f in findings if not f.reproduced)
    assert sum("Table A1" in f.source for f in findings) == 26 * 5


@pytest.mark.parametrize(
    ("spares_young", "rate", "harvest"), [(False, 0.15375, 234.51), (True, 0.25097, 269.64)]
)
def test_the_largest_yields(spares_young, rate, harvest):
    def loss(h):
        return -sustained_yield(MODEL, np.array(h), spares_young).harvest

    peak = minimize_scalar(loss, bounds=(0.1, 0.24 + 0.2 * spares_young), options={"xatol": 1e-8})
    assert (peak.x, -peak.fun) == (pytest.approx(rate, abs=6e-6), pytest.approx(harvest, abs=0.006))


def test_a_uniform_hunt_loses_the_herd():
    last, lost = sustained_yield(MODEL, np.array([0.2434, 0.2436]), False).cows
    assert last > lost == 0


@pytest.mark.parametrize(("manager", "price"), [("landowner", 11.65), ("society", 45.58)])
def test_below_a_price_eradication_pays(manager, price):
    below, above = (solve(manager=manager, price=price + step) for step in (-0.01, 0.01))
    assert (below.regime.name, below.summary["cows"]) == ("eradication", 0)
    assert "shoots the herd out" in str(below.warnings[0])
    assert (above.regime.name, above.warnings) == ("cows and bulls", [])


def test_an_impatient_society_is_warned_that_shooting_the_herd_out_pays_more():
    border = brentq(lambda rate: hunt(manager="society", discount=rate).ending_gain, 0.05, 0.12)
    assert border == pytest.approx(0.1072, abs=2e-4)
    # Between this and 0.115 it takes several years. The plain model confirms the gain.
    params, source = MooseParams(manager="society", discount=0.112), Work.remembering()
    steady, path = source.get(params.steady()), source.get(params.optimum(from_steady=True))
    assert path.dies_out
    ended = plain.value(params, steady.herd[1:], path.controls[:, :4])
    assert ended > 1.001 * steady.net * 1.112 / 0.112
    report = MOOSE.report(params, source)
    assert report.regime.name == "eradication"
    assert "Shooting the herd out pays more" in str(report.warnings[0])
    assert solve(manager="society", discount=0.106).regime.name == "cows and bulls"


def test_under_the_code_yearlings_are_shot_once_meat_is_dear():
    cheap, dear = (hunt(code_of_conduct=True, price=price).bag[1] for price in (115.3, 115.5))
    assert cheap == 0 < dear


def test_a_varying_hunt_beats_a_blunt_steady_one():
    report = solve(selectivity=0.5)
    assert report.summary["pulse_gain"] == pytest.approx(0.004, abs=5e-4)
    assert "best steady hunt" in str(report.warnings[0])
    assert report.errors["bag_now"] > 0


def test_if_few_bulls_will_do_all_are_shot():
    assert solve(mating=80).regime.name == "cows and all bulls"


def test_a_tiny_herd_cannot_be_saved():
    assert "cannot be saved" in str(solve(stock=(50, 440, 440)).warnings[0])
    assert solve(stock=(50, 500, 500)).warnings == []


SLIDERS = anywhere(MooseParams, "discount", "selectivity", "theta") | {"price": st.floats(10, 60)}


@given(trophy=st.floats(0, 10_000), **SLIDERS)
def test_scaling(**values):
    usual = hunt(**values)
    money = {name: 3 * values[name] for name in ("price", "trophy")}
    dearer = hunt(**values | money, browsing=tuple(3 * d for d in MODEL.browsing))
    larger = hunt(**values, capacity=8000.0, trophy_market=1000.0)
    assert [dearer.net / 3, larger.net * 10] == pytest.approx([usual.net] * 2, rel=1e-5)
    assert np.r_[dearer.herd, 10 * larger.herd] == pytest.approx(np.tile(usual.herd, 2), rel=1e-5)


@given(**SLIDERS)
def test_half_the_browsing_is_a_doubled_price(**values):
    doubled = hunt(**values | {"price": 2 * values["price"]})
    assert hunt(**values, migration=0.5).herd == pytest.approx(doubled.herd, rel=1e-5)
    society = [hunt(**values, manager="society", migration=share).net for share in (0, 0.7)]
    assert society[0] == society[1]


@given(**anywhere(MooseParams, "price", "selectivity", "theta", "trophy"))
def test_without_discounting_a_constraint_never_pays(selectivity, **values):
    free = hunt(**values)
    assert hunt(**values, code_of_conduct=True).net <= free.net * (1 + 1e-9)
    assert hunt(**values, selectivity=selectivity).net <= free.net * (1 + 1e-9)
    traffic = np.dot(MODEL.traffic, free.herd - free.bag)
    assert hunt(**values, manager="society").net >= free.net - traffic - 1e-3
