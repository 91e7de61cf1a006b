"""The optimal cycle with the second season shut, from its first-order conditions and no grid.

With z = (x, y), a year is z' = F(z, h). At the cycle z = F(z, h), and the Jacobian of F has largest
eigenvalue 1/beta. The optimal policy's own slopes there solve a Riccati equation.
"""

from dataclasses import dataclass

import numpy as np
from scipy import linalg, optimize

from core.arrays import Floats
from core.models.seasonal.model import grow, price_at, spawn
from core.models.seasonal.solver import Optimum


@dataclass(frozen=True)
class Cycle:
    stock: Floats  # at the start of the first season
    catch: float
    eigenvalues: Floats  # of a year under the optimal policy, rising


def _year(problem: Optimum, point: Floats) -> Floats:
    """Next year's stock, from (x, y, h)."""
    mature, immature, catch = point
    return np.array(grow(problem.maturing_share, mature - catch, spawn(mature, immature, 1.0)))


def _jacobian(problem: Optimum, point: Floats) -> Floats:
    columns = [_year(problem, point + step) - _year(problem, point - step) for step in np.eye(3)]
    return np.array(columns).T / 2


def stock_that_yields(problem: Optimum, catch: float) -> Floats:
    """The smaller of the two stocks from which the first season can take `catch` for ever."""
    start = np.array([4.0, 8.0]) * catch
    stock: Floats = optimize.fsolve(lambda z: _year(problem, np.append(z, catch)) - z, start)
    return stock


def exact_cycle(problem: Optimum) -> Cycle:
    beta, market = 1 / (1 + problem.discount), problem.fishery().first

    def conditions(point: Floats) -> Floats:
        growth = np.linalg.eigvals(_jacobian(problem, point)[:, :2]).real.max()
        return np.append(_year(problem, point) - point[:2], 1000 * (beta * growth - 1))

    def profit(catch: float) -> float:
        return (price_at(market, catch) - market.cost) * catch

    point = optimize.fsolve(conditions, np.array([300.0, 600.0, 60.0]))
    jacobian = _jacobian(problem, point)
    by_stock, by_catch = jacobian[:, :2], jacobian[:, 2:]

    # Shadow prices: the left eigenvector, scaled so that the last kt caught just pays.
    growth, vectors = np.linalg.eig(by_stock.T)
    shadow = vectors[:, growth.real.argmax()].real
    shadow *= (profit(point[2] + 1) - profit(point[2] - 1)) / 2 / -(beta * shadow @ by_catch[:, 0])

    def hamiltonian(at: Floats) -> float:
        return float(profit(at[2]) + beta * shadow @ _year(problem, at))

    def curvature(a: Floats, b: Floats) -> float:
        return sum(i * j * hamiltonian(point + i * a + j * b) for i in (1, -1) for j in (1, -1)) / 4

    loss = -np.array([[curvature(a, b) for a in np.eye(3)] for b in np.eye(3)])
    loss = (loss + loss.T) / 2
    q, r, s = loss[:2, :2], loss[2:, 2:], loss[:2, 2:]
    a, b = np.sqrt(beta) * by_stock, np.sqrt(beta) * by_catch
    riccati = linalg.solve_discrete_are(a, b, q, r, s=s)
    feedback = np.linalg.solve(r + b.T @ riccati @ b, b.T @ riccati @ a + s.T)
    eigenvalues = np.sort(np.linalg.eigvals(by_stock - by_catch @ feedback).real)
    return Cycle(point[:2], float(point[2]), eigenvalues)
