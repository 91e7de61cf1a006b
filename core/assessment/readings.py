"""Other readings of the same data: each growth form, each index left out, and nearby resilience.

The data seldom overrule these choices, so the ranges of one assessment do not cover them.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, Self

import numpy as np

from core.assessment.phrases import Chance, Sentences, Span
from core.assessment.posterior import Grade, Posterior
from core.assessment.retrospective import side_job
from core.assessment.ruled_out import RULED_OUT
from core.assessment.settings import R_LIMITS, RESILIENCE, SURPLUS, UNKNOWN, AssessSettings
from core.assessment.solver import Assess, assessment
from core.assessment.summary import trusted, values_of
from core.data.indices import usable
from core.data.observations import Observations
from core.data.units import mass_label
from core.jobs import Job, Source, Work
from core.messages import Message, Wording
from core.report import listed

Kind = Literal["own", "growth", "index", "resilience"]
CLASSES = [name for name in RESILIENCE if name != UNKNOWN]
STATE = "chance_below_bmsy"
STATE_MOVE, MSY_MOVE = 0.3, 1.2  # of that chance; as a factor on the median


class Say(Wording):
    STATE_DIFFERS = (
        "The state of the stock depends on how the data are read. The chance that it is below its "
        "MSY level is {own} as assessed, but {others}."
    )
    MSY_DIFFERS = "MSY depends on how the data are read. It is {own} as assessed, but {others}."
    AGREE = (
        "Other readings of the data change neither the state nor MSY by much. Across them, the "
        "chance of being below the MSY level is {chances}, and MSY is {msy}."
    )
    LOST = "Not counted, as the catches rule them out or they gave no figures: {labels}."


@dataclass(frozen=True)
class Reading:
    code: str  # holds none of the user's text: growth-fox, without-2, resilience-low
    kind: Kind
    label: str
    job: Assess


@dataclass(frozen=True)
class Outcome:
    code: str
    kind: Kind
    label: str
    grade: Grade
    figures: dict[str, float | None]  # as in the summary
    is_ruled_out: bool  # the catches all but rule out its priors
    msy_half: tuple[float, ...]  # the middle half of MSY's range; empty with no figures

    @classmethod
    def of(cls, code: str, kind: Kind, label: str, found: Posterior) -> Self:
        half = tuple(found.quantile("msy", p) for p in (0.25, 0.75) if found.has_figures)
        return cls(
            code, kind, label, found.grade, values_of(found), found.survival < RULED_OUT, half
        )

    @property
    def has_figures(self) -> bool:
        return self.figures["msy"] is not None

    def record(self) -> dict[str, Any]:
        named = {"reading": self.code, "kind": self.kind, "label": self.label, "grade": self.grade}
        return {**named, "is_ruled_out": self.is_ruled_out, **self.figures}

    def __getitem__(self, name: str) -> float:
        value = self.figures[name]
        assert value is not None, name
        return value


def _other_forms(settings: AssessSettings) -> Iterator[tuple[str, AssessSettings]]:
    """A typed r is carried over as the same Fmsy, as a class is."""
    seen = {settings.shape}
    for growth in SURPLUS:
        other = settings.replace(growth=growth)
        if other.shape not in seen:
            seen.add(other.shape)
            ends = np.multiply(settings.r_range, (1 + other.shape) / (1 + settings.shape))
            yield growth, other.replace(r_range=tuple(ends.clip(*R_LIMITS).tolist()))


def _other_classes(
    observations: Observations, settings: AssessSettings, source: Source
) -> list[str]:
    """Those on either side of the stated class, or else of the r that was learnt."""
    middles = np.log([RESILIENCE[name] for name in CLASSES]).mean(axis=1)
    as_schaefer = math.log(2 / (1 + settings.shape))
    if settings.r_range:
        own = int(np.abs(middles - np.log(settings.r_range).mean() - as_schaefer).argmin())
    elif settings.resilience != UNKNOWN:
        own = CLASSES.index(settings.resilience)
    else:
        found = source.get(job := assessment(observations, settings))
        r = found.median("r") if found.has_figures else job.priors.r.median
        above = int(middles.searchsorted(math.log(r) + as_schaefer).clip(1, len(CLASSES) - 1))
        return CLASSES[above - 1 : above + 1]
    return [name for place, name in enumerate(CLASSES) if abs(place - own) == 1]


def readings(observations: Observations, settings: AssessSettings, source: Source) -> list[Reading]:
    """Each changes one thing. The stock's own reading is not among them."""

    def job(data: Observations, changed: AssessSettings) -> Assess:
        return side_job(assessment(data, changed))

    found = [
        Reading(f"growth-{name}", "growth", f"{SURPLUS[name]} growth", job(observations, other))
        for name, other in _other_forms(settings)
    ]
    used = usable(observations)
    for number, index in enumerate(used if len(used) > 1 or settings.depletion_belief else (), 1):
        rest = replace(observations, indices=tuple(each for each in used if each is not index))
        label = f"Without {index.name}"
        found.append(Reading(f"without-{number}", "index", label, job(rest, settings)))
    for name in _other_classes(observations, settings, source):
        other = job(observations, settings.replace(resilience=name, r_range=()))
        label = f"{name.replace('-', ' ').capitalize()} resilience"
        found.append(Reading(f"resilience-{name}", "resilience", label, other))
    return found


