"""Rules beside the age-structured model's bound, which has foresight."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from core.compare.parameters import RATE, Comparison, Labels, run_count
from core.fields import Number
from core.messages import Message, Wording
from core.models.age_structured.closed_loop import AgeWorld
from core.models.age_structured.own import UNITS
from core.models.age_structured.parameters import AgeStructuredParams
from core.models.age_structured.wording import shown_money
from core.models.biomass.parameters import MONEY, STOCK
from core.origins import PRESET
from core.parameters import Unit


class Say(Wording):
    RECRUITS_IGNORE_STOCK = (
        "In this scenario recruits ignore the spawning stock, so the risks read too low."
    )
    RECRUITS_NOT_RANDOM = (
        "In this scenario recruits never vary by chance, so the risks read too low."
    )
    FORESIGHT = (
        "The bound knows each future, fishes in pulses and strips the last years, as no rule can."
    )


@dataclass(frozen=True, kw_only=True)
class AgeComparison(Comparison, AgeStructuredParams):
    model = "age-structured"
    rate_field = Number(label="Rate", low=0, high=10, unit="per year")
    unused = ("max_change", "futures")
    has_foresight = True
    labels = Labels(
        stock="Spawning stock",
        rate="Fishing mortality",
        optimum="Bound, with foresight",
        optimum_noun="bound",
        optimum_value="the bound",
        blim="The spawning floor, or without one 20% of the unfished stock",
        worlds={"fixed": "Recruits ignore spawners", "ricker": "Recruits follow spawners"},
        worlds_note="Poor recruitment has 30% fewer recruits.",
    )

    max_rate: float = Number(
        label="Fleet's limit",
        default=2.0,
        low=0.1,
        high=10.0,
        unit="per year",
        help="The highest fishing mortality that the fleet spends on chasing a rule's quota.",
        source="Illustrative",
    ).declared()
    runs: int = run_count(2000).declared()

    @property
    def has_floor(self) -> bool:
        return self.blim > 0

    def unit_names(self) -> Mapping[str, str]:
        money = f"{UNITS[self.units].word} {self.currency}".strip()
        return {**super().unit_names(), STOCK: self.units, MONEY: money, RATE: "per year"}

    def in_units(self, item: Unit) -> Unit:
        if self.is_own and getattr(item, "unit", "") == MONEY:
            item = replace(item, **shown_money(self))  # type: ignore[type-var]
        if getattr(item, "unit", "") == STOCK and getattr(item, "name", "") == "stock":
            # The indicator, which must not take the words of the parameter of that name.
            return replace(item, unit=self.units)  # type: ignore[type-var]
        return super().in_units(item)

    def wording(self) -> Mapping[str, Mapping[str, Any]]:
        sliders = {
            name: words for name, words in super().wording().items() if name in self.fields()
        }
        scale = "At the most heavily fished age, not a mean"
        sliders["official_fmsy"] = {"meaning": scale * self.is_own}
        if self.is_own and not self.is_random:  # a bare 0% would be quoted
            sliders["best_risk3"] = {"label": "Its risk, with no swings in recruits"}
        return sliders | {"optimum_value": {"label": "Bound on the value, with foresight"}}

    def model_warnings(self) -> Iterator[Message]:
        if self.origin != PRESET:
            yield (Say.RECRUITS_NOT_RANDOM() if self.is_ricker else Say.RECRUITS_IGNORE_STOCK())

    def model_notes(self) -> list[Message]:
        return [Say.FORESIGHT()]

    def world(self) -> AgeWorld:
        setting = replace(self.setting(), seed=0, futures=1)
        return AgeWorld(setting=setting, search=self.search, max_rate=self.max_rate)
