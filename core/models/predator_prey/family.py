"""The predator-prey model, as the frame sees it."""

from core.family import Family, at_most
from core.jobs import Work
from core.models.predator_prey.parameters import PRESETS, PredatorPreyParams
from core.models.predator_prey.published import DEPARTURES, Published
from core.models.predator_prey.report import QUANTITIES, report
from core.models.predator_prey.summary import summarise
from core.models.predator_prey.tables import TABLES

PREVIEW_GRID = 70

PREDATOR_PREY = Family(
    name="predator-prey",
    title="Cod and capelin",
    question="Cod eat capelin. How many thousand tonnes (kt) of each should we catch, and what "
    "does it cost to better capelin's odds?",
    suits="You fish both a predator and its prey",
    params=PredatorPreyParams,
    presets=PRESETS,
    quantities=QUANTITIES,
    summarise=summarise,
    report=report,
    tables=TABLES,
    preview=at_most(grid=PREVIEW_GRID),
    evidence=Published(),
    departures=DEPARTURES,
    warm_up=lambda: report(PredatorPreyParams(grid=50, volatility=0), Work.remembering()),
    caveat="These parameters are illustrative: a published Barents Sea model, not an assessment.",
    without={"selectivity": "not in this model, where each stock is one biomass with no sizes."},
)
