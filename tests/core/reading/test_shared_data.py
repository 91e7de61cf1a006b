"""Real data sets, which are other people's and so are not in the repository."""

import pytest

from core.stocks.checks import problems
from tests.support import real_data
from tests.support.saving import load

REMOVALS = {"Commercial": 1493256, "Bycatch": 332456, "Sport": 207134, "Personal": 26276}
FLEETS = {
    "BRA_LL1": 27, "BRA_LL2": 8, "SPA_LL1": 11, "SPA_LL2": 16, "JPN_LL1": 16, "JPN_LL2": 10,
    "URU_LL": 12, "SA_LL": 12,
}  # fmt: skip
SERIES = [  # folder, answers, years, catch, values in each index, sums of columns
    ("namibian-hake", {}, (1965, 1988), 6273.653, {"cpue": 24}, {"cpue": 16.81}),
    ("south-atlantic-albacore", {}, (1967, 1989), 558.5, {"cpue": 23}, {"cpue": 890}),
    ("pink-ling", {}, (1986, 2016), 9256.8, {"cpue": 31}, {"cpue": 30.9999}),
    ("south-atlantic-swordfish", {}, (1950, 2015), 503490.245, FLEETS,
     {"SPA_LL2": 6077.691, "SPA_LL2 se": 0.0789}),
    ("north-atlantic-swordfish", {}, (1950, 2011), 636.8238, {"Combined index 2013": 45},
     {"Combined index 2013": 45}),
    ("australian-stocks", {"stock": "Nema_mac_Australia"}, (1950, 2014), 127308.4, {"bt": 29}, {}),
    ("australian-stocks", {"stock": "Seri_pun_SouthAustralia"}, (1950, 2014), 110117.2,
     {"bt": 29}, {}),
    ("northeast-arctic-cod", {}, (1946, 2021), 50435719, {"SSB": 76}, {"SSB": 43600350}),
    ("pacific-halibut", {"catch": list(REMOVALS)}, (1990, 2014), sum(REMOVALS.values()),
     {"Survey": 18}, {"Ebio": 8023.2, "SSB": 6758.6, **REMOVALS}),
    ("georges-bank-cod", {"catch": "catch"}, (1960, 2011), 1333672, {"SSB": 34},
     {"SSB": 1381871, "Landings": 1260965}),
]  # fmt: skip
AT_AGE = [
    ("northeast-atlantic-mackerel", (1980, 2016), (0, 12),
     {"catch_numbers": 71360207, "stock_weight": 164.565, "maturity": 391.586,
      "natural_mortality": 72.15}),
    ("northeast-arctic-cod-at-age", (1946, 2018), (3, 15),
     {"numbers": 144046579, "stock_weight": 6583.133, "maturity": 544.897,
      "natural_mortality": 204.4321, "fishing_mortality": 554.0866}),
]  # fmt: skip


def folder(name, **answers):
    files = real_data.path(name).iterdir()
    return load({path.name: path.read_bytes() for path in files}, **answers)


@pytest.mark.parametrize(("name", "answers", "years", "catch", "counts", "sums"), SERIES)
def test_series(name, answers, years, catch, counts, sums):
    series = folder(name, **answers)
    values = {c.name: [cell for cell in c.cells if cell is not None] for c in series.columns}
    assert not problems(series)
    assert series.years == tuple(range(years[0], years[1] + 1))
    caught = sum(sum(values[c.name]) for c in series.columns if c.role == "catch")
    assert caught == pytest.approx(catch, rel=1e-6)
    assert {c.name: len(values[c.name]) for c in series.columns if c.role == "index"} == counts
    assert {name: sum(values[name]) for name in sums} == pytest.approx(sums, abs=5e-4)


@pytest.mark.parametrize(("name", "years", "ages", "sums"), AT_AGE)
def test_at_age(name, years, ages, sums):
    data = folder(name)
    assert ((data.years[0], data.years[-1]), (data.ages[0], data.ages[-1])) == (years, ages)
    found = {q: sum(v or 0 for row in t.rows for v in row) for q, t in data.tables.items()}
    assert found == pytest.approx(sums)


def test_reference_points():
    assert folder("northeast-arctic-cod").official == {"blim": 22e4, "btrigger": 46e4, "fmsy": 0.4}
