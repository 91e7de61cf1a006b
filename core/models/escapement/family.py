"""The clam model, as the frame sees it."""

from core.family import Family
from core.jobs import Work
from core.models.escapement.parameters import PRESETS, EscapementParams
from core.models.escapement.published import DEPARTURES, Published
from core.models.escapement.report import QUANTITIES, report
from core.models.escapement.summary import summarise
from core.models.escapement.tables import TABLES

ESCAPEMENT = Family(
    name="escapement",
    title="Hard clam",
    question="Should we fish the young, dear clams or the spawners, and does a more variable sea "
    "call for leaving more or less?",
    suits="Sizes fetch different prices, as with shellfish, and you can choose which to take",
    params=EscapementParams,
    presets=PRESETS,
    quantities=QUANTITIES,
    summarise=summarise,
    report=report,
    tables=TABLES,
    preview=lambda params: params.replace(search="quick"),
    evidence=Published(),
    departures=DEPARTURES,
    warm_up=lambda: report(EscapementParams(search="quick"), Work.remembering()),
    caveat="Every parameter is illustrative, and so is the form of the noise.",
    without={
        "selectivity": "each stage's catch is set freely.",
        "theta": "not in this model; the recruitment curve sets the shape.",
    },
    has_regimes=True,
)
