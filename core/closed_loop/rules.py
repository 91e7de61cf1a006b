"""The kinds of harvest rule, and one rule with its settings."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Self

from core.closed_loop.world import Reference

MOST_RULES, MOST_POINTS, LONGEST_NAME = 12, 8, 40
OPTIMUM, OPTIMUM_WITH_ERRORS = "optimum", "optimum-with-errors"
SURVEY_RULES = ("index-ratio", "ices-rb", "index-slope")
SETTINGS = ("rate", "catch", "escapement", "low", "high", "period", "closed", "gain")


@dataclass(frozen=True)
class Kind:
    label: str
    words: str
    settings: Mapping[str, str] = field(hash=False)  # labels, by name
    gain: float = 1.0
    interval: int = 1
    # An authority's name for it, which holds only while the `defining` settings are left to it.
    official: str = ""
    defining: tuple[str, ...] = ()


_RAMP = {"low": "Closed below", "high": "Full from"}
_START = {"catch": "Starts from"}
KINDS = {
    "constant-catch": Kind("Constant catch", "The same quota every year.", {"catch": "Quota"}),
    "constant-fraction": Kind(
        "Constant fraction", "The same rate, on the estimated stock.", {"rate": "Rate"}
    ),
    "constant-escapement": Kind(
        "Constant escapement",
        "The quota is the estimated stock less a fixed amount, which is left.",
        {"escapement": "Leave"},
    ),
    "hockey-stick": Kind(
        "Hockey stick",
        "The rate rises in a straight line between two stocks.",
        {"rate": "Full rate", **_RAMP},
    ),
    "hockey-stick-catch": Kind(
        "Hockey stick on catch",
        "The quota rises in a straight line between two stocks.",
        {"catch": "Full quota", **_RAMP},
    ),
    "ices-msy": Kind(
        "Trigger rule",
        "The rate falls in proportion to the stock below a trigger, and is zero below Blim.",
        {"rate": "Full rate", "high": "Trigger"},
        official="ICES MSY rule",
        defining=("rate", "high"),
    ),
    "40-10": Kind(
        "40-10",
        "The rate rises from zero at 10% of the unfished stock to its full level at 40%.",
        {"rate": "Full rate"},
    ),
    "40-10-catch": Kind(
        "40-10 on catch",
        "The quota, not the rate, rises in a straight line from 10% of the unfished stock to 40%.",
        {"rate": "Full rate"},
    ),
    "periodic-closure": Kind(
        "Periodic closure",
        "Each period opens with closed years, and is then fished at a fixed rate.",
        {"rate": "Rate when open", "period": "Period", "closed": "Closed for"},
    ),
    "index-ratio": Kind(
        "Index ratio",
        "Last year's catch, times the last two survey values over the three before them.",
        {**_START, "gain": "Multiplier"},
    ),
    "ices-rb": Kind(
        "Safeguarded ratio",
        "The last quota, times the survey's trend, a safeguard for a low survey, and a multiplier.",
        {**_START, "gain": "Multiplier"},
        gain=0.5,
        interval=2,
        official="ICES rb rule",
        defining=("gain",),
    ),
    "index-slope": Kind(
        "Index slope",
        "The last quota, moved by a gain times the survey's trend over five years.",
        {**_START, "gain": "Gain"},
        gain=0.4,
    ),
    "drawn": Kind(
        "Drawn rule",
        "The rate follows straight lines through your points, and is level beyond them.",
        {"gain": "Rates times"},
    ),
}


@dataclass(frozen=True, kw_only=True)
class Rule:
    """A setting of None follows the reference points."""

    kind: str
    name: str = ""
    colour: int = 0  # its place in the palette, which it keeps when other rules come and go
    tune: bool = False  # whether its settings are still to be found
    rate: float | None = None
    catch: float | None = None
    escapement: float | None = None
    low: float | None = None
    high: float | None = None
    period: int | None = None
    closed: int | None = None
    gain: float | None = None
    points: tuple[tuple[float, float], ...] = ()  # stock and rate, the newest last
    rise: float | None = None  # the cap on yearly change, as shares
    fall: float | None = None
    lift: bool = False  # whether the cap is lifted below Btrigger
    carry_over: float = 0.0
    interval: int | None = None

    @property
    def settings(self) -> dict[str, float]:
        return {name: getattr(self, name) for name in KINDS[self.kind].settings}

    @property
    def label(self) -> str:
        kind = KINDS[self.kind]
        is_own = self.tune or any(getattr(self, name) is not None for name in kind.defining)
        return kind.official if kind.official and not is_own else kind.label

    def nameless(self) -> Self:
        return replace(self, name="", colour=0)

    def filled(self, reference: Reference, last_catch: float, cap: float | None) -> Self:
        """With every setting that its kind uses, and `cap` unless it has one of its own."""
        kind, ref = KINDS[self.kind], reference
        period = self.period or max(3, (self.closed or 0) + 1)
        closed = 1 if self.closed is None else self.closed
        is_periodic, is_indexed = "period" in kind.settings, self.kind in SURVEY_RULES
        usual = {
            "rate": ref.fmsy_over(period / (period - closed)) if is_periodic else ref.fmsy,
            "catch": last_catch if is_indexed or self.kind == "constant-catch" else ref.msy,
            "escapement": max(ref.bmsy - ref.msy, 0.0),
            "low": ref.blim if self.high is None else min(ref.blim, self.high),
            "high": max(ref.btrigger, ref.blim, self.low or 0.0),
            "period": period,
            "closed": closed,
            "gain": kind.gain,
        }
        values = {name: usual[name] for name, value in self.settings.items() if value is None}
        if self.kind == "ices-msy" and self.high is not None:
            values["high"] = max(self.high, ref.blim)
        if self.kind == "drawn" and not self.points:
            values["points"] = ((ref.blim, 0.0), (max(ref.bmsy, ref.blim), ref.fmsy))  # type: ignore[assignment]
        if self.rise is None and self.fall is None:
            values |= {"rise": cap, "fall": cap}  # type: ignore[dict-item]
        return replace(self, interval=self.interval or kind.interval, **values)  # type: ignore[arg-type]


def titles(rules: tuple[Rule, ...], plain: bool = False) -> list[str]:
    """Each rule's name, or else its label (its kind, if `plain`). No two are the same."""
    taken = [OPTIMUM, OPTIMUM_WITH_ERRORS]
    for rule in rules:
        title = stem = rule.name or (rule.kind if plain else rule.label)
        for number in range(2, MOST_RULES + 3):
            if title.lower() not in map(str.lower, taken):
                break
            title = f"{stem} {number}"
        taken.append(title)
    return taken[2:]


STANDARD = tuple(
    Rule(kind=kind, colour=colour, tune=True)
    for colour, kind in enumerate(
        [
            "constant-catch",
            "constant-fraction",
            "constant-escapement",
            "hockey-stick",
            "ices-msy",
            "40-10",
            "periodic-closure",
            "index-slope",
        ]
    )
)
