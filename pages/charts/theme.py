"""The one template and palette of all charts. Colours are Okabe and Ito's and ColorBrewer's."""

from collections.abc import Sequence
from typing import Any

BLUE, ORANGE, GREEN, PINK = "#1f83c4", "#e69f00", "#009e73", "#cc79a7"
TODAY = "#d55e00"  # the user's own stock or scenario, wherever it is marked
CLOSED = "#b4b8be"  # no fishing
INK = "#1b1f24"  # lines on maps, whose colours are the same in both themes
NEUTRAL = "#868e96"  # shows on either background
SLATE = "#5c6570"  # lines on maps that are in a legend, where ink would vanish in the dark
SERIES = [BLUE, ORANGE, GREEN, PINK]
# Of regions, pale enough to write on. Each triple runs from light to heavy fishing.
PALE_BLUES, PALE_ORANGES = ["#cfe6f5", "#9ccbea", "#69aede"], ["#fdecc4", "#f8d488", "#f0b84b"]
PALE_GREENS, DEPLETED = ["#d3efe3", "#9edcc3", "#66c4a3"], "#e9b7d3"
# Of harvest rules. Red, orange, yellow and green are kept for a stock's status, as in Slick.
RULES = [
    "#8c6d46", "#17becf", "#8e5bd0", "#1f83c4", "#cc79a7", "#5a66d6",
    "#c2a383", "#d63fb8", "#3f8894", "#b39ddb", "#7fb8e6", "#94526f",
]  # fmt: skip
KOBE_GREEN, KOBE_YELLOW, KOBE_ORANGE, KOBE_RED = "#67c18b", "#f8dc7a", "#fdbd56", "#d8775d"

CATCH_SCALE = ["#ffffd9", "#edf8b1", "#c7e9b4", "#7fcdbb", "#41b6c4", "#1d91c0", "#225ea8"]
VALUE_SCALE = ["#440154", "#3b528b", "#21918c", "#5ec962", "#fde725"]  # viridis
LOSS_SCALE = ["#fff7f3", "#fde0dd", "#fa9fb5", "#dd3497", "#7a0177"]
CHANGE_SCALE = ["#b35806", "#f1a340", "#fee0b6", "#f7f7f7", "#d8daeb", "#998ec3", "#542788"]
CHANCE_SCALE = ["#f7fcf5", "#c7e9c0", "#74c476", "#238b45", "#00441b"]
SPLIT_SCALE = [ORANGE, "#f4f1ea", BLUE]

# Text, grid lines, background. The background is opaque so that an exported chart is readable.
THEMES = {"light": ("#212529", "#e3e6ea", "#ffffff"), "dark": ("#dcdfe3", "#41454b", "#242424")}
FONT = "-apple-system, 'Segoe UI', Roboto, Helvetica, Arial, sans-serif"  # as the page's


def translucent(colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def quilt(shade: float) -> str:
    """A shaded cell on white paper, as the style sheet has it on the page."""
    parts = (round(255 + 0.55 * shade * (part - 255)) for part in bytes.fromhex(BLUE[1:]))
    return f"#{bytes(parts).hex()}"


def colour_scale(colours: Sequence[str]) -> list[list[float | str]]:
    return [[place / (len(colours) - 1), colour] for place, colour in enumerate(colours)]


def template(theme: str) -> dict[str, Any]:
    text, grid, paper = THEMES[theme]
    axis = {"gridcolor": grid, "zerolinecolor": NEUTRAL, "separatethousands": False}
    flat = axis | {"automargin": True, "title": {"standoff": 6}, "exponentformat": "none"}
    deep = axis | {"showbackground": False, "tickfont": {"size": 10}, "nticks": 5}
    deep["title"] = {"font": {"size": 12}}
    above = {"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom"}
    legend = {"traceorder": "normal", "font": {"size": 11}, **above}
    return {
        "layout": {
            "font": {"family": FONT, "size": 12, "color": text},
            "paper_bgcolor": paper,
            "plot_bgcolor": paper,
            "separators": ".\u202f",
            "margin": {"l": 58, "r": 18, "t": 38, "b": 46},  # one that must grow draws twice
            "xaxis": flat,
            "yaxis": flat,
            "scene": {"xaxis": deep, "yaxis": deep, "zaxis": deep},
            "legend": legend,
            "hoverlabel": {"bgcolor": paper, "font": {"color": text}, "namelength": -1},
            "modebar": {"bgcolor": paper, "color": NEUTRAL, "activecolor": text},
        }
    }
