"""Reading a reply as the browser would show it."""

import base64

import numpy as np


def text_of(item):
    if isinstance(item, list | tuple):
        is_one_passage = any(isinstance(part, str) for part in item)
        return ("" if is_one_passage else " ").join(map(text_of, item))
    return item if isinstance(item, str) else text_of(getattr(item, "children", None) or "")


def words(reply):
    updates = reply["answer"] + reply["view"]
    return " ".join(text_of(props.get("children") or "") for _, props in updates)


def figures(reply):
    return [props["figure"] for _, props in reply["view"] if "figure" in props]


def numbers(packed):
    shape = [int(size) for size in packed["shape"].split(",")]
    return np.frombuffer(base64.b64decode(packed["bdata"]), "<f4").reshape(shape)


def trace(figure, name):
    found = next(trace for trace in figure["data"] if name in (trace["name"], trace.get("meta")))
    return [numbers(found[axis]) for axis in "xyz" if axis in found]


def height(figure, x, y):
    """A map's or a surface's value at a point."""
    xs, ys, zs = trace(figure, figure["data"][0]["name"])
    return np.interp(y, ys, [np.interp(x, xs, row) for row in zs])
