"""The checklist of an assessment: what each check found, and what to do if it warns.

The quick checks need only the assessment and its twin without indices, and so follow a slider.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from core.assessment import beliefs, readings
from core.assessment.learning import learnt
from core.assessment.limits import most_draws
from core.assessment.phrases import LABELS, Advised, Odds
from core.assessment.posterior import MEDIAN, Posterior
from core.assessment.retrospective import Peels, retrospective
from core.assessment.ruled_out import RULED_OUT
from core.assessment.settings import AssessSettings
from core.assessment.solver import assessment
from core.data.indices import index_table
from core.data.observations import Observations
from core.jobs import Source
from core.messages import Message, Wording
from core.numerics import residuals
from core.report import Rounded, listed

Status = Literal["passed", "warned", "shown"]
WORST_RMSE, SMOOTH_RMSE = 0.3, 0.02
TIE = 0.003  # a smaller residual is within sampling error, so its sign would follow the seed
RECOVERY = 1.5  # a factor on the median stock
UNTRIED = 1 / 3  # the chance that MSY is above the largest catch; see benchmarks/honest_risk.py
OLDEST = 3  # years from the last index value to today's stock
QUESTIONS = {
    "sampling": "Did the calculation settle?",
    "beliefs": "Do the data agree with your beliefs?",
    "limits": "Is every figure clear of the model's limits?",
    "learning": "Do the data add to your beliefs?",
    "tried": "Has the stock been fished as hard as its MSY?",
    "rmse": "Does the model follow the indices?",
    "runs": "Are its misses free of pattern?",
    "conflict": "Do the indices agree?",
    "recent": "Is there a recent index value?",
    "rho_b": "Does the stock's estimate hold as years are added?",
    "rho_f": "How much is fishing revised as years are added?",
    "mase": "Does it forecast the indices better than no change?",
    "state": "Does the state hold in other readings?",
    "msy": "Does MSY hold in other readings?",
}


class Warn(Wording):
    """Each that can stand beside figures has a namesake among the `Doubt`s, for links."""

    ROUGH = "The ends of these ranges are approximate: they rest on {draws} effective draws."
    FAILED = "The calculation failed its own check, with {draws} effective draws of the 400 needed."
    CATCH_ONLY = "There is no index, so nothing here tests your belief about how much is left."
    MOSTLY_PRIOR = (
        "The indices neither narrow nor move what was assumed about {figures} by much: that is "
        "mostly your prior."
    )
    POOR_FIT = (
        "The model follows the indices poorly: it typically misses by {rmse:.3f} in logs, where "
        "{most} is the usual limit. It is furthest from {index}."
    )
    RUNS = (
        "The model is above or below {indices} for years on end. It misses something, so its "
        "ranges may be too narrow."
    )
    CONFLICT = (
        "The indices show different trends over the same years ({pairs}), so the answer is a "
        "compromise that may match none of them."
    )
    OLD_INDEX = "The last index value is from {year}: today's stock rests on the catches since."
    UNSEEN_RECOVERY = (
        "No index has seen the recovery since {year}, when the stock was about {then:.2f} times "
        "its MSY level. The model infers it from the low catches."
    )
    UNTRIED_YIELD = (
        "There is {chance} chance that MSY is above the largest catch ever taken. The assessment "
        "then leans on the stock being large and lightly fished; if it is not, its risks are far "
        "too low."
    )
    RETROSPECTIVE = (
        "Without their last few years, the data put the stock {size:.0%} {side} on average than "
        "it now appears (Mohn's rho {rho:+z.2f})."
    )


class Found(Wording):
    SETTLED = "It rests on {draws} effective draws."
    NO_CONFLICT = "Each figure's middle value lies within the range that was believed."
    NARROWED = "With the indices, MSY's range is {ratio:.0%} as wide as without them.{rest}"
    PARTLY = " What is said of {figures} is still mostly your prior."
    UNJUDGED = "It could not be judged, as there is no range without the indices to compare with."
    TRIED = "There is only {chance} chance that MSY is above the largest catch ever taken."
    RMSE = "It typically misses by {rmse:.2f} in logs, and the usual limit is {most}."
    SMOOTH = (
        "It typically misses by only {rmse:.3f} in logs. An index so smooth is often the output of "
        "another model, and then it is less sure than it looks here."
    )
    NO_RUNS = "No index stays above or below it for longer than chance allows."
    TOO_SHORT = "No index has the {fewest} values that this check needs."
    AGREE = "No two of them drift apart over the years that they share."
    RHO = "Mohn's rho is {rho:+z.2f}, within the usual {low:+.2f} to {high:+.2f}."
    RHO_F = "Mohn's rho is {rho:+z.2f}. It is often large even for a correct model."
    NO_REFITS = "There are too few years, or too few early index values, to tell."
    MASE = (
        "A year ahead, its misses are {mase:.2f} times those of repeating the last value (MASE). "
        "Under 1 is skill, though a correct model often has none."
    )
    STATE = "Across them, the chance of being below the MSY level is {chances}."
    MSY = "It moves by {move:.0%} at most, which is small, or small beside its own range."
    NO_READINGS = "No other reading could be assessed."


class Advice(Wording):
    LONGER = "Ask for a longer run (effective_draws={draws})."
    NARROWER = "The run cannot be longer. Try another seed, or narrower beliefs if you hold them."
    CHANGE = "Change or empty a range, or check the unit of the catches."
    RETHINK = "If that range was a guess or a default, change it. If it is firm, doubt the data."
    LIMIT = "Do not quote that end of its range, and check the beliefs and the catches' unit."
    ADD_INDEX = "Try the other beliefs that you find plausible, and add a survey or a catch rate."
    CONTRAST = (
        "Answer the three questions from other knowledge if you can. Only years in which the stock "
        "fell and then recovered would teach more."
    )
    CHECK_INDEX = "Look for a change of gear, area or method in that index, and for wrong catches."
    SPLIT = "If its gear or method changed, split the index in two at that year."
    CHOOSE = "See the readings that leave each out, and keep the indices that follow the stock."
    SURVEY = "Do not raise the catch on the strength of it until a survey confirms it."
    SMALL_STEPS = "Raise the catch only in small steps, and give a range for K if you know one."
    UPDATE = "Add later values if there are any."
    REVISED = "Today's figure may be revised in the same way, so leave a margin."
    SETTLE = "Settle that choice from other knowledge, or use a rule that does well under each."
    LOWEST = "Unless other knowledge settles the choice, plan on the lower figure."


@dataclass(frozen=True)
class Check:
    code: str  # a key of `QUESTIONS`
    status: Status
    figure: float | None
    finding: Message
    advice: Message | None = None  # if it warned

    @property
    def label(self) -> str:
        return QUESTIONS[self.code]

    @property
    def warning(self) -> Message | None:
        return self.advice and Advised(self.finding.code, self.finding.values, self.advice)


def longer_run(observations: Observations, settings: AssessSettings) -> int | None:
    """The `effective_draws` to offer when a run is rough or fails, if more are allowed."""
    draws = min(4 * settings.effective_draws, most_draws(observations))
    return draws if draws > settings.effective_draws else None


def _sampling(found: Posterior, longer: int | None) -> Check:
    figure, draws = found.effective_draws, Rounded(int(found.effective_draws))
    if found.grade == "good":
        return Check("sampling", "passed", figure, Found.SETTLED(draws=draws))
    say = Warn.ROUGH if found.has_figures else Warn.FAILED
    advice = Advice.LONGER(draws=longer) if longer else Advice.NARROWER()
    return Check("sampling", "warned", figure, say(draws=draws), advice)


def _of_beliefs(
    observations: Observations, settings: AssessSettings, source: Source
) -> Iterator[Check]:
    found = source.get(job := assessment(observations, settings))
    shift = found.conflict if found.has_figures else None
    if found.grade == "refused" or found.survival < RULED_OUT:
        finding = beliefs.ruled_out(job, settings, source)
        yield Check("beliefs", "warned", shift, finding, Advice.CHANGE())
    elif conflict := beliefs.overruled(job, found):
        yield Check("beliefs", "warned", shift, conflict, Advice.RETHINK())
    elif found.has_figures:
        yield Check("beliefs", "passed", shift, Found.NO_CONFLICT())
    if found.has_figures and (limit := beliefs.at_limit(found)):
        yield Check("limits", "warned", None, limit, Advice.LIMIT())


def _learning(observations: Observations, settings: AssessSettings, source: Source) -> Check:
    rows = {row.figure: row for row in learnt(observations, settings, source)}
    ratio = rows["msy"].width_ratio

    def weak(*names: str) -> str:
        return " and ".join(LABELS[name] for name in names if rows[name].is_mostly_prior)

    if figures := weak("msy", "b_over_bmsy"):
        finding = Warn.MOSTLY_PRIOR(figures=figures)
        return Check("learning", "warned", ratio, finding, Advice.CONTRAST())
    if ratio is None:
        return Check("learning", "shown", None, Found.UNJUDGED())
    rest = Found.PARTLY(figures=figures) if (figures := weak("r", "K")) else ""
    return Check("learning", "passed", ratio, Found.NARROWED(ratio=ratio, rest=rest))


def tried_yield(observations: Observations, found: Posterior) -> Check:
    chance = float(np.mean(found.figures()["msy"] > max(observations.catch)))
    if chance <= UNTRIED:
        return Check("tried", "passed", chance, Found.TRIED(chance=Odds(chance)))
    finding = Warn.UNTRIED_YIELD(chance=Odds(chance))
    return Check("tried", "warned", chance, finding, Advice.SMALL_STEPS())


def _rmse(found: Posterior) -> Check:
    squares = found.residuals**2
    rmse = float(np.sqrt(np.nanmean(squares)))
    if rmse < SMOOTH_RMSE:
        return Check("rmse", "shown", rmse, Found.SMOOTH(rmse=rmse))
    if rmse <= WORST_RMSE:
        return Check("rmse", "passed", rmse, Found.RMSE(rmse=rmse, most=WORST_RMSE))
    worst = found.indices[np.nanmean(squares, axis=1).argmax()]
    finding = Warn.POOR_FIT(rmse=rmse, most=WORST_RMSE, index=worst)
    return Check("rmse", "warned", rmse, finding, Advice.CHECK_INDEX())


def _runs(found: Posterior) -> Check:
    if np.isfinite(found.residuals).sum(axis=1).max() < residuals.FEWEST:
        return Check("runs", "shown", None, Found.TOO_SHORT(fewest=residuals.FEWEST))
    misses = np.where(abs(found.residuals) < TIE, np.nan, found.residuals)
    chance = min(map(residuals.runs_chance, misses))
    if rows := residuals.with_runs(misses):
        finding = Warn.RUNS(indices=listed([found.indices[row] for row in rows]))
        return Check("runs", "warned", chance, finding, Advice.SPLIT())
    return Check("runs", "passed", chance, Found.NO_RUNS())


def _of_indices(observations: Observations, found: Posterior) -> Iterator[Check]:
    table, names = index_table(observations), found.indices
    if pairs := residuals.conflicts(table):
        finding = Warn.CONFLICT(pairs=listed([f"{names[a]} against {names[b]}" for a, b in pairs]))
        yield Check("conflict", "warned", len(pairs), finding, Advice.CHOOSE())
    elif len(names) > 1:
        yield Check("conflict", "passed", 0, Found.AGREE())
    last = int(np.flatnonzero(np.isfinite(table).any(axis=0))[-1])
    age, year = len(observations.catch) - last, observations.first_year + last
    then, now = found.b_band[MEDIAN, [last, -1]]
    if age > OLDEST and then < 1 and now > RECOVERY * then:
        finding = Warn.UNSEEN_RECOVERY(year=year, then=float(then))
        yield Check("recent", "warned", age, finding, Advice.SURVEY())
    elif age > OLDEST:
        yield Check("recent", "warned", age, Warn.OLD_INDEX(year=year), Advice.UPDATE())


def quick_checks(
    observations: Observations, settings: AssessSettings, source: Source
) -> list[Check]:
    """Of an assessment with no figures, only those that say why."""
    found = source.get(assessment(observations, settings))
    rows = [*_of_beliefs(observations, settings, source)]
    if found.grade != "refused":
        rows.append(_sampling(found, longer_run(observations, settings)))
    if found.has_figures and not found.indices:
        rows.append(Check("learning", "warned", None, Warn.CATCH_ONLY(), Advice.ADD_INDEX()))
    elif found.has_figures:
        rows += [_learning(observations, settings, source), _rmse(found), _runs(found)]
        rows += _of_indices(observations, found)
    if found.has_figures:
        rows.append(tried_yield(observations, found))
    return rows


def _of_refits(peels: Peels) -> Iterator[Check]:
    (low, high), rho = residuals.RHO, peels.rho_b
    if rho is None:
        yield Check("rho_b", "shown", None, Found.NO_REFITS())
    elif low <= rho <= high:
        yield Check("rho_b", "passed", rho, Found.RHO(rho=rho, low=low, high=high))
    else:
        finding = Warn.RETROSPECTIVE(rho=rho, size=abs(rho), side="higher" if rho > 0 else "lower")
        yield Check("rho_b", "warned", rho, finding, Advice.REVISED())
    if peels.rho_f is not None:
        yield Check("rho_f", "shown", peels.rho_f, Found.RHO_F(rho=peels.rho_f))
    if peels.mase is not None:
        yield Check("mase", "shown", peels.mase, Found.MASE(mase=peels.mase))


def _of_readings(outcomes: list[readings.Outcome], unit: str) -> Iterator[Check]:
    own, *others = readings.counted(outcomes)
    if not others:
        yield Check("state", "shown", None, Found.NO_READINGS())
        return
    said = {message.code: message for message in readings.differences(outcomes, unit)}
    move = max(abs(each[readings.STATE] - own[readings.STATE]) for each in others)
    if finding := said.get(readings.Say.STATE_DIFFERS):
        yield Check("state", "warned", move, finding, Advice.SETTLE())
    else:
        yield Check("state", "passed", move, Found.STATE(chances=readings.chances_across(outcomes)))
    move = max(abs(each["msy"] / own["msy"] - 1) for each in others)
    if finding := said.get(readings.Say.MSY_DIFFERS):
        yield Check("msy", "warned", move, finding, Advice.LOWEST())
    else:
        yield Check("msy", "passed", move, Found.MSY(move=move))


def checks(observations: Observations, settings: AssessSettings, source: Source) -> list[Check]:
    """The quick ones, and then those of the refits and of the other readings."""
    rows = quick_checks(observations, settings, source)
    if (found := source.get(assessment(observations, settings))).has_figures:
        if found.indices:
            rows += _of_refits(retrospective(observations, settings, source))
        rows += _of_readings(readings.compared(observations, settings, source), observations.unit)
    return rows
