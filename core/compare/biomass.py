"""Rules beside the biomass model's feedback optimum."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from core.arrays import Floats
from core.assessment.readings import Reading
from core.assessment.solver import Assess
from core.closed_loop.loop import Loop
from core.compare.parameters import (
    OURS,
    RATE,
    Comparison,
    Labels,
    OtherWorlds,
    official_point,
    run_count,
)
from core.fields import Share
from core.jobs import Source
from core.messages import Message, Wording
from core.models.biomass.closed_loop import BiomassWorld
from core.models.biomass.drawn import DrawnWorld
from core.models.biomass.equilibria import threshold
from core.models.biomass.frontier import Frontier, SafetyFrontier
from core.models.biomass.model import FORMS, Biology
from core.models.biomass.parameters import GROWTH, LEAST_THETA, UNCERTAINTY, BiomassParams
from core.models.biomass.solver import LARGEST_START
from core.models.biomass.uncertain import UncertainWorld
from core.parameters import Years

SHAPE_LABELS = {
    "fox": "Fox: Bmsy at 37% of K",
    "schaefer": "Schaefer: Bmsy at 50%",
    "late-peak": "Bmsy at 58%",
    "poor": "Poor growth",
}
SHAPES_NOTE = (
    "Each growth form has the same unfished stock (K) and MSY. Poor growth has 30% less surplus "
    "at every stock."
)
READINGS_NOTE = (
    "Each world is another reading of your data, assessed afresh and with draws of its own. They "
    "are not equally likely."
)


class Say(Wording):
    BLIM_BELOW_TIPPING = "Blim is below the tipping point of {tipping:.3g}, so it protects nothing."
    UNCERTAIN = (
        "Each run draws its own stock from the fit's uncertainty. The optimum knows it; "
        "the optimum with errors, the rules and Blim keep to the estimates."
    )
    OWN_POINTS = (
        "{drawn} Each run is judged against its own reference points, unless you type official "
        "ones. The optimum knows its run; the optimum with errors and the rules keep to the "
        "estimates."
    )
    WHOLE_DRAWS = (
        "Each run takes one whole draw of the assessment: growth, the unfished stock, natural ups "
        "and downs, and today's stock."
    )
    SUMMARY_DRAWS = "Each run draws its own growth, unfished stock and stock today."
    SUMMARY = (
        "The stock's uncertainty is a summary here, so the risks are rough. An assessment's "
        "whole draws can give quite different ones, but need the stock's data, which a shared "
        "link does not hold."
    )
    DRAWS_ERROR = (
        "The ± leaves out the assessment's own sampling error, which matters once there are as "
        "many runs as it has effective draws."
    )
    ALL_YEARS = "Values count all future years, not only those shown."


@dataclass(frozen=True, kw_only=True)
class BiomassComparison(Comparison, BiomassParams):
    model = "biomass"
    rate_field = Share(label="Rate")
    unused = ("fractions", "period")
    labels = Labels(
        stock="Stock",
        rate="Share taken",
        optimum="Optimum",
        optimum_noun="optimum",
        optimum_value="the optimum's value",
        blim="20% of the unfished stock",
        worlds=GROWTH,
        worlds_note="Every growth form has the same unfished stock and peak recruitment, or for "
        "the logistic its own MSY, and so some are far more productive than others. Poor "
        "recruitment has 30% less surplus at the peak.",
    )

    blim: float | None = replace(
        official_point("Blim"),
        help="The stock to stay above. Unless you type it, it is 20% of the unfished stock.",
    ).declared()
    horizon: int = Years(
        label="Years shown",
        default=50,
        low=6,
        high=100,
        help="Of the indicators and charts. The value counts the later years too.",
        source=OURS,
    ).declared()
    runs: int = run_count(10_000).declared()
    uncertainty: tuple[float, ...] = UNCERTAINTY.declared()
    # An assessed stock's jobs, which no link holds. They serve only while `uncertainty` is still
    # `assessed_uncertainty`, their own summary: another is typed, or is another assessment's.
    assessment: Assess | None = field(default=None, repr=False)
    readings: tuple[Reading, ...] = field(default=(), repr=False)
    assessed_uncertainty: tuple[float, ...] = ()

    @property
    def is_uncertain(self) -> bool:
        return any(self.uncertainty[:3])

    @property
    def has_draws(self) -> bool:
        """Whether the runs take an assessment's own draws."""
        is_its_summary = np.allclose(self.uncertainty, self.assessed_uncertainty or np.nan, 0, 1e-9)
        return self.assessment is not None and self.year_start and is_its_summary

    def unit_names(self) -> Mapping[str, str]:
        return {**super().unit_names(), RATE: "share"}

    def official(self) -> dict[str, float]:
        return super().official() | ({} if self.blim is None else {"blim": self.blim})

    def optimal_catch(self, stocks: Floats, source: Source) -> Floats:
        solution = source.get(problem := self.feedback())
        catch = np.array([problem.decide(solution, x)[0] for x in stocks / self.capacity])
        return np.where(stocks <= LARGEST_START * self.capacity, catch * self.capacity, np.nan)

    def safety_frontier(self, loop: Loop, source: Source) -> Frontier:
        return source.get(SafetyFrontier(loop))

    def model_warnings(self) -> Iterator[Message]:
        if self.year_start and self.is_uncertain and not self.has_draws:
            yield Say.SUMMARY()
        tipping = (threshold(self.biology(), (0.0,)) or 0.0) * self.capacity
        if self.reference().blim < tipping:
            yield Say.BLIM_BELOW_TIPPING(tipping=tipping)

    def model_notes(self) -> list[Message]:
        drawn = Say.WHOLE_DRAWS() if self.has_draws else Say.SUMMARY_DRAWS()
        note = Say.OWN_POINTS(drawn=drawn) if self.year_start else Say.UNCERTAIN()
        return [note] * self.is_uncertain + [Say.DRAWS_ERROR()] * self.has_draws + [Say.ALL_YEARS()]

    def _other_forms(self) -> tuple[tuple[str, Biology], ...]:
        own = self.biology()
        shaped = replace(own, theta=max(own.theta, LEAST_THETA))
        if not self.uses_msy:
            shaped = replace(shaped, peak=self.peak_recruitment)
        # The logistic's peak follows from its MSY, and so is not the others'.
        logistic = self.biology("logistic")
        return tuple(
            (form, logistic if form == "logistic" else replace(shaped, growth=form))
            for form in FORMS
            if form != self.growth
        )

    def world(self) -> BiomassWorld:
        world = BiomassWorld(
            problem=self.feedback(),
            others=() if self.year_start else self._other_forms(),
            capacity=self.capacity,
            money=self.money,
            today=self.stock,
            horizon=self.horizon,
            max_rate=self.selectivity,
        )
        if not self.is_uncertain:
            return world
        if not self.year_start:
            return UncertainWorld(**vars(world), uncertainty=self.uncertainty)
        job = self.assessment if self.has_draws else None
        return DrawnWorld(**vars(world), uncertainty=self.uncertainty, assessment=job)

    def other_worlds(self, loop: Loop) -> OtherWorlds:
        if not self.year_start:
            return super().other_worlds(loop)
        if not (self.has_draws and self.readings):
            return OtherWorlds((), SHAPE_LABELS, SHAPES_NOTE)
        own = loop.world
        assert isinstance(own, DrawnWorld)
        return OtherWorlds(
            (("assumed", own), *((each.code, own.under(each.job)) for each in self.readings)),
            {"assumed": "As assessed"} | {each.code: str(each.label) for each in self.readings},
            READINGS_NOTE,
        )
