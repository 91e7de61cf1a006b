"""Solves (shift - L) v = b, where L is the generator of a Markov chain on a rectangular grid.

Nested dissection: a line of nodes cuts the grid in two, and so on down. Each line is eliminated in
a small dense "front" that holds it and the nodes around its rectangle, and passes what is left to
its parent. The matrix is diagonally dominant, so nothing needs pivoting.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from core.arrays import Floats, Integers
from core.numerics.compiled import inner, vector_kernel

LEAF = 12  # nodes in a rectangle that is not cut further


class Fronts(NamedTuple):
    """Children come before their parent. A front lists its own nodes, then those around it."""

    nodes: Integers
    starts: Integers  # of each front in `nodes`
    own: Integers
    children: Integers
    offsets: Integers  # of each front in the factors
    columns: int
    widest: int


@lru_cache(16)
def _fronts(rows: int, columns: int) -> Fronts:
    nodes: list[int] = []
    starts, own, children, offsets = [0], [], [], [0]

    def block(top: int, bottom: int, left: int, right: int) -> list[int]:
        if top < 0 or left < 0 or bottom > rows or right > columns:
            return []
        return [i * columns + j for i in range(top, bottom) for j in range(left, right)]

    def cut(top: int, bottom: int, left: int, right: int) -> None:
        i, j = (top + bottom) // 2, (left + right) // 2
        if (bottom - top) * (right - left) <= LEAF:
            line, halves = block(top, bottom, left, right), []
        elif bottom - top >= right - left:
            line = block(i, i + 1, left, right)
            halves = [(top, i, left, right), (i + 1, bottom, left, right)]
        else:
            line = block(top, bottom, j, j + 1)
            halves = [(top, bottom, left, j), (top, bottom, j + 1, right)]
        for half in halves:
            cut(*half)
        around = block(top - 1, top, left, right) + block(bottom, bottom + 1, left, right)
        around += block(top, bottom, left - 1, left) + block(top, bottom, right, right + 1)
        nodes.extend(line + around)
        starts.append(len(nodes))
        own.append(len(line))
        children.append(len(halves))
        offsets.append(offsets[-1] + len(line) * (len(line) + 2 * len(around)))

    cut(0, rows, 0, columns)
    a, b, c, d, e = (np.array(part, np.int32) for part in (nodes, starts, own, children, offsets))
    return Fronts(a, b, c, d, e, columns, int(np.diff(starts).max()))


class Factors:
    """`rates` is indexed [row, column, move]: down a row, up a row, down a column, up a column."""

    def __init__(self, rates: Floats, shift: float) -> None:
        self._fronts = _fronts(*rates.shape[:2])
        self._factors = np.empty(self._fronts.offsets[-1])
        _factorise(self._fronts, rates.reshape(-1, 4), shift, self._factors)

    def solve(self, tables: Floats) -> Floats:
        """One right-hand side [row, column], or several [..., row, column] in a single pass."""
        result = np.array(tables, order="C")
        sides = result.reshape(-1, result.shape[-2] * result.shape[-1])
        _substitute(self._fronts, self._factors, sides)
        return result


@inner
def _eliminate(front: Floats, size: int, own: int) -> None:
    """LU of the first `own` rows and columns of a flat square, four pivots to a pass over a row."""
    for i in range(1, size):
        row, k, pivots = front[i * size : (i + 1) * size], 0, min(i, own)
        while k + 4 <= pivots:
            p, q = front[k * size + k :], front[(k + 1) * size + k :]
            r, s = front[(k + 2) * size + k :], front[(k + 3) * size + k :]
            rest = row[k:]
            a = rest[0] / p[0]
            b = (rest[1] - a * p[1]) / q[1]
            c = (rest[2] - a * p[2] - b * q[2]) / r[2]
            d = (rest[3] - a * p[3] - b * q[3] - c * r[3]) / s[3]
            rest[0], rest[1], rest[2], rest[3] = a, b, c, d
            if a != 0 or b != 0 or c != 0 or d != 0:
                for j in range(np.uint64(4), np.uint64(size - k)):
                    rest[j] -= a * p[j] + b * q[j] + c * r[j] + d * s[j]
            k += 4
        while k < pivots:
            p, rest = front[k * size + k :], row[k:]
            a = rest[0] = rest[0] / p[0]
            if a != 0:
                for j in range(np.uint64(1), np.uint64(size - k)):
                    rest[j] -= a * p[j]
            k += 1


@inner
def _copy(source: Floats, target: Floats, count: int) -> None:
    for j in range(np.uint64(count)):
        target[j] = source[j]


@vector_kernel
def _factorise(fronts: Fronts, rates: Floats, shift: float, factors: Floats) -> None:
    front = np.empty(fronts.widest**2)
    # Fronts shrink going down the tree, so the leftovers that wait for a parent stay well below
    # this.
    stack, waiting = np.empty(6 * fronts.widest**2), np.empty(64, np.int64)
    height, depth = 0, 0
    place, owner = np.empty(len(rates), np.uint32), np.full(len(rates), -1, np.int32)
    places = np.empty(fronts.widest, np.uint64)
    for f in range(len(fronts.own)):
        nodes, own = fronts.nodes[fronts.starts[f] : fronts.starts[f + 1]], fronts.own[f]
        size = len(nodes)
        for j in range(np.uint64(size * size)):
            front[j] = 0.0
        for i in range(size):
            place[nodes[i]], owner[nodes[i]] = i, f
        for i in range(own):
            node = nodes[i]
            front[i * size + i] = shift
            for move, step in enumerate((-fronts.columns, fronts.columns, -1, 1)):
                front[i * size + i] += rates[node, move]
                if 0 <= node + step < len(rates) and owner[node + step] == f:
                    j = place[node + step]
                    front[i * size + j] -= rates[node, move]
                    if j >= own:
                        front[j * size + i] -= rates[node + step, move ^ 1]
        for _ in range(fronts.children[f]):
            depth -= 1
            child = waiting[depth]
            around = fronts.nodes[
                fronts.starts[child] + fronts.own[child] : fronts.starts[child + 1]
            ]
            count = len(around)
            height -= count * count
            for i in range(count):
                places[i] = place[around[i]]
            for i in range(count):
                row, left = front[place[around[i]] * size :], stack[height + i * count :]
                for j in range(np.uint64(count)):
                    row[places[j]] += left[j]
        _eliminate(front, size, own)
        _copy(front, factors[fronts.offsets[f] :], own * size)
        for i in range(size - own):
            row = front[(own + i) * size :]
            _copy(row, factors[fronts.offsets[f] + own * size + i * own :], own)
            _copy(row[own:], stack[height:], size - own)
            height += size - own
        waiting[depth] = f
        depth += 1


@inner
def _dot(first: Floats, start: int, second: Floats, low: int, high: int) -> float:
    total, offset = 0.0, np.uint64(start)
    for j in range(np.uint64(low), np.uint64(high)):
        total += first[offset + j] * second[j]
    return total


@vector_kernel
def _substitute(fronts: Fronts, factors: Floats, sides: Floats) -> None:
    local = np.empty(fronts.widest)
    for f in range(len(fronts.own)):
        first, own, at = fronts.starts[f], fronts.own[f], fronts.offsets[f]
        size = fronts.starts[f + 1] - first
        for side in range(len(sides)):
            for i in range(own):
                node = np.uint32(fronts.nodes[first + i])
                local[i] = sides[side, node] - _dot(factors, at + i * size, local, 0, i)
                sides[side, node] = local[i]
            for i in range(size - own):
                node = np.uint32(fronts.nodes[first + own + i])
                sides[side, node] -= _dot(factors, at + own * size + i * own, local, 0, own)
    for f in range(len(fronts.own) - 1, -1, -1):
        first, own, at = fronts.starts[f], fronts.own[f], fronts.offsets[f]
        size = fronts.starts[f + 1] - first
        for side in range(len(sides)):
            for i in range(size):
                local[i] = sides[side, np.uint32(fronts.nodes[first + i])]
            for i in range(own - 1, -1, -1):
                rest = local[i] - _dot(factors, at + i * size, local, i + 1, size)
                local[i] = rest / factors[at + i * size + i]
                sides[side, np.uint32(fronts.nodes[first + i])] = local[i]
