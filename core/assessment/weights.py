"""Importance weights: what they are worth, and what is read from them."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from core.arrays import Floats


def normalised(logs: Floats) -> Floats:
    weights = np.exp(logs - logs.max())
    shares: Floats = weights / weights.sum()
    return shares


def effective_size(weights: Floats) -> float:
    """Of normalised weights."""
    return float(1 / np.square(weights).sum())


def tempered(logs: Floats, size: float) -> tuple[Floats, bool]:
    """Weights to the largest power, up to 1, that leaves `size` effective; and whether it is 1."""
    if effective_size(weights := normalised(logs)) >= size:
        return weights, True
    low, high = -16.0, 0.0  # logs of the power
    for _ in range(10):
        middle = (low + high) / 2
        is_enough = effective_size(normalised(logs * math.exp(middle))) >= size
        low, high = (middle, high) if is_enough else (low, middle)
    return normalised(logs * math.exp(low)), False


def pareto_k(weights: Floats) -> float | None:
    """The shape of the largest weights' tail, by the estimator of Zhang and Stephens (2009).

    Above 0.7, a few draws that have not been made could still move the answer.
    """
    count = int(min(len(weights) / 5, 3 * math.sqrt(len(weights))))
    largest = np.sort(weights)[-count - 1 :]
    excess = largest[1:] - largest[0]
    if count < 5 or not (quartile := excess[count // 4]) > 1e-100:
        return None
    nodes = 30 + int(math.sqrt(count))
    rates = 1 / excess[-1] + (1 - np.sqrt(nodes / (np.arange(nodes) + 0.5))) / (3 * quartile)
    shapes = np.log1p(-np.outer(rates, excess)).mean(axis=1)
    rate = (rates * normalised(count * (np.log(-rates / shapes) - shapes - 1))).sum()
    shape = np.log1p(-rate * excess).mean()
    return float((count * shape + 10 * 0.5) / (count + 10))  # drawn a little towards 0.5


def quantiles(values: Floats, weights: Floats, levels: Sequence[float]) -> Floats:
    """Of values that are not negative: the first at which the weight so far reaches each level."""
    # Such floats sort as their bits do. With the row in the last bits, a sort is a fast argsort.
    last_bits = (1 << len(values).bit_length()) - 1
    keys = (values.view(np.int64) & ~last_bits) | np.arange(len(values))
    keys.sort()
    order = keys & last_bits
    found: Floats = values[order[weights[order].cumsum().searchsorted(levels)]]
    return found


def resampled(weights: Floats, size: int, rng: np.random.Generator) -> NDArray[np.intp]:
    """Rows of equal weight, picked systematically and then shuffled."""
    rows = np.searchsorted(np.cumsum(weights), (np.arange(size) + rng.random()) / size)
    return rng.permutation(rows.clip(max=len(weights) - 1))
