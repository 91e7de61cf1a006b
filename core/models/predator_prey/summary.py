"""The figures for today's stocks, and how far the grid or the sampling may move them."""

from dataclasses import dataclass, replace

import numpy as np

from core.arrays import Floats
from core.jobs import Job, Source, Work
from core.models.predator_prey.parameters import PLANS, PredatorPreyParams
from core.models.predator_prey.paths import Futures
from core.models.predator_prey.plans import EVENTS, Policy, myopic_catch
from core.models.predator_prey.solver import Optimum
from core.numerics.accuracy import chance_error, grid_error, sampling_error, three_grids
from core.report import Figures

LOW_VOLATILITY = 0.1  # below this the grid smears more than the noise does
SAFETY = 2  # on each grid error, as the scheme is only of first order wherever it is upwind
SMALLEST_LOSS = 0.05  # per cent; the gain per loss means nothing below it


def has_low_volatility(problem: Optimum) -> bool:
    return min(problem.prey_volatility, problem.predator_volatility) < LOW_VOLATILITY


def loss_share(loss: Floats, value: Floats) -> Floats:
    """In per cent; 0 where the fishery is worth nothing."""
    return np.where(value > 1, 100 * loss / np.maximum(value, 1), 0.0)


def _on_grid(
    params: PredatorPreyParams, plan: Policy, source: Source, runs: int
) -> tuple[dict[str, float], dict[str, float]]:
    """The figures on one grid, and the sampling error of those that are simulated."""
    problem, policies = plan.optimum, {"": plan.unplanned(), "plan_": plan}

    def today(table: Floats) -> float:
        return problem.table(table).at(*params.stock)

    value, loss = today(source.get(problem).value), today(source.get(plan).loss)
    figures = {"value": value, "plan_cost": loss}
    figures["plan_loss"] = float(loss_share(np.array(loss), np.array(value)))
    samples: dict[str, Floats] = {}
    for prefix, policy in policies.items():
        outcome = source.get(policy)
        figures[f"{prefix}prey_catch"] = today(outcome.catch[0])
        figures[f"{prefix}predator_catch"] = today(outcome.catch[1])
        if has_low_volatility(problem):
            events = source.get(Futures(policy, params.stock, params.seed, runs)).events
        else:
            events = np.array([[today(chance)] for chance in outcome.chances])
        samples |= {
            f"{prefix}{name}_probability": e for name, e in zip(EVENTS, events, strict=True)
        }
    gain = samples["plan_recovery_probability"] - samples["recovery_probability"]
    # On the grid a plan's edge is a blend; at one stock it applies or it does not.
    applies = today(source.get(plan).area) > 0.5
    figures["plan_prey_catch"] = 0.0 if applies else figures["prey_catch"]
    figures["plan_predator_catch"] = figures["predator_catch"] * (plan.theta if applies else 1.0)
    myopic = float(myopic_catch(problem, np.array(params.stock[1])))
    figures["super_harvest"] = max(0.0, figures["predator_catch"] - myopic)
    figures |= {name: float(sample.mean()) for name, sample in samples.items()}
    errors = {name: chance_error(figures[name], len(gain)) for name in samples}
    # The plan may change the outcome in futures too rare to have been drawn.
    errors["plan_gain"] = 100 * max(sampling_error(gain), chance_error(0.0, len(gain)))
    return figures | {"plan_gain": 100 * float(gain.mean())}, errors


def summarise(params: PredatorPreyParams, source: Source) -> Figures:
    plan, runs = Policy.of(params), 10 * params.grid
    # The same shocks on each grid, so that their differences are not sampling error.
    grids = [_on_grid(params, grid, source, runs) for grid in three_grids(plan)]
    fine, sampling = grids[0]
    errors = {
        name: grid_error(*(grid[name] for grid, _ in grids), safety=SAFETY) + sampling.get(name, 0)
        for name in fine
    }
    gain, loss = fine["plan_gain"], fine["plan_loss"]
    elasticity = None
    if loss >= SMALLEST_LOSS:
        error = errors["plan_gain"] + abs(gain) * errors["plan_loss"] / loss
        elasticity, errors["plan_elasticity"] = gain / loss, error / loss
    values = {**fine, "plan_elasticity": elasticity}
    return Figures(values, errors, source.get(plan.optimum).converged)


@dataclass(frozen=True)
class Curves:
    """`gain` (points) and `loss` (per cent) are indexed [plan, theta]."""

    theta: Floats
    gain: Floats
    loss: Floats


@dataclass(frozen=True)
class TradeOff(Job[Curves]):
    """Each plan's gain and loss at today's stocks, as theta runs over its range."""

    params: PredatorPreyParams
    slow = True

    @classmethod
    def around(cls, params: PredatorPreyParams) -> "TradeOff":
        return cls(replace(params, plan="SH", theta=1.0))

    def run(self, work: Work) -> Curves:
        thetas = np.array([1.0, 1.1, 1.2, 1.35, 1.5, 1.8, 2.1, 2.5])
        cases = [self.params.replace(plan=plan, theta=theta) for plan in PLANS for theta in thetas]
        points = [
            _on_grid(case, Policy.of(case), part.part(0.0, 0.0), 1000)[0]
            for case, part in work.split(cases)
        ]
        gain, loss = (
            np.reshape([point[name] for point in points], (len(PLANS), -1))
            for name in ("plan_gain", "plan_loss")
        )
        return Curves(thetas, gain, loss)
