"""Whole-grid steps of modified policy iteration. Tables are indexed [mature, immature]."""

from typing import NamedTuple

import numpy as np

from core.arrays import Floats, Integers
from core.models.seasonal.model import Fishery
from core.models.seasonal.search import (
    NextValue,
    Recruits,
    best_catch,
    first_decision,
    lattice_catch,
    second_decision,
)
from core.numerics.compiled import kernel
from core.numerics.grids import Axis, blend, locate


class Moves(NamedTuple):
    """A season's policy, stored as its profit and the cell to which it leads from each node."""

    profit: Floats
    row: Integers
    row_weight: Floats
    column: Integers  # with a last axis for the shock
    column_weight: Floats
    chance: Floats


def make_moves(size: int, chance: Floats) -> Moves:
    grid, shocked = (size, size), (size, size, len(chance))
    return Moves(
        np.empty(grid),
        np.empty(grid, np.int32),
        np.empty(grid),
        np.empty(shocked, np.int32),
        np.empty(shocked),
        chance,
    )


@kernel
def improve(
    fishery: Fishery,
    is_first: bool,
    axis: Axis,
    recruits: Recruits,
    later: NextValue,
    everywhere: bool,
    value: Floats,
    catch: Floats,
    moves: Moves,
) -> float:
    """One season's Bellman step, in place. Returns the largest change in `value`."""
    market = fishery.first if is_first else fishery.second
    change = 0.0
    for i in range(len(axis.nodes)):
        for j in range(len(axis.nodes)):
            if is_first:
                decision = first_decision(fishery, axis, recruits, axis.nodes[i], axis.nodes[j])
            else:
                decision = second_decision(fishery, axis.nodes[i], axis.nodes[j])
            index, most = best_catch(
                market, decision, axis, recruits, later, catch[i, j], everywhere
            )
            taken, moves.profit[i, j] = lattice_catch(market, decision, index)
            catch[i, j] = taken
            change = max(change, abs(market.discount_factor * most - value[i, j]))
            value[i, j] = market.discount_factor * most
            moves.row[i, j], moves.row_weight[i, j] = locate(
                axis, decision.mature - decision.mature_share * taken
            )
            if is_first:
                for k in range(len(recruits.chance)):
                    moves.column[i, j, k] = recruits.cell[k]
                    moves.column_weight[i, j, k] = recruits.weight[k]
            else:
                moves.column[i, j, 0], moves.column_weight[i, j, 0] = locate(
                    axis, decision.immature - (1 - decision.mature_share) * taken
                )
    return change


@kernel
def evaluate(moves: Moves, discount_factor: float, later: Floats, value: Floats) -> None:
    """One season's value under a fixed policy."""
    size, shocks = len(value), len(moves.chance)
    for i in range(size):
        if shocks == 1:
            for j in range(size):
                left = blend(
                    later,
                    moves.row[i, j],
                    moves.row_weight[i, j],
                    moves.column[i, j, 0],
                    moves.column_weight[i, j, 0],
                )
                value[i, j] = discount_factor * (moves.profit[i, j] + left)
            continue
        for j in range(size):
            total, row, row_weight = moves.profit[i, j], moves.row[i, j], moves.row_weight[i, j]
            for k in range(shocks):
                total += moves.chance[k] * blend(
                    later, row, row_weight, moves.column[i, j, k], moves.column_weight[i, j, k]
                )
            value[i, j] = discount_factor * total
