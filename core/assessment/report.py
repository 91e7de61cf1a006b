"""An assessment in a manager's words."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from core.assessment import diagnostics, readings, solver, summary
from core.assessment.diagnostics import Check
from core.assessment.learning import Learnt, learnt
from core.assessment.phrases import ChanceQuantity, Odds, Sentences, span
from core.assessment.posterior import Posterior
from core.assessment.settings import SURPLUS, UNKNOWN, AssessSettings
from core.assessment.solver import Assess, assessment
from core.data.indices import usable
from core.data.observations import Observations
from core.data.units import mass_label
from core.jobs import Source
from core.messages import Message, Wording
from core.report import Figures, Quantity, Report, Rounded, listed, rate, share

warm_up = solver.warm_up


class Answer(Wording):
    REFUSED = "No stock that these beliefs allow could have borne these catches."
    FAILED = "The assessment failed its own check, so it gives no figures."
    CATCH_ONLY = (
        "With catches alone, the data say little; this is mostly your prior. You believed that "
        "{believed} of the stock was left in {year}, and with the catches that becomes {learnt}."
    )
    MOSTLY_PRIOR = (
        "The data say little; this is mostly your prior: what was assumed before any index."
    )
    STATE = (
        "There is {low} chance that the stock is below its MSY level at the start of {now}, and "
        "{heavy} chance that fishing in {last} was above its MSY level."
    )
    MSY = "The maximum sustainable yield (MSY) is about {msy} {unit} a year (95% range {span})."
    REBUILD = "A stock below its MSY level yields less until it has grown."
    UNSEEN = "That counts on a recovery since {year}, which no index has seen."
    DOUBTFUL = "These figures may be less sure than they look: read the warnings."


class Say(Wording):
    LONE_VALUES = "Left out, with fewer than two values: {indices}."
    WITHIN_YEAR = "Compared with the stock at the time of year when they were measured: {indices}."
    ANY_RESILIENCE = (
        "As you did not say how fast the stock bounces back, r was believed to be {believed}. That "
        "leaves out the slowest fish, such as those of the deep sea."
    )
    ANY_START = "As you did not say how much was left in {year}, it was believed to be {believed}."
    DEPLETION = (
        "You believed that {believed} of the stock was left in {year}. With the catches and "
        "indices, that becomes {learnt}."
    )
    ONE_MODEL = (
        "The ranges allow for good and bad years and for scatter in the indices. They take the "
        "growth form to be right, and each index to be in proportion to the stock."
    )


# Warnings of what the ranges already show, or of what the answer has said.
ALLOWED_FOR = ("sampling", "learning", "recent")


def quantities(observations: Observations) -> tuple[Quantity, ...]:
    now = observations.first_year + len(observations.catch)
    mass = partial(Quantity, unit=mass_label(observations.unit), finest=1e-12)
    ratio = partial(Quantity, unit="× MSY level", finest=0.01, headline=True)
    chance = ChanceQuantity.named
    return (
        mass("msy", "Maximum sustainable yield (MSY)", headline=True),
        mass("biomass", f"Biomass at the start of {now}", headline=True),
        ratio("b_over_bmsy", f"Stock in {now} (B/Bmsy)"),
        ratio("f_over_fmsy", f"Fishing in {now - 1} (F/Fmsy)"),
        rate("r", "Growth rate (r)"),
        mass("K", "Unfished stock (K)"),
        mass("bmsy", "Biomass that gives MSY (Bmsy)"),
        share("fmsy", "Harvest rate that gives MSY (Fmsy)"),
        share("process_error", "Natural ups and downs (σ)"),
        chance("chance_below_bmsy", "Chance that the stock is below Bmsy"),
        chance("chance_above_fmsy", "Chance that fishing was above Fmsy"),
        chance("chance_green", "Chance of neither (green)"),
        chance("chance_yellow", "Chance of a low stock only (yellow)"),
        chance("chance_orange", "Chance of heavy fishing only (orange)"),
        chance("chance_red", "Chance of both (red)"),
    )


def _depletion(say: Wording, job: Assess, found: Posterior) -> Message:
    assert job.priors.depletion
    return say(
        believed=span("depletion", job.priors.depletion.ends, ""),
        learnt=span("depletion", found.interval("depletion"), ""),
        year=job.priors.depletion_year,
    )


def _answer(
    job: Assess, found: Posterior, figures: Figures, checks: Sequence[Check], lessons: list[Learnt]
) -> Iterator[Message]:
    data, warned = job.observations, [check for check in checks if check.status == "warned"]
    if not found.indices:
        yield _depletion(Answer.CATCH_ONLY, job, found)
    elif any(row.figure == "msy" and row.is_mostly_prior for row in lessons):
        yield Answer.MOSTLY_PRIOR()
    now = data.first_year + len(data.catch)
    low, heavy = Odds(figures["chance_below_bmsy"]), Odds(figures["chance_above_fmsy"])
    yield Answer.STATE(low=low, heavy=heavy, now=now, last=now - 1)
    for check in warned:
        if check.finding.code is diagnostics.Warn.UNSEEN_RECOVERY:
            yield Answer.UNSEEN(year=check.finding.values["year"])
    ends = span("msy", found.interval("msy"), "")
    yield Answer.MSY(msy=Rounded(figures["msy"]), unit=mass_label(data.unit), span=ends)
    if low > 0.5 and figures["b_over_bmsy"] < 0.9:
        yield Answer.REBUILD()
    if any(check.code not in ALLOWED_FOR for check in warned):
        yield Answer.DOUBTFUL()


def _notes(job: Assess, settings: AssessSettings, found: Posterior) -> Iterator[Message]:
    data, priors = job.observations, job.priors
    used = usable(data)
    if unused := [index.name for index in data.indices if index not in used]:
        yield Say.LONE_VALUES(indices=listed(unused))
    if later := [index.name for index in used if any(index.times or ())]:
        yield Say.WITHIN_YEAR(indices=listed(later))
    if settings.resilience == UNKNOWN and not settings.r_range:
        yield Say.ANY_RESILIENCE(believed=span("r", priors.r.ends, ""))
    if settings.start_level == UNKNOWN and not settings.start_range:
        yield Say.ANY_START(year=data.first_year, believed=span("start", priors.start.ends, ""))
    if found.has_figures and used:
        if priors.depletion:
            yield _depletion(Say.DEPLETION, job, found)
        yield Say.ONE_MODEL()


def check_rows(checks: Sequence[Check]) -> list[dict[str, Any]]:
    return [
        {
            "check": check.code,
            "question": check.label,
            "status": check.status,
            "figure": check.figure,
            "finding": str(check.finding),
            "advice": str(check.advice or ""),
        }
        for check in checks
    ]


def _report(
    observations: Observations, settings: AssessSettings, source: Source, is_whole: bool
) -> Report:
    found = source.get(job := assessment(observations, settings))
    figures = summary.summarise(observations, settings, source)
    checked = diagnostics.checks if is_whole else diagnostics.quick_checks
    checks = checked(observations, settings, source)
    details: dict[str, Any] = {"checks": check_rows(checks), "learning": [], "readings": []}
    solved: dict[str, float | str] = {
        "grade": found.grade,
        "effective_draws": found.effective_draws,
    }
    if found.pareto_k is not None:
        solved["pareto_k"] = found.pareto_k
    if found.grade in ("rough", "failed") and (
        longer := diagnostics.longer_run(observations, settings)
    ):
        solved["longer_run"] = longer
    notes = [*_notes(job, settings, found)]
    common = partial(
        Report,
        summary=figures.values,
        solver=solved,
        details=details,
        warnings=[check.warning for check in checks if check.warning],
    )
    if not found.has_figures:
        say = Answer.REFUSED if found.grade == "refused" else Answer.FAILED
        return common(answer=str(say()), notes=notes, converged=False, is_blocked=True)
    lessons = learnt(observations, settings, source)
    details["learning"] = [row.record() for row in lessons]
    if is_whole:
        outcomes = readings.compared(observations, settings, source)
        details["readings"] = [outcome.record() for outcome in outcomes]
        said = readings.conclusion(outcomes, observations.unit)
        notes += [each for each in said if each.code in (readings.Say.AGREE, readings.Say.LOST)]
    told = Sentences(_answer(job, found, figures, checks, lessons))
    return common(
        answer=str(told),
        short_answer=str(Sentences(x for x in told if x.code not in (Answer.MSY, Answer.REBUILD))),
        notes=notes,
        errors=figures.errors,
        quantities=quantities(observations),
        ranges={name: found.interval(name) for name in summary.FIGURES},
        accuracy_note=f"{SURPLUS[settings.growth]} growth with good and bad years. Figures are "
        f"medians with 95% ranges, from {Rounded(int(found.effective_draws))} effective draws.",
    )


def quick_report(observations: Observations, settings: AssessSettings, source: Source) -> Report:
    """Without the refits and the other readings, and so without their warnings."""
    return _report(observations, settings, source, is_whole=False)


def report(observations: Observations, settings: AssessSettings, source: Source) -> Report:
    """Raises `InputError`, with the remedy, for data or settings that cannot be assessed."""
    return _report(observations, settings, source, is_whole=True)
