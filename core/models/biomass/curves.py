"""Functions of the stock, tabulated on uneven nodes with a parabola across each cell.

    f(w) = f[i] + w (f[i + 1] - f[i]) + w (1 - w) bend[i],   w from 0 to 1 across cell i

Straight lines would need several times the nodes. The bend vanishes at a kink or a jump and never
takes the function outside its cell's ends, so no value leaks across a tipping point.
"""

import numpy as np

from core.arrays import Floats
from core.numerics.compiled import inner


@inner
def place(nodes: Floats, point: float) -> tuple[int, float]:
    """The cell that holds `point`, and how far across it lies."""
    low, high = 0, len(nodes) - 1
    while high - low > 1:
        middle = (low + high) >> 1
        low, high = (middle, high) if nodes[middle] <= point else (low, middle)
    return low, min(1.0, (point - nodes[low]) / (nodes[high] - nodes[low]))


@inner
def between(table: Floats, bends: Floats, cell: int, across: float) -> float:
    low, high = table[np.uint32(cell)], table[np.uint32(cell + 1)]
    return low + across * (high - low + (1 - across) * bends[np.uint32(cell)])  # type: ignore[no-any-return]


@inner
def fill_bends(nodes: Floats, table: Floats, bends: Floats) -> None:
    """From the harmonic mean of the curvatures at a cell's two ends, if they agree in sign."""
    slope, left = (table[1] - table[0]) / nodes[1], 0.0
    for i in range(len(nodes) - 2):
        next_slope = (table[i + 2] - table[i + 1]) / (nodes[i + 2] - nodes[i + 1])
        right = (next_slope - slope) / (nodes[i + 2] - nodes[i])
        curvature = 2 * left * right / (left + right) if left * right > 0 else 0.0
        rise = abs(table[i + 1] - table[i])
        bends[i] = min(max(-curvature * (nodes[i + 1] - nodes[i]) ** 2, -rise), rise)
        slope, left = next_slope, right
