"""Where a scenario's stock comes from, which decides the caveat and the warnings beside it."""

from collections.abc import Iterable
from dataclasses import dataclass

from core.fields import Choice, Text
from core.messages import Message, Wording

PRESET = "preset"
CAVEATS = {
    "typed": "Your own estimates, explored and not assessed. Default prices and volatility are "
    "illustrative.",
    "fitted": "Fitted to your data: explored, not assessed. Default prices and volatility are "
    "illustrative.",
    "assessed": "Assessed from your data and answers by one simple model, and not reviewed. "
    "Default prices are illustrative.",
    "weak": "The data could not support this fit. Do not quote these figures.",
    "simulated": "This stock is simulated: it is an example, not advice.",
}
ORIGIN = Choice(
    label="The stock is from",
    default=PRESET,
    options={
        PRESET: "A preset",
        "typed": "Your own estimates",
        "assessed": "An assessment of your data",
        "fitted": "A fit to your data",
        "weak": "A fit that the data do not support",
        "simulated": "The simulated example",
    },
    help="Changes only the caveat beside the answer.",
    source="The Your stock page",
)
STOCK_NAME = Text(
    label="Name of the stock",
    default="",
    longest=60,
    help="Stands in the page's heading and in briefings.",
    source="Your own",
)


def currency(default: str) -> Text:
    return Text(
        label="Currency",
        default=default,
        longest=8,
        is_unit=True,
        help="Changes the labels only. No number is converted.",
        source="Your own",
    )


class Doubt(Wording):
    """A stock's warnings as a link carries them, under the same names and with none of its data."""

    CONFLICT = "The indices conflict, so the fit is a compromise that may match none of them."
    RUNS = "The fit's residuals come in runs: it misses something, and its ranges are too narrow."
    RETROSPECTIVE = "The fit has a strong retrospective pattern, so today's figures may be revised."
    ROUGH = "The assessment's ranges are approximate: they rest on few effective draws."
    CATCH_ONLY = (
        "The stock has no index, so these figures rest mostly on a belief about what is left."
    )
    MOSTLY_PRIOR = "The data say little about MSY or the stock's state: that is mostly assumed."
    POOR_FIT = "The assessment follows the indices poorly."
    UNSEEN_RECOVERY = "No index has seen the stock recover: the model infers it from low catches."
    UNTRIED_YIELD = "MSY may well be above any catch ever taken. If not, the risks are far too low."
    RULED_OUT = "The catches all but rule out what was believed about the stock."
    PRIOR_CONFLICT = "The data pull against what was believed about the stock."
    AT_LIMIT = "A figure of the assessment is pressed against a limit of its model."
    STATE_DIFFERS = "Whether the stock is below its MSY level depends on how the data are read."
    MSY_DIFFERS = "MSY depends on how the data are read."
    BETTER_FORM = "Another growth form fits the data clearly better."
    FORMS_DIFFER = "MSY depends on the growth form, and others fit the data about as well."
    WIDE_K = "The size of the stock is poorly known."
    FAILED_REFITS = "Some bootstrap refits failed, so the fit's ranges are too narrow."
    BOUNDED_REFITS = "The fit's ranges depend on the limits of its search."
    OLD_BIOMASS = "Today's stock is that of the last index value, which is from an earlier year."
    OLD_INDEX = "The last index value is old: today's stock rests on the catches since then."
    DEFAULT_BLIM = "Blim is taken as 20% of the unfished spawning stock. It is not an official one."
    TOO_FAST = "The growth rate is beyond nearly any fish. Check K and MSY."
    OVERRULED = "Some of the stock's own estimates were replaced by typed values."
    OLD_SCALE = "The stock is counted with the year's growth in it, unlike an assessment's."
    LEFT_OUT = "Some amounts were set for a stock of another size or unit, and are left out."


@dataclass(frozen=True, kw_only=True)
class Doubts(Text):
    """The names of `Doubt`s, written `runs,wide_k`."""

    def read(self, raw: object) -> str:
        names = {name.strip().upper() for name in super().read(raw).split(",")} - {""}
        if not names <= Doubt.__members__.keys():
            raise self.refuse(raw)
        return self._listed(names)

    def _listed(self, names: set[str]) -> str:
        return ",".join(each.name.lower() for each in Doubt if each.name in names)

    def of(self, warnings: Iterable[Message]) -> str:
        return self._listed({warning.code.name for warning in warnings})

    def messages(self, value: str) -> list[Message]:
        return [Doubt[name.upper()]() for name in value.split(",") if name]

    def show(self, value: str) -> str:
        return " ".join(map(str, self.messages(value))).removesuffix(".") or "none"

    def allowed(self) -> str:
        return f"any of {', '.join(map(str.lower, Doubt.__members__))}, with commas between them"


STOCK_WARNINGS = Doubts(
    label="Warnings about the stock",
    default="",
    longest=400,
    in_view=True,
    help="They stand beside the answer, and change no figure.",
    source="The Your stock page",
)
