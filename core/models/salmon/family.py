"""The salmon model, as the frame sees it."""

from core.family import Family
from core.jobs import Work
from core.models.salmon.parameters import PRESETS, SalmonParams
from core.models.salmon.published import DEPARTURES, Published
from core.models.salmon.report import QUANTITIES, report
from core.models.salmon.summary import summarise
from core.models.salmon.tables import TABLES

SALMON = Family(
    name="salmon",
    title="Wild salmon",
    question="Salmon return small at age 4 or large at age 5. Which should anglers take, and what "
    "share of each?",
    suits="Fish return at two ages, spawn once and die",
    params=SalmonParams,
    presets=PRESETS,
    quantities=QUANTITIES,
    summarise=summarise,
    report=report,
    tables=TABLES,
    preview=lambda params: params.replace(search="quick"),
    evidence=Published(),
    departures=DEPARTURES,
    warm_up=lambda: report(SalmonParams(), Work.remembering()),
    caveat="Every parameter is illustrative: the source gives none.",
    without={"theta": "not in this model.", "volatility": "not in this model."},
    has_regimes=True,
)
