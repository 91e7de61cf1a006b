"""The claims of the slides and the abstract beside what we find. Neither prints a number."""

from dataclasses import dataclass, replace

import numpy as np

from core.evidence import Claim, Evidence, erratum, listed, substitute
from core.jobs import Job, Work
from core.models.salmon.kernels import SPAWNERS
from core.models.salmon.parameters import SLIDES, SalmonParams

ABSTRACT = "Skonhoft and Gong (2013), abstract"
USUAL = SalmonParams().model()
TOLERANCES = "A path has settled once it stays within 0.1% of the steady stock."


def _priority() -> Claim:
    prices, discounts = np.meshgrid(np.linspace(30, 240, 43), np.linspace(0.01, 0.3, 30))
    model = replace(USUAL, price=prices, discount=discounts)
    steady = model.steady()
    richer, poorer = np.where(
        prices / model.fecundity[1] >= model.young_price / model.fecundity[0],
        [steady.old_fraction, steady.young_fraction],
        [steady.young_fraction, steady.old_fraction],
    )
    obeys = (richer >= poorer) & ((poorer == 0) | (richer == 1))
    return Claim(
        quantity="The class with the higher price per egg",
        published="is wholly taken before the other",
        computed=f"so in {obeys.sum()} of {obeys.size} scenarios",
        holds=bool(obeys.all()),
        source=SLIDES,
    )


def _discounting() -> list[Claim]:
    discounts = np.linspace(0, 0.3, 3001)
    stocks = replace(USUAL, discount=discounts).steady().spawners
    flat = discounts[1:][np.diff(stocks) == 0]
    return [
        Claim(
            quantity="A higher discount rate",
            published="never raises the spawning stock",
            computed=f"{listed(stocks[::1000], '.0f')} at 0, 10, 20, 30%",
            holds=bool((np.diff(stocks) <= 0).all()),
            source=SLIDES,
        ),
        Claim(
            quantity="Over some range, the discount rate",
            published="changes nothing",
            computed=f"from {flat.min(initial=1):.1%} to {flat.max(initial=0):.1%}",
            holds=len(flat) > 1,
            source=ABSTRACT,
        ),
    ]


def _price(words: str, sign: int, discount: float, prices: tuple[float, float]) -> Claim:
    low, high = replace(USUAL, discount=discount, price=np.array(prices)).steady().spawners
    return Claim(
        quantity=f"Old fish from {prices[0]:g} to {prices[1]:g} EUR, at {discount:.0%}",
        published=f"a higher price may {words} the spawning stock",
        computed=f"{low:.0f} to {high:.0f}",
        holds=bool(np.sign(round(high - low, 6)) == sign),
        source=ABSTRACT,
    )


def _settling(work: Work) -> Claim:
    late = [
        work.get(SalmonParams(stock_share=share).optimum()).ledger[20:, SPAWNERS]
        for share in (0.05, 1)
    ]
    swing = float(np.abs(np.array(late) / USUAL.steady().spawners - 1).max())
    return Claim(
        quantity="Paths from a full and a run-down river",
        published="settle, without lasting cycles",
        computed=f"within {swing:.2%} from year 20",
        holds=swing < 1e-3,
        source=SLIDES,
    )


@dataclass(frozen=True)
class Published(Job[Evidence]):
    def run(self, work: Work) -> Evidence:
        prices = [
            _price("lower", -1, 0.05, (60, 80)),
            _price("leave", 0, 0.05, (120, 200)),
            _price("raise", 1, 0.2, (110, 130)),
        ]
        claims = (_priority(), *_discounting(), *prices, _settling(work))
        return Evidence((), claims, TOLERANCES)


DEPARTURES = (
    erratum(
        "The slides count the fish before fishing in one place and after it in another. We count "
        "before."
    ),
    erratum("The share taken is bounded by 0 at both ends. We read the upper end as 1."),
    erratum(
        "One line gives the old fish priority when the young fetch more per egg. We reverse it."
    ),
    substitute("The sources give no numbers, so every parameter is ours."),
)
