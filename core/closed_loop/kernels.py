"""The manager's side of a year: observe, apply the rule, cap, carry over, and fish with error.

A model's own loop calls these in turn, and then removes the catch and grows the stock. Each step
runs over a block of runs, so that it can use vector instructions.

The history is [row, year, run]. Year 1 is today, and year 0 holds last year's catch and quota.
"""

from typing import NamedTuple

from core.arrays import Floats
from core.numerics.compiled import inner, routine
from core.numerics.grids import Axis, locate
from core.numerics.vector_math import TINY, exp, log

# Rows of the history. ADVICE is the rule's output, QUOTA that after the cap, and ALLOWED that after
# carry-over. RATE is the share that is taken, or the fishing mortality.
STOCK, CATCH, RATE, PROFIT, ESTIMATE, ADVICE, QUOTA, ALLOWED, OWED, ROWS = range(10)
ASSESSMENT, SURVEY, IMPLEMENTATION = range(3)  # sources of noise
PAST = 5  # index values that are known today
RAMPS, TABLE, CATCH_RAMP, INDEX_RATIO, INDEX_RB, INDEX_SLOPE = range(6)
RB_TRIGGER, RB_FALL, RB_RISE = 1.4, 0.7, 1.2


class KernelRule(NamedTuple):
    """A harvest rule, as the kernels take it."""

    form: int
    is_rate: bool  # whether its output is a rate, which the model then turns into a catch
    axis: Axis  # the stocks at the rule's corners
    levels: Floats  # its output there; for an index rule, the quota that it starts from
    gain: float
    period: int
    closed: int  # years at the start of each period
    interval: int
    fall: float  # the least and the most that a quota may be, as multiples of the last one
    rise: float
    lift_below: float  # an estimate under which the cap is lifted
    closed_below: (
        float  # a quota under which the fishery counts as closed, so that the cap is lifted too
    )
    carry_over: float
    lowest_index: float = 1.0  # so far, over its level today


class ObservationErrors(NamedTuple):
    """How the manager sees the stock and the fleet meets the quota."""

    noise: Floats  # [source, PAST + year, run], each with a mean that holds its bias
    lag: int
    hyperstability: float
    creep: float
    survey: Floats  # [PAST + year, run]: the newest value known in that year, over today's level


@routine
def observe(rule: KernelRule, observation: ObservationErrors, history: Floats, year: int) -> None:
    then = max(year - observation.lag, 1)
    stock, estimate = history[STOCK, then], history[ESTIMATE, year]
    noise = observation.noise[ASSESSMENT, PAST + year - 1]
    for run in range(len(stock)):
        estimate[run] = stock[run] * noise[run]
    if rule.form < INDEX_RATIO:
        return
    drift, today = observation.creep * (then - 1), history[STOCK, 1]
    # Before today, the stock is taken to have been as it is now.
    for at in range(0 if year == 1 else PAST + year - 2, PAST + year - 1):
        index, noise = observation.survey[at], observation.noise[SURVEY, at]
        for run in range(len(stock)):
            level = (stock[run] + 1e-30) / (today[run] + 1e-30)
            index[run] = exp(observation.hyperstability * log(level) + drift) * noise[run]


@routine
def shape(rule: KernelRule, estimate: Floats, advice: Floats) -> None:
    """The output of a rule that reads the estimated stock."""
    stocks, levels = rule.axis.nodes, rule.levels
    if rule.form == TABLE:
        for run in range(len(advice)):
            cell, across = locate(rule.axis, estimate[run])
            advice[run] = levels[cell] + across * (levels[cell + 1] - levels[cell])
        return
    for run in range(len(advice)):
        advice[run] = levels[0]
    for corner in range(1, len(levels)):
        start, rise = stocks[corner - 1], levels[corner] - levels[corner - 1]
        steepness = 1 / max(stocks[corner] - start, 1e-100)
        for run in range(len(advice)):
            advice[run] += rise * min(max((estimate[run] - start) * steepness, 0.0), 1.0)
    for run in range(len(advice)):
        advice[run] = max(advice[run], 0.0)
    if rule.form == CATCH_RAMP:
        top = stocks[len(stocks) - 1]
        for run in range(len(advice)):
            advice[run] *= top / min(max(estimate[run], 1e-100), top)


