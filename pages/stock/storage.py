"""The stock that a browser keeps, checked; and the links that take it to a model."""

from urllib.parse import urlencode

from core.compare.family import COMPARISONS
from core.errors import InputError
from core.models.catalog import FAMILIES
from core.stocks.saved import Saved, checked, refusal
from core.stocks.scenario import Onward
from core.stocks.settings import SETTINGS
from pages.views.links import PATH as COMPARE

PATH, KEPT = "your-stock", "The stock in this browser"


def validated(name: str, saved: Saved) -> Saved:
    model = "age-structured" if saved.kind == "at_age" else "biomass"
    try:
        SETTINGS[saved.kind].parse(saved.settings)
        COMPARISONS[model].params.parse(saved.comparison)
    except InputError as error:
        raise refusal(name, f"is damaged: {error}") from None
    return saved


def kept(raw: object) -> Saved:
    return validated(KEPT, checked(KEPT, raw))


def links(onward: Onward, saved: Saved) -> tuple[str, str]:
    """To the model's page, and to its comparison. A real stock is never seen perfectly."""
    own = FAMILIES[onward.model].scenario(onward.values).to_text()
    values = {
        **onward.values,
        "information": "typical",
        **onward.for_comparison,
        **saved.comparison,
    }
    kind = COMPARISONS[onward.model].params
    compared = kind.parse({n: x for n, x in values.items() if n not in kind.unused}).to_text()
    return (
        f"{onward.model}?{urlencode(own, safe=',')}",
        f"{COMPARE}?{urlencode({'model': onward.model} | compared, safe=',:')}",
    )
