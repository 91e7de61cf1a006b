"""How often an assessment's 95% and 50% ranges hold the truth, over simulated stocks.

    python -m benchmarks.assessment_coverage [STOCKS [ROW...]]

Rows count from 1. Every row but that with JABBA's prior goes through the public settings.
"""

import sys
import time
from collections import Counter
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from core.assessment.priors import InverseGamma
from core.assessment.settings import AssessSettings
from core.assessment.solver import assessment
from core.jobs import Work
from tests.support import known_stocks
from tests.support.harness import machine

RIGHT = AssessSettings(resilience="medium", start_level="nearly-all")


class Row(NamedTuple):
    name: str
    history: str
    sigma: float
    least: float = 0.0  # that the 95% ranges must hold; a row with none gets half the stocks
    settings: AssessSettings | None = None  # for a fixed truth
    indices: int = 1
    process: InverseGamma | None = None


GRID = [(history, sigma) for history in known_stocks.HISTORIES for sigma in (0.05, 0.1, 0.2)]
ROWS = [
    *(Row("Prior", *each, 0.92) for each in GRID),
    Row("Prior, catches alone", "one-way", 0.08, 0.92, indices=0),
    *(Row("Fixed", *each, 0.88, RIGHT) for each in GRID),
    Row("Fixed, nothing stated", "two-way", 0.1, settings=AssessSettings()),
    Row("Fixed, nothing stated", "one-way", 0.1, settings=AssessSettings()),
    Row("Fixed, JABBA's σ prior", "two-way", 0.2, settings=RIGHT, process=InverseGamma(4.0, 0.01)),
    Row("Fixed, wrongly `high`", "one-way", 0.1, settings=RIGHT.replace(resilience="high")),
]


def trial(row: Row, rng: np.random.Generator) -> tuple[str, list[bool]]:
    if row.settings:
        seeded = row.settings.replace(seed=int(rng.integers(1_000_000)))
        known = known_stocks.fixed(rng, row.history, row.sigma, seeded)
    else:
        known = known_stocks.from_priors(rng, row.history, row.sigma, row.indices)
    job = assessment(known.observations, known.settings)
    if row.process:
        job = replace(job, priors=replace(job.priors, process=row.process))
    found = job.run(Work())
    return found.grade, known_stocks.held(found, known.truth).ravel().tolist()


def main() -> int:
    stocks, missed = int(sys.argv[1]) if sys.argv[1:] else 400, 0
    grades: Counter[str] = Counter()
    print(machine())
    print("| Truth | History | σ | 95%: MSY | B/Bmsy | F/Fmsy | 50%: MSY | B/Bmsy | F/Fmsy |")
    for place in [int(number) - 1 for number in sys.argv[2:]] or range(len(ROWS)):
        row, rng = ROWS[place], np.random.default_rng(place)
        trials = [trial(row, rng) for _ in range(stocks if row.least else stocks // 2)]
        grades.update(grade for grade, _ in trials)
        shares = np.mean([held for _, held in trials], axis=0)
        missed += int((shares[:3] < row.least).sum())
        cells = " | ".join(f"{100 * share:.1f}" for share in shares)
        print(f"| {row.name} | {row.history.capitalize()} | {row.sigma} | {cells} |", flush=True)
    print(f"Grades: {dict(grades)}. Below their target: {missed}. {time.process_time():.0f} CPU s.")
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main())
