"""A series is assessed or fitted, and either way reaches the models on one scale."""

import json
import math
from pathlib import Path

import numpy as np
import pytest

from core.advice.settings import AdviceOnly
from core.assessment.solver import assessment
from core.errors import InputError
from core.fitting import summary as fitted
from core.stocks.example import simulated_example
from core.stocks.saved import from_json, to_json
from core.stocks.settings import ONLY_ASSESSMENT, ONLY_FIT
from core.stocks.stock import Say, SeriesStock, stock_of

KEPT = Path(__file__).parents[2] / "pages/stock/saved"
SERIES = stock_of(simulated_example())
TYPED = stock_of(None).with_settings({"r": 0.6, "capacity": 1000, "stock": 500})


def format_1(name, settings=(), **changes):
    raw = json.loads((KEPT / f"{name}-1.json").read_text()) | changes
    return from_json("file", raw | {"settings": raw["settings"] | dict(settings)})


def hidden(stock):
    """But for the advice's settings, which are always so."""
    names = {name for name, kind in stock.shown_fields().items() if kind.hidden}
    assert names >= AdviceOnly.fields().keys()
    return names - AdviceOnly.fields().keys()


def test_each_method_hides_the_other_s_settings():
    assert hidden(SERIES) == set(ONLY_FIT)
    assert hidden(SERIES.replace(method="fit")) == {*ONLY_ASSESSMENT, "mortality"}
    ricker = SERIES.replace(growth="ricker")
    assert (ricker.is_assessed, hidden(ricker)) == (False, set(ONLY_ASSESSMENT))
    assert ricker.wording().keys() == SERIES.wording().keys()


def test_the_model_has_the_assessment_s_medians_and_blim_as_typed(source):
    stock = SERIES.replace(blim=25_000.123)
    found, compared = source.get(assessment(*stock.to_assess)), stock.comparison(source)
    points = compared.reference()
    assert (points.unfished, points.msy, points.bmsy, compared.stock) == pytest.approx(
        [*map(found.median, ("K", "msy", "bmsy", "biomass"))], rel=1e-4
    )
    assert points.fmsy == pytest.approx(found.median("fmsy"), rel=0.02)
    assert compared.volatility == pytest.approx(found.median("process_error"), rel=0.005)
    assert (compared.timing, points.blim, compared.has_draws) == ("year-start", 25_000.123, True)
    logs = np.log([found.figures()[name] for name in ("K", "r", "biomass")])
    # A shared link's lognormals have the assessment's 80% ranges, which span 2.563 deviations.
    widths = [
        math.log(found.quantile(n, 0.9) / found.quantile(n, 0.1)) for n in ("K", "r", "biomass")
    ]
    assert compared.uncertainty[:3] == pytest.approx([each / 2.563 for each in widths], rel=0.05)
    assert compared.uncertainty[3] == pytest.approx(np.corrcoef(logs)[0, 1], abs=0.05)


def test_the_survey_s_error_is_its_own_unless_information_is_perfect(source):
    # The longer index was simulated with a scatter of 0.1, and the shorter with 0.15.
    assert SERIES.comparison(source).errors().index_cv == pytest.approx(0.1, abs=0.025)
    perfect = SERIES.with_settings({"information": "perfect"})
    assert perfect.comparison(source).errors().index_cv == 0


@pytest.mark.parametrize(("growth", "peak"), [("schaefer", 0.5), ("fox", 1 / math.e)])
def test_fits_and_typed_estimates_keep_their_own_bmsy_and_fmsy(growth, peak, source):
    typed = TYPED.replace(growth=growth, blim=200).comparison(source)
    points = typed.reference()
    fmsy = 0.3 if growth == "schaefer" else 0.6
    assert (points.bmsy, points.fmsy) == pytest.approx((1000 * peak, fmsy), rel=1e-4)
    assert (typed.stock, typed.blim, typed.volatility) == (500, 200, 0.08)
    stock = SERIES.replace(method="fit", growth=growth, refits=50)
    own, compared = fitted.summarise(*stock.to_fit, source), stock.comparison(source)
    assert (compared.reference().bmsy, compared.reference().fmsy, compared.stock) == pytest.approx(
        (own["bmsy"], own["fmsy"], own["biomass"]), rel=1e-4
    )
    assert compared.assessment is None


# What the first release put in these stocks' links.
RELEASED = [
    ("series", {}, (1, 9788.6, 106_990, 76_854, None, 0.0241)),
    ("series", {"growth": "fox", "blim": "25000"}, (0.01, 9398, 117_180, 70_951, 33_397, 0.0278)),
    ("estimates", {}, (1, 100, 1000, 600, None, 0)),
    ("estimates", {"growth": "fox", "blim": "250"}, (0.01, 147.15, 1000, 638.84, 388.36, 0)),
]


@pytest.mark.parametrize(("name", "settings", "figures"), RELEASED)
def test_format_1_with_kept_rules_has_its_old_figures_and_says_so(name, settings, figures, source):
    stock = from_json("file", to_json(format_1(name, settings)))
    found = stock.comparison(source)
    own = (found.theta, found.msy, found.capacity, found.stock, found.blim, found.uncertainty[2])
    assert (own, found.timing, found.volatility) == (figures, "before-catch", 0.25)
    assert Say.OLD_SCALE in [warning.code for warning in stock.warnings(source)]
    assert "old_scale" in found.stock_warnings


def test_format_1_goes_to_one_scale_with_no_kept_rules_or_once_it_is_assessed(source):
    bare, assessed = (
        format_1("series", comparison={}),
        format_1("series").replace(method="assessment"),
    )
    assert (bare.method, bare.scenario(source).capacity) == ("fit", 106_990)
    for stock in (bare, assessed):
        assert (stock.scenario(source).timing, stock.override_warnings(source)) == (
            "year-start",
            [],
        )
    assert assessed.comparison(source).rules[0].name == "Plan A"


def test_format_1_with_no_index_asks_how_much_is_left(source):
    stock = format_1("catches")
    assert (stock.method, stock.timing) == ("assessment", "year-start")
    with pytest.raises(InputError, match="Catches alone cannot show"):
        stock.scenario(source)
    values = stock.replace(depletion_level="most").estimates(source)
    assert 0.4 < values["stock"] / values["capacity"] < 0.9
    assert "index_cv" not in values


def test_a_link_of_the_first_release_keeps_its_fit():
    link = json.loads((KEPT / "series-1.json").read_text())["settings"]
    for data, method in [
        (SERIES.data, "fit"),
        (None, "fit"),
        (format_1("catches").data, "assessment"),
    ]:
        assert SeriesStock.salvage(link, data=data)[0].method == method
    assert SeriesStock.salvage({"growth": "fox"})[0].method == "assessment"
    assert SeriesStock.salvage(SERIES.to_text())[0].method == "assessment"
