import pytest
from pytest import approx

from core.models.seasonal.family import SEASONAL
from core.models.seasonal.parameters import SeasonalParams

SMALL = SeasonalParams(grid=51, spacing="uniform", stock=(2400, 800))  # on a node


@pytest.mark.parametrize(
    ("name", "columns"),
    [("policy", ["catch_first", "catch_second", "policy_second"]), ("value", ["value"])],
)
def test_the_row_for_todays_stock_is_the_summary(source, name, columns):
    table, figures = SEASONAL.table(name, SMALL, source), SEASONAL.summarise(SMALL, source)
    (row,) = table[(table.mature.round() == 2400) & (table.immature.round() == 800)].index
    assert len(table) == 51**2
    assert [*table.loc[row, columns]] == approx([figures[each] for each in columns], rel=1e-4)


def test_the_second_seasons_value_is_that_of_the_reference_solution(source):
    table = SEASONAL.table("value", SeasonalParams(grid=161, spacing="uniform"), source)
    row = table[(table.mature.round() == 3000) & (table.immature.round() == 500)]
    assert row.value_second.item() == approx(42980, rel=0.01)


def test_the_path_starts_today_and_ends_in_the_long_run(source):
    table, figures = SEASONAL.table("paths", SMALL, source), SEASONAL.summarise(SMALL, source)
    assert [*table.iloc[0]] == [1, 50, 2400, 800, figures["catch_first"], figures["catch_second"]]
    assert table.mature.iloc[-1] == approx(figures["cycle_mature"], rel=0.02)


def test_noisy_paths_hold_nine_years_in_ten(source):
    table = SEASONAL.table("paths", SeasonalParams(volatility=0.4), source)
    late = table[table.year > 150].groupby("percentile").catch_first.mean()
    assert [late[5], late[95]] == approx([43, 81], abs=2.5)
