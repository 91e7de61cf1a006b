"""The best path without noise, the best policy found with it, and both over all stocks."""

from dataclasses import dataclass

import numpy as np

from core.arrays import Floats
from core.jobs import Job, Work
from core.models.escapement import kernels
from core.models.escapement.feedback import CATCHES, Feedback, constants
from core.models.escapement.model import ClamModel
from core.optimal_control.turnpike import SHORTEST, SHOWN, Path, Turnpike, horizon

Stock = tuple[float, ...]
RUNS = {"full": 1000, "quick": 100}
LEADS = {"full": (0, 1, 2, 3, 5, 8, 13, 25, 60), "quick": (0, 2, 8, 25)}  # years
MAP_NODES = {"full": 25, "quick": 9}
EXACT = 1e-9  # a share of the value


def _shares(catches: Floats, stocks: Floats) -> Floats:
    return np.divide(catches, stocks, out=np.ones_like(catches), where=stocks > 0)


def turnpike_for(model: ClamModel, years: int | None = None) -> Turnpike:
    steady = model.steady()
    stock, catches = np.array(steady.stock), np.array([steady.immature_catch, steady.adult_catch])
    return Turnpike(
        kernels=kernels,
        constants=constants(model),
        discount=model.discount,
        years=years or horizon(model.discount),
        stock=stock,
        controls=_shares(catches, stock[1:]),
        prices=np.array(model.shadow_prices()),
        profit=float(steady.revenue),
        is_concave=not model.is_logistic,
    )


def tries(turnpike: Turnpike, ruled: Floats) -> list[Floats]:
    """`ruled` is the rule's ledger. The logistic is flat past its end, which makes other peaks."""
    rule = _shares(ruled[: turnpike.years, CATCHES], ruled[: turnpike.years, 1:3])
    if turnpike.is_concave:
        return [rule]
    years = np.arange(turnpike.years)[:, None]
    waits = [np.where(years < wait, [1.0, 0.0], rule) for wait in (1, 2, 4, 8)]
    return [rule, turnpike.steady_path(), *waits]


@dataclass(frozen=True)
class Optimum(Job[Path]):
    model: ClamModel  # calm
    start: Stock

    def run(self, work: Work) -> Path:
        turnpike, ruled = turnpike_for(self.model), Feedback.of(self.model).run(self.start)
        return turnpike.best(self.start, tries(turnpike, ruled.ledgers[0]), work)


@dataclass(frozen=True, kw_only=True)
class Bracket:
    """The optimum lies between `value`, which a stated policy earns, and `value + error`."""

    value: float
    error: float
    lead: int  # years for which that policy takes the calm optimum's shares, before the rule
    ledgers: Floats  # of that policy [run, year, column]
    rule_ledgers: Floats
    rule_value: float
    rule_error: float
    clipped: float
    upper_bound: float
    target: float
    cap: float | None
    mean_immature_escapement: float


@dataclass(frozen=True)
class BestPolicy(Job[Bracket]):
    model: ClamModel
    start: Stock
    search: str
    seed: int

    def run(self, work: Work) -> Bracket:
        model, start, feedback = self.model, self.start, Feedback.of(self.model)
        calm, bound = work.get(Optimum(model.calm(), start)), feedback.upper_bound(start)
        assert calm.value is not None
        if model.volatility == 0:
            rule = feedback.run(start)
            lead, ledgers = len(calm.controls), calm.ledger[None]
            value, error = calm.value, calm.error * (bound - calm.value > EXACT * bound)
        else:
            random, years = np.random.default_rng(self.seed), horizon(model.discount)
            trial, fresh = (random.uniform(-1, 1, (n, years)) for n in (50, RUNS[self.search]))
            rule = feedback.run(start, fresh)
            leads = LEADS[self.search] if bound - rule.value > EXACT * bound else (0,)
            lead = max(leads, key=lambda n: feedback.run(start, trial, calm.controls[:n]).value)
            best = feedback.run(start, fresh, calm.controls[:lead]) if lead else rule
            if best.value <= rule.value:
                best, lead = rule, 0
            # Where the problem is concave, noise cannot add value.
            ceiling = bound if model.is_logistic else min(bound, calm.value + calm.error)
            ledgers, value = best.ledgers, min(best.value, ceiling)
            error = max(ceiling - value, best.error)
        return Bracket(
            value=value,
            error=error * (error > EXACT * bound),
            lead=lead,
            ledgers=ledgers[:, :SHOWN].copy(),
            rule_ledgers=rule.ledgers[:, :SHOWN].copy(),
            rule_value=min(rule.value, value),
            rule_error=rule.error * (rule.error > EXACT * bound),
            clipped=rule.clipped,
            upper_bound=bound,
            target=feedback.rule.target,
            cap=feedback.rule.cap if np.isfinite(feedback.rule.cap) else None,
            mean_immature_escapement=float(model.mean_immature_escapement(feedback.rule.target)),
        )


@dataclass(frozen=True)
class StockTables:
    """Over immatures and adults, on the same nodes."""

    nodes: Floats
    value: Floats
    immature_catch: Floats
    adult_catch: Floats
    converged: bool


@dataclass(frozen=True)
class OptimumMap(Job[StockTables]):
    """The best path's value and first catches."""

    model: ClamModel  # calm
    juveniles: float
    top: float
    search: str

    def run(self, work: Work) -> StockTables:
        nodes = np.linspace(0, self.top, MAP_NODES[self.search])
        turnpike, feedback = turnpike_for(self.model, SHORTEST), Feedback.of(self.model)
        tables, converged = np.empty((3, len(nodes), len(nodes))), True
        for (i, j), part in work.split(list(np.ndindex(tables.shape[1:]))):
            stock = (self.juveniles, float(nodes[i]), float(nodes[j]))
            ruled = feedback.run(stock)
            tables[:, i, j] = ruled.value, *ruled.ledgers[0, 0, CATCHES]
            if ruled.value < (1 - EXACT) * feedback.upper_bound(stock):
                path = turnpike.best(stock, tries(turnpike, ruled.ledgers[0]), part)
                tables[:, i, j] = path.value, *path.ledger[0, CATCHES]
                converged &= path.converged
        return StockTables(nodes, tables[0], tables[1], tables[2], converged)


@dataclass(frozen=True)
class RuleMap(Job[StockTables]):
    """The upper bound, and the rule's catches."""

    model: ClamModel
    juveniles: float
    top: float

    def run(self, work: Work) -> StockTables:
        nodes, feedback = np.linspace(0, self.top, 61), Feedback.of(self.model)
        stocks = np.stack(np.broadcast_arrays(self.juveniles, nodes[:, None], nodes), axis=-1)
        young, old = feedback.catches(stocks.reshape(-1, 3)).T.reshape(2, len(nodes), -1)
        by_adults = [feedback.upper_bound((self.juveniles, 0, adults)) for adults in nodes]
        bound = np.add.outer(feedback.rule.immature_price * nodes, by_adults)
        return StockTables(nodes, bound, young, old, True)
