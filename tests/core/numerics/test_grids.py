import pytest

from core.numerics.accuracy import grid_error
from core.numerics.grids import thinned


@pytest.mark.parametrize("shape", [(200, 200), (300, 133), (225, 225), (500, 500), (600, 267)])
def test_a_grid_is_thinned_only_if_it_is_large_and_keeps_its_ends(shape):
    x, y = thinned(shape)
    assert min(49_000, shape[0] * shape[1]) <= len(set(x)) * len(set(y)) <= 50_000
    assert [x[0], y[0], x[-1] + 1, y[-1] + 1] == [0, 0, *shape]


def test_a_third_grid_guards_against_two_that_agree_by_chance():
    assert grid_error(10, 11, 11) == 1
    assert [grid_error(10, 10, 18, order=order) for order in (1, 2)] == [4, 2]
    assert [grid_error(10, 11, 11, safety=2, floor=floor) for floor in (1.5, 3)] == [2, 3]
