"""The Markov chain that stands for the two stocks on an even grid. Tables are [capelin, cod].

Along each axis the scheme is central where that is monotone, and upwind elsewhere. Upwind alone is
of first order, and on 100 x 100 nodes misses the largest super-harvest by 12%.
"""

import math

from core.arrays import Floats
from core.models.predator_prey.model import (
    Ecosystem,
    predator_catch,
    predator_growth,
    predator_profit,
    prey_catch,
    prey_growth,
    prey_profit,
)
from core.numerics.compiled import inner, kernel


@inner
def _rates(drift: float, spread: float, is_top: bool) -> tuple[float, float]:
    """Down and up, from the drift in cells a year and the variance in square cells a year."""
    if is_top:
        return max(spread, -drift), 0.0
    total = max(spread, abs(drift))
    return (total - drift) / 2, (total + drift) / 2


@inner
def _best_catch(
    system: Ecosystem,
    is_prey: bool,
    y: float,
    growth: float,
    cell: float,
    spread: float,
    is_top: bool,
    below: float,
    above: float,
) -> tuple[float, float]:
    """One stock's best catch and its Hamiltonian, from the change in value a node below and above.

    Value is not concave, so each of the three slopes is tried on the catches to which it applies.
    """
    best, most, band = 0.0, -math.inf, spread * cell
    for piece in range(3):
        if piece == 0:
            low, high, slope = 0.0, growth - band, above
        elif piece == 1:
            low, high, slope = growth - band, growth + band, 0.0 if is_top else (above - below) / 2
        else:
            low, high, slope = growth + band, math.inf, -below
        if high < 0:
            continue
        if is_prey:
            catch = min(max(prey_catch(system, slope / cell), low), high)
            profit = prey_profit(system, catch)
        else:
            catch = min(max(predator_catch(system, y, slope / cell), low), high)
            profit = predator_profit(system, y, catch)
        down, up = _rates((growth - catch) / cell, spread, is_top)
        worth = profit + down * below + up * above
        if worth > most:
            best, most = catch, worth
    return best, most


@kernel
def improve(system: Ecosystem, value: Floats, catch: Floats, hamiltonian: Floats) -> None:
    """Fill `catch` [stock, ...] with the best response to `value`, and `hamiltonian`."""
    last_x, last_y = value.shape[0] - 1, value.shape[1] - 1
    dx, dy = system.prey_wall / last_x, system.predator_wall / last_y
    for i in range(last_x + 1):
        for j in range(last_y + 1):
            x, y, here = i * dx, j * dy, value[i, j]
            catch[0, i, j] = catch[1, i, j] = prey = predator = 0.0
            if i > 0:
                catch[0, i, j], prey = _best_catch(
                    system, True, y, prey_growth(system, x, y), dx,
                    (system.prey_volatility * i) ** 2, i == last_x,
                    value[i - 1, j] - here, value[min(i + 1, last_x), j] - here,
                )  # fmt: skip
            if j > 0:
                catch[1, i, j], predator = _best_catch(
                    system, False, y, predator_growth(system, x, y), dy,
                    (system.predator_volatility * j) ** 2, j == last_y,
                    value[i, j - 1] - here, value[i, min(j + 1, last_y)] - here,
                )  # fmt: skip
            hamiltonian[i, j] = prey + predator


@kernel
def fill_rates(system: Ecosystem, catch: Floats, rates: Floats) -> None:
    """The chain under `catch`, as `Factors` takes it. An extinct stock does not move."""
    last_x, last_y = catch.shape[1] - 1, catch.shape[2] - 1
    dx, dy = system.prey_wall / last_x, system.predator_wall / last_y
    for i in range(last_x + 1):
        for j in range(last_y + 1):
            drift = (prey_growth(system, i * dx, j * dy) - catch[0, i, j]) / dx
            spread = (system.prey_volatility * i) ** 2
            rates[i, j, 0], rates[i, j, 1] = _rates(drift, spread, i == last_x)
            drift = (predator_growth(system, i * dx, j * dy) - catch[1, i, j]) / dy
            spread = (system.predator_volatility * j) ** 2
            rates[i, j, 2], rates[i, j, 3] = _rates(drift, spread, j == last_y)


@kernel
def fill_earnings(
    system: Ecosystem, catch: Floats, rates: Floats, value: Floats, earnings: Floats
) -> None:
    """Profit plus the expected rate of change of `value`: the Hamiltonian of a given catch."""
    last_x, last_y = value.shape[0] - 1, value.shape[1] - 1
    for i in range(last_x + 1):
        for j in range(last_y + 1):
            here, y = value[i, j], j * system.predator_wall / last_y
            earnings[i, j] = (
                prey_profit(system, catch[0, i, j])
                + predator_profit(system, y, catch[1, i, j])
                + rates[i, j, 0] * (value[max(i - 1, 0), j] - here)
                + rates[i, j, 1] * (value[min(i + 1, last_x), j] - here)
                + rates[i, j, 2] * (value[i, max(j - 1, 0)] - here)
                + rates[i, j, 3] * (value[i, min(j + 1, last_y)] - here)
            )
