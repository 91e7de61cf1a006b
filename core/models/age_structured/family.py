"""The age-structured model, as the frame sees it."""

from core.family import Family
from core.jobs import Work
from core.models.age_structured.parameters import PRESETS, AgeStructuredParams
from core.models.age_structured.published import DEPARTURES, Published
from core.models.age_structured.report import QUANTITIES, report
from core.models.age_structured.simple import PREVIEW_FUTURES
from core.models.age_structured.summary import summarise
from core.models.age_structured.tables import TABLES


def _preview(params: AgeStructuredParams) -> AgeStructuredParams:
    return params.replace(search="quick", futures=min(params.futures, PREVIEW_FUTURES))


AGE_STRUCTURED = Family(
    name="age-structured",
    title="Mackerel by age",
    question="How hard should we fish each year, and what does a promise of stable effort cost?",
    suits="You know numbers by age, older fish fetch more, or the fleet wants stable effort",
    params=AgeStructuredParams,
    presets=PRESETS,
    quantities=QUANTITIES,
    summarise=summarise,
    report=report,
    tables=TABLES,
    preview=_preview,
    evidence=Published(),
    departures=DEPARTURES,
    warm_up=lambda: report(AgeStructuredParams(horizon=20, search="quick"), Work.remembering()),
    caveat="These parameters are illustrative: a thesis's mackerel, from the stock of 1980.",
    without={"theta": "not in this model."},
)
