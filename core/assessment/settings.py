"""What a user can set in an assessment."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from core.fields import Choice, Number, Range, Share
from core.parameters import NUMERICAL, Params, Whole, random_seed

Ends = tuple[float, ...]  # low and high, or empty

SURPLUS = {"schaefer": "Schaefer", "fox": "Fox", "pella-tomlinson": "Pella-Tomlinson"}
SHAPES = {"schaefer": 1.0, "fox": 0.0}  # θ
THETA = Number(
    label="Shape θ",
    default=0.188,
    low=0.01,
    high=4.0,
    meaning="Sets the stock at which growth peaks",
    help="Growth peaks at 37% of the unfished stock near 0 (Fox), at 40% for 0.188 and at "
    "50% for 1 (Schaefer). Data can seldom tell these apart, so θ is not estimated.",
    source="An assumption",
)
UNKNOWN = "unknown"
# 95% ranges of Schaefer's r. The classes are CMSY's, from the slowest to the fastest.
RESILIENCE = {
    "very-low": (0.015, 0.1),
    "low": (0.05, 0.5),
    "medium": (0.2, 0.8),
    "high": (0.6, 1.5),
    UNKNOWN: (0.05, 1.2),
}
# 95% ranges of B/K.
STOCK_LEVELS = {
    "nearly-all": (0.8, 1.1),
    "most": (0.5, 0.9),
    "some": (0.2, 0.6),
    "little": (0.05, 0.3),
}
R_LIMITS = (0.001, 2.0)
DONT_KNOW = {UNKNOWN: "I don't know"}
LEVEL_OPTIONS = DONT_KNOW | {
    "nearly-all": "Nearly all (80 to 110%)",
    "most": "Most (50 to 90%)",
    "some": "Some (20 to 60%)",
    "little": "Little (5 to 30%)",
}
OVERRULED_BY = {
    "resilience": "r_range",
    "start_level": "start_range",
    "depletion_level": "depletion_range",
}
BELIEF = "Your belief"
AS_RANGE = "Give a low and a high end that you are 95% sure of."


def _range(label: str, part: Number, meaning: str, help: str) -> Any:
    kind = Range(label=label, part=part, meaning=meaning, help=f"{help} {AS_RANGE}", source=BELIEF)
    return kind.declared()


@dataclass(frozen=True, kw_only=True)
class AssessSettings(Params):
    resilience: str = Choice(
        label="How fast does the stock bounce back?",
        default=UNKNOWN,
        options=DONT_KNOW
        | {"very-low": "Very slowly", "low": "Slowly", "medium": "Moderately", "high": "Fast"},
        meaning="Its resilience, as FishBase lists it",
        help="Very low resilience suits deep-sea fish and many sharks, low suits long-lived fish "
        "that mature late, medium suits most cods and tunas, and high suits short-lived fish such "
        "as anchovy. The data seldom overrule a wrong answer, so do not guess.",
        source="The classes of CMSY (Froese and others, 2017)",
        prominent=True,
    ).declared()
    start_level: str = Choice(
        label="How much was left when records began?",
        default=UNKNOWN,
        options=LEVEL_OPTIONS,
        meaning="Of the unfished stock",
        help="If you don't know, it is taken as nearly all where the first three catches average "
        "under a fifth of the largest, and otherwise as 30 to 110%.",
        source=BELIEF,
        prominent=True,
    ).declared()
    depletion_level: str = Choice(
        label="How much is left now?",
        default=UNKNOWN,
        options=LEVEL_OPTIONS,
        meaning="Of the unfished stock; needed if there is no index",
        help="Catches alone cannot tell a large stock that is lightly fished from a small one "
        "that is nearly gone. Answer only from knowledge other than the index, or the index "
        "counts twice.",
        source=BELIEF,
        prominent=True,
    ).declared()
    growth: str = Choice(
        label="Growth form",
        default="schaefer",
        options=SURPLUS,
        meaning="How the stock grows back",
        help="Growth peaks at half the unfished stock for Schaefer, at 37% for Fox, and where θ "
        "puts it for Pella-Tomlinson. The data rarely show which form is right.",
        source="Pella and Tomlinson (1969)",
    ).declared()
    theta: float = THETA.declared()
    r_range: Ends = _range(
        "Range of r",
        Number(label="r", low=R_LIMITS[0], high=R_LIMITS[1], unit="per year"),
        "Overrules the resilience",
        "The growth form's own r, for which Fmsy is r / (1 + θ).",
    )
    K_range: Ends = _range(
        "Range of K",
        Number(label="K", low=1e-9, high=1e15),
        "The unfished stock, in the catch's unit",
        "If empty, it is wide, and centred where MSY is three quarters of the largest catch.",
    )
    start_range: Ends = _range(
        "Range of the starting stock",
        Share(label="Starting stock", low=0.01, high=1.5),
        "Of the unfished stock; overrules the answer",
        "The stock as the first year of the catches opens.",
    )
    depletion_range: Ends = _range(
        "Range of the stock left",
        Share(label="Stock left", low=0.005, high=1.5),
        "Of the unfished stock; overrules the answer",
        "The stock as the year of that belief opens.",
    )
    depletion_year: int | None = Whole(
        label="Year of the stock left",
        low=0,
        high=9999,
        blank="last catch year",
        meaning="The year that your belief is about",
        help="Any year from the first catch to the year after the last.",
        source=BELIEF,
    ).declared()
    process_range: Ends = _range(
        "Range of natural ups and downs",
        Share(label="Process error", low=0.001, high=1.0),
        "The stock's own yearly swings, σ",
        "The standard deviation of the log of the stock, a year ahead. If empty, 2.5 to 26%.",
    )
    observation_range: Ends = _range(
        "Range of index scatter",
        Share(label="Index scatter", low=0.001, high=2.0),
        "Beyond an index's stated errors, τ",
        "The standard deviation of the log of an index about the stock. Each index has its own. "
        "If empty, 4 to 59%.",
    )
    catch_cv: float = Share(
        label="Catch error",
        default=0.0,
        high=0.5,
        meaning="How far a year's true catch may be from its record",
        help="The standard deviation of the log of the true catch about the reported one. It is "
        "new each year, so it does not stand for steady under-reporting.",
        source="An assumption",
    ).declared()
    se_floor: float = Share(
        label="Added index error",
        default=0.0,
        meaning="An error that every index value has",
        help="Its square is added to each value's variance, so that no value is taken as exact.",
        source="An assumption",
    ).declared()
    effective_draws: int = Whole(
        label="Effective draws",
        default=2000,
        low=1000,
        high=20_000,
        meaning="More give steadier ranges, and take longer",
        help="Sampling goes on until its weighted draws are worth this many independent ones.",
        source=NUMERICAL,
    ).declared()
    seed: int = random_seed("It moves an assessment only by its sampling error.").declared()

    @property
    def shape(self) -> float:
        """The θ in force."""
        return SHAPES.get(self.growth, self.theta)

    @property
    def depletion_belief(self) -> Ends:
        return self.depletion_range or STOCK_LEVELS.get(self.depletion_level, ())

    def check_together(self) -> None:
        if len(set(self.depletion_range)) == 1:
            problem = "{depletion_range} needs a high end above its low end: no stock is so sure."
            raise self.conflict(problem, "depletion_range")

    def wording(self) -> Mapping[str, Mapping[str, Any]]:
        def meaning(name: str, instead: str | bool) -> dict[str, Any]:
            return {"meaning": instead or self.fields()[name].meaning}

        words = {
            name: meaning(name, bool(getattr(self, typed)) and "The range you typed overrules this")
            for name, typed in OVERRULED_BY.items()
        }
        unused = {
            "theta": self.growth != "pella-tomlinson" and "Only Pella-Tomlinson uses it",
            "depletion_year": not self.depletion_belief and "First say how much is left",
        }
        words |= {name: meaning(name, why) | {"idle": bool(why)} for name, why in unused.items()}
        year, now = self.depletion_year, self.fields()["depletion_level"].label
        words["depletion_level"]["label"] = now if year is None else f"How much was left in {year}?"
        return words
