"""For each draw of the parameters, one path of x = ln(B/K) and its exact weight, given indices.

Gauss-Newton finds the best path and levels a = ln(qK) of a linearised model. A path is then drawn
through the exact dynamics, steered by what that model says of the later data. The weight corrects
every approximation, so a poor search costs draws and never accuracy.
"""

import math
from typing import NamedTuple

import numpy as np

from core.arrays import Floats, Integers
from core.assessment.model import FLOOR
from core.numerics import vector_math
from core.numerics.compiled import inner, lean_kernel, routine

STEPS, FULL_STEPS, STEPS_AFTER = 20, 6, 3  # of the search: in all, undamped, and once a is drawn
SETTLED, LONGEST = 0.05, 0.5  # moves of x
BEND = 0.05  # of the stock: where less is left, the search continues the log as a straight line
UNSTEERED = 0.2  # the share of paths that are left alone in the years before any index

# Rows of the table, by state. Near the path, x[t] = SLOPE x[t-1] + SHIFT + LEVER ETA + noise, with
# VARIANCE in all. The data of a state cost OWN x²/2 - PULL x + CROSS x x[t-1]. With all that comes
# later, OWN and PULL become A and H. KEEP is 1 / (1 + VARIANCE A).
SLOPE, SHIFT, LEVER, ETA, VARIANCE, OWN, PULL, CROSS, A, H, KEEP = range(11)
# Rows of the vectors, by index. TOTAL and SUM are of the values' precisions, and of those times y.
TOTAL, SUM, SCORE, AXIS = range(4)


class History(NamedTuple):
    """The catches, and what is believed of the states. State t opens the year of catch t."""

    catch: Floats
    recorded: int  # how many of them; one more is assumed if a value falls within the next year
    theta: float
    catch_cv: float
    start: float  # the mean of x[0]
    start_variance: float  # besides σ²
    belief_state: int
    belief: float
    belief_precision: float  # 0 for none


class Values(NamedTuple):
    """All indices' values. Each measures a + share x[state] + (1 - share) x[state - 1]."""

    series: Integers  # which index it belongs to
    state: Integers
    share: Floats
    y: Floats  # its log, less the mean of its index's
    variance: Floats  # besides τ²
    blind: int  # states before the first value, or 0 if they are few


class Scratch(NamedTuple):
    table: Floats  # [row, state]
    precisions: Floats  # of the values
    own_links: Floats  # [state, index]: its data cost this times x a
    links: Floats  # the same, with all that comes later
    vectors: Floats  # [row, index]
    factor: Floats  # [index, index]: the precision of a, and then its lower Cholesky factor


def scratch_for(history: History, values: Values, indices: int) -> Scratch:
    states = len(history.catch) + 1
    return Scratch(
        table=np.zeros((KEEP + 1, states)),
        precisions=np.zeros(len(values.y)),
        own_links=np.zeros((states, indices)),
        links=np.zeros((states, indices)),
        vectors=np.zeros((AXIS + 1, indices)),
        factor=np.zeros((indices, indices)),
    )


@inner
def room(x: float, stock: float, theta: float) -> float:
    """The surplus over r times the stock."""
    if theta == 1.0:
        return 1.0 - stock
    return -x if theta == 0.0 else (1.0 - vector_math.exp(theta * x)) / theta


@routine
def _gather(history: History, values: Values, tau: Floats, scratch: Scratch) -> None:
    """Sum the values' costs by state and by index."""
    table, links, vectors = scratch.table, scratch.own_links, scratch.vectors
    for t in range(table.shape[1]):
        table[OWN, t] = table[PULL, t] = table[CROSS, t] = table[ETA, t] = 0.0
        for j in range(len(tau)):
            links[t, j] = 0.0
    for j in range(len(tau)):
        vectors[TOTAL, j] = vectors[SUM, j] = 0.0
    table[OWN, history.belief_state] = history.belief_precision
    table[PULL, history.belief_state] = history.belief_precision * history.belief
    for i in range(len(values.y)):
        j, t, share, y = values.series[i], values.state[i], values.share[i], values.y[i]
        w = scratch.precisions[i] = 1.0 / (values.variance[i] + tau[j] * tau[j])
        vectors[TOTAL, j] += w
        vectors[SUM, j] += w * y
        table[OWN, t] += w * share * share
        table[PULL, t] += w * share * y
        links[t, j] += w * share
        if share < 1.0:
            rest = 1.0 - share
            table[CROSS, t] += w * share * rest
            table[OWN, t - 1] += w * rest * rest
            table[PULL, t - 1] += w * rest * y
            links[t - 1, j] += w * rest


