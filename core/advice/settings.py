"""What a user can set in catch advice."""

from dataclasses import dataclass, replace
from typing import Any

from core.closed_loop.rule_text import LARGEST, Rules, read_rule
from core.closed_loop.rules import Rule
from core.compare.parameters import Comparison
from core.errors import InputError, conflict
from core.fields import NO, YES, Cycle, Field, Number, Text
from core.parameters import Params, Whole

ICES = "ices"
YOURS = "Your own"
MOST_YEARS_AHEAD = 10  # from the last catch to the advice year


@dataclass(frozen=True, kw_only=True)
class OneRule(Field):
    """A rule as a comparison writes it, or None for the `ices` rule."""

    def read(self, raw: Any) -> Rule | None:
        if raw is None or (isinstance(raw, str) and raw.strip().lower() in ("", ICES)):
            return None
        if isinstance(raw, str) and ";" in (raw := raw.strip("; ")):
            raise self.refuse(raw)
        try:
            rule = read_rule(raw)
        except InputError as error:
            raise conflict("In {rule}: {error}", self.name, rule=self.term, error=error) from None
        if rule.tune:
            problem = (
                "Advice never tunes its {rule}. Leave out tune, and give the settings that "
                "compare found."
            )
            raise conflict(problem, self.name, rule=self.term)
        return rule

    def write(self, value: Rule | None) -> str:
        return Rules(label="").write((value,)) if value else ICES

    def record(self, value: Rule | None) -> str:
        return self.write(value)

    def show(self, value: Rule | None) -> str:
        return value.name or value.label if value else "ICES rule"

    def allowed(self) -> str:
        return f"{ICES}, or one rule as compare writes it, like hockey-stick,rate:0.15,rise:0.2"


@dataclass(frozen=True, kw_only=True)
class Reason(Text):
    """Words, and no switch: `override=no` must not override."""

    def read(self, raw: object) -> str:
        text = "" if raw is None else super().read(raw)
        if text and (text.lower() in (*YES, *NO, "none") or not any(map(str.isalpha, text))):
            raise self.refuse(raw)
        return text

    def allowed(self) -> str:
        return f"empty, or a reason in words, of up to {self.longest} characters"


def kept(kind: Field) -> Any:
    """Declares a setting that a stock keeps, and that no page shows."""
    return replace(kind, source=YOURS, in_view=True, hidden=True, idle=True).declared()


def is_kept(kind: Field) -> bool:
    """Whether a stock's setting is one that only advice uses."""
    return kind.in_view and kind.hidden


def _catch(label: str, blank: str, help: str) -> Any:
    return kept(Number(label=label, low=0.0, high=LARGEST, blank=blank, help=help))


@dataclass(frozen=True, kw_only=True)
class AdviceOnly(Params):
    """The settings that nothing but advice uses. Catches are in the data's unit."""

    advice_year: int | None = kept(
        Whole(
            label="Advice year",
            low=0,
            high=9999,
            blank="usual",
            help="By default two years after the last catch.",
        )
    )
    interim_catch: float | None = _catch(
        "Interim catch", "assumed", "The catch of each year between the data and the advice year."
    )
    rule: Rule | None = kept(OneRule(label="Rule", help="It is used as given, and never tuned."))
    previous_quota: float | None = _catch(
        "Previous quota", "last catch", "Changes, and a rule's cap, are measured from it."
    )
    previous_advice: float | None = _catch(
        "Previous advice", "last catch", "The change in advice is measured from it."
    )
    f_options: tuple[float, ...] = kept(
        Cycle(
            label="Your own rates",
            default=(),
            part=Number(label="F", low=0.0, high=10.0),
            longest=8,
            is_list=True,
            help="Up to eight fishing rates, each of which adds a row to the options.",
        )
    )
    override: str = kept(
        Reason(
            label="Reason for overriding a check",
            default="",
            longest=500,
            help="A written reason for giving advice that a check withheld. It is printed with it.",
        )
    )


@dataclass(frozen=True, kw_only=True)
class AdviceSettings(AdviceOnly):
    """With those that a stock's comparison shares: a stock holds one value of each."""

    catch_options: tuple[float, ...] = Comparison.fields()["catch_options"].declared()
    official_fmsy: float | None = Comparison.fields()["official_fmsy"].declared()
    official_btrigger: float | None = Comparison.fields()["official_btrigger"].declared()
    blim: float | None = Number(
        label="Blim",
        low=1e-6,
        high=1e12,
        blank="not set",
        help="The biomass to stay above.",
        source=YOURS,
    ).declared()
