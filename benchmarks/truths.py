"""Each model's figures with far more effort than a page can spend, to set beside the page's."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from core.jobs import Work
from core.models.age_structured.model import follow
from core.models.age_structured.parameters import AgeStructuredParams
from core.models.age_structured.problem import FishingProblem
from core.models.age_structured.summary import run_figures
from core.models.catalog import FAMILIES
from core.models.continuous_age.parameters import ContinuousAgeParams
from core.models.escapement import solver as clam
from core.models.escapement.feedback import Feedback
from core.models.escapement.parameters import EscapementParams
from core.models.moose import solver as moose
from core.models.moose.kernels import BAG, NET
from core.models.moose.parameters import MooseParams
from core.models.salmon import solver as salmon
from core.models.salmon.parameters import SalmonParams
from core.models.seasonal.parameters import SeasonalParams
from core.models.seasonal.paths import Policy
from core.models.seasonal.solver import Optimum
from core.models.seasonal.summary import project
from core.optimal_control.search import search
from core.optimal_control.turnpike import Path, Turnpike

Truth = Mapping[str, float | None]
RANDOM_STARTS = 300


def _finest_grid(model: str, params: Any, source: Work) -> Truth:
    finest = params.replace(grid=params.fields()["grid"].high, seed=2)
    return FAMILIES[model].report(finest, source).summary


def _seasonal(params: SeasonalParams, source: Work) -> Truth:
    """Its catch lattice is no parameter, and must be refined as well."""
    fine = Optimum.of(params, grid=600, catch_step=0.25)
    return project(params.replace(seed=2), Policy(fine, source.get(fine))).figures


def _mackerel(params: AgeStructuredParams, source: Work) -> Truth:
    """The best of the page's path and many random pulse trains, and of their neighbours."""
    setting, random = params.setting(), np.random.default_rng(2)
    ours = source.get(params.optimum())
    if ours.infeasible:
        return {}
    future = FishingProblem(setting.fisheries()[0], None)
    starts = [ours.series[0, 0]] + [
        0.1 * gap * (random.random(params.horizon) < 1 / gap)
        for gap in random.uniform(2, 16, RANDOM_STARTS)
    ]
    found = search(future.problem, starts, Work(), future.neighbours, passes=20)
    return run_figures(setting, follow(future.fishery, [found.optimum.controls])).values


def _cod(params: ContinuousAgeParams, source: Work) -> Truth:
    """Extrapolated from steps of an eighth and a sixteenth of a year."""
    rows = []
    for step in (1 / 8, 1 / 16):
        setting = replace(params.setting(), biology=params.biology(step))
        path = source.get(replace(params.optimum(), setting=setting, search="quick"))
        share = path.constant_value / path.value if path.value > 0 else None
        steady = source.get(params.steady(step)).figures
        rows.append({"value": path.value, "constant_share": share, **steady})
    return {name: 2 * (rows[1][name] or 0.0) - (rows[0][name] or 0.0) for name in rows[0]}


def _long_search(turnpike: Turnpike, ours: Path, start: Sequence[float]) -> Path:
    """Over twice the horizon, from the page's path and from many random ones."""
    turnpike, random = replace(turnpike, years=2 * turnpike.years), np.random.default_rng(2)
    first = turnpike.steady_path()
    first[: len(ours.controls)] = ours.controls
    spells = [
        (random.random((turnpike.years, 1)) < 1 / gap) * gap for gap in random.uniform(1, 6, 40)
    ]
    return turnpike.best(
        start, [first, *(turnpike.steady_path() * spell for spell in spells)], Work()
    )


def _clam(params: EscapementParams, source: Work) -> Truth:
    """Under noise, the best of the page's policies on twenty times the runs, twice as long."""
    model, calm = params.model(), source.get(params.optimum())
    if not params.volatility:
        return {"value": _long_search(clam.turnpike_for(model), calm, params.stock).value}
    feedback, lead = Feedback.of(model), source.get(params.best_policy()).lead
    draws = np.random.default_rng(2).uniform(-1, 1, (20_000, feedback.years))
    runs = [feedback.run(params.stock, draws, calm.controls[:years]) for years in {0, lead}]
    return {"value": max(each.value for each in runs)}


def _salmon(params: SalmonParams, source: Work) -> Truth:
    ours = source.get(params.optimum())
    return {"value": _long_search(salmon.turnpike_for(params.model()), ours, params.start).value}


def _moose(params: MooseParams, source: Work) -> Truth:
    turnpike = moose.turnpike_for(params.model(), source.get(params.steady()))
    path = _long_search(turnpike, source.get(params.optimum()), params.stock)
    return {"value": (path.value or 0.0) / 1e6, "bag_now": path.ledger[0, BAG:NET].sum()}


TRUTHS: dict[str, Callable[[Any, Work], Truth]] = {
    "seasonal": _seasonal,
    "predator-prey": partial(_finest_grid, "predator-prey"),
    "biomass": partial(_finest_grid, "biomass"),
    "age-structured": _mackerel,
    "continuous-age": _cod,
    "escapement": _clam,
    "salmon": _salmon,
    "moose": _moose,
}
