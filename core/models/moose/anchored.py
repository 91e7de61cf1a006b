"""The best steady hunt in any regime, as a fixed point.

One year's net benefit is maximised for the herd X = (1 − ρ) × anchor + ρ × next year's X, and the
anchor is moved to that herd until it stays. The conditions for a maximum are then those of a
discounted steady state. A `Rollout` holds the anchor as its start, and gets the shadow prices as
its terminal prices.

The calves are a sixth control, in units of the capacity, and the herd must bear that many. The
rates alone would not fix the herd: they sustain two, and the best can be the smaller one.
"""

from typing import Any

import numpy as np

from core.arrays import Floats
from core.models.moose.kernels import WIDTH, calving, calving_slopes, hunt, hunt_back, rate
from core.models.moose.model import CALF_SURVIVAL, SURVIVAL, YEARLING_SURVIVAL
from core.numerics.compiled import lean_kernel, routine
from core.optimal_control.ascent import Box, Lagrangian, Tolerance, Workspace, ascent_kernel
from core.optimal_control.turnpike import Rollout

FEWEST = 1e-3  # calves, as a share of the capacity
ROUNDS = 2000


@routine
def forward(model: Rollout, u: Floats, slack: Floats) -> float:
    c, ledger, anchor, rho = model.constants, model.ledger, model.start, model.factor
    t: Any = np.int64(0)  # a literal 0 would compile the routines a second time
    calves, kept = u[WIDTH] * c.capacity, rho * SURVIVAL
    left = (1 - rate(c, u, t, 0)) * (1 - u[2] * c.has_code) * calves
    ledger[0, 0] = (1 - rho) * anchor[0] + rho * CALF_SURVIVAL * left
    grown = rho * YEARLING_SURVIVAL / 2 * (1 - rate(c, u, t, 1)) * ledger[0, 0]
    new_cows, new_bulls = (1 - rho) * anchor[1] + grown, (1 - rho) * anchor[2] + grown
    if c.has_code:
        ledger[0, 1] = max(new_cows, (new_cows - kept * u[2] * calves) / (1 - kept))
    else:
        ledger[0, 1] = new_cows / (1 - kept * (1 - rate(c, u, t, 2)))
    ledger[0, 2] = new_bulls / (1 - kept * (1 - rate(c, u, t, 3)))
    slack[0] = (calving(c, ledger[0, 1], ledger[0, 2]) - calves) / c.capacity
    return hunt(c, ledger, t, u, calves)


@routine
def adjoint(model: Rollout, u: Floats, prices: Floats, gradient: Floats) -> None:
    c, ledger, rho, birth = model.constants, model.ledger, model.factor, prices[0]
    t: Any = np.int64(0)
    by_cows, by_bulls = calving_slopes(c, ledger[0, 1], ledger[0, 2])
    # An adult's price is affine in its own next one, so two trials give the fixed point.
    size = 1e4  # about an animal's worth, so that the differences lose no digits
    _, _, cow, bull = hunt_back(c, ledger, t, u, (0.0, 0.0, 0.0), 1.0, gradient)
    _, _, cow_on, bull_on = hunt_back(c, ledger, t, u, (0.0, rho * size, rho * size), 1.0, gradient)
    cow = (cow + birth / c.capacity * by_cows) / (1 - (cow_on - cow) / size)
    bull = (bull + birth / c.capacity * by_bulls) / (1 - (bull_on - bull) / size)
    yearling = hunt_back(c, ledger, t, u, (0.0, rho * cow, rho * bull), 1.0, gradient)[1]
    calf = hunt_back(c, ledger, t, u, (rho * yearling, rho * cow, rho * bull), 1.0, gradient)[0]
    gradient[WIDTH] = calf * c.capacity - birth
    model.terminal[0], model.terminal[1], model.terminal[2] = yearling, cow, bull


ascend = ascent_kernel(forward, adjoint)


@lean_kernel
def settle(
    model: Rollout, box: Box, terms: Lagrangian, tolerance: Tolerance, x: Floats, space: Workspace
) -> tuple[bool, bool]:
    """Leaves the hunt in `x` and its year in the ledger. Returns (has a herd, converged)."""
    for _ in range(ROUNDS):
        box.low[WIDTH] = 0.8 * x[WIDTH]  # or one step could leap to the peak with no herd
        ascend(model, box, terms, tolerance, x, space)
        adjoint(model, x, terms.prices, space.gradient)
        terms.multipliers[0] = terms.prices[0]
        if x[WIDTH] < FEWEST:
            return False, True
        moved = abs(terms.slack[0]) / x[WIDTH]
        for stage in range(3):
            moved += abs(model.ledger[0, stage] - model.start[stage]) / model.ledger[0, 1]
            model.start[stage] = model.ledger[0, stage]
        if moved <= tolerance.gain**0.5:
            return True, True
    return True, False
