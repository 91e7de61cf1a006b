"""The values that Ni and Sandal print, beside ours on their grid (200 x 200, evenly spaced)."""

from dataclasses import dataclass, replace

import numpy as np

from core.evidence import Check, Evidence, erratum, substitute
from core.jobs import Job, Work
from core.models.seasonal.cycle import exact_cycle, stock_that_yields
from core.models.seasonal.model import price_at
from core.models.seasonal.parameters import SeasonalParams
from core.models.seasonal.paths import Policy
from core.models.seasonal.solver import Optimum
from core.models.seasonal.summary import YEARS, policy_for, project

PAPER_CASE = SeasonalParams(spacing="uniform")
PUBLISHED_CYCLE_CATCH = 57
TOLERANCES = (
    "Each was set singly, after trials on several grids. The 1.5 points on the changes in the mean "
    "catch are loose, as the paper gives only 3 to 5%."
)


@dataclass(frozen=True)
class Published(Job[Evidence]):
    slow = True

    def run(self, work: Work) -> Evidence:
        young = policy_for(PAPER_CASE, work.part(0.0, 0.25))
        adult = policy_for(PAPER_CASE.replace(selectivity=1), work.part(0.25, 0.5))
        return Evidence(
            (
                *_gear_checks(young, adult),
                *_sensitivity_checks(work.part(0.5, 1.0)),
                *_cycle_checks(young, adult),
            ),
            tolerances=TOLERANCES,
        )


def _gear_checks(young: Policy, adult: Policy) -> list[Check]:
    gap = (young.solution.value - adult.solution.value).mean(axis=(1, 2))
    checks = [
        Check(
            quantity=f"Mean V{season + 1} lost by taking mature fish all year",
            published=published,
            computed=float(gap[season]),
            tolerance=3,
            unit="million NOK",
            source="Section 2.4.3",
        )
        for season, published in enumerate([1274, 972])
    ]
    return checks + [
        Check(
            quantity=f"First catch at the valley's {place}, ({stock}, {stock})",
            published=published,
            computed=float(young.decide(0, (stock, stock))[0][0]),
            tolerance=2,
            unit="kt",
            source="Section 2.4.2",
        )
        for place, stock, published in [("rim", 960, 174), ("floor", 1500, 152)]
    ]


def _sensitivity_checks(work: Work) -> list[Check]:
    base = Optimum.of(PAPER_CASE, grid=101)
    usual = work.part(0.0, 0.0).get(base).catch.mean(axis=(1, 2))
    cases = [
        ("maturing_share", "maturing share", (3, 5)),
        ("price_decay", "price response", (3, 4)),
    ]
    checks = []
    for (name, label, published), part in work.split(cases):
        changes = [
            step.get(replace(base, **{name: getattr(base, name) * factor})).catch.mean(axis=(1, 2))
            for factor, step in part.split([0.9, 1.1])
        ]
        size = 100 * np.abs(np.array(changes) / usual - 1).mean(axis=0)
        checks += [
            Check(
                quantity=f"Change in the mean {which} catch for a {label} 10% higher or lower",
                published=published[season],
                computed=float(size[season]),
                tolerance=1.5,
                unit="%",
                source="Section 2.3.3",
            )
            for season, which in enumerate(["first", "second"])
        ]
    return checks


def _cycle_checks(young: Policy, adult: Policy) -> list[Check]:
    ours, other = (project(PAPER_CASE, policy).figures for policy in (young, adult))
    exact = exact_cycle(young.problem)
    source = "Section 2.4.1"
    return [
        Check(
            quantity="Long-run catch in the rest of the year",
            published=0,
            computed=max(ours["cycle_catch_second"], other["cycle_catch_second"]),
            tolerance=0,
            unit="kt",
            source=source,
        ),
        Check(
            quantity="Long-run first catch: difference between the two gears",
            published=0,
            computed=abs(ours["cycle_catch_first"] - other["cycle_catch_first"]),
            tolerance=0.5,
            unit="kt",
            source=source,
        ),
        Check(
            quantity="Long-run first catch, found without a grid",
            published=PUBLISHED_CYCLE_CATCH,
            computed=exact.catch,
            tolerance=2.5,
            unit="kt",
            source=source,
            known_gap=f"No cause is known. On the paper's grid we get "
            f"{ours['cycle_catch_first']:.1f} kt, as paths stick to grid lines. Holding the "
            f"published catch for ever loses only {_loss_from_published_catch(young):.1%} of the "
            "value, so the optimum is very flat and a numerical cause is likely.",
        ),
        *(
            Check(
                quantity=f"{speed} eigenvalue of the cycle, found without a grid",
                published=published,
                computed=float(computed),
                tolerance=0.01,
                source=source,
                known_gap="The published eigenvalues are slopes of a gridded policy, which change "
                "with the grid and the catch step.",
            )
            for speed, published, computed in zip(
                ["Fast", "Slow"], [0.58, 0.97], exact.eigenvalues, strict=True
            )
        ),
    ]


def _loss_from_published_catch(policy: Policy) -> float:
    problem, market, catch = policy.problem, policy.fishery.first, float(PUBLISHED_CYCLE_CATCH)
    profit = market.discount_factor * (price_at(market, catch) - market.cost) * catch
    held = profit * (1 + problem.discount) / problem.discount
    # The path's own profits: the tabulated value is low by about as much as the loss we are after.
    path = policy.follow(stock_that_yields(problem, catch), YEARS)
    return float(1 - held / policy.present_value(path)[0])


DEPARTURES = (
    erratum(
        "Table A1 prints the price's slope α as negative, although the price equation already has "
        "the minus sign. We use +0.002."
    ),
    erratum(
        "Section 2.2.2 gives both seasons one price curve, and section 2.3.2 gives each its own. "
        "Only the second reproduces the results."
    ),
    erratum(
        "The prose spreads fishing through a season, while the equations put it at the end. We "
        "follow the equations."
    ),
    substitute(
        "The paper has only the two ends of selectivity. The catch limit between them is ours."
    ),
)