@routine
def _follow_index(rule: KernelRule, index: Floats, history: Floats, year: int) -> None:
    advice, at = history[ADVICE, year], year - 1
    a, b, c, d, e = index[at], index[at + 1], index[at + 2], index[at + 3], index[at + 4]
    last = history[CATCH if rule.form == INDEX_RATIO else QUOTA, year - 1]
    for run in range(len(advice)):
        # No multiple of zero reopens a fishery, so it starts again, with no heavier a rate.
        known = last[run] if last[run] > 0 else rule.levels[0] * min(e[run], 1.0)
        advice[run] = known if year > 1 else rule.levels[0]
    if rule.form == INDEX_SLOPE:
        for run in range(len(advice)):
            slope = (2 * log(e[run] / a[run]) + log(d[run] / b[run])) / 10
            advice[run] = min(advice[run] * max(1 + rule.gain * slope, 0.0), 1 / TINY)
        return
    for run in range(len(advice)):
        change = rule.gain * 1.5 * (d[run] + e[run]) / (a[run] + b[run] + c[run])
        if rule.form == INDEX_RB:
            guard = e[run] / max(RB_TRIGGER * rule.lowest_index, 1e-100)
            change = change * guard if guard < 1 else min(max(change, RB_FALL), RB_RISE)
        advice[run] = min(advice[run] * change, 1 / TINY)


@inner
def _calendar(rule: KernelRule, year: int) -> tuple[bool, bool]:
    """Whether the year is closed, and whether last year's quota is held. A closure is not held."""
    place = (year - 1) % rule.period
    return place < rule.closed, (year - 1) % rule.interval > 0 and not 0 < rule.closed == place


@routine
def advise(rule: KernelRule, observation: ObservationErrors, history: Floats, year: int) -> bool:
    """Returns whether the advice is a rate, which the model must now turn into a catch."""
    observe(rule, observation, history, year)
    advice, before = history[ADVICE, year], history[ADVICE, year - 1]
    is_closed, is_held = _calendar(rule, year)
    if is_closed or is_held:
        for run in range(len(advice)):
            advice[run] = 0.0 if is_closed else before[run]
        return False
    if rule.form >= INDEX_RATIO:
        _follow_index(rule, observation.survey, history, year)
    else:
        shape(rule, history[ESTIMATE, year], advice)
    return rule.is_rate


@routine
def allow(rule: KernelRule, observation: ObservationErrors, history: Floats, year: int) -> None:
    """From the advice to the catch that the fleet tries to take."""
    advice, estimate = history[ADVICE, year], history[ESTIMATE, year]
    quota, last = history[QUOTA, year], history[QUOTA, year - 1]
    is_closed, is_held = _calendar(rule, year)
    fall, rise = (0.0, 0.0) if is_closed else (1.0, 1.0) if is_held else (rule.fall, rule.rise)
    closed_below, lift_below = (
        (-1.0, -1.0) if is_closed or is_held else (rule.closed_below, rule.lift_below)
    )
    for run in range(len(quota)):
        capped = min(max(advice[run], fall * last[run]), rise * last[run])
        is_free = (last[run] <= closed_below) | (estimate[run] < lift_below)
        quota[run] = advice[run] if is_free else capped
    allowed, owed, debt = history[ALLOWED, year], history[OWED, year], history[OWED, year - 1]
    for run in range(len(quota)):
        allowed[run] = max((1 + rule.carry_over) * quota[run] - debt[run], 0.0)
    for run in range(len(quota)):  # what a small quota cannot repay stays owed
        owed[run] = debt[run] + allowed[run] - quota[run]
    catch, noise = history[CATCH, year], observation.noise[IMPLEMENTATION, PAST + year - 1]
    for run in range(len(quota)):
        catch[run] = allowed[run] * noise[run]
