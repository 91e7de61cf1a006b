"""Every figure of a scenario, with its error."""

import numpy as np

from core.jobs import Source
from core.models.moose.kernels import BAG, NET
from core.models.moose.model import MEAT, STAGES, MooseModel
from core.models.moose.parameters import MooseParams
from core.models.moose.steady import SEARCHED, Hunt
from core.optimal_control.turnpike import Path
from core.report import Figures

MILLION = 1e6


def steady_figures(model: MooseModel, hunt: Hunt) -> Figures:
    left, lasts = hunt.herd - hunt.bag, hunt.herd.any()
    meat, trophies = model.price * np.dot(MEAT, hunt.bag), model.premium(hunt.bag[3])
    browsing, traffic = np.dot(model.browsing, left), np.dot(model.traffic, left)
    money = {"meat": meat, "trophies": trophies, "browsing": browsing, "traffic": traffic}
    money |= {"net_benefit": hunt.net, "social_benefit": meat + trophies - browsing - traffic}
    values: dict[str, float | None] = {name: float(x) / MILLION for name, x in money.items()}
    for stage, there, shot, rate in zip(STAGES, hunt.herd, hunt.bag, hunt.rates, strict=True):
        values |= {stage: float(there), f"{stage}_shot": float(shot)}
        values[f"{stage}_rate"] = float(rate) if lasts else None
    values["bag"] = float(hunt.bag.sum())
    errors = {name: SEARCHED * abs(x or 0.0) * (not hunt.is_exact) for name, x in values.items()}
    return Figures(values, errors, hunt.converged)


def from_steady(params: MooseParams, hunt: Hunt, source: Source) -> Path | None:
    """The best path from the steady herd. It stays there if that is the optimum."""
    return None if hunt.is_ended else source.get(params.optimum(from_steady=True))


def summarise(params: MooseParams, source: Source) -> Figures:
    hunt, path = source.get(params.steady()), source.get(params.optimum())
    steady, other = steady_figures(params.model(), hunt), from_steady(params, hunt, source)
    values = {
        **steady.values,
        "value": None if path.value is None else path.value / MILLION,
        "bag_now": float(path.ledger[0, BAG:NET].sum()),
        "pulse_gain": max(0.0, other.gain) if other else None,
    }
    errors = {
        **steady.errors,
        "value": path.error / MILLION,
        "bag_now": path.first_year_error(slice(BAG, NET)),
        "pulse_gain": other.error / abs(other.value or 1) if other else 0.0,
    }
    converged = hunt.converged and path.converged and (other is None or other.converged)
    return Figures(values, errors, converged)
