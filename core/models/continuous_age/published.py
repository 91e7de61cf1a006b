"""The paper's claims beside what we find. It prints no number to match, only figures."""

from dataclasses import dataclass

import numpy as np

from core.evidence import Claim, Evidence, erratum, listed, substitute
from core.jobs import Job, Work
from core.models.continuous_age.model import Biology
from core.models.continuous_age.parameters import COSTS, PAPER, SECTION, SLOPES, ContinuousAgeParams
from core.models.continuous_age.steady import egg_output
from core.models.continuous_age.summary import rhythm
from core.optimal_control.pulses import MARKED, NAMES, Manner

FIGURE, PRINTED_MORTALITY = f"{PAPER}, Figure 8", 16.0
TOLERANCES = (
    "Once the stock has rebuilt, a path pulses if it is closed for over 15% of the time. It is "
    f"smooth if effort's interquartile range about its trend is at most {MARKED:.0%} of its mean."
)


def _pulse_claims(work: Work) -> list[Claim]:
    flat = [ContinuousAgeParams(demand_slope=0, cost=cost).optimum() for cost in COSTS]
    manners = [rhythm(optimum, part).manner for optimum, part in work.split(flat)]
    peaks = [work.get(optimum).effort[optimum.setting.settled].max() for optimum in flat]
    sloped = [ContinuousAgeParams(demand_slope=slope).optimum() for slope in SLOPES]
    rhythms = [rhythm(optimum, work) for optimum in sloped]
    swings = [each.variability for each in rhythms]
    kinds = [each.manner for each in rhythms]
    return [
        Claim(
            quantity="Constant price, at three costs",
            published="pulses",
            computed=", ".join(NAMES[each] for each in manners),
            holds=set(manners) == {Manner.PULSES},
            source=FIGURE,
            known_gap="At the highest cost our path waits for the stock to rebuild, and then only "
            "ripples, with one pause. Our juvenile mortality is a substitute.",
        ),
        Claim(
            quantity="Dearer effort",
            published="lower pulses",
            computed=f"peaks of {listed(peaks, '.2f')}",
            holds=bool((np.diff(peaks) < 0).all()),
            source=FIGURE,
        ),
        Claim(
            quantity="Demand slope 0, 0.0005, 0.005",
            published="pulses, cycles, nearly none",
            computed=f"{', '.join(NAMES[k] for k in kinds)} (variability {listed(swings, '.2f')})",
            holds=kinds == [Manner.PULSES, Manner.WAVES, Manner.STEADY],
            source=FIGURE,
            known_gap="Effort varies less at each steeper slope, as printed, but at 0.0005 our "
            "cycles are so faint that we call the path smooth. Our juvenile mortality is a "
            "substitute.",
        ),
    ]


def _price_claim(slope: float, low: float, high: float, work: Work) -> Claim:
    params = ContinuousAgeParams(demand_slope=slope)
    prices = params.market().price_at(work.get(params.optimum()).catch[params.setting().settled])
    return Claim(
        quantity=f"Price at slope {slope:g} (not independent: our substitute aims at it)",
        published=f"{low:g} to {high:g}",
        computed=f"{prices.min():.2f} to {prices.max():.2f}",
        holds=bool(low <= prices.min() and prices.max() <= high),
        source=SECTION,
    )


def _stock_claims(work: Work) -> list[Claim]:
    states = [work.get(ContinuousAgeParams(cost=cost).steady()) for cost in COSTS]
    stocks = [state.figures["steady_biomass"] or 0.0 for state in states]
    output = egg_output(Biology(PRINTED_MORTALITY, 0.0), np.zeros(1))[0]
    return [
        Claim(
            quantity="Dearer effort",
            published="a larger stock",
            computed=f"{listed(stocks, '.0f')} kt",
            holds=bool((np.diff(stocks) > 0).all()),
            source=SECTION,
        ),
        Claim(
            quantity="Unfished egg output, with the printed mortality",
            published="above 1",
            computed=f"{output:.4f}",
            holds=bool(output > 1),
            source=SECTION,
            known_gap="With the printed juvenile mortality of 16 the stock dies out unfished, "
            "against the paper's own premise. All other rows use our substitute of 2.15.",
        ),
    ]


@dataclass(frozen=True)
class Published(Job[Evidence]):
    def run(self, work: Work) -> Evidence:
        prices = [_price_claim(SLOPES[1], 9.9, 10.1, work), _price_claim(SLOPES[2], 9, 11, work)]
        return Evidence((), (*_pulse_claims(work), *prices, *_stock_claims(work)), TOLERANCES)


DEPARTURES = (
    substitute(
        "With the printed juvenile mortality of 16 the stock dies out unfished. We use 2.15, "
        "which puts the catch where the paper's prices imply."
    ),
    substitute(
        "The paper names no units and no horizon. We read catches as kt and money as millions, "
        "and infer 50 years from its grid."
    ),
    erratum(
        "The steep demand curve is printed as starting from 10 but said to reach 11. We use 11."
    ),
    erratum(
        "The appendix's straight-line survival turns negative for young fish. We integrate "
        "mortality exactly."
    ),
)
