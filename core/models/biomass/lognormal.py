"""The mean of a tabulated function of the stock under a lognormal shock: E V(s exp(sigma z)).

Each cell's parabola is integrated exactly. The mean is smooth on the scale of sigma, so that is
done only at anchors, nodes a fraction of sigma apart, with cubics between them. The work then
hardly depends on sigma. A coarser grid has sparser anchors, so comparing grids shows their error.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.arrays import Floats, Integers
from core.numerics.compiled import kernel, routine

REACH = 6.0  # standard deviations; the chance beyond them goes to the last node on that side
WIDEST = 0.3  # the sigma beyond which anchors move no further apart


class Spread(NamedTuple):
    first: Integers  # [anchor]: the first node within its reach
    start: Integers  # [anchor + 1]: of its part of `weight`
    weight: Floats  # [2, entry]: of each node's value, and of the bend of the cell above it
    near: Integers  # [node]: the first of the four anchors around it
    cubic: Floats  # [node, 4]: their weights
    means: Floats  # [anchor]: working space


def no_spread() -> Spread:
    none = np.empty(0, np.int32)
    return Spread(none, none, np.empty((2, 0)), none, np.empty((0, 4)), np.empty(0))


def spread_over(nodes: Floats, sigma: float) -> Spread:
    is_anchor = np.ones(len(nodes), np.bool_)
    _thin(nodes, math.exp(min(sigma, WIDEST) * math.sqrt(50 / len(nodes))), is_anchor)
    anchors, reach = nodes[is_anchor], math.exp(REACH * sigma)
    first = nodes.searchsorted(anchors / reach, "right") - 1
    last = np.minimum(nodes.searchsorted(anchors * reach), len(nodes) - 1)
    start = np.append(0, np.cumsum(last - first + 1))
    near = (anchors.searchsorted(nodes, "right") - 2).clip(0, len(anchors) - 4)
    spread = Spread(
        first.astype(np.int32),
        start.astype(np.int32),
        np.zeros((2, start[-1])),
        near.astype(np.int32),
        np.ones((len(nodes), 4)),
        np.empty(len(anchors)),
    )
    _fill_weights(nodes, anchors, sigma, spread)
    return spread


@kernel
def _thin(nodes: Floats, ratio: float, is_anchor: NDArray[np.bool_]) -> None:
    latest = 0.0
    for i in range(len(nodes)):
        is_anchor[i] = nodes[i] >= ratio * latest
        latest = nodes[i] if is_anchor[i] else latest


@kernel
def _fill_weights(nodes: Floats, anchors: Floats, sigma: float, spread: Spread) -> None:
    for k, left in enumerate(anchors):
        start, count = spread.start[k], spread.start[k + 1] - spread.start[k]
        of_value, of_bend = spread.weight[0, start:], spread.weight[1, start:]
        mean, square = left * math.exp(sigma**2 / 2), left**2 * math.exp(2 * sigma**2)
        below = (0.0, 0.0, 0.0)  # the partial moments of next year's stock, up to a node
        for n in range(count if count > 1 else 0):
            high = nodes[spread.first[k] + n]
            z, shift = -math.log(high / left) / sigma * 0.5**0.5, sigma * 0.5**0.5
            upto = (
                math.erfc(z) / 2,
                mean * math.erfc(z + shift) / 2,
                square * math.erfc(z + 2 * shift) / 2,
            )
            chance, first, second = upto[0] - below[0], upto[1] - below[1], upto[2] - below[2]
            below = upto
            if n == 0:
                of_value[0] = chance
                continue
            low = nodes[spread.first[k] + n - 1]
            # Rounding swamps these in a very narrow cell, so they are held to what is possible.
            upper = min(max((first - low * chance) / (high - low), 0.0), chance)
            middle = ((low + high) * first - second - low * high * chance) / (high - low) ** 2
            of_value[n - 1] += chance - upper
            of_value[n], of_bend[n - 1] = upper, min(max(middle, 0.0), upper, chance - upper)
        of_value[count - 1] += 1 - below[0]
    for j, node in enumerate(nodes):
        around = anchors[spread.near[j] :]
        for a in range(4):
            for b in range(4):
                if a != b:
                    spread.cubic[j, a] *= (node - around[b]) / (around[a] - around[b])


@routine
def fill_means(spread: Spread, value: Floats, bend: Floats, factor: float, out: Floats) -> None:
    """`factor` times the mean of `value` around each node."""
    of_value, of_bend, means = spread.weight[0], spread.weight[1], spread.means
    for k in range(len(means)):
        start, first, total = np.uint64(spread.start[k]), np.uint64(spread.first[k]), 0.0
        for n in range(np.uint64(spread.start[k + 1] - spread.start[k])):
            total += of_value[start + n] * value[first + n] + of_bend[start + n] * bend[first + n]
        means[k] = factor * total
    for j in range(len(out)):
        total = 0.0
        for a in range(4):
            total += spread.cubic[j, a] * means[np.uint32(spread.near[j] + a)]
        out[j] = total
