"""What the biomass model's settings mean when the stock is counted as an assessment counts it."""

from collections.abc import Mapping
from typing import Any

Words = Mapping[str, Mapping[str, Any]]

USUAL_YIELD = 0.05  # MSY over K, unless it is set; illustrative
_ABSENT = {"idle": True, "hidden": True}
_AS_ASSESSED: Words = {
    "stock": {
        "meaning": "As this year opens",
        "help": "Biomass as the year opens, before its growth and its catch. You can also click "
        "a chart.",
    },
    "growth": {
        "help": "How a year's surplus, its growth less its natural deaths, depends on the stock. "
        "The other forms count the stock after its growth: choosing one leaves the assessment's "
        "scale, and changes MSY.",
    },
    "timing": {"meaning": "A share is the catch over the opening stock"},
    "theta": {
        "slider_low": 0.0,
        "meaning": "0 is Fox's model, and 1 is Schaefer's",
        "help": "Bends the growth curve, keeping the unfished stock and MSY. The larger it is, "
        "the larger the stock that gives MSY.",
        "source": "Pella and Tomlinson's form",
    },
    "volatility": {
        "label": "Volatility σ",
        "unit": "s.d. of the log of the stock",
        "slider_high": 0.5,
        "step": 1,
        "meaning": "A usual year's swing in the whole stock",
        "help": "An assessment's process error. After the catch, the whole stock is multiplied "
        "by a lognormal draw whose median is 1 and whose log has this standard deviation.",
        "source": "Illustrative, unless an assessment of your stock estimated it",
    },
    "mortality": _ABSENT | {"meaning": "The surplus is already net of natural deaths"},
    "peak_recruitment": _ABSENT | {"meaning": "MSY sets the growth"},
    "capacity": {"help": "K, at which there is no surplus. Under 1% of it, a stock has collapsed."},
    "msy": {
        "meaning": "The largest surplus of a year",
        "help": "The maximum sustainable yield, which sets how fast the stock grows. Unless it is "
        f"set, it is {USUAL_YIELD:.0%} of the unfished stock.",
    },
}
_AS_DECLARED: Words = {name: {} for name in _AS_ASSESSED}
_NO_CHOICE: Words = {
    **_AS_DECLARED,
    "timing": _ABSENT | {"meaning": "Only the logistic form has a choice"},
}


def wording(growth: str, year_start: bool) -> Words:
    if year_start:
        return _AS_ASSESSED
    return _AS_DECLARED if growth == "logistic" else _NO_CHOICE
