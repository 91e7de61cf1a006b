"""Symbols, dashes and hatching, so that colour is never all that tells two series apart."""

from collections import defaultdict
from collections.abc import Hashable, Sequence

from pages.charts import theme
from pages.charts.figure import Trace

# Each colour keeps its symbol from chart to chart. Blue, the best policy's, stays a plain line.
SYMBOLS = {
    theme.BLUE: "circle",
    theme.ORANGE: "square",
    theme.GREEN: "triangle-up",
    theme.PINK: "diamond",
    theme.TODAY: "x",
    theme.NEUTRAL: "triangle-down",
}
SPARE = [symbol for symbol in theme.RULE_SYMBOLS if symbol not in SYMBOLS.values()]
DASHES, HATCHES = ["solid", "dot", "dashdot", "longdash"], ["", "/", ".", "x"]
MARKS_ON_A_LINE = 6


def told_apart(traces: Sequence[Trace]) -> list[Trace]:
    """Those that would look alike in grey get marks. A baseline's follow their own series."""
    alike: dict[Hashable, set[str]] = defaultdict(set)
    for trace in filter(_colour, traces):
        alike[_look(trace)].add(_colour(trace))
    unclear = [t for t in traces if _colour(t) and len(alike[_look(t)]) > 1]
    colours = list(dict.fromkeys(map(_colour, unclear)))
    return [_marked(t, colours) if any(t is each for each in unclear) else t for t in traces]


def _colour(trace: Trace) -> str:
    """Empty for what needs no mark: a band, a map, or a series with a symbol of its own."""
    marker: Trace = trace.get("marker", {})
    if trace["type"] == "bar":
        return str(marker.get("line", marker)["color"])
    if "symbol" in marker or "colorscale" in trace or "fillcolor" in trace:
        return ""
    return str((trace.get("line") or marker).get("color", ""))


def _look(trace: Trace) -> Hashable:
    is_outlined = "line" in trace.get("marker", {})
    return trace["type"], trace.get("mode"), trace.get("line", {}).get("dash"), is_outlined


def _marked(trace: Trace, colours: list[str]) -> Trace:
    colour, marker = _colour(trace), trace.get("marker", {})
    place = colours.index(colour)
    if trace["type"] == "bar":
        pattern = {"shape": HATCHES[place % len(HATCHES)], "fillmode": "overlay", "size": 6}
        return trace | {"marker": marker | {"pattern": pattern}}
    if trace["type"] == "contour":
        return trace | {"line": trace["line"] | {"dash": DASHES[place % len(DASHES)]}}
    symbol = SYMBOLS.get(colour, SPARE[place % len(SPARE)])
    if "markers" in trace["mode"]:
        size = max(marker.get("size", 0), 7)
        return trace | {"marker": marker | {"symbol": symbol, "size": size}}
    if colour == theme.BLUE:
        return trace
    symbol += "-open" * (trace["line"].get("dash") == "dash")
    marker = {"symbol": symbol, "size": 9, "color": colour, "maxdisplayed": MARKS_ON_A_LINE}
    return trace | {"mode": "lines+markers", "marker": marker, "cliponaxis": False}
