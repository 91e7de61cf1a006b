"""What it costs to keep one season shut by law."""

from dataclasses import replace

import numpy as np

from core.arrays import Floats
from core.jobs import Source
from core.models.seasonal.parameters import SeasonalParams
from core.models.seasonal.paths import Policy
from core.models.seasonal.solver import Optimum
from core.models.seasonal.summary import policy_for, with_errors
from core.report import Figures, billions, share

LOSS = replace(billions("loss", "Loss", currency="NOK"), finest=10)
LOSS_SHARE = share("loss_share", "Loss")


def closure(params: SeasonalParams, closed: str, source: Source) -> Figures:
    """Today's figures under one law, with its `loss` and `loss_share` against two open seasons."""
    projection, shut = with_errors(params.replace(closed=closed), source)
    free = policy_for(params.replace(closed="none"), source)
    value = free.worth(0, params.stock)
    loss = max(0.0, value - shut["value"])
    # The two values err in the same direction, so the loss is known better than either.
    halves = [Optimum.of(params, closed=law).coarser() for law in ("none", closed)]
    coarse = [Policy(half, source.get(half)).worth(0, params.stock) for half in halves]
    error = abs(coarse[0] - coarse[1] - loss)
    if closed != "none" and value:
        error += free.solution.error_bound + projection.policy.solution.error_bound
    per_value = 1 / value if value else 0.0
    return Figures(
        {**shut.values, "loss": loss, "loss_share": loss * per_value},
        {**shut.errors, "loss": error, "loss_share": error * per_value},
        free.solution.converged and shut.converged,
    )


def loss_share(params: SeasonalParams, closed: str, source: Source) -> Floats:
    """The share of V1 lost at each node; 0 where the fishery is worth nothing either way."""
    free, shut = (source.get(Optimum.of(params, closed=law)).value[0] for law in ("none", closed))
    # Below the solver's tolerance the ratio of two values is noise.
    worthwhile = free > Optimum.of(params).tolerance
    lost: Floats = np.where(worthwhile, 1 - shut / np.where(worthwhile, free, 1.0), 0.0)
    return lost.clip(0.0, 1.0)
