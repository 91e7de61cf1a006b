"""The biomass model, as the frame sees it."""

from core.family import Family, at_most
from core.jobs import Work
from core.models.biomass.equilibria import long_run
from core.models.biomass.parameters import PRESETS, BiomassParams
from core.models.biomass.published import DEPARTURES, Published
from core.models.biomass.report import QUANTITIES, report
from core.models.biomass.summary import summarise
from core.models.biomass.tables import TABLES

PREVIEW_GRID = 200


def _warm_up() -> None:
    params = BiomassParams(grid=200)
    report(params, Work.remembering())
    long_run(params.biology(), [[0.0]], 1.0)


BIOMASS = Family(
    name="biomass",
    title="One stock",
    question="What share of the stock can we take each year, and how near is the cliff from "
    "which it does not come back?",
    suits="You know the stock only as one total weight, or fear a tipping point",
    params=BiomassParams,
    presets=PRESETS,
    quantities=QUANTITIES,
    summarise=summarise,
    report=report,
    tables=TABLES,
    preview=at_most(grid=PREVIEW_GRID),
    evidence=Published(),
    departures=DEPARTURES,
    warm_up=_warm_up,
    caveat="The presets are illustrative: rough fits with assumed prices and costs, not advice.",
)