@routine
def _linearise(
    history: History, r: float, capacity: float, variance: float, x: Floats, table: Floats
) -> None:
    theta, cv, catch = history.theta, history.catch_cv, history.catch
    table[SLOPE, 0], table[LEVER, 0], table[SHIFT, 0] = 0.0, 0.0, history.start
    table[VARIANCE, 0] = history.start_variance + variance
    for t in range(len(catch)):
        stock, eta = vector_math.exp(x[t]), table[ETA, t + 1]
        free = room(x[t], stock, theta)
        taken = catch[t] / capacity * (vector_math.exp(eta) if cv else 1.0)
        left = stock * (1.0 + r * free) - taken
        held = max(left, BEND * stock)
        over = 1.0 / held
        slope, lever = stock * (1.0 + r * ((1.0 + theta) * free - 1.0)) * over, -taken * over
        table[SLOPE, t + 1], table[LEVER, t + 1] = slope, lever
        table[SHIFT, t + 1] = vector_math.log(held) + left * over - 1 - slope * x[t] - lever * eta
        table[VARIANCE, t + 1] = variance + (lever * cv) * (lever * cv)


@inner
def _solve_lower(factor: Floats, vectors: Floats, row: int) -> None:
    for i in range(len(factor)):
        for k in range(i):
            vectors[row, i] -= factor[i, k] * vectors[row, k]
        vectors[row, i] /= factor[i, i]


@routine
def _look_back(scratch: Scratch, finds_levels: bool) -> None:
    """Integrate out each state, from the last to the first, with a left open.

    That leaves a Gaussian for a: its factor, and in SCORE its mean times the factor's transpose.
    """
    table, links, vectors, factor = scratch.table, scratch.links, scratch.vectors, scratch.factor
    last, count = table.shape[1] - 1, len(factor)
    if finds_levels:
        for j in range(count):
            for i in range(j):
                factor[j, i] = 0.0
            factor[j, j], vectors[SCORE, j] = vectors[TOTAL, j], vectors[SUM, j]
    a = h = fade = 0.0
    for t in range(last, -1, -1):
        a, h = a + table[OWN, t], h + table[PULL, t]
        slope, shift, v, cross = (
            table[SLOPE, t],
            table[SHIFT, t],
            table[VARIANCE, t],
            table[CROSS, t],
        )
        keep = 1.0 / (1.0 + v * a)
        table[A, t], table[H, t], table[KEEP, t] = a, h, keep
        mean = keep * (shift + v * h)
        for j in range(count):
            later = links[t + 1, j] if t < last else 0.0
            # Over centuries a link fades into the subnormal numbers, which are slow.
            link = scratch.own_links[t, j] + (fade * later if abs(later) > 1e-30 else 0.0)
            links[t, j] = link
            if finds_levels and link != 0.0:
                vectors[SCORE, j] -= mean * link
                for i in range(j + 1):
                    factor[j, i] -= v * keep * link * links[t, i]
        fade = keep * (slope - v * cross)
        h = keep * slope * (h - a * shift) - cross * mean
        a = keep * (slope * (a * slope + 2.0 * cross) - v * cross * cross)
    if finds_levels:
        for j in range(count):
            for i in range(j + 1):
                total = factor[j, i]
                for k in range(i):
                    total -= factor[j, k] * factor[i, k]
                factor[j, i] = math.sqrt(max(total, 1e-12)) if i == j else total / factor[i, i]
        _solve_lower(factor, vectors, SCORE)


@routine
def _set_levels(scratch: Scratch, levels: Floats) -> None:
    """From their SCORE."""
    factor = scratch.factor
    for j in range(len(levels) - 1, -1, -1):
        total = scratch.vectors[SCORE, j]
        for k in range(j + 1, len(levels)):
            total -= factor[k, j] * levels[k]
        levels[j] = total / factor[j, j]


@inner
def _pull(scratch: Scratch, levels: Floats, t: int, before: float) -> float:
    """H, given the levels and the state before."""
    h: float = scratch.table[H, t] - scratch.table[CROSS, t] * before
    for j in range(len(levels)):
        h -= scratch.links[t, j] * levels[j]
    return h


@routine
def _move(cv: float, share: float, levels: Floats, x: Floats, scratch: Scratch) -> float:
    """Move x towards the linearised model's best path. Returns how far off that was."""
    table, distance, best = scratch.table, 0.0, 0.0
    for t in range(len(x)):
        mean = table[SLOPE, t] * best + table[SHIFT, t]
        force = table[KEEP, t] * (_pull(scratch, levels, t, best) - table[A, t] * mean)
        best = mean + table[VARIANCE, t] * force
        distance = max(distance, abs(best - x[t]))
        x[t] += share * min(max(best - x[t], -LONGEST), LONGEST)
        table[ETA, t] = min(max(cv * cv * table[LEVER, t] * force, -2.0), 2.0)
    return distance


@routine
def _draw_levels(level: float, noise: Floats, scratch: Scratch) -> float:
    """Add noise to the levels' SCORE, with `level` as the standardised sum of a.

    Returns minus the log of their density.
    """
    vectors, factor, count = scratch.vectors, scratch.factor, len(scratch.factor)
    for j in range(count):
        vectors[AXIS, j] = 1.0
    _solve_lower(factor, vectors, AXIS)
    along = square = cost = 0.0
    for j in range(count):
        along += vectors[AXIS, j] * noise[j]
        square += vectors[AXIS, j] * vectors[AXIS, j]
    for j in range(count):
        step = noise[j] + vectors[AXIS, j] * (level / math.sqrt(square) - along / square)
        vectors[SCORE, j] += step
        cost += 0.5 * step * step - math.log(factor[j, j])
    return cost


