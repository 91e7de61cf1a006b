"""The seasonal model, slowly and plainly, from its equations. It shares no code with `core`."""

import numpy as np
from scipy.interpolate import RegularGridInterpolator
from scipy.optimize import minimize


def price(p, season, catch):
    ceiling, tau = [(18, 3 * p.theta), (25, 1.5 * (1 - p.theta))][season]
    return p.price * (10 + (ceiling - 10) * np.exp(-p.price_decay * catch / tau))


def first_season(p, x, y, catch, shock=1.0):
    """Profit, and the mature and immature stock that are left."""
    young = np.minimum(4000, (0.92 + 5e-5 * x) * y + 0.2 * x * shock)
    return (price(p, 0, catch) - p.cost_first) * catch, x - catch, young


def grown(p, x, y):
    a = p.maturing_share
    return 0.75 * x + a * y, 1.2 * y / (1 + 5e-5 * y) - a * y - 1e-5 * x * y


def second_season(p, x, y, catch):
    x, y = grown(p, x, y)
    profit = (price(p, 1, catch) - p.cost_second / np.maximum(x + y, 1e-30)) * catch
    return profit, x - p.selectivity * catch, y - (1 - p.selectivity) * catch


def catch_limit(p, season, x, y):
    if p.closed == ["first", "second"][season]:
        return 0 * x
    if season == 0:
        return x
    shares = [p.selectivity, 1 - p.selectivity]
    return np.min([fish / s for fish, s in zip(grown(p, x, y), shares, strict=True) if s], axis=0)


def bellman(p, season, nodes, later, step):
    """One season's value at every node, by trying every catch."""
    x, y = (axis[..., None] for axis in np.meshgrid(nodes, nodes, indexing="ij"))
    limit = catch_limit(p, season, x, y)
    catch = np.minimum(np.arange(0, limit.max() + step, step), limit)
    interpolate = RegularGridInterpolator((nodes, nodes), later)

    def total(profit, *left):
        return profit + interpolate(tuple(np.clip(fish, 0, 4000) for fish in left))

    if season == 1:
        worth = total(*second_season(p, x, y, catch))
    else:
        points, weights = np.polynomial.hermite.hermgauss(7 if p.volatility else 1)
        shocks = np.exp(p.volatility * np.sqrt(2) * points)
        shocks /= np.average(shocks, weights=weights)
        outcomes = [total(*first_season(p, x, y, catch, shock)) for shock in shocks]
        worth = np.average(outcomes, axis=0, weights=weights)
    return (1 + p.discount) ** -[p.theta, 1 - p.theta][season] * worth.max(axis=2)


def value_iteration(p, nodes, step):
    first, change = np.zeros((len(nodes), len(nodes))), np.inf
    while change / p.discount > 0.01:
        second = bellman(p, 1, nodes, first, step)
        first, before = bellman(p, 0, nodes, second, step), first
        change = np.abs(first - before).max()
    return np.array([first, second])


def best_sequence(p, years):
    """The value and this year's two catches, by optimising every catch at once with no grid."""

    def simulate(shares):
        x, y = (np.full(len(shares), fish) for fish in p.stock)
        value, catches = 0.0, []
        for turn, share in enumerate(shares.T):
            year, season = divmod(turn, 2)
            catches.append(share * catch_limit(p, season, x, y))
            profit, x, y = (first_season, second_season)[season](p, x, y, catches[-1])
            value += profit * (1 + p.discount) ** -(year + [p.theta, 1][season])
        return value, catches

    def loss_and_slope(shares):
        value = simulate(np.vstack([shares, shares + 1e-7 * np.eye(len(shares))]))[0]
        return -value[0], -(value[1:] - value[0]) / 1e-7

    start, bounds = np.tile([0.2, 0.0], years), [(0, 1)] * 2 * years
    best = minimize(loss_and_slope, start, jac=True, bounds=bounds, options={"ftol": 1e-12})
    value, catches = simulate(best.x[None])
    return value[0], catches[0][0], catches[1][0]
