"""Every figure of a scenario, with the error that comes from the length of the step."""

from core.jobs import Source
from core.models.continuous_age.model import STEP
from core.models.continuous_age.parameters import ContinuousAgeParams
from core.models.continuous_age.solver import Optimum, Pulses
from core.optimal_control.pulses import Rhythm
from core.report import Figures

# The scheme is of first order, so halving the step removes half the error. The rest is margin.
ERROR_PER_HALVING = 2.3


def rhythm(optimum: Optimum, source: Source) -> Rhythm:
    return Rhythm.of(source.get(optimum).effort[None], optimum.setting.settled)


def _path_figures(optimum: Optimum, source: Source) -> dict[str, float | None]:
    solution, years = source.get(optimum), optimum.setting.settled
    pays, is_flat = solution.value > 0, optimum.setting.market.demand_slope == 0
    return {
        "value": solution.value,
        "best_constant_effort": solution.constant_effort,
        "constant_value": solution.constant_value,
        "constant_share": solution.constant_value / solution.value if pays else None,
        "mean_effort": float(solution.effort[years].mean()),
        "mean_catch": float(solution.catch[years].mean()),
        "mean_biomass": float(optimum.setting.biology.biomass(solution.density[years]).mean()),
        "variability": rhythm(optimum, source).variability,
        "pulse_gain": source.get(Pulses(optimum)).share if is_flat else None,
    }


def summarise(params: ContinuousAgeParams, source: Source) -> Figures:
    optimum = params.optimum()
    ours = _path_figures(optimum, source) | source.get(params.steady()).figures
    finer = _path_figures(optimum.refined(), source) | source.get(params.steady(STEP / 2)).figures
    errors = {
        name: 0.0 if value is None else ERROR_PER_HALVING * abs(value - (finer[name] or 0.0))
        for name, value in ours.items()
    }
    solution = source.get(optimum)
    errors["value"] += solution.error
    return Figures(ours, errors, solution.converged)
