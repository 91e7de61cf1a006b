"""Beliefs that the catches rule out, that the data overrule, or that end against a limit."""

from core.assessment.learning import beliefs
from core.assessment.model import FLOOR, peak_share
from core.assessment.phrases import LABELS, Sentences, span
from core.assessment.posterior import Posterior
from core.assessment.ruled_out import SETTINGS, RuledOut
from core.assessment.settings import R_LIMITS, AssessSettings
from core.assessment.solver import Assess
from core.data.units import mass_label
from core.jobs import Source
from core.messages import Message, Wording

FAR = 2.0  # standard deviations of a prior, beyond which a median is outside its 95% range


class Say(Wording):
    RULED_OUT = "The catches all but rule out what is believed. {ranges}"
    WOULD_WORK = "For {figure}, {believed} is too low, and {works} would work ({setting})."
    NOTHING_WORKS = "No one range is to blame."
    PRIOR_CONFLICT = "The data pull against what was believed. {figures}"
    MOVED = "For {figure} it was {believed}, and the assessment gives {learnt}."
    AT_LIMIT = "A figure is pressed against a limit of the model: {what}."
    FASTEST = "the growth rate reaches {limit:g} a year, which is beyond nearly any fish"
    SLOWEST = "the growth rate is next to nothing"
    EMPTY = "the stock may be all but gone, and the model cannot follow it below {floor:.1%} of K"


def ruled_out(job: Assess, settings: AssessSettings, source: Source) -> Message:
    """Names each belief that stands in the way, with a range that would not."""
    mass = mass_label(job.observations.unit)
    said = [
        Say.WOULD_WORK(
            figure=LABELS[mend.prior],
            believed=span(mend.prior, mend.stated, mass),
            works=span(mend.prior, mend.works, mass),
            setting=SETTINGS[mend.prior],
        )
        for mend in source.get(RuledOut(job)).mends
        if mend.prior != "r" or settings.K_range  # or else K's range would move with r's
    ]
    return Say.RULED_OUT(ranges=Sentences(said or [Say.NOTHING_WORKS()]))


def overruled(job: Assess, found: Posterior) -> Message | None:
    """The figures whose median lies outside their prior's 95% range."""
    priors, mass = beliefs(job), mass_label(job.observations.unit)
    moved = Sentences(
        Say.MOVED(
            figure=LABELS[name],
            believed=span(name, priors[name].ends, mass),
            learnt=span(name, found.interval(name), mass),
        )
        for name, shift in found.shifts.items()
        if abs(shift) > FAR
    )
    return Say.PRIOR_CONFLICT(figures=moved) if moved else None


def at_limit(found: Posterior) -> Message | None:
    low, high = found.interval("r")
    if high > 0.9 * R_LIMITS[1]:
        return Say.AT_LIMIT(what=Say.FASTEST(limit=R_LIMITS[1]))
    if low < 1.5 * R_LIMITS[0]:
        return Say.AT_LIMIT(what=Say.SLOWEST())
    if found.interval("b_over_bmsy")[0] * peak_share(found.theta) < 3 * FLOOR:
        return Say.AT_LIMIT(what=Say.EMPTY(floor=FLOOR))
    return None
