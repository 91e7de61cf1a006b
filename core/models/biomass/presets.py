"""The biomass model's named stocks."""

from core.models.biomass.parameters import SLIDES
from core.parameters import Preset

PRESETS = (
    Preset(
        "halibut",
        "Pacific halibut",
        "Growth is our fit of the Ricker form with a tipping point to the International Pacific "
        "Halibut Commission's figures for 1996 to 2014; other forms fit them better.",
        {},
    ),
    Preset(
        "cod",
        "Georges Bank cod",
        "Growth is our fit to NOAA's spawning biomass for 1978 to 2011, which is less than the "
        "fished biomass and so inflates every share. The price is that of 1999; costs are "
        "illustrative.",
        {"mortality": 0.2, "peak_recruitment": 1.865, "capacity": 97, "stock": 22.2,
         "base_price": 2.45, "fractions": [0.2], "units": "kt"},
    ),
    Preset(
        "salmon",
        "Salmon-like: boom and bust",
        f"The form and mortality are from {SLIDES}, slide 18. All other numbers are illustrative.",
        {"growth": "ricker", "mortality": 0.2, "peak_recruitment": 54.6, "capacity": 5.609,
         "stock": 5.609, "base_price": 1, "fractions": [0.6], "units": "none"},
    ),
)  # fmt: skip
