import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.linalg import spsolve

from core.numerics.dissection import Factors


@pytest.mark.parametrize(
    "shape", [(2, 2), (3, 4), (2, 40), (13, 13), (20, 9), (17, 64), (100, 100), (150, 67)], ids=str
)
def test_agrees_with_scipy_on_a_random_chain(shape):
    random = np.random.default_rng(1)
    rates = random.exponential(50, (*shape, 4)) * (random.random((*shape, 4)) < 0.8)
    rates[0, :, 0] = rates[-1, :, 1] = rates[:, 0, 2] = rates[:, -1, 3] = 0
    flat, width = rates.reshape(-1, 4), shape[1]
    bands = [flat[width:, 0], flat[:-width, 1], flat[1:, 2], flat[:-1, 3], -flat.sum(1) - 0.05]
    matrix = -sparse.diags(bands, [-width, width, -1, 1, 0], format="csc")
    sides = random.normal(size=(3, *shape))
    expected = spsolve(matrix, sides.reshape(3, -1).T).T.reshape(sides.shape)
    factors = Factors(rates, 0.05)
    np.testing.assert_allclose(factors.solve(sides), expected, rtol=1e-8, atol=1e-10)
    np.testing.assert_allclose(factors.solve(sides[1]), expected[1], rtol=1e-8, atol=1e-10)
