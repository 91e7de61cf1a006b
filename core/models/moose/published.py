"""The slides' yield table and claims beside what we find."""

from dataclasses import dataclass

import numpy as np

from core.evidence import Check, Claim, Evidence, erratum, listed, substitute
from core.jobs import Job, Work
from core.models.moose.equilibria import Yield, sustained_yield
from core.models.moose.parameters import SLIDES, MooseParams

# Table A1, for a uniform hunt of 0, 1, ..., 25%. The first two are in tonnes.
RATES = np.arange(26) / 100
# fmt: off
TABLE = Yield(*np.array([
    [4063, 3691, 3393, 3147, 2938, 2756, 2594, 2449, 2315, 2167, 2077, 1968, 1863,
     1761, 1661, 1562, 1463, 1362, 1258, 1148, 1031, 902, 754, 571, 291, 0],
    [0, 37, 68, 94, 118, 138, 156, 171, 185, 197, 208, 216, 224,
     229, 232, 234, 234, 232, 226, 219, 206, 189, 165, 131, 70, 0],
    [1390, 1513, 1625, 1726, 1819, 1905, 1982, 2205, 2113, 2167, 2213, 2250, 2278,
     2294, 2300, 2292, 2269, 2228, 2165, 2077, 1956, 1793, 1567, 1240, 659, 0],
    [1251, 1348, 1433, 1507, 1572, 1629, 1676, 1717, 1750, 1775, 1792, 1802, 1804,
     1796, 1781, 1753, 1715, 1664, 1598, 1514, 1409, 1275, 1100, 859, 451, 0],
    [11888, 10657, 9669, 8848, 8147, 7537, 6997, 6511, 6070, 5663, 5286, 4932, 4598,
     4280, 3974, 3677, 3388, 3102, 2816, 2528, 2231, 1917, 1574, 1170, 586, 0],
], float))
# fmt: on
SPARING_PEAK = {"rate": 0.25, "biomass": 1501.0, "harvest": 270.0}  # the slides' case ii
MISPRINTS = {
    ("calves", 7): "A misprint: it breaks the run of its column, and the row's yearlings need "
    "2052.",
    ("biomass", 9): "A misprint: it repeats the row's calves, and the row's animals weigh 2193 t.",
}
USUAL = MooseParams()
TOLERANCES = "One in the last printed digit, and half of that for the best rate."


def _table() -> list[Check]:
    ours = sustained_yield(USUAL.model(), RATES, spares_young=False)
    return [
        Check(
            quantity=f"{name.capitalize()} under a uniform hunt of {row}%",
            published=float(getattr(TABLE, name)[row]),
            computed=float(getattr(ours, name)[row]),
            tolerance=1,
            unit="t" if name in ("biomass", "harvest") else "",
            source=f"{SLIDES}, Table A1",
            known_gap=MISPRINTS.get((name, row), ""),
            minor=row not in (0, 16),
        )
        for row in range(len(RATES))
        for name in Yield._fields
    ]


def _sparing_the_young() -> list[Check]:
    curve = sustained_yield(USUAL.model(), np.arange(50) / 100, spares_young=True)
    best = int(curve.harvest.argmax())
    ours = {"rate": best / 100, "biomass": curve.biomass[best], "harvest": curve.harvest[best]}
    return [
        Check(
            quantity=f"Largest yield when the young are spared: {name}",
            published=published,
            computed=float(ours[name]),
            tolerance=0.005 if name == "rate" else 1,
            unit="" if name == "rate" else "t",
            source=f"{SLIDES}, case ii",
        )
        for name, published in SPARING_PEAK.items()
    ]


def _claims(work: Work) -> list[Claim]:
    owner, society = (work.get(USUAL.replace(manager=m).steady()) for m in ("landowner", "society"))
    return [
        Claim(
            quantity="Calves and yearlings, without the code",
            published="are spared",
            computed=f"{listed(owner.rates[:2], '.0%')} shot",
            holds=not owner.bag[:2].any(),
            source=SLIDES,
        ),
        Claim(
            quantity="Bulls and cows",
            published="bulls are shot harder",
            computed=f"{listed(owner.rates[:1:-1], '.0%')} shot",
            holds=bool(owner.rates[3] > owner.rates[2]),
            source=SLIDES,
        ),
        Claim(
            quantity="Counting traffic damage",
            published="shrinks the herd",
            computed=f"{owner.herd.sum():.0f} to {society.herd.sum():.0f} animals",
            holds=bool((society.herd < owner.herd).all()),
            source=SLIDES,
        ),
    ]


@dataclass(frozen=True)
class Published(Job[Evidence]):
    def run(self, work: Work) -> Evidence:
        return Evidence((*_table(), *_sparing_the_young()), tuple(_claims(work)), TOLERANCES)


DEPARTURES = (
    erratum(
        "The slides delay the calves by a year in one place and not in another. We do not delay "
        "them."
    ),
    erratum(
        "The yield table has two misprints: the calves at a hunt of 7%, and the biomass at 9%."
    ),
    erratum(
        "Their summary gives a biomass of 1480 t at a uniform hunt of 16%, against 1463 t in "
        "their own table."
    ),
    erratum(
        "The claim that yearlings are never shot fails under the code of conduct, once meat "
        "fetches over 115 NOK/kg."
    ),
    substitute(
        "The slides omit how calving depends on the bulls. That formula is ours, and so the "
        "optima are too."
    ),
    substitute("We charge traffic damage on the animals that are left after the hunt."),
)
