"""A simulated stock to try the page with, and files to fill in."""

import math

import numpy as np

from core.data.records import Column, Note, Series
from core.messages import Wording

GROWTH, CAPACITY = 0.4, 100_000.0  # Schaefer's r and K, so MSY is 10,000 t
YEARS, AGES = range(1990, 2025), range(1, 9)
AGE_TABLE_WORDS: dict[str, list[float]] = {  # under names that the reader knows
    "Numbers (thousands)": [round(50_000 * math.exp(-0.45 * age)) for age in AGES],
    "Stock weight (kg)": [round(6 * (1 - math.exp(-0.25 * age)) ** 3, 2) for age in AGES],
    "Maturity": [round(1 / (1 + math.exp(6 - 1.5 * age)), 2) for age in AGES],
    "Natural mortality": [0.2 for _ in AGES],
    "Fishing mortality": [round(0.3 / (1 + math.exp(4.5 - 1.5 * age)), 2) for age in AGES],
}


class Say(Wording):
    SIMULATED = (
        "Simulated, not a real stock: Schaefer growth with r = {r}, K = {K:,.0f} t and "
        "MSY = {msy:,.0f} t."
    )


def simulated_example() -> Series:
    """Fished down and left to rebuild: that contrast is what tells r from K."""
    random = np.random.default_rng(7)
    shares = np.interp(YEARS, [1990, 2002, 2008, 2013, 2024], [0.03, 0.32, 0.34, 0.1, 0.15])
    biomass, catch, stock = [], [], CAPACITY
    for share in shares:
        biomass.append(stock)
        catch.append(float(round(share * stock * random.lognormal(0, 0.06))))
        stock += GROWTH * stock * (1 - stock / CAPACITY) - catch[-1]

    def index(name: str, unit: str, q: float, noise: float, first: int) -> Column:
        seen = [round(float(q * size * random.lognormal(0, noise)), 1) for size in biomass]
        cells = tuple(v if year >= first else None for year, v in zip(YEARS, seen, strict=True))
        return Column(name=name, role="index", unit=unit, cells=cells)

    return Series(
        name="Simulated example",
        years=tuple(YEARS),
        columns=(
            Column(name="Catch", role="catch", unit="t", cells=tuple(catch)),
            index("CPUE", "kg/hour", 0.004, 0.1, 1990),
            index("Survey", "kg/tow", 0.0012, 0.15, 2000),
        ),
        notes=(Note.of(Say.SIMULATED(r=GROWTH, K=CAPACITY, msy=GROWTH * CAPACITY / 4)),),
    )


def _series_template() -> list[str]:
    example = simulated_example()
    rows = zip(example.years, *(column.cells for column in example.columns), strict=True)
    return [
        "# Simulated numbers: replace them with yours. Leave a missing index value empty.",
        "Year," + ",".join(f"{column.name} ({column.unit})" for column in example.columns),
        *(",".join("" if cell is None else f"{cell:g}" for cell in row) for row in rows),
    ]


def _age_template() -> list[str]:
    return [
        "# Simulated numbers: replace them with yours. Add or remove ages and years.",
        "Quantity,Year," + ",".join(map(str, AGES)) + "+",
        *(
            f"{name},{year}," + ",".join(f"{value:g}" for value in row)
            for name, row in AGE_TABLE_WORDS.items()
            for year in YEARS[-3:]
        ),
    ]


TEMPLATES = {
    name: "".join(f"{line}\r\n" for line in lines).encode()
    for name, lines in (
        ("catch-and-index.csv", _series_template()),
        ("at-age.csv", _age_template()),
    )
}
