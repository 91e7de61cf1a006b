"""Tables by age for tests: two real stocks, and a made-up one of any size."""

import csv

import numpy as np

from core.data.records import AgeTable, AtAge
from tests.support.real_data import path


def _at_age(name, years, ages, plus_group, tables):
    """`tables` hold each row by its year."""
    blank = [None] * len(ages)
    full = {q: AgeTable(rows=[rows.get(y, blank) for y in years]) for q, rows in tables.items()}
    return AtAge(name=name, years=years, ages=ages, plus_group=plus_group, tables=full)


def cod():
    def read(stem):
        text = (path("northeast-arctic-cod-at-age") / f"{stem}.csv").read_text()
        _, *rows = csv.reader(text.splitlines())
        return {int(year): [None if x == "NA" else float(x) for x in row] for year, *row in rows}

    stems = {
        "numbers": "natage",
        "stock_weight": "wstock",
        "maturity": "maturity",
        "natural_mortality": "natmort",
        "fishing_mortality": "fatage",
    }
    tables = {quantity: read(stem) for quantity, stem in stems.items()}
    return _at_age("Northeast Arctic cod", range(1946, 2019), range(3, 16), True, tables)


def lowestoft_mackerel():
    def read(stem):
        lines = (path("northeast-atlantic-mackerel") / f"{stem}.dat").read_text().splitlines()
        return dict(enumerate(([*map(float, x.split())] for x in lines[5:] if x.strip()), 1980))

    stems = {"catch_numbers": "cn", "stock_weight": "sw", "maturity": "mo"}
    tables = {q: read(stem) for q, stem in (stems | {"natural_mortality": "nm"}).items()}
    return _at_age("Mackerel", range(1980, 2017), range(13), None, tables)


def made_up(count=8, first=2, recruits=5000.0, without=()):
    """Thirty years of an exact model, fished at 0.3, with 50% selection two years past `first`."""
    ages, random = first + np.arange(count), np.random.default_rng(1)
    gear = 1 / (1 + 19.0 ** ((first + min(2, count - 1) - ages) / 2))
    f, m = 0.3 * gear / gear.max(), np.full(count, 0.2)
    numbers = [recruits * np.exp(f + m - np.cumsum(f + m))]
    for _ in range(29):
        left = numbers[-1] * np.exp(-f - m)
        numbers.append(np.r_[recruits * random.lognormal(0, 0.3), left[:-2], left[-2:].sum()])
    tables = {
        "numbers": numbers,
        "catch_numbers": np.array(numbers) * f / (f + m) * -np.expm1(-f - m),
        "stock_weight": 3 * (1 - np.exp(-0.3 * (ages + 1))) ** 3,
        "maturity": np.minimum((ages - first) / 3, 1),
        "natural_mortality": m,
        "fishing_mortality": f,
    }
    rows = {
        name: dict(enumerate(np.broadcast_to(table, (30, count)).tolist(), 1991))
        for name, table in tables.items()
        if name not in without
    }
    return _at_age("Ling", range(1991, 2021), ages.tolist(), True, rows)
