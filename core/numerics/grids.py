"""Interpolation on any rising set of nodes that starts at zero."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.arrays import Floats, Integers
from core.numerics.compiled import inner


class Axis(NamedTuple):
    """Nodes, with the tables that find a point's cell without a search or a division."""

    nodes: Floats
    inverse_widths: Floats
    first_cell: Integers  # for each of many equal bins, the cell in which it starts
    bins_per_unit: float


def make_axis(nodes: Floats, bins: int = 4096) -> Axis:
    starts = np.linspace(0.0, nodes[-1], bins + 1)
    cells = np.clip(np.searchsorted(nodes, starts, side="right") - 1, 0, len(nodes) - 2)
    return Axis(np.array(nodes), 1 / np.diff(nodes), cells.astype(np.int32), bins / nodes[-1])


@inner
def locate(axis: Axis, point: float) -> tuple[int, float]:
    """The cell that holds `point`, clipped to the axis, and the weight of its upper node."""
    nodes = axis.nodes
    last = len(nodes) - 1
    if point <= 0.0:
        return 0, 0.0
    if point >= nodes[last]:
        return last - 1, 1.0
    cell = np.uint32(axis.first_cell[np.uint32(point * axis.bins_per_unit)])
    while nodes[np.uint32(cell + 1)] < point:
        cell = np.uint32(cell + 1)
    return np.int64(cell), (point - nodes[cell]) * axis.inverse_widths[cell]  # type: ignore[return-value]


@inner
def blend(table: Floats, row: int, row_weight: float, column: int, column_weight: float) -> float:
    """Bilinear interpolation within one cell. Unsigned indices spare numba's wrap-around test."""
    i, j, i1, j1 = np.uint32(row), np.uint32(column), np.uint32(row + 1), np.uint32(column + 1)
    low = table[i, j] + column_weight * (table[i, j1] - table[i, j])
    high = table[i1, j] + column_weight * (table[i1, j1] - table[i1, j])
    return low + row_weight * (high - low)  # type: ignore[no-any-return]


class Table2D(NamedTuple):
    """`values` [x, y] on a grid. It is read bilinearly, and as at the edge beyond it."""

    x: Floats
    y: Floats
    values: Floats

    def on(self, x: Floats, y: Floats) -> Floats:
        (i, u), (j, v) = _cells(self.x, x), _cells(self.y, y)
        rows = self.values[i] + u[:, None] * (self.values[i + 1] - self.values[i])
        return np.ascontiguousarray(rows[:, j] + v * (rows[:, j + 1] - rows[:, j]))

    def at(self, x: float, y: float) -> float:
        return float(self.on(np.array([x]), np.array([y]))[0, 0])


def _cells(nodes: Floats, points: Floats) -> tuple[NDArray[np.intp], Floats]:
    cell = np.clip(np.searchsorted(nodes, points, side="right") - 1, 0, len(nodes) - 2)
    return cell, np.clip((points - nodes[cell]) / (nodes[cell + 1] - nodes[cell]), 0, 1)


def thinned(shape: tuple[int, ...], most: int = 50_000) -> list[NDArray[np.intp]]:
    """Places along two axes: all of them, or as many as make `most` nodes, with the ends."""
    share = min(1.0, (most / (shape[0] * shape[1])) ** 0.5)
    return [np.linspace(0, size - 1, int(size * share)).round().astype(np.intp) for size in shape]


def resample(table: Floats, nodes: Floats, new_nodes: Floats) -> Floats:
    """A square table, on other nodes."""
    return Table2D(nodes, nodes, table).on(new_nodes, new_nodes)