@dataclass(frozen=True)
class Outcomes:
    rows: tuple[Outcome, ...]


@dataclass(frozen=True)
class CompareReadings(Job[Outcomes]):
    """It keeps only their figures, so that a report need not load every reading's draws."""

    readings: tuple[Reading, ...]

    @property
    def slow(self) -> bool:
        return True

    def run(self, work: Work) -> Outcomes:
        rows = []
        for each, part in work.split(self.readings):
            rows.append(Outcome.of(each.code, each.kind, each.label, part.get(each.job)))
        return Outcomes(tuple(rows))


def compared(observations: Observations, settings: AssessSettings, source: Source) -> list[Outcome]:
    """The stock's own reading first. Raises `InputError` if that has no figures."""
    found = trusted(observations, settings, source)
    others = source.get(CompareReadings(tuple(readings(observations, settings, source))))
    return [Outcome.of("own", "own", "As assessed", found), *others.rows]


def counted(outcomes: Sequence[Outcome]) -> list[Outcome]:
    """The stock's own reading, and the others that could be true."""
    own, *others = outcomes
    return [own, *(each for each in others if each.has_figures and not each.is_ruled_out)]


def chances_across(outcomes: Sequence[Outcome]) -> str:
    odds = sorted(each[STATE] for each in counted(outcomes))
    return " to ".join(dict.fromkeys(str(Chance(odds[end])) for end in (0, -1)))


def differences(outcomes: Sequence[Outcome], unit: str) -> list[Message]:
    """Of the state and of MSY, with the readings that move each, the furthest first."""
    own, *others = counted(outcomes)
    (low, high), found = own.msy_half, []

    def msy(each: Outcome) -> Span:
        return Span(each["msy"], each["msy"], mass_label(unit))

    others.sort(key=lambda each: -abs(each[STATE] - own[STATE]))
    if far := [each for each in others if abs(each[STATE] - own[STATE]) > STATE_MOVE]:
        cases = [f"{Chance(each[STATE])} ({each.label})" for each in far]
        found.append(Say.STATE_DIFFERS(own=Chance(own[STATE]), others=listed(cases)))
    # A move that is lost in MSY's own range is no news.
    low, high = min(low, own["msy"] / MSY_MOVE), max(high, own["msy"] * MSY_MOVE)
    others.sort(key=lambda each: -abs(math.log(each["msy"] / own["msy"])))
    if far := [each for each in others if not low <= each["msy"] <= high]:
        cases = [f"{msy(each)} ({each.label})" for each in far]
        found.append(Say.MSY_DIFFERS(own=msy(own), others=listed(cases)))
    return found


def conclusion(outcomes: Sequence[Outcome], unit: str) -> Sentences:
    """Whether the state or MSY changes with the reading. `unit` is the catch's."""
    said, shown = differences(outcomes, unit), counted(outcomes)
    if not said and len(shown) > 1:
        yields = [each["msy"] for each in shown]
        msy = Span(min(yields), max(yields), mass_label(unit))
        said.append(Say.AGREE(chances=chances_across(outcomes), msy=msy))
    if lost := [each.label for each in outcomes if each not in shown]:
        said.append(Say.LOST(labels=listed(lost)))
    return Sentences(said)
