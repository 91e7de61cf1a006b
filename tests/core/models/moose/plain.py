"""The moose model written out again, for SciPy. It shares no code with the solver."""

import numpy as np
from scipy.optimize import minimize

MEAT = np.array([65, 135, 150, 170])


def year(p, state, rates):
    """Next year's state, the net benefit and the bag."""
    yearlings, cows, bulls = state
    meet = p.mating / p.capacity * bulls
    calves = p.calving_rate * cows / (1 + (cows / p.capacity) ** p.theta) * meet / (1 + meet)
    herd = np.array([calves, yearlings, cows, bulls])
    bag, left = rates * herd, (1 - rates) * herd
    costs = np.array(p.browsing) * (1 - p.migration)
    if p.manager == "society":
        costs = np.add(p.browsing, p.traffic)
    fees = p.trophy * p.trophy_market * (1 - np.exp(-bag[3] / p.trophy_market))
    after = [0.9 * left[0], 0.475 * left[1] + 0.95 * left[2], 0.475 * left[1] + 0.95 * left[3]]
    return np.array(after), p.price * MEAT @ bag - costs @ left + fees, bag


def rules(p, rates, bag):
    """None of these may be negative."""
    blunt = (rates[:, None] - (1 - p.selectivity) * rates)[~np.eye(4, dtype=bool)]
    return np.append(blunt, (bag[0] - bag[2]) / p.capacity * p.code_of_conduct)


def steady(p):
    """The state, the rates and the net benefit, by SLSQP on an anchored year."""
    rho, size = 1 / (1 + p.discount), p.capacity
    z = np.array([0.4, 0.7, 0.4, 0.15, 0.15, 0.15, 0.15])

    def at(z):
        return year(p, size * z[:3], z[3:])

    def balance(z, anchor):
        return z[:3] - (1 - rho) * anchor - rho * at(z)[0] / size

    for _ in range(60):
        anchor = z[:3].copy()
        z = minimize(
            lambda z: -at(z)[1] / (100 * p.price * size),
            z,
            method="SLSQP",
            bounds=[(1e-3, 20)] * 3 + [(0, 1)] * 4,
            constraints=[
                {"type": "eq", "fun": balance, "args": (anchor,)},
                {"type": "ineq", "fun": lambda z: rules(p, z[3:], at(z)[2]) + 1e-9},
            ],
            options={"ftol": 1e-13, "maxiter": 200},
        ).x
        if np.abs(z[:3] - anchor).max() < 1e-5:
            break
    return size * z[:3], z[3:], at(z)[1]


def value(p, state, rates):
    """Of a hunt [year, stage], with nothing after it."""
    total, state = 0.0, np.multiply.outer(state, np.ones(np.shape(rates)[2:]))
    for t, now in enumerate(rates):
        state, net, _ = year(p, state, now)
        total += net / (1 + p.discount) ** t
    return total
