"""The seasonal fishery, as the frame sees it."""

from core.family import Family, at_most
from core.jobs import Work
from core.models.seasonal.parameters import PRESETS, SeasonalParams
from core.models.seasonal.published import DEPARTURES, Published
from core.models.seasonal.report import QUANTITIES, report
from core.models.seasonal.summary import summarise
from core.models.seasonal.tables import TABLES

PREVIEW_GRID = 100

SEASONAL = Family(
    name="seasonal",
    title="Seasonal fishery",
    question="How many thousand tonnes (kt) of cod should we catch in this year's spawning "
    "season, and how many in the rest of the year?",
    suits="Fish gather to spawn, and the seasons differ in price, cost or the ages caught",
    params=SeasonalParams,
    presets=PRESETS,
    quantities=QUANTITIES,
    summarise=summarise,
    report=report,
    tables=TABLES,
    preview=at_most(grid=PREVIEW_GRID),
    evidence=Published(),
    departures=DEPARTURES,
    warm_up=lambda: report(SeasonalParams(grid=50), Work.remembering()),
    caveat="These parameters are illustrative: stylised after Northeast Arctic cod, not estimated.",
)
