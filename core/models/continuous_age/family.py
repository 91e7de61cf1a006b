"""The continuous-age model, as the frame sees it."""

from core.family import Family
from core.jobs import Work
from core.models.continuous_age.parameters import PRESETS, ContinuousAgeParams
from core.models.continuous_age.published import DEPARTURES, Published
from core.models.continuous_age.report import QUANTITIES, report
from core.models.continuous_age.summary import summarise
from core.models.continuous_age.tables import TABLES

CONTINUOUS_AGE = Family(
    name="continuous-age",
    title="Cod and the market",
    question="Is on-off fishing still best once large landings depress the price, and how far is "
    "the best effort from the one that collapses the stock?",
    suits="Your landings are large enough to move the price",
    params=ContinuousAgeParams,
    presets=PRESETS,
    quantities=QUANTITIES,
    summarise=summarise,
    report=report,
    tables=TABLES,
    preview=lambda params: params.replace(search="quick"),
    evidence=Published(),
    departures=DEPARTURES,
    warm_up=lambda: report(ContinuousAgeParams(horizon=20), Work.remembering()),
    caveat="This model is illustrative: young mortality is a substitute, as the paper's kills "
    "the stock.",
    without={"theta": "not in this model.", "volatility": "not in this model."},
)
