import pytest

from core.stocks.checks import problems
from core.stocks.example import TEMPLATES
from tests.support.saving import AT_AGE, LOWESTOFT, ONE_INDEX, STOCK, WAYS, load, numbers


@pytest.mark.parametrize("way", WAYS)
def test_each_way_of_saving_gives_the_same_series(way):
    assert numbers(load(WAYS[way])) == numbers(STOCK)


@pytest.mark.parametrize("layout", ONE_INDEX)
def test_a_known_format_asks_nothing_about_its_columns(layout):
    first, catch, indices = numbers(STOCK)
    assert numbers(load(ONE_INDEX[layout], stock="COD")) == (first, catch, indices[:1])


@pytest.mark.parametrize("layout", AT_AGE)
def test_tables_by_age(layout):
    data = load(AT_AGE[layout])
    assert (data.years[:2], data.ages) == ((2001, 2002), (1, 2, 3))
    assert data.tables["stock_weight"].rows[:2] == ((0.5, 1, 2),) * 2


def test_one_number_for_all_years_and_ages():
    assert load(LOWESTOFT + "3\n0.2").tables["stock_weight"].rows == ((0.2,) * 3,) * 2


def test_parts_of_a_year_are_added_up():
    series = load("time_start,time_end,fleet,obs\n2001,2001.5,1,4\n2001.5,2002,1,6\n2001.25,,2,3\n")
    assert numbers(series) == (2001, (10,), [(3, None)])


@pytest.mark.parametrize(
    ("header", "unit"),
    [("Catch (MT)", "t"), ("catch_kg", "kg"), ("Catch ('000 t)", "kt"),
     ("Fangst, tusen tonn", "kt"), ("Catch [million lb]", "Mlb"), ("Catch (1000t)", "kt"),
     ("Catch t/yr", "t"), ("Catch", "")],
)  # fmt: skip
def test_units_in_headers(header, unit):
    (column,) = load(f"Year;{header}\n2001;5\n2002;6\n").columns
    assert (column.role, column.unit) == ("catch", unit)


def test_templates_read_back():
    series, ages = (load({name: data}) for name, data in TEMPLATES.items())
    assert numbers(series) == numbers(STOCK)
    assert not problems(series)
    assert len(ages.tables) == 5
    assert ages.plus_group
