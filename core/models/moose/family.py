"""The moose model, as the frame sees it."""

from core.family import Family
from core.jobs import Work
from core.models.moose.parameters import PRESETS, MooseParams
from core.models.moose.published import DEPARTURES, Published
from core.models.moose.report import QUANTITIES, report
from core.models.moose.summary import summarise
from core.models.moose.tables import TABLES

MOOSE = Family(
    name="moose",
    title="Moose",
    question="How many calves, yearlings, cows and bulls should be shot, and how much smaller is "
    "the herd once road accidents count?",
    suits="The harvest is by sex and age, and the live animals cost others money",
    params=MooseParams,
    presets=PRESETS,
    quantities=QUANTITIES,
    summarise=summarise,
    report=report,
    tables=TABLES,
    preview=lambda params: params.replace(search="quick"),
    evidence=Published(),
    departures=DEPARTURES,
    warm_up=lambda: report(MooseParams(trophy=1, search="quick"), Work.remembering()),
    caveat="The need for bulls follows our own illustrative formula, so these optima are not the "
    "source's.",
    without={"volatility": "not in this model."},
    has_regimes=True,
)
