"""The shared optimiser, on problems whose answers are known."""

import math

import numba
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import optimize, special

from core.jobs import Work
from core.numerics.baranov import decay
from core.optimal_control.ascent import Box, Tolerance, ascent_kernel
from core.optimal_control.constant import best_level
from core.optimal_control.pulses import Manner, Rhythm, pulse_trains, shifted
from core.optimal_control.search import PRECISE, PathProblem, local_search, search


@numba.njit
def _forward(model, x, slack):
    """−|A x − b|² + ripple Σ cos(10 x), with Σ x at most `budget`."""
    a, b, ripple, budget = model
    value, slack[0] = 0.0, budget
    for i in range(len(x)):
        miss = -b[i]
        for j in range(len(x)):
            miss += a[i, j] * x[j]
        value += ripple * math.cos(10 * x[i]) - miss**2
        slack[0] -= x[i]
    return value


@numba.njit
def _adjoint(model, x, prices, gradient):
    a, b, ripple, _ = model
    for j in range(len(x)):
        gradient[j] = -10 * ripple * math.sin(10 * x[j]) - prices[0]
    for i in range(len(x)):
        miss = -b[i]
        for j in range(len(x)):
            miss += a[i, j] * x[j]
        for j in range(len(x)):
            gradient[j] -= 2 * miss * a[i, j]


ASCEND = ascent_kernel(_forward, _adjoint)


def problem(a, b, ripple=0.0, budget=1e9):
    ones = np.ones(len(b))
    box = Box(0 * ones, ones, ones, 0.05)
    return PathProblem(ASCEND, (a, np.array(b, float), ripple, float(budget)), box, np.ones(1))


@given(seed=st.integers(0, 999), size=st.integers(1, 40))
def test_bounded_least_squares_agree_with_scipy(seed, size):
    random = np.random.default_rng(seed)
    a, b = np.eye(size) + random.normal(0, 0.3, (size, size)), random.normal(0, 2, size)
    optimum = local_search(problem(a, b), random.random(size), PRECISE)
    assert optimum.converged
    assert optimum.controls == approx(optimize.lsq_linear(a, b, (0, 1), "bvls").x, abs=1e-3)


def test_a_binding_constraint_gets_its_shadow_price():
    optimum = local_search(problem(np.eye(3), [0.9, 0.5, 0.1], budget=0.8), np.zeros(3), PRECISE)
    assert optimum.controls == approx([0.6, 0.2, 0], abs=1e-5)
    assert optimum.multipliers == approx([0.6], abs=1e-4)


def test_an_impossible_constraint_and_a_cut_search_are_not_called_converged():
    impossible = local_search(problem(np.eye(2), [0.5, 0.5], budget=-1), np.zeros(2), PRECISE)
    assert not impossible.feasible
    assert not impossible.converged
    a = np.diag(np.geomspace(1, 100, 30))
    assert not local_search(
        problem(a, a.diagonal() / 2), np.zeros(30), Tolerance(1e-9, 1.0, 5)
    ).converged


def test_several_starts_find_the_higher_summit_and_own_up_to_doubt():
    rugged, starts = problem(np.eye(1), [0.6], ripple=1.0), [np.array([0.05]), np.array([0.7])]
    assert local_search(rugged, starts[0], PRECISE).controls < 0.1
    found = search(rugged, starts, Work())
    assert found.optimum.controls == approx(0.628, abs=1e-3)
    assert found.error > 0.1
    assert search(problem(np.eye(1), [1.6]), starts, Work()).error < 1e-4


def test_baranov_shares_are_exact():
    call = numba.njit(lambda *tables: decay(*tables))
    natural, fishing = (
        np.array(table) for table in np.meshgrid([0, 1e-9, 0.15, 5.0], np.linspace(0, 20, 201))
    )
    survival, caught, yields = np.zeros((3, *natural.shape))
    call(natural, fishing, survival, caught, yields)

    def share(fishing):
        return fishing * special.exprel(-(natural + fishing))

    assert survival == approx(np.exp(-natural - fishing), abs=1e-14)
    assert caught == approx(share(fishing), abs=1e-14)
    assert yields == approx((share(fishing + 1e-6) - share(fishing - 1e-6)) / 2e-6, abs=1e-8)


@pytest.mark.parametrize(
    ("peak", "ceiling", "best"),
    [(0.37, 9, 0.37), (0.37, 0.2, 0.2), (-1, 9, 0), (7, 9, 2), (1, -1, None)],
)
def test_the_best_constant_level(peak, ceiling, best):
    level = best_level(lambda x: (-((x - peak) ** 2), ceiling - x), 2.0)
    assert level == (None if best is None else approx(best, abs=1e-6))
    assert level is None or level <= ceiling


def test_pulse_trains_are_described_and_slid():
    (train,) = pulse_trains(0.1, 40, [5])
    beat = Rhythm.of(train[None])
    assert (train.mean(), beat.closed, beat.period) == approx((0.1, 0.8, 5))
    assert beat.manner is Manner.PULSES
    assert Rhythm.of(np.r_[np.zeros(8), np.ones(32)][None]).manner is Manner.STEADY
    assert np.flatnonzero(shifted(train)[0])[:2].tolist() == [3, 8]


RAMP, WAVE = np.linspace(0.1, 1, 40), 1 + 0.5 * np.sin(np.arange(40))


@pytest.mark.parametrize(
    ("path", "adverb"),
    [
        (np.r_[np.zeros(70), RAMP], "with smoothly rising effort"),
        (RAMP[::-1], "with smoothly falling effort"),
        (np.r_[np.zeros(12), np.ones(30), 0, 0, np.ones(4)], "steadily"),
        (np.r_[np.zeros(20), WAVE], "in waves"),
        (RAMP / 2 + WAVE, "in waves"),
        (np.r_[np.zeros(9), 1], "in pulses"),
    ],
)
def test_a_trend_is_no_wave_and_a_first_closure_no_pulse(path, adverb):
    assert Rhythm.of(path[None]).adverb == adverb
