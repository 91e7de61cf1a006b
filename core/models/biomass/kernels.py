"""Whole-grid steps of the feedback rule's policy iteration.

Under a uniform shock, expected value is the mean of V over an interval of next year's stocks.
That is taken exactly, from V's running integral and the two cells at the interval's ends.
A lognormal shock comes as a `Spread` instead of `Moves`; the one that is not in use is empty.
"""

from typing import NamedTuple

import numpy as np

from core.arrays import Floats, Integers
from core.models.biomass.curves import between, fill_bends, place
from core.models.biomass.lognormal import Spread, fill_means
from core.models.biomass.model import COLLAPSE, Curve, Economy, cost_scale, profit, recruits, supply
from core.models.biomass.search import best_catch, lowest_node
from core.numerics.compiled import inner, kernel

# Rows of the tables: V; the discounted, expected V of leaving each node as escapement; and the same
# from a stock that has collapsed.
VALUE, LATER, LATER_COLLAPSED = range(3)
AREA = 3


class Moves(NamedTuple):
    """Where each escapement leads: its cell in the worst year, the best, and with no recruits."""

    cell: Integers  # [node, 3]
    # [node, 8]: for each end cell, the weights of its two nodes and its bend; then that of the
    # integral between them, and the place with no recruits
    weight: Floats


class Choices(NamedTuple):
    """The profit of fishing node i down to node j is at `start[i] + j`."""

    supply: Floats  # [node]
    start: Integers  # [node + 1]
    profit: Floats


class Rule(NamedTuple):
    """A policy, as its profit and the place of its escapement at each node."""

    catch: Floats
    profit: Floats
    cell: Integers
    across: Floats


@inner
def _mean_over(weights: Floats, share: float, start: float, end: float) -> None:
    """`share` times the weights that give a cell's mean between two places across it."""
    middle, square = (start + end) / 2, (start * start + start * end + end * end) / 3
    weights[0], weights[1] = share * (1 - middle), share * middle
    weights[2] = share * (middle - square)


@kernel
def fill_moves(curve: Curve, volatility: float, nodes: Floats, moves: Moves) -> None:
    for j, left in enumerate(nodes):
        survivors, newcomers = (1 - curve.mortality) * left, left * recruits(curve, left)
        worst = min(survivors + (1 - volatility) * newcomers, nodes[-1])
        best = min(survivors + (1 + volatility) * newcomers, nodes[-1])
        (first, start), (last, end) = place(nodes, worst), place(nodes, best)
        weights = moves.weight[j]
        moves.cell[j, 0], moves.cell[j, 1] = first, last
        moves.cell[j, 2], weights[7] = place(nodes, survivors)
        if first == last:
            _mean_over(weights, 1.0, start, end)
            continue
        _mean_over(weights, (nodes[first + 1] - worst) / (best - worst), start, 1.0)
        _mean_over(weights[3:], (best - nodes[last]) / (best - worst), 0.0, end)
        weights[6] = 1 / (best - worst) if last > first + 1 else 0.0


@kernel
def fill_profits(economy: Economy, nodes: Floats, choices: Choices) -> None:
    for i, stock in enumerate(nodes):
        scale, whole = cost_scale(economy, stock), choices.supply[i]
        profits = choices.profit[choices.start[i] : choices.start[i + 1]]
        for j in range(lowest_node(economy, nodes, stock, whole), len(profits)):
            profits[j] = profit(economy, scale, stock, whole - nodes[j])


