"""The mackerel model, year by year from its equations. It shares no code with the kernels."""

import math


def run(setting, f):
    """Without noise: the value, and each year's numbers, catches in numbers and spawning stock."""
    stock, ages = setting.stock, range(len(setting.stock.numbers))
    x, w, value, years = list(stock.numbers), list(stock.weights), 0.0, []
    for t, effort in enumerate(f, start=1):
        gear = [curve for after, curve in stock.gear if t > after][-1]
        s = [_between([0, *gear], age - setting.selectivity + 1) for age in ages]
        z = [stock.mortality[i] + s[i] * effort for i in ages]
        caught = [s[i] * effort / z[i] * (1 - math.exp(-z[i])) * x[i] for i in ages]
        spawners = sum(stock.maturity[i] * w[i] * x[i] for i in ages) / 1000
        flat, per_kg = setting.prices
        revenue = sum((flat + per_kg * w[i]) * w[i] * caught[i] for i in ages)
        value += (revenue - setting.cost * effort) / (1 + setting.discount) ** t
        years.append((x, caught, spawners))
        ricker = stock.ricker[0] * spawners * math.exp(-stock.ricker[1] * spawners)
        *younger, oldest = [x[i] * math.exp(-z[i]) for i in ages]
        x = [ricker if setting.ricker else stock.recruits, *younger]
        x[-1] += oldest * stock.plus_group
        if stock.growth:
            w = [w[0], *(weight + stock.growth[0] for weight in w[:-1])]
    return value, years


def _between(table, place):
    place = min(max(place, 0), len(table) - 1)
    below = min(int(place), len(table) - 2)
    return table[below] + (place - below) * (table[below + 1] - table[below])
