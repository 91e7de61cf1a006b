"""Effective draws a CPU second beside JAGS at its best, and the cost of ten times the years.

    python -m benchmarks.assessment_speed [jags | years]

The first needs `jags` and the real data sets in ../shared. Our time is the whole job's: adapting,
sampling and summarising. JAGS's leaves out its burn-in.
"""

import sys
import time
from dataclasses import replace

import numpy as np

from benchmarks import jags
from core.arrays import Floats
from core.assessment.posterior import Posterior
from core.assessment.settings import AssessSettings
from core.assessment.solver import Assess, assessment, warm_up
from core.jobs import Work
from tests.support import known_stocks, published_assessments
from tests.support.harness import machine

STOCKS = 5
TRIAL = 0.15  # of a full chain, to choose the arrangement
PEERS = {  # with the CPU seconds of JAGS's full chain, and our seeds
    "Albacore": (published_assessments.albacore, 20.0, 150),
    "Hake": (published_assessments.hake, 20.0, 150),
    "Swordfish": (published_assessments.swordfish, 60.0, 40),
}
MEDIUM = AssessSettings(resilience="medium", start_level="nearly-all")
SIZES = {
    "1 index": (1, MEDIUM),
    "8 indices": (8, MEDIUM),
    "Catches alone, most left": (0, MEDIUM.replace(depletion_level="most")),
    "Catches alone, little left": (0, MEDIUM.replace(depletion_level="little")),
}


def timed(job: Assess) -> tuple[Posterior, float]:
    start = time.process_time()
    return job.run(Work()), time.process_time() - start


def effective_by_spread(fits: list[Posterior], pooled: Floats, name: str) -> float:
    """n independent draws put their median at a share of 1/2 with a variance of 1/4n."""
    shares = [(pooled < fit.median(name)).mean() for fit in fits]
    return 0.25 / float(np.var(shares, ddof=1))


def peer_rate(job: Assess, arrangement: str, budget: float, seed: int) -> tuple[float, Floats]:
    pace = jags.chain(job, arrangement, 1000, seed)[1] / 1000
    draws, seconds = jags.chain(job, arrangement, int(budget / pace), seed)
    size = min(map(jags.effective_size, draws))
    print(f"  JAGS on {arrangement}: {size:.0f} in {seconds:.1f} s, {size / seconds:.1f} a second")
    return size / seconds, draws


def beside_jags(job: Assess, budget: float, seeds: int) -> None:
    trials = {each: peer_rate(job, each, TRIAL * budget, 1)[0] for each in jags.ARRANGEMENTS}
    theirs, draws = peer_rate(job, max(trials, key=trials.__getitem__), budget, 2)
    theirs = max(theirs, *trials.values())
    runs = [timed(replace(job, seed=seed)) for seed in range(seeds)]
    fits, seconds = [fit for fit, _ in runs], np.mean([used for _, used in runs])
    pooled = np.array([np.ravel([fit.figures()[name] for fit in fits]) for name in jags.FIGURES])
    claimed = float(np.mean([fit.effective_draws for fit in fits]))
    seen = min(effective_by_spread(fits, *each) for each in zip(pooled, jags.FIGURES, strict=True))
    ours = min(claimed, seen) / seconds
    print(f"  Ours: {claimed:.0f} by its weights, {seen:.0f} by its seeds, in {seconds:.3f} s")
    points = [np.quantile(each, (0.025, 0.5, 0.975), axis=1) for each in (pooled, draws)]
    low, middle, high = abs(points[0] / points[1] - 1).max(axis=1)
    print(
        f"  {ours:.0f} a second, {ours / theirs:.0f} times JAGS. Medians differ by at most "
        f"{middle:.1%}, and ends by {max(low, high):.1%}.",
        flush=True,
    )


def by_years(indices: int, settings: AssessSettings) -> str:
    cells, times = [], []
    for years in (30, 300):
        rng = np.random.default_rng(0)
        stocks = [
            known_stocks.fixed(rng, "two-way", 0.1, settings, years, indices) for _ in range(STOCKS)
        ]
        runs = [timed(assessment(stock.observations, settings)) for stock in stocks]
        times.append(np.mean([used for _, used in runs]))
        cells.append(f"{times[-1]:.2f} s, least ESS {min(f.effective_draws for f, _ in runs):.0f}")
    return f"{'; '.join(cells)}; {times[1] / times[0]:.1f} times"


def main() -> int:
    parts = sys.argv[1:] or ["jags", "years"]
    print(machine())
    warm_up()
    for name, (job, budget, seeds) in PEERS.items() if "jags" in parts else ():
        print(name)
        beside_jags(job(), budget, seeds)
    for name, size in SIZES.items() if "years" in parts else ():
        print(f"{name}, at 30 and 300 years: {by_years(*size)}", flush=True)
    return 0


if __name__ == "__main__":
    sys.exit(main())