@inner
def _expect_uniform(
    factor: float, nodes: Floats, moves: Moves, tables: Floats, bend: Floats
) -> None:
    value, area = tables[VALUE], tables[AREA]
    total = 0.0
    for i in range(len(nodes) - 1):
        total += (nodes[i + 1] - nodes[i]) * ((value[i] + value[i + 1]) * 0.5 + bend[i] * (1 / 6))
        area[i + 1] = total
    w = moves.weight
    for j in range(len(nodes)):
        a, b = np.uint32(moves.cell[j, 0]), np.uint32(moves.cell[j, 1])
        a1, b1 = np.uint32(a + 1), np.uint32(b + 1)
        mean = w[j, 0] * value[a] + w[j, 1] * value[a1] + w[j, 2] * bend[a]
        mean += w[j, 3] * value[b] + w[j, 4] * value[b1] + w[j, 5] * bend[b]
        tables[LATER, j] = factor * (mean + w[j, 6] * (area[b] - area[a1]))
    for j in range(len(nodes)):
        tables[LATER_COLLAPSED, j] = factor * between(value, bend, moves.cell[j, 2], w[j, 7])
        if nodes[j] >= COLLAPSE:
            break


@inner
def _expect(
    discount: float, nodes: Floats, moves: Moves, spread: Spread,
    tables: Floats, bends: Floats, rebend: bool,
) -> None:  # fmt: skip
    value, bend, factor = tables[VALUE], bends[VALUE], 1 / (1 + discount)
    if rebend:
        fill_bends(nodes, value, bend)
    if len(spread.means):
        fill_means(spread, value, bend, factor, tables[LATER])
        for j in range(place(nodes, COLLAPSE)[0] + 1):
            tables[LATER_COLLAPSED, j] = factor * value[j]
    else:
        _expect_uniform(factor, nodes, moves, tables, bend)
    if rebend:
        fill_bends(nodes, tables[LATER], bends[LATER])


@kernel
def improve(
    economy: Economy,
    nodes: Floats,
    moves: Moves,
    spread: Spread,
    choices: Choices,
    tables: Floats,
    bends: Floats,
    rebend: bool,
    rule: Rule,
) -> float:
    """A Bellman step, in place. Returns the largest change in value, relative for a huge stock."""
    _expect(economy.discount, nodes, moves, spread, tables, bends, rebend)
    change = 0.0
    for i, stock in enumerate(nodes):
        row, whole = LATER + int(stock < COLLAPSE), choices.supply[i]
        earned = choices.profit[choices.start[i] : choices.start[i + 1]]
        rule.catch[i], worth = best_catch(
            economy, nodes, tables[row], bends[row], stock, whole, earned
        )
        worth -= economy.penalty * (stock < economy.floor)
        rule.cell[i], rule.across[i] = place(nodes, whole - rule.catch[i])
        rule.profit[i] = worth - between(tables[row], bends[row], rule.cell[i], rule.across[i])
        change = max(change, abs(worth - tables[VALUE, i]) / max(1.0, stock))
        tables[VALUE, i] = worth
    return change


@kernel
def evaluate(
    discount: float,
    nodes: Floats,
    moves: Moves,
    spread: Spread,
    tables: Floats,
    bends: Floats,
    rebend: bool,
    rule: Rule,
    years: int,
) -> None:
    value, alive = tables[VALUE], place(nodes, COLLAPSE)[0]
    for year in range(years):
        _expect(discount, nodes, moves, spread, tables, bends, rebend and year % 3 == 2)
        for row, first, end in ((LATER_COLLAPSED, 0, alive), (LATER, alive, len(nodes))):
            later, bend = tables[row], bends[row]
            for i in range(np.uint64(first), np.uint64(end)):
                value[i] = rule.profit[i] + between(later, bend, rule.cell[i], rule.across[i])


@kernel
def decide(
    curve: Curve, economy: Economy, nodes: Floats, tables: Floats, bends: Floats, stock: float
) -> tuple[float, float]:
    """The best catch and the value at a stock that need not be a node."""
    whole = supply(curve, stock)
    profits, scale = np.empty(place(nodes, whole)[0] + 1), cost_scale(economy, stock)
    for j in range(len(profits)):
        profits[j] = profit(economy, scale, stock, whole - nodes[j])
    row = LATER + int(stock < COLLAPSE)
    return best_catch(economy, nodes, tables[row], bends[row], stock, whole, profits)
