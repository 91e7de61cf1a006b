"""A user's stock: its data and everything that was set for it, as one frozen value.

The page, the command, Python and HTTP all go from it to a fit, a policy and a comparison. Its own
settings are parameters, so the page's frame edits it as it does any scenario.
"""

import uuid
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar, Self

from core.compare.family import COMPARISONS
from core.data.observations import Observations
from core.data.records import AtAge, Series
from core.errors import InputError
from core.family import Family
from core.fields import Field
from core.fitting.settings import FitSettings
from core.jobs import Source
from core.models.catalog import FAMILIES
from core.parameters import Params, unknown_name
from core.stocks import ages, scenario
from core.stocks.age_inputs import AgeInputs
from core.stocks.checks import observations
from core.stocks.settings import AgeSettings, Estimates, Named, SeriesSettings

MODEL = "model_"  # before a model's parameter, where one of the stock's settings has its name
SHARED = ("stock_name", "base_price", "currency", "cost_share")  # one setting, on every page
# The model's parameters that follow from each setting. Changing it drops what was set for them.
DETERMINES = {
    "price": ("price_per_kg", "cost"),
    "cost_share": ("cost",),
    **{name: (name,) for name in ("blim", "growth", "theta", "mortality", "plus_group")},
    **{name: (name,) for name in ("capacity", "msy", "stock", "units")},
}


@dataclass(frozen=True, kw_only=True)
class Stock(Named):
    kind: ClassVar[str]
    model_name: ClassVar[str] = "biomass"

    # It tells this stock from any other, whatever they are called.
    id: str = field(default_factory=lambda: uuid.uuid4().hex[:12], compare=False)
    data: Series | AtAge | None = field(default=None, hash=False, repr=False)
    # The model's and the comparison's parameters that the user has set, written as in a link.
    overrides: Mapping[str, str] = field(default_factory=dict, hash=False)

    @classmethod
    def model_fields(cls) -> dict[str, Field]:
        """What an override may set. The caveat always follows the data."""
        kinds = (
            FAMILIES[cls.model_name].params.fields() | COMPARISONS[cls.model_name].params.fields()
        )
        return {name: kind for name, kind in kinds.items() if name != "origin"}

    def replace(self, **changes: Any) -> Self:
        new = super().replace(**changes)
        stale = {each for name in new.differences(self) for each in DETERMINES.get(name, ())}
        overrides = {name: text for name, text in new.overrides.items() if name not in stale}
        return super(Stock, new).replace(overrides=overrides) if stale else new

    def with_settings(self, raw: Mapping[str, object]) -> Self:
        """With any of its own settings, and any parameters of its model or its comparison."""
        own, overrides, problems = {}, {}, {}
        if str(raw.get("depletion")).strip().lower() == "estimate":
            raw = {**raw, "depletion": None}
        for name, value in raw.items():
            bare = name.removeprefix(MODEL)
            if (bare if bare in SHARED else name) in self.fields():
                own[bare] = value
            elif (kind := self.model_fields().get(bare)) is None:
                problems[name] = unknown_name("setting", name, self.fields() | self.model_fields())
            else:
                try:
                    overrides[bare] = kind.write(kind.read(value))
                except InputError as error:
                    problems |= error.problems
        if problems := self._read(own)[1] | problems:
            raise InputError(problems)
        changed = self.replace(**own)
        return changed.replace(overrides={**changed.overrides, **overrides})

    def with_edits(self, before: Params, after: Params) -> Self:
        """With what was changed on a model's page. A link that is merely opened changes nothing."""
        edited, now = after.differences(before), after.to_text()
        # Rules are kept as they stand, or they would be tuned anew to the other changes.
        names = {*edited, "rules"} & now.keys() & self.model_fields().keys() if edited else ()
        return self.with_settings({MODEL + name: now[name] for name in sorted(names)})

    def with_tuning(self, before: Params, after: Params) -> Self:
        """With the settings that tuning has found, if it was for the rules that are kept."""
        is_own = self.overrides.get("rules", "") == before.to_text().get("rules")
        return self.with_edits(before, after) if is_own else self

    def estimates(self, source: Source) -> dict[str, Any]:
        """The parameters of its model and its comparison that its data and settings give."""
        raise NotImplementedError

    def _scenario(self, family: Family[Any], source: Source) -> Any:
        # A real stock is never seen perfectly.
        values = {"information": "typical", **self.estimates(source), **self.overrides}
        return family.params.parse({n: x for n, x in values.items() if n in family.params.fields()})

    def scenario(self, source: Source) -> Any:
        """For `FAMILIES[self.model_name]`. It holds estimates, and never the series."""
        return self._scenario(FAMILIES[self.model_name], source)

    def comparison(self, source: Source) -> Any:
        """For `COMPARISONS[self.model_name]`."""
        return self._scenario(COMPARISONS[self.model_name], source)


def _no_data() -> InputError:
    return InputError({"data": "Bring your stock's data."})


@dataclass(frozen=True, kw_only=True)
class SeriesStock(SeriesSettings, Stock):
    kind: ClassVar[str] = "series"

    @property
    def series(self) -> Series:
        if not isinstance(self.data, Series):
            raise _no_data()
        return self.data

    @property
    def origin(self) -> str:
        is_simulated = self.data and any(note.code == "simulated" for note in self.data.notes)
        return "simulated" if is_simulated else ""

    @cached_property
    def to_fit(self) -> tuple[Observations, FitSettings]:
        return observations(self.series), self.part(FitSettings)

    def estimates(self, source: Source) -> dict[str, Any]:
        return scenario.from_fit(self.to_fit[0], self, self.origin or "fitted", source)


@dataclass(frozen=True, kw_only=True)
class AgeStock(AgeSettings, Stock):
    kind: ClassVar[str] = "at_age"
    model_name: ClassVar[str] = "age-structured"

    @property
    def at_age(self) -> AtAge:
        if not isinstance(self.data, AtAge):
            raise _no_data()
        return self.data

    @cached_property
    def _needed(self) -> tuple[str, ...]:
        return ages.needs(self.at_age) if self.data else (*AgeInputs.fields(),)

    def wording(self) -> Mapping[str, Mapping[str, Any]]:
        return {name: {"hidden": name not in self._needed} for name in AgeInputs.fields()}

    def estimates(self, source: Source) -> dict[str, Any]:
        return scenario.from_ages(self.at_age, self)


@dataclass(frozen=True, kw_only=True)
class EstimatedStock(Estimates, Stock):
    kind: ClassVar[str] = "estimates"

    def estimates(self, source: Source) -> dict[str, Any]:
        return scenario.from_estimates(self)


def stock_of(data: Series | AtAge | None, **given: Any) -> Stock:
    """With no data, a stock whose estimates are typed."""
    kind = {Series: SeriesStock, AtAge: AgeStock, type(None): EstimatedStock}[type(data)]
    stock: Stock = kind(data=data, **given)
    return stock
