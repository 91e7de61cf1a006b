"""A figure for the back of a lecture room."""

from typing import Any

TYPE, STROKE = 1.6, 1.8


def enlarged(item: Any, key: str = "") -> Any:
    """A copy of a figure as the browser gets it, with larger type, lines, marks and margins."""
    if isinstance(item, list):
        return (
            [enlarged(each, key) for each in item] if item and isinstance(item[0], dict) else item
        )
    if not isinstance(item, dict) or "axref" in item:  # labels that were placed to fit as they are
        return item
    copy = {name: enlarged(value, name) for name, value in item.items()}
    sizes = {"line": ("width",), "marker": ("size",), "margin": "lrtb", "colorbar": ("thickness",)}
    for name in ("size",) if key.endswith("font") else sizes.get(key, ()):
        if isinstance(copy.get(name), int | float):
            copy[name] *= STROKE if key == "line" else TYPE
    return copy
