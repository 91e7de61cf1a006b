"""What a chart loses when it is printed without colour."""

from collections import defaultdict


def _is_band(trace):
    return trace.get("line", {}).get("width") == 0 or "fillcolor" in trace


def alike_in_grey(figure):
    """Names of series that differ in colour alone, and of regions with nothing written on them."""
    looks, unnamed = defaultdict(dict), []
    written = [
        note["text"].replace("<br>", " ") for note in figure["layout"].get("annotations", [])
    ]
    for trace in figure["data"]:
        line, marker = trace.get("line", {}), trace.get("marker", {})
        if trace["type"] == "heatmap" and trace.get("showlegend"):
            unnamed += [trace["name"]] * (trace["name"].split(":")[0] not in written)
        elif "colorscale" not in trace and not _is_band(trace):
            shape = marker.get("symbol"), marker.get("pattern", {}).get("shape"), "line" in marker
            look = trace["type"], trace.get("mode"), line.get("dash"), trace.get("yaxis"), shape
            looks[look][line.get("color") or marker.get("color")] = trace["name"]
    return unnamed + [[*names.values()] for names in looks.values() if len(names) > 1]
