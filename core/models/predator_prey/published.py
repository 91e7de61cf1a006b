"""The values that Ni, Sandal, Kvamsdal and Poudel print, beside ours in their box."""

from dataclasses import dataclass
from enum import Enum

import numpy as np

from core.evidence import Check, Evidence, erratum, substitute
from core.jobs import Job, Source, Work
from core.models.predator_prey.parameters import PredatorPreyParams
from core.models.predator_prey.plans import Policy
from core.models.predator_prey.summary import loss_share

DRAWN = (8000, 6000)  # the part of the box that the paper's maps show
TABLE_STOCK = (2500, 3000)
TOLERANCES = (
    "1 or 2 points on a gain, 10 or 15% on a loss or a ratio, and 0.2 or 0.3 points on the losses "
    "of section 3.4.2. They are wide because the paper's gains come from 2000 simulated "
    "paths, interpolated from 10 × 10 states, and its scheme is not printed."
)
COARSE_AREA = (
    "The plan's area follows contours of the recovery probability, which the paper had only from "
    "10 × 10 simulated states. That is the likely cause, but it is not proven."
)


class Measure(Enum):
    """With its name and unit."""

    GAIN = "gain", "points"
    LOSS = "loss", "%"
    RATIO = "gain per loss", "points per %"


GAIN, LOSS, RATIO = Measure
Where = tuple[int, int] | None  # a pair of stocks, or the map's largest
# plan, theta, threshold: (measure, where, published, tolerance, section, is a known gap)
Row = tuple[Measure, Where, float, float, str, bool]


def _table_row(gain: float, loss: float, elasticity: float) -> list[Row]:
    return [
        (GAIN, TABLE_STOCK, gain, 1, "Table 3.1", False),
        (LOSS, TABLE_STOCK, loss, 0.15 * loss, "Table 3.1", False),
        (RATIO, TABLE_STOCK, elasticity, 0.15 * elasticity, "Table 3.1", False),
    ]


def _largest(gain: float, loss: float) -> list[Row]:
    return [
        (GAIN, None, gain, 2, "Section 3.3.2", False),
        (LOSS, None, loss, 0.15 * loss, "Section 3.3.2", False),
    ]


def _target(elasticity: float, loss: float, is_gap: bool) -> list[Row]:
    return [
        (RATIO, TABLE_STOCK, elasticity, 0.1 * elasticity, "Section 3.5.2", is_gap),
        (LOSS, None, loss, 0.15 * loss, "Section 3.5.2", True),
    ]


MUCH_COD: Row = (LOSS, (2000, 5000), 1.3, 0.3, "Section 3.4.2", False)
CASES: dict[tuple[str, float, float], list[Row]] = {
    ("SH", 1.2, 0.9): [*_table_row(12.87, 1.25, 10.3), *_largest(13, 1.3), MUCH_COD],
    ("SH", 1.5, 0.9): [
        *_table_row(28.79, 5.56, 5.2),
        *_largest(28, 6),
        (LOSS, (4000, 2000), 1.2, 0.2, "Section 3.4.2", False),
    ],
    ("RH", 1.2, 0.9): [*_table_row(12.30, 0.99, 12.4), MUCH_COD],
    ("RH", 1.5, 0.9): [
        *_table_row(27.76, 4.58, 6.1),
        (LOSS, (4000, 2000), 0.2, 0.2, "Section 3.4.2", True),
    ],
    ("TH", 1.8, 0.5): _target(4.36, 4.5, is_gap=True),
    ("TH", 1.8, 0.9): _target(4.03, 8.3, is_gap=False),
}


@dataclass(frozen=True)
class Published(Job[Evidence]):
    grid: int = 200
    slow = True

    def run(self, work: Work) -> Evidence:
        checks = []
        for ((plan, theta, threshold), rows), part in work.split([*CASES.items()]):
            params = PredatorPreyParams(
                plan=plan, theta=theta, plan_threshold=threshold, grid=self.grid
            )
            name = f"TH{threshold}" if plan == "TH" else f"{plan} {theta}"
            for measure, where, published, tolerance, section, is_gap in rows:
                label, unit = measure.value
                place = f"{label} at {where}" if where else f"largest {label} on the map"
                checks.append(
                    Check(
                        quantity=f"{name}: {place}",
                        published=published,
                        computed=_measure(Policy.of(params), measure, where, part.part(0.0, 0.0)),
                        tolerance=tolerance,
                        unit=unit,
                        source=section,
                        known_gap=COARSE_AREA if is_gap else "",
                    )
                )
        return Evidence(tuple(checks), tolerances=TOLERANCES)


def _measure(plan: Policy, measure: Measure, where: Where, source: Source) -> float:
    problem, outcome = plan.optimum, source.get(plan)
    tables = {
        GAIN: 100 * (outcome.chances[0] - source.get(plan.unplanned()).chances[0]),
        LOSS: loss_share(outcome.loss, source.get(problem).value),
    }
    if where is None:
        x, y = problem.nodes()
        return float(tables[measure][np.ix_(x <= DRAWN[0], y <= DRAWN[1])].max())
    at = {name: problem.table(table).at(*where) for name, table in tables.items()}
    return at[measure] if measure in at else at[GAIN] / at[LOSS]


DEPARTURES = (
    erratum("One exponent in equation 3.8 is never given. Equation 3.10 implies 1, which we use."),
    erratum(
        "Earlier papers on this model print capelin's growth coefficient as 0.0018. We use "
        "0.00018, after footnote 9."
    ),
    erratum("Gains that are written as per cent are percentage points."),
    substitute(
        "A recovery plan gives up once capelin is under 120 kt. With the paper's 0, its loss "
        "keeps changing as the grid is refined."
    ),
)
