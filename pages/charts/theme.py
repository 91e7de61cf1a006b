"""The one template and palette of all charts. Colours are Okabe and Ito's and ColorBrewer's."""

from collections.abc import Sequence
from typing import Any
from urllib.parse import quote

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
# Their symbols, by Plotly's names, each with its outline in a square of 12.
RULE_SYMBOLS = {
    "circle": "M1 6a5 5 0 1 0 10 0a5 5 0 1 0-10 0",
    "square": "M1 1h10v10H1",
    "triangle-up": "M6 1l6 9H0",
    "diamond": "M6 0l6 6-6 6-6-6",
    "cross": "M4 0h4v4h4v4H8v4H4V8H0V4h4",
    "triangle-down": "M6 11l6-9H0",
    "x": "M3 0l3 3 3-3 3 3-3 3 3 3-3 3-3-3-3 3-3-3 3-3-3-3",
    "hourglass": "M1 1h10L1 11h10",
    "bowtie": "M1 1v10L11 1v10",
    "triangle-left": "M1 6l9 6V0",
    "triangle-right": "M11 6l-9 6V0",
    "diamond-tall": "M6 0l3 6-3 6-3-6",
}
STAR = "M6 .5l1.4 4.1h4.3L8.2 7.2l1.3 4.1L6 8.8l-3.5 2.5 1.3-4.1L.3 4.6h4.3"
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


def swatch(colour: str, symbol: str) -> str:
    """A CSS background that shows a rule's symbol or a star, as a chart has it."""
    paint = f"fill='none' stroke='{colour}'" if symbol.endswith("-open") else f"fill='{colour}'"
    path = f"<path d='{RULE_SYMBOLS.get(symbol, STAR)}z' {paint}/>"
    picture = f"<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 12 12'>{path}</svg>"
    return f'url("data:image/svg+xml,{quote(picture, safe="/:=")}")'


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
