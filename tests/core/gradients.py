"""A model's adjoint, and the same gradient by finite differences."""

from functools import cache

import numba
import numpy as np


@cache
def _caller(forward, adjoint):
    """Python cannot call these two directly."""

    @numba.njit
    def both(model, controls, prices, slack, gradient):
        value = forward(model, controls, slack)
        adjoint(model, controls, prices, gradient)
        return value

    return both


def evaluate(kernels, model, controls, prices=()):
    """The value plus prices · slack, and its gradient."""
    prices, gradient = np.array(prices, float), np.zeros(len(controls))
    slack = np.zeros_like(prices)
    value = _caller(kernels.forward, kernels.adjoint)(model, controls, prices, slack, gradient)
    return value + prices @ slack, gradient


def assert_exact_gradient(kernels, model, controls, prices=(), step=1e-6):
    def height(shift):
        return evaluate(kernels, model, controls + shift, prices)[0]

    differences = [(height(d) - height(-d)) / (2 * step) for d in step * np.eye(len(controls))]
    value, gradient = evaluate(kernels, model, controls, prices)
    allowed = 1e-7 * (np.abs(gradient).max() + abs(value))
    np.testing.assert_allclose(gradient, differences, rtol=1e-6, atol=allowed)
