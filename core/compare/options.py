"""The coming year's catch options, and what each leaves for the year after."""

import math
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from core.arrays import Floats
from core.closed_loop import indicators
from core.closed_loop.kernel_rules import kernel_rule
from core.closed_loop.kernels import ALLOWED
from core.closed_loop.loop import Errors, Loop, Simulator
from core.closed_loop.rules import OPTIMUM, Rule
from core.compare.parameters import Comparison
from core.compare.summary import Summary, known
from core.jobs import Job, Source, Work
from core.numerics.accuracy import paired_error
from core.report import Figures

OWN, RULE, USUAL = "own", "rule", "usual"  # where an option comes from


@dataclass(frozen=True)
class Outcomes:
    """For each option. `stock`, `change` and `risk` are the year after's, each with its error."""

    quota: Floats
    catch: Floats  # less than the quota, if the fleet cannot take that
    rate: Floats
    stock: Floats
    change: Floats  # of the stock, as a share of today's
    risk: Floats


@dataclass(frozen=True)
class CatchOptions(Job[Outcomes]):
    """Each quota is set on today's estimate and is met, so only the stock's side is uncertain."""

    loop: Loop
    rules: tuple[Rule, ...]  # filled and nameless

    def run(self, work: Work) -> Outcomes:
        loop, rows = replace(self.loop, errors=Errors()).fetched(work.part(0, 0)), []
        simulator = Simulator(loop, years=2)
        setting = Simulator(replace(loop, world=loop.world.sure(), runs=1), years=1)
        for rule, _ in work.split(self.rules):
            today = setting.run(kernel_rule(rule, loop.reference))
            assert today.steps is not None
            quota = float(today.steps[ALLOWED, 0, 0])
            stocks = simulator.run(kernel_rule(_fixed(quota), loop.reference)).stock
            risk = indicators.chance(indicators.is_below(stocks[1], simulator.points))
            first = quota, today.catch[0, 0], today.rate[0, 0]
            rows.append([*first, *_year_on(stocks, loop), *risk[:2]])
        table = np.array(rows)
        return Outcomes(table[:, 0], table[:, 1], table[:, 2], *np.hsplit(table[:, 3:], 3))


def _year_on(stocks: Floats, loop: Loop) -> tuple[float, ...]:
    """The stock and its change, each with its error. `stocks` is [(today, a year on), run]."""
    now, then = stocks
    if loop.world.has_own_points:  # today's is a median, beside which a mean would seem to grow
        return *indicators.median(then)[:2], *indicators.median(indicators.over(then, now) - 1)[:2]
    mean, error, today = then.mean(), paired_error(then), loop.world.today or math.nan
    return mean, error, mean / today - 1, error / today


class Option(NamedTuple):
    name: str  # in JSON
    basis: str
    title: str
    figures: Figures

    @property
    def is_out_of_reach(self) -> bool:
        return self.figures["catch"] < 0.999 * self.figures["quota"]

    def record(self) -> dict[str, Any]:
        errors = {f"{name}_error": error for name, error in self.figures.errors.items()}
        return {"name": self.name, "basis": self.basis, **self.figures.values, **errors}


def _fixed(catch: float) -> Rule:
    return Rule(kind="constant-catch", catch=catch)


def _usual(params: Comparison, loop: Loop, source: Source) -> list[tuple[str, str, Rule]]:
    ref, last = loop.reference.shown(), loop.last_catch
    was = "Last year's catch" if params.last_catch is not None else "Last year's assumed catch"
    rates = [("fmsy", "At Fmsy", ref.fmsy), ("fmey", "At Fmey", ref.fmey)]
    catches = [
        ("no-catch", "No catch", 0.0),
        ("last-catch", was, last),
        ("15%-less", "15% less", 0.85 * last),
        ("15%-more", "15% more", 1.15 * last),
    ]
    best = params.optimal_catch(np.array([loop.world.today]), source)
    if best is not None and not math.isnan(best[0]):
        catches.append((OPTIMUM, "The optimum", float(best[0])))
    return [
        *((n, t, Rule(kind="constant-fraction", rate=x)) for n, t, x in rates if x is not None),
        *((name, title, _fixed(catch)) for name, title, catch in catches),
    ]


def catch_options(params: Comparison, found: Summary, source: Source) -> list[Option]:
    """The user's own, each rule's, and the usual ones."""
    loop = found.loop
    own = enumerate(params.catch_options, start=1)
    entries = [
        *((f"option-{n}", OWN, f"Your option {n}", _fixed(catch)) for n, catch in own),
        *((r.name, RULE, f"Rule: {r.title}", r.rule.nameless()) for r in found.rows if r.rule),
        *((name, USUAL, title, rule) for name, title, rule in _usual(params, loop, source)),
    ]
    result, options = source.get(CatchOptions(loop, tuple(each[-1] for each in entries))), []
    for at, (name, basis, title, _) in enumerate(entries):
        catch, (stock, error) = float(result.catch[at]), result.stock[at].tolist()
        risk, risk_error = result.risk[at].tolist()
        change, change_error = map(known, result.change[at])
        values = {
            "quota": float(result.quota[at]),
            "catch": catch,
            "catch_change": catch / loop.last_catch - 1 if loop.last_catch else None,
            "rate": float(result.rate[at]),
            "stock": stock,
            "stock_change": change,
            "risk": risk,
        }
        errors = {"stock": error, "stock_change": change_error or 0.0}
        options.append(
            Option(name, basis, title, Figures(values, errors | {"risk": risk_error}, True))
        )
    return options
