"""A model's adjoint beside finite differences, and a plain optimiser that needs neither."""

from functools import cache

import numba
import numpy as np
from scipy.optimize import minimize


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


def assert_exact_gradient(kernels, model, controls, prices=(), step=1e-6, among=slice(None)):
    def height(shift):
        return evaluate(kernels, model, controls + shift, prices)[0]

    differences = [
        (height(d) - height(-d)) / (2 * step) for d in step * np.eye(len(controls))[among]
    ]
    value, gradient = evaluate(kernels, model, controls, prices)
    allowed = 1e-7 * (np.abs(gradient).max() + abs(value))
    np.testing.assert_allclose(gradient[among], differences, rtol=1e-6, atol=allowed)


def plain_optimum(value_of, start, discount):
    """SciPy's best shares [year, control]. `value_of` must take complex [year, control, trial]."""
    scale = np.repeat((1 + discount) ** (-np.arange(len(start)) / 2), start.shape[1])
    nudges, size = 1e-20j * np.eye(start.size), abs(value_of(start))

    def loss(x):
        values = value_of(((x / scale)[:, None] + nudges).reshape(*start.shape, -1)) / size
        return -values[0].real, -values.imag / 1e-20 / scale

    options = {"ftol": 1e-14, "gtol": 1e-9, "maxiter": 600}
    bounds = np.c_[0 * scale, scale]
    found = minimize(loss, start.ravel() * scale, jac=True, bounds=bounds, options=options)
    return -found.fun * size, (found.x / scale).reshape(start.shape)
