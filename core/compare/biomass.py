"""Rules beside the biomass model's feedback optimum."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from core.arrays import Floats
from core.closed_loop.loop import Loop
from core.compare.parameters import OURS, RATE, Comparison, Labels, official_point, run_count
from core.fields import Share
from core.jobs import Source
from core.messages import Message, Wording
from core.models.biomass.closed_loop import BiomassWorld
from core.models.biomass.equilibria import threshold
from core.models.biomass.frontier import Frontier, SafetyFrontier
from core.models.biomass.model import FORMS
from core.models.biomass.parameters import GROWTH, LEAST_THETA, UNCERTAINTY, BiomassParams
from core.models.biomass.solver import LARGEST_START
from core.models.biomass.uncertain import UncertainWorld
from core.parameters import Years


class Say(Wording):
    BLIM_BELOW_TIPPING = "Blim is below the tipping point of {tipping:.3g}, so it protects nothing."
    UNCERTAIN = (
        "Each run draws its own stock from the fit's uncertainty. The optimum knows it; "
        "the optimum with errors, the rules and Blim keep to the estimates."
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

    @property
    def is_uncertain(self) -> bool:
        return any(self.uncertainty[:3])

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
        tipping = (threshold(self.biology(), (0.0,)) or 0.0) * self.capacity
        if self.reference().blim < tipping:
            yield Say.BLIM_BELOW_TIPPING(tipping=tipping)

    def model_notes(self) -> list[Message]:
        return [Say.UNCERTAIN()] * self.is_uncertain + [Say.ALL_YEARS()]

    def world(self) -> BiomassWorld:
        own = self.biology()
        shaped = replace(own, theta=max(own.theta, LEAST_THETA))
        if not self.uses_msy:
            shaped = replace(shaped, peak=self.peak_recruitment)
        # The logistic's peak follows from its MSY, and so is not the others'.
        logistic = self.biology("logistic")
        others = [
            (form, logistic if form == "logistic" else replace(shaped, growth=form))
            for form in FORMS
            if form != self.growth
        ]
        world = BiomassWorld(
            problem=self.feedback(),
            others=tuple(others),
            capacity=self.capacity,
            money=self.money,
            today=self.stock,
            horizon=self.horizon,
            max_rate=self.selectivity,
        )
        return (
            UncertainWorld(**vars(world), uncertainty=self.uncertainty)
            if self.is_uncertain
            else world
        )
