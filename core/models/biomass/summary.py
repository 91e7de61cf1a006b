"""The figures for today's stock, in the user's units, and the four policies side by side."""

from dataclasses import dataclass, replace

import numpy as np

from core.arrays import Floats
from core.jobs import Job, Source, Work
from core.models.biomass import equilibria
from core.models.biomass.parameters import BiomassParams
from core.models.biomass.solver import USUAL
from core.models.biomass.trials import Policy
from core.numerics.accuracy import grid_error, three_grids
from core.report import Figures

YEARS_OF_CYCLE = ("first", "second", "third", "fourth")
POLICIES = ("own", "constant", "cycle", "feedback")


def policies(params: BiomassParams, source: Source) -> dict[str, Policy]:
    best = (source.get(params.best_cycle(period)).fractions for period in (1, params.period))
    return dict(zip(POLICIES, [params.held_fractions, *best, params.feedback()], strict=True))


def _feedback(params: BiomassParams, source: Source) -> dict[str, tuple[float, float]]:
    """The best catch and the value, each with its error, in the solvers' units."""
    problem = params.feedback()
    solution, grids = source.get(problem), three_grids(problem)
    catches, values = zip(*(p.decide(source.get(p), params.share) for p in grids), strict=True)
    return {
        "catch": (catches[0], grid_error(*catches)),
        "value": (values[0], grid_error(*values) + solution.error_bound * bool(values[0])),
    }


def summarise(params: BiomassParams, source: Source) -> Figures:
    biology, size, money = params.biology(), params.capacity, params.money
    constant, cycle = (source.get(params.best_cycle(period)) for period in (1, params.period))
    own, best = source.get(params.trial(params.held_fractions)), _feedback(params, source)
    risk = source.get(params.trial(params.feedback(), risk_only=True))
    msy, msy_fraction = equilibria.largest_yield(biology)
    # name: figure and error in the solvers' units, and the size of those units
    rows = {
        "catch": (*best["catch"], size),
        "value": (*best["value"], money),
        "feedback_collapse_risk": (risk.risk, risk.risk_error, 1),
        "best_fraction": (constant.fractions[0], constant.fraction_error, 1),
        "best_fraction_value": (constant.value, constant.value_error, money),
        "best_cycle_value": (cycle.value, cycle.value_error, money),
        "own_value": (own.value, own.value_error, money),
        "collapse_risk": (own.risk, own.risk_error, 1),
        "threshold": (equilibria.threshold(biology, params.held_fractions), 0.0, size),
        "critical_fraction": (equilibria.critical_fraction(biology), 0.0, 1),
        "msy": (msy, 0.0, size),
        "msy_fraction": (msy_fraction, 0.0 if params.year_start else 2e-4, 1),
    }
    for year, name in enumerate(YEARS_OF_CYCLE):
        fraction = cycle.fractions[year] if year < params.period else None
        rows[f"best_cycle_{name}"] = (fraction, cycle.fraction_error, 1)
    return Figures(
        {name: None if x is None else float(x * unit) for name, (x, _, unit) in rows.items()},
        {name: float(error * unit) for name, (x, error, unit) in rows.items() if x is not None},
        source.get(params.feedback()).converged,
    )


def verdict(params: BiomassParams, source: Source) -> dict[str, Figures]:
    """Each policy's first year, and its value and risk under noise."""
    rows, best = {}, _feedback(params, source)
    for name, policy in policies(params, source).items():
        score = source.get(params.trial(policy))
        catch, value = (score.catch[1, 0], 0.0), (score.value, score.value_error)
        if name == "feedback":
            catch, value = best["catch"], best["value"]
        whole = best["value"][0]
        parts = {
            "catch": np.multiply(catch, params.capacity),
            "value": np.multiply(value, params.money),
            "collapse_risk": np.array([score.risk, score.risk_error]),
        }
        if whole > 0 and value[0] >= 0:
            error = (value[1] + best["value"][1]) * (name != "feedback")
            parts["kept"] = np.array([value[0], error]) / whole
        rows[name] = Figures(
            {"kept": None} | {key: float(part[0]) for key, part in parts.items()},
            {key: float(part[1]) for key, part in parts.items()},
            source.get(params.feedback()).converged,
        )
    return rows


@dataclass(frozen=True)
class Risks:
    """`risk` and its sampling `error` are indexed [policy of `POLICIES`, volatility]."""

    volatility: Floats
    risk: Floats
    error: Floats


@dataclass(frozen=True)
class RiskCurves(Job[Risks]):
    """Each policy's collapse risk as volatility runs. The feedback rule is solved for each."""

    params: BiomassParams

    def run(self, work: Work) -> Risks:
        levels, scores = self.params.sweep_points("volatility", 11), []
        for level, part in work.split(levels.tolist()):
            params, source = self.params.replace(volatility=level), part.part(0.0, 0.0)
            trials = [params.trial(p, risk_only=True) for p in policies(params, source).values()]
            scores.append([(s.risk, s.risk_error) for s in map(source.get, trials)])
        return Risks(levels, *np.transpose(scores))


@dataclass(frozen=True)
class SweptRule:
    """`value` and `catch` are indexed [stock, setting], in the solvers' units."""

    stocks: Floats
    settings: Floats
    value: Floats
    catch: Floats
    converged: bool


@dataclass(frozen=True)
class RuleSweep(Job[SweptRule]):
    """The feedback rule at every stock up to `top`, as one parameter runs over its slider."""

    params: BiomassParams
    name: str
    top: float = USUAL

    @classmethod
    def around(cls, params: BiomassParams, name: str, top: float) -> "RuleSweep":
        # What the rule does not depend on stays out of the key.
        reset = {key: params.fields()[key].default for key in (name, "fractions", "period", "seed")}
        return cls(replace(params, stock=0.0, **reset), name, top)

    def run(self, work: Work) -> SweptRule:
        settings, stocks = self.params.sweep_points(self.name, 13), np.linspace(0, self.top, 151)
        # Uncached: storing each of these would take longer than solving it.
        solutions = [
            Work().get(self.params.replace(**{self.name: setting}).feedback())
            for setting, _ in work.split(settings.tolist())
        ]
        value = np.array([np.interp(stocks, s.nodes, s.value) for s in solutions]).T
        catch = np.array([np.interp(stocks, s.nodes, s.catch) for s in solutions]).T
        return SweptRule(stocks, settings, value, catch, all(s.converged for s in solutions))
