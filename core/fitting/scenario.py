"""A fit as the biomass page and Compare rules take it."""

from typing import Any

import numpy as np
from scipy import special

from core.arrays import Floats
from core.data.observations import Observations
from core.errors import InputError, conflict
from core.fitting import solver
from core.fitting.settings import FitSettings
from core.jobs import Source
from core.models.biomass.model import BEFORE_CATCH, YEAR_START
from core.models.biomass.parameters import NEARLY_FOX, BiomassParams

TAIL = 0.1


def _today(settings: FitSettings, timing: str) -> str:
    """The figure that is the model's stock."""
    return "biomass" if timing == YEAR_START and not settings.takes_biomass else "stock"


def scenario(
    observations: Observations, settings: FitSettings, source: Source, timing: str = BEFORE_CATCH
) -> dict[str, Any]:
    """Values of `BiomassParams`. A fit beyond their ranges is refused, never moved into them."""
    figures = solver.estimate(observations, settings, source).figures
    values: dict[str, Any]
    if settings.takes_biomass:
        peak = figures["r"] + settings.mortality
        values = {"growth": settings.growth, "theta": 1.0, "peak_recruitment": peak}
    else:
        theta = max(settings.model().theta, NEARLY_FOX * (timing == BEFORE_CATCH))
        values = {"growth": "logistic", "timing": timing, "theta": theta, "msy": figures["msy"]}
    today = figures[_today(settings, timing)]
    values |= {"capacity": figures["K"], "mortality": settings.mortality, "stock": today}
    try:
        params = BiomassParams.parse(values)
    except InputError as error:
        problem = (
            "This fit is beyond what the biomass model takes. Try another growth form, or a "
            "larger unit if the numbers are very large. The model says: {error}"
        )
        raise conflict(problem, "growth", error=error) from None
    return {name: getattr(params, name) for name in values}


def uncertainty(
    observations: Observations, settings: FitSettings, source: Source, timing: str = BEFORE_CATCH
) -> tuple[float, ...]:
    found = solver.estimate(observations, settings, source)
    if len(found.draws) < 3:
        return (0.0,) * 6
    return spread([found.drawn(name) for name in ("K", "r", _today(settings, timing))])


def spread(draws: list[Floats]) -> tuple[float, ...]:
    """The standard deviations of the logs of capacity, productivity and today's stock, and their
    correlations (1-2, 1-3, 2-3), which form a valid matrix.

    Quantiles and ranks give them, so a few wild draws change nothing. A stock that was observed
    and not estimated has a deviation and correlations of 0.
    """
    logs = np.log(np.maximum(draws, 1e-300))
    low, high = np.quantile(logs, (TAIL, 1 - TAIL), axis=1)
    spreads = (high - low) / (2 * special.ndtri(1 - TAIL))
    # Ties, as among refits on a bound, share their middle rank.
    ranks = [sum(np.sort(x).searchsorted(x, side) for side in ("left", "right")) for x in logs]
    scores = special.ndtri(np.array(ranks) / (2 * logs.shape[1]))
    scores = (scores - scores.mean(axis=1, keepdims=True)) * (spreads > 0)[:, None]
    scores /= np.maximum(np.linalg.norm(scores, axis=1, keepdims=True), 1e-300)
    correlations = (scores @ scores.T)[np.triu_indices(3, 1)].clip(-1, 1)
    return tuple(float(value) + 0.0 for value in (*spreads, *correlations))
