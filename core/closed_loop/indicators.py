"""How a rule did. Tables are [year, run], and all use the true stock.

A figure is (value, error, low, high): the error is two standard errors, and low and high are the
5th and 95th percentiles over the runs. What is undefined is NaN.
"""

import math

import numpy as np

from core.arrays import Flags, Floats
from core.closed_loop.kernel_rules import CLOSED
from core.closed_loop.world import Points, Runs
from core.numerics.accuracy import chance_error, paired_error

Figure = tuple[float, float, float, float]
TERMS = ("all", "short", "medium", "long")
INDICATORS = (
    "catch", "catch_over_msy", "aav", "stock", "risk1", "risk2", "risk3",
    "green", "closed", "limited",
)  # fmt: skip
RANKS = (5, 25, 50, 75, 95)
# A rule that aims at a reference point would otherwise pass or fail it by rounding.
NEAR = 0.001
TRACE = 1e-4  # of MSY: a smaller mean catch is none, and so has no variation
NOTHING = (math.nan,) * 4


def terms(horizon: int) -> dict[str, slice]:
    """All the years, and their thirds."""
    cuts = [round(horizon * third / 3) for third in range(4)]
    return dict(zip(TERMS, [slice(0, horizon), *map(slice, cuts, cuts[1:])], strict=True))


def percentiles(table: Floats, ranks: tuple[float, ...] = RANKS) -> Floats:
    """[rank, ...] along the last axis, by the nearest rank."""
    places = np.rint(np.array(ranks) / 100 * (table.shape[-1] - 1)).astype(int)
    return np.moveaxis(np.sort(table)[..., places], -1, 0)


def median(by_run: Floats) -> Figure:
    known = by_run[~np.isnan(by_run)]
    if 2 * len(known) < len(by_run):
        return NOTHING
    # The share of runs below the median is known to 2 × √(0.25 / N).
    reach = min(100 / math.sqrt(len(known)), 50)
    low, below, middle, above, high = percentiles(known, (5, 50 - reach, 50, 50 + reach, 95))
    return middle, (above - below) / 2, low, high


def chance(happened: Flags) -> Figure:
    """From whether it happened in each run."""
    share = float(happened.mean())
    return share, chance_error(share, len(happened)), math.nan, math.nan


def _share_of_years(flags: Flags) -> Figure:
    """What was seen never, or always, has no spread, and is still only a sample."""
    by_run = flags.mean(axis=0)
    if (share := float(by_run.mean())) in (0, 1):
        return chance(flags[0])
    return share, paired_error(by_run), math.nan, math.nan


def aav(catch: Floats, before: Floats | float, trace: Floats | float = 0.0) -> Floats:
    """Each run's average annual variation. `before` is the catch of the year before."""
    moves, total = np.abs(np.diff(catch, axis=0)).sum(axis=0), catch.sum(axis=0)
    moves += np.abs(catch[0] - before)
    return np.divide(
        moves, total, out=np.full_like(total, np.nan), where=total > trace * len(catch)
    )


def risks(below: Flags) -> tuple[Figure, Figure, Figure]:
    """ICES's three: the mean yearly chance, that of ever being below, and the worst year's."""
    if not len(below):
        return NOTHING, NOTHING, NOTHING
    worst = below[np.count_nonzero(below, axis=1).argmax()]
    return _share_of_years(below), chance(np.asarray(below.any(axis=0))), chance(worst)


def risk3(below: Flags) -> float:
    return float(np.count_nonzero(below, axis=1).max() / below.shape[1])


def over(amounts: Floats, point: Floats | float) -> Floats:
    """NaN where the point is 0."""
    return np.divide(amounts, point, out=np.full_like(amounts, np.nan), where=np.greater(point, 0))


def is_below(stock: Floats, ref: Points) -> Flags:
    return stock < ref.blim * (1 - 1e-9)


def kobe(runs: Runs, ref: Points) -> tuple[Flags, Flags]:
    """Whether the stock is overfished, and whether it is being overfished."""
    return runs.stock < (1 - NEAR) * ref.bmsy, runs.rate > (1 + NEAR) * ref.fmsy


def years_to_rebuild(stock: Floats, ref: Points) -> float:
    """Until half the runs are at Bmsy; NaN if that is not within the horizon."""
    rebuilt = np.flatnonzero((stock >= (1 - NEAR) * ref.bmsy).mean(axis=1) >= 0.5)
    return float(rebuilt[0]) if len(rebuilt) else math.nan


def by_term(runs: Runs, ref: Points, last_catch: float, risk_from: int, limit: float) -> Floats:
    """[term, indicator, figure]. `limit` is the largest rate that the fleet can reach."""
    below, (low, heavy), table = is_below(runs.stock, ref), kobe(runs, ref), []
    flags = [~(low | heavy), runs.catch <= CLOSED * ref.msy, runs.rate >= limit * (1 - 1e-9)]
    for years in terms(len(below)).values():
        catch = runs.catch[years].mean(axis=0)
        before = runs.catch[years.start - 1] if years.start else last_catch
        table.append(
            [
                median(catch),
                median(over(catch, ref.msy)),
                median(aav(runs.catch[years], before, TRACE * ref.msy)),
                median(runs.stock[years].mean(axis=0)),
                *risks(below[max(years.start, risk_from - 1) : years.stop]),
                *(_share_of_years(flag[years]) for flag in flags),
            ]
        )
    return np.array(table)


def worth(value: Floats, best: Floats | None, error: float) -> Floats:
    """[(mean value, share of the optimum, loss), (figure, error)], on the same draws."""
    mean, table = float(value.mean()), np.full((3, 2), np.nan)
    table[0] = mean, paired_error(value)
    if best is not None:
        whole = float(best.mean())
        table[2] = whole - mean, paired_error(best - value) + error
        if whole > 2 * (paired_error(best) + error):
            share = mean / whole
            table[1] = share, (paired_error(value - share * best) + abs(share) * error) / whole
    return table
