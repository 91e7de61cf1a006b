import numpy as np
import pytest
from pytest import approx

from core.models.biomass.family import BIOMASS


@pytest.mark.parametrize(("preset", "units"), [("halibut", "million lb"), ("cod", "kt")])
@pytest.mark.parametrize(("name", "column"), [("policy", "catch"), ("value", "value")])
def test_a_table_gives_the_summary_at_todays_stock(source, preset, units, name, column):
    params = BIOMASS.scenario({"preset": preset, "stock": 300})
    table = BIOMASS.table(name, params, source)
    expected = BIOMASS.summarise(params, source)[column]
    assert np.interp(300, table.stock, table[column]) == approx(expected, rel=0.002)
    assert table.attrs["units"] == {
        "stock": units,
        column: BIOMASS.shown_quantities(params)[column].unit,
    }


def test_without_noise_your_harvest_runs_from_today_to_its_steady_stock(source):
    table = BIOMASS.table("paths", BIOMASS.scenario({"volatility": 0}), source)
    own = table[table.policy == "own"].set_index("year")
    assert [own.stock[1], own.stock[100]] == approx([170, 561.6], rel=0.005)
    assert [*own.catch] == approx([*0.1277 * own.stock])


def test_under_noise_each_policy_has_a_band(source):
    table = BIOMASS.table("paths", BIOMASS.scenario({}), source)
    stock = table[table.year == 10].pivot(index="policy", columns="percentile", values="stock")
    assert set(stock.index) == {"own", "constant", "cycle", "feedback"}
    assert ((stock[10] < stock[50]) & (stock[50] < stock[90])).all()
