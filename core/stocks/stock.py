"""A user's stock: its data and everything that was set for it, as one frozen value.

The page, the command, Python and HTTP all go from it to a fit, a policy and a comparison. Its own
settings are parameters, so the page's frame edits it as it does any scenario.
"""

import uuid
from collections import defaultdict
from collections.abc import Container, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar, Self

from core.assessment import report as assessing
from core.assessment.readings import readings
from core.assessment.settings import AssessSettings
from core.assessment.solver import assessment
from core.compare.family import COMPARISONS
from core.data.observations import Observations
from core.data.records import AtAge, Series
from core.errors import InputError
from core.family import Family
from core.fields import Field
from core.fitting import report as fitting
from core.fitting.settings import FitSettings
from core.jobs import Source
from core.messages import Message, Wording
from core.models.age_structured.own import TABLES
from core.models.biomass.model import BEFORE_CATCH, YEAR_START
from core.models.catalog import FAMILIES
from core.origins import STOCK_WARNINGS
from core.parameters import Params, unknown_name
from core.stocks import ages, scenario
from core.stocks.age_inputs import AgeInputs
from core.stocks.amounts import Size, is_amount, without_amounts
from core.stocks.checks import observations
from core.stocks.migration import FORMAT_1_SETTINGS, format_1_method
from core.stocks.settings import AgeSettings, Estimates, Named, SeriesSettings

MODEL = "model_"  # before a model's parameter, where one of the stock's settings has its name
SHARED = ("stock_name", "base_price", "currency", "cost_share")  # one setting, on every page
# The model's parameters that follow from each setting. Changing it drops what was set for them.
DETERMINES = {
    "price": ("price_per_kg", "cost"),
    "cost_share": ("cost",),
    "method": ("timing",),
    **{name: (name,) for name in ("blim", "growth", "theta", "mortality", "plus_group")},
    **{name: (name,) for name in ("capacity", "msy", "stock", "units")},
}
# Parameters that the data give, and that an override therefore contradicts.
ESTIMATED = (
    "growth", "theta", "capacity", "msy", "peak_recruitment", "mortality", "stock", "uncertainty",
    "units", "recruits", "recruits_sd", "ricker_slope", "ricker_peak", "first_age", "plus_group",
    "past_spawners", *TABLES,
)  # fmt: skip
FASTEST = 1.5  # a likely growth rate


class Say(Wording):
    TOO_FAST = "An r of {r:.3g} a year is beyond nearly any fish. Check K and MSY."
    OVERRULED = "In the model, {label} is set to {value}, in place of this stock's own."
    OLD_SCALE = (
        "The model counts this stock just before the catch, with the year's growth in it, as the "
        "settings kept with it do. Its biomass, Bmsy and Blim are larger there than on Your stock, "
        "and its harvest rates smaller. For one scale, clear the kept settings on Your stock."
    )
    LEFT_OUT = (
        "The unfished stock is now {now}, so the amounts that were set when it was {then} are left "
        "out of: {labels}. Set or tune them again, or choose on Your stock to use them anyway."
    )


