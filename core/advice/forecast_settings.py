"""What a user can set in a forecast by age, besides what all advice takes."""

from dataclasses import dataclass
from typing import Any

from core.advice.forecast import MOST_F
from core.advice.settings import AdviceOnly, AdviceSettings, kept
from core.fields import Number, Range
from core.parameters import Whole, Years


def _rate(label: str, blank: str, help: str) -> Any:
    return kept(Number(label=label, low=0.0, high=MOST_F, blank=blank, help=help))


@dataclass(frozen=True, kw_only=True)
class ForecastOnly(AdviceOnly):
    """Every F is the mean over `fbar_ages`, and every amount is in tonnes."""

    fbar_ages: tuple[float, ...] = kept(
        Range(
            label="Ages of the mean F",
            part=Whole(label="Age", low=0, high=200),
            help="The youngest and the oldest, as the official Fmsy has them.",
        )
    )
    interim_f: float | None = _rate(
        "Interim F", "the present F", "The F of each year between the data and the advice year."
    )
    f_after: float | None = _rate(
        "F after the advice year",
        "each option's own",
        "It changes that year's spawning stock only if fishing comes before spawning.",
    )
    recruit_years: int = kept(
        Years(
            label="Years of recruits",
            default=10,
            low=1,
            high=500,
            help="Future recruits are the geometric mean of so many years, up to the start.",
        )
    )


@dataclass(frozen=True, kw_only=True)
class ForecastSettings(ForecastOnly, AdviceSettings):
    pass