@routine
def _walk(
    history: History, blind: int, r: float, capacity: float, variance: float, levels: Floats,
    noise: Floats, is_steered: bool, x: Floats, etas: Floats, scratch: Scratch,
) -> float:  # fmt: skip
    """Draw x through the exact dynamics. Returns ln(its prior density / that of this draw)."""
    table, cv = scratch.table, history.catch_cv
    ratio, narrowing = 0.0, 1.0  # a running product saves a log a year
    mean, v, before = history.start, history.start_variance + variance, 0.0
    for t in range(len(x)):
        if t == blind or narrowing < 1e-200:
            ratio, narrowing = ratio + 0.5 * math.log(narrowing), 1.0
        if t == blind:
            is_steered = True
            if blind:  # weighed against the mixture of steered and unsteered paths
                ratio = -math.log(UNSTEERED + (1 - UNSTEERED) * math.exp(min(-ratio, 700.0)))
        a, h = table[A, t], _pull(scratch, levels, t, before)
        keep = 1.0 / (1.0 + v * a)
        if t:
            stock, taken = math.exp(before), history.catch[t - 1] / capacity
            grown = stock * (1.0 + r * room(before, stock, history.theta))
            if cv:
                guess = taken * math.exp(table[ETA, t])
                held = max(grown - guess, BEND * stock)
                arm = -guess / held
                part = 1.0 / (1.0 + cv * arm * cv * arm * keep * a)
                aim = part * cv * arm * keep * (h - a * (math.log(held) - arm * table[ETA, t]))
                z = noise[len(x) + t]
                z = aim + math.sqrt(part) * z if is_steered else z
                ratio += 0.5 * ((z - aim) * (z - aim) / part - z * z)
                narrowing *= part
                etas[t - 1] = cv * z
                taken *= math.exp(cv * z)
            left = grown - taken
            if t > history.recorded:  # a catch that is only assumed rules out no path
                left = max(left, BEND * stock)
            elif not left > FLOOR:
                return -math.inf
            mean = math.log(left)
        aim = v * keep * (h - a * mean)
        jump = aim + math.sqrt(v * keep) * noise[t] if is_steered else math.sqrt(v) * noise[t]
        ratio += 0.5 * ((jump - aim) * (jump - aim) / keep - jump * jump) / v
        narrowing *= keep
        before = x[t] = mean + jump
        v = variance
    return ratio + 0.5 * math.log(narrowing)


@routine
def _log_likelihood(
    history: History, values: Values, levels: Floats, x: Floats, precisions: Floats
) -> float:
    miss = x[history.belief_state] - history.belief
    twice: float = -history.belief_precision * miss * miss
    for i in range(len(precisions)):
        twice += vector_math.log(precisions[i])
    for i in range(len(precisions)):
        t, share = values.state[i], values.share[i]
        miss = (
            values.y[i] - levels[values.series[i]] - share * x[t] - (1 - share) * x[max(t - 1, 0)]
        )
        twice -= precisions[i] * miss * miss
    return 0.5 * twice


@lean_kernel
def weigh(
    history: History, values: Values, parameters: Floats, noise: Floats, uniforms: Floats,
    paths: Floats, etas: Floats, levels: Floats, logs: Floats, scratch: Scratch,
) -> None:  # fmt: skip
    """Fill in each draw's path, catch errors and levels, and the log of its likelihood's estimate.

    A row of `parameters` is r, K, σ, each τ and the level. `paths` come in as starting guesses. A
    row of `noise` has a normal for each index, for each state, and for each state's catch error.
    """
    count, cv = levels.shape[1], history.catch_cv
    for n in range(len(logs)):
        r, capacity, variance = parameters[n, 0], parameters[n, 1], parameters[n, 2] ** 2
        x, a = paths[n], levels[n]
        _gather(history, values, parameters[n, 3 : 3 + count], scratch)
        for step in range(STEPS):
            _linearise(history, r, capacity, variance, x, scratch.table)
            _look_back(scratch, step >= 0)  # a literal True would compile it twice
            _set_levels(scratch, a)
            if _move(cv, 1.0 if step < FULL_STEPS else 0.5, a, x, scratch) < SETTLED:
                break
        total = _draw_levels(parameters[n, 3 + count], noise[n], scratch)
        _set_levels(scratch, a)
        for step in range(STEPS_AFTER):  # the best path has moved with a
            if _move(cv, 1.0, a, x, scratch) < SETTLED:
                break
            _linearise(history, r, capacity, variance, x, scratch.table)
            _look_back(scratch, step < 0)
        is_steered = uniforms[n] > UNSTEERED
        total += _walk(
            history, values.blind, r, capacity, variance, a, noise[n, count:], is_steered, x,
            etas[n], scratch,
        )  # fmt: skip
        logs[n] = total + _log_likelihood(history, values, a, x, scratch.precisions)
