import pytest
from pytest import approx

from core.models.predator_prey.family import PREDATOR_PREY
from core.models.predator_prey.parameters import PredatorPreyParams


@pytest.mark.parametrize("name", ["policy", "value", "risk"])
@pytest.mark.parametrize("stock", [(2400, 3120), (6000, 1200)], ids=["planned", "recovered"])
def test_the_row_for_todays_stocks_is_the_summary(source, name, stock):
    params = PredatorPreyParams(grid=51, stock=stock)  # on a node
    table = PREDATOR_PREY.table(name, params, source)
    row = table.set_index(["prey", "predator"]).loc[stock]
    figures = PREDATOR_PREY.summarise(params, source)
    assert dict(row) == approx({column: figures[column] for column in row.index})
    units = {quantity.name: quantity.unit for quantity in PREDATOR_PREY.quantities}
    assert all(table.attrs["units"][column] == units[column] for column in row.index)


def test_without_noise_each_path_starts_today_and_ends_as_the_summary_says(source):
    params = PredatorPreyParams(grid=51, volatility=0, theta=2.5)
    table = PREDATOR_PREY.table("paths", params, source)
    figures = PREDATOR_PREY.summarise(params, source)
    assert figures["plan_gain"] == 100
    for name, figure in [
        ("optimum", "recovery_probability"),
        ("plan", "plan_recovery_probability"),
    ]:
        path = table[table.policy == name].set_index("year")
        assert [*path.loc[0, ["percentile", "prey", "predator"]]] == [50, *params.stock]
        assert (path.prey[20] >= 4000) == figures[figure]


def test_noisy_paths_fan_out(source):
    table = PREDATOR_PREY.table("paths", PredatorPreyParams(grid=51), source)
    end = table[(table.policy == "optimum") & (table.year == 20)].set_index("percentile").prey
    assert end[5] < 120 < 4000 < end[95]