@dataclass(frozen=True, kw_only=True)
class Stock(Named):
    kind: ClassVar[str]
    model_name: ClassVar[str] = "biomass"

    # It tells this stock from any other, whatever they are called.
    id: str = field(default_factory=lambda: uuid.uuid4().hex[:12], compare=False)
    data: Series | AtAge | None = field(default=None, hash=False, repr=False)
    # The model's and the comparison's parameters that the user has set, written as in a link.
    overrides: Mapping[str, str] = field(default_factory=dict, hash=False)
    # Its size when each override that is an amount was set. One that has none is taken as it is.
    set_for: Mapping[str, Size] = field(default_factory=dict, hash=False)

    @classmethod
    def model_fields(cls) -> dict[str, Field]:
        """What an override may set. The caveat and the warnings always follow the data."""
        kinds = (
            FAMILIES[cls.model_name].params.fields() | COMPARISONS[cls.model_name].params.fields()
        )
        return {n: kind for n, kind in kinds.items() if n not in ("origin", "stock_warnings")}

    @property
    def estimated(self) -> tuple[str, ...]:
        return ESTIMATED

    @property
    def timing(self) -> str:
        """How the biomass model counts it, if its growth is a surplus-production form."""
        is_logistic = self.overrides.get("growth", "logistic") == "logistic"
        return self.overrides.get("timing", YEAR_START if is_logistic else BEFORE_CATCH)

    def replace(self, **changes: Any) -> Self:
        new = super().replace(**changes)
        stale = {each for name in new.differences(self) for each in DETERMINES.get(name, ())}
        overrides = {name: text for name, text in new.overrides.items() if name not in stale}
        set_for = {name: size for name, size in new.set_for.items() if name in overrides}
        if (overrides, set_for) == (new.overrides, new.set_for):
            return new
        return super(Stock, new).replace(overrides=overrides, set_for=set_for)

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
        set_for = {name: size for name, size in changed.set_for.items() if name not in overrides}
        return changed.replace(overrides={**changed.overrides, **overrides}, set_for=set_for)

    def with_scenario(
        self, family: Family[Any], shown: Params, source: Source, but: Container[str] = ()
    ) -> Self:
        """With the overrides that make `shown` its scenario in that family."""
        now, kinds = self.scenario_in(family, source).to_text(), family.params.fields()
        changed = {
            name: text
            for name, text in shown.to_text().items()
            if text != now[name] and name in self.model_fields() and name not in but
        }
        if not changed:
            return self
        if changed.get("stock_name") == scenario.UNNAMED:
            changed["stock_name"] = ""
        stock = self.with_settings({MODEL + name: text for name, text in changed.items()})
        # What is put back to the stock's own value must follow the next fit again.
        usual, overrides = stock._usual(stock.estimates(source)), dict(stock.overrides)
        if "timing" in usual:  # the estimates follow its override
            usual["timing"] = YEAR_START
        for name in changed.keys() & overrides.keys():
            if kinds[name].read(changed[name]) == kinds[name].read(
                usual.get(name, kinds[name].default)
            ):
                del overrides[name]
        return stock.replace(overrides=overrides).measured(source)

    def estimates(self, source: Source) -> dict[str, Any]:
        """The parameters of its model and its comparison that its data and settings give."""
        raise NotImplementedError

    def _sizes(self, source: Source) -> dict[str, Size]:
        """For each override that is an amount, the size of the stock that it now applies to."""
        kinds = self.model_fields()
        names = [name for name, text in self.overrides.items() if is_amount(kinds[name], text)]
        if not names:
            return {}
        own = Size.of(values := self.estimates(source))
        resized = {
            name: self.overrides[name]
            for name in ("capacity", "units")
            if name in names and self.set_for.get(name, own).serves(own)
        }
        modelled = Size.of(values | resized) if resized else own
        return {name: own if name in ESTIMATED else modelled for name in names}

    def measured(self, source: Source) -> Self:
        """With today's size noted for each amount that has none."""
        return self.replace(set_for=self._sizes(source) | dict(self.set_for))

    def left_out(self, source: Source) -> dict[str, Size]:
        """The amounts that were set for another size or unit, each with today's size."""
        sizes = self._sizes(source) if self.set_for else {}
        return {n: size for n, size in sizes.items() if not self.set_for.get(n, size).serves(size)}

    def _own_warnings(self, source: Source) -> Sequence[Message]:
        raise NotImplementedError

    def warnings(self, source: Source) -> list[Message]:
        """They follow every figure that rests on the stock."""
        return [*self._own_warnings(source), *self.override_warnings(source)]

    def override_warnings(self, source: Source) -> list[Message]:
        kinds, stale, groups = self.model_fields(), {}, defaultdict(list)
        with suppress(InputError):  # a fit that no model takes has its warnings too
            stale = self.left_out(source)
        for name, now in stale.items():
            groups[self.set_for[name], now].append(kinds[name].label)
        return [
            *[Say.OLD_SCALE()] * self.has_old_scale,
            *(
                Say.OVERRULED(label=kinds[name].label, value=text)
                for name, text in self.overrides.items()
                if name in self.estimated and name not in stale
            ),
            *(
                Say.LEFT_OUT(labels="; ".join(labels), then=then, now=now)
                for (then, now), labels in groups.items()
            ),
        ]

    @property
    def has_old_scale(self) -> bool:
        return self.timing == BEFORE_CATCH

    def _usual(self, estimates: Mapping[str, Any]) -> dict[str, Any]:
        if self.overrides.get("information") == "perfect":
            estimates = {name: x for name, x in estimates.items() if name != "index_cv"}
        # A real stock is never seen perfectly. A limit on the change in effort caps the quota's.
        return {"information": "typical", "cap": self.overrides.get("max_change"), **estimates}

    def jobs(self, source: Source) -> dict[str, Any]:
        """What its comparison holds besides parameters, and so what no link holds."""
        return {}

    def scenario_in(self, family: Family[Any], source: Source) -> Any:
        """For its model's family or its comparison's. It holds estimates, and never the series."""
        kinds, overrides = self.model_fields(), dict(self.overrides)
        for name in self.left_out(source):
            if rest := without_amounts(kinds[name], overrides.pop(name)):
                overrides[name] = rest
        values = self._usual(self.estimates(source)) | overrides
        values["stock_warnings"] = STOCK_WARNINGS.of(self.warnings(source))
        found = family.params.parse({n: values[n] for n in values if n in family.params.fields()})
        return found.replace(**self.jobs(source)) if found.undeclared() else found

    def scenario(self, source: Source) -> Any:
        return self.scenario_in(FAMILIES[self.model_name], source)

    def comparison(self, source: Source) -> Any:
        return self.scenario_in(COMPARISONS[self.model_name], source)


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
        return "simulated" if is_simulated else "assessed" * self.is_assessed

    @classmethod
    def salvage(cls, raw: Mapping[str, object], **undeclared: Any) -> tuple[Self, dict[str, str]]:
        """The first release's links name no method."""
        if "method" not in raw and raw.keys() >= FORMAT_1_SETTINGS:
            raw = {**raw, "method": format_1_method(undeclared.get("data"))}
        return super().salvage(raw, **undeclared)

    @property
    def estimated(self) -> tuple[str, ...]:
        return (*ESTIMATED, "volatility", "index_cv") if self.is_assessed else ESTIMATED

    @property
    def has_old_scale(self) -> bool:
        return super().has_old_scale and not self.takes_biomass

    def wording(self) -> Mapping[str, Mapping[str, Any]]:
        is_used = self.takes_biomass or self.has_old_scale
        return {**super().wording(), "mortality": {"hidden": not is_used, "idle": not is_used}}

    @cached_property
    def to_fit(self) -> tuple[Observations, FitSettings]:
        return observations(self.series), self.part(FitSettings)

    @cached_property
    def to_assess(self) -> tuple[Observations, AssessSettings]:
        return self.to_fit[0], self.part(AssessSettings)

    @cached_property
    def _found(self) -> dict[str, Any]:
        """One request asks many times, and every source gives the same."""
        return {}

    def estimates(self, source: Source) -> dict[str, Any]:
        if "estimates" not in self._found:
            find = scenario.from_assessment if self.is_assessed else scenario.from_fit
            origin = self.origin or "fitted"
            self._found["estimates"] = find(self.to_fit[0], self, origin, self.timing, source)
        return dict(self._found["estimates"])

    def jobs(self, source: Source) -> dict[str, Any]:
        if not self.is_assessed or self.has_old_scale:
            return {}
        return {
            "assessment": assessment(*self.to_assess),
            "readings": tuple(readings(*self.to_assess, source)),
            "assessed_uncertainty": self.estimates(source)["uncertainty"],
        }

    def _own_warnings(self, source: Source) -> Sequence[Message]:
        if "warnings" not in self._found:
            self._found["warnings"] = (
                assessing.report(*self.to_assess, source)
                if self.is_assessed
                else fitting.report(*self.to_fit, source)
            ).warnings
        return tuple(self._found["warnings"])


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

    def _own_warnings(self, source: Source) -> Sequence[Message]:
        if "blim" in self.overrides and "blim" not in self.left_out(source):
            return []
        choices = ages.model_values(self.at_age, self.part(AgeInputs))[1]
        return [note for note in choices if note.code is ages.Say.DEFAULT_BLIM]


@dataclass(frozen=True, kw_only=True)
class EstimatedStock(Estimates, Stock):
    kind: ClassVar[str] = "estimates"

    def wording(self) -> Mapping[str, Mapping[str, Any]]:
        return {"mortality": {"hidden": not self.has_old_scale, "idle": not self.has_old_scale}}

    def estimates(self, source: Source) -> dict[str, Any]:
        return scenario.from_estimates(self, self.timing)

    def _own_warnings(self, source: Source) -> Sequence[Message]:
        r = scenario.completed(self)[0]
        return [Say.TOO_FAST(r=r)] * (r > FASTEST)


def stock_of(data: Series | AtAge | None, **given: Any) -> Stock:
    """With no data, a stock whose estimates are typed."""
    kind = {Series: SeriesStock, AtAge: AgeStock, type(None): EstimatedStock}[type(data)]
    stock: Stock = kind(data=data, **given)
    return stock
