"""From tables by age to a scenario."""

from typing import get_args

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from core.data.records import AgeQuantity, AgeTable, AtAge
from core.errors import InputError
from core.models.age_structured.parameters import AgeStructuredParams
from core.numerics.baranov import caught
from core.stocks.ages import AgeInputs, Say, lacking, model_values, needs, overview, scenario
from tests.support.at_age import cod, lowestoft_mackerel, made_up

TYPED = {
    "natural_mortality": 0.2,
    "maturity_age": 3.5,
    "selection_age": 4,
    "fishing_mortality": 0.3,
    "spawning_stock": 9000,
    "top_weight": 3,
    "weight_age": 4,
}


def spawners(values):
    """In tonnes."""
    each = np.multiply(values["weight_at_age"], values["maturity"])
    return each @ values["numbers"] * {"t": 1e-3, "kt": 1}[values["units"]]


def changed(data, name, factor=1.0, unit=""):
    table = AgeTable(rows=(factor * np.array(data.tables[name].rows)).tolist(), unit=unit)
    return data.model_copy(update={"tables": data.tables | {name: table}})


def refused(data, **typed):
    with pytest.raises(InputError) as error:
        scenario(data, AgeInputs(**typed))
    return list(error.value.problems)


def test_the_cod_of_2017_has_the_assessments_spawning_stock():
    data = cod()
    values, _ = scenario(data, AgeInputs(year=2017, average=1))
    assert spawners(values) == approx(1_809_020, abs=1)
    assert overview(data).spawning_stock[-2] == approx(1_809_020, abs=1)
    fishing = values["recent_f"] * np.array(values["selection"])
    assert fishing[2:8].mean() == approx(0.4005, abs=1e-4)


def test_the_cod_needs_nothing_typed_and_says_what_was_filled_in():
    values, notes = scenario(cod(), AgeInputs())
    assert (lacking(cod()), values["first_year"], values["first_age"]) == ((), 2018, 3)
    assert values["numbers"][0] == approx(values["recruits"])
    assert values["past_spawners"][-1] == approx(1809.02)
    assert "age 3 in 2018, so mean recruitment stands in" in " ".join(notes)


def test_catch_numbers_give_a_mackerel_stock_of_the_known_size():
    data = lowestoft_mackerel()
    assert list(needs(data)[:2]) == refused(data) == ["fishing_mortality", "selection_age"]
    values, _ = scenario(data, AgeInputs(fishing_mortality=0.29, selection_age=3))
    assert values["first_year"] == 2015
    assert 3e6 < spawners(values) < 6e6


@pytest.mark.parametrize(
    "without", [("numbers",), ("fishing_mortality",), ("numbers", "fishing_mortality")]
)
def test_a_missing_table_is_recovered_from_the_others(without):
    known, _ = scenario(made_up(), AgeInputs())
    found, _ = scenario(made_up(without=without), AgeInputs(**TYPED))
    assert found["numbers"][2:] == approx(known["numbers"][2:], rel=1e-6)
    assert found["selection"] == approx(known["selection"], rel=1e-3)
    assert found["recruits"] == approx(known["recruits"], rel=0.03)


def test_stand_ins_do_for_every_table():
    data = made_up(without=get_args(AgeQuantity))
    assert set(refused(data)) == set(lacking(data)) == set(TYPED)
    assert spawners(scenario(data, AgeInputs(**TYPED))[0]) == approx(9000, rel=1e-4)


def test_cost_and_blim_are_as_the_notes_say():
    values, _ = scenario(made_up(), AgeInputs(price=7, cost_share=0.4))
    setting = AgeStructuredParams.parse(values).setting()
    stock, f = setting.stock, values["recent_f"]
    share = caught(f * np.array(values["selection"]), np.array(stock.mortality))
    assert setting.cost * f == approx(0.4 * 7 * (share * stock.numbers) @ stock.weights, rel=5e-3)
    unfished = spawners(values | {"numbers": stock.unfished()})
    assert (values["units"], setting.blim) == ("kt", approx(0.2 * unfished / 1000, rel=5e-3))
    small, _ = scenario(made_up(recruits=50), AgeInputs(blim=40))
    assert (small["units"], small["blim"]) == ("t", 40)


def test_the_notes_open_with_the_start_and_tell_of_a_blim_that_was_not_given():
    for blim in (None, 40):
        codes = [note.code for note in model_values(made_up(), AgeInputs(blim=blim))[1]]
        assert (codes[0], Say.DEFAULT_BLIM in codes) == (Say.START, blim is None)


def test_units_are_asked_for_and_never_guessed():
    data, known = made_up(), scenario(made_up(), AgeInputs())[0]
    for other, typed in [
        (changed(data, "stock_weight", 1000), {"weight_unit": "g"}),
        (changed(data, "maturity", 100), {"maturity_unit": "percent"}),
        (changed(data, "numbers", 1e-3, "crates"), {"numbers_unit": "millions"}),
    ]:
        assert refused(other) == list(typed) == list(lacking(other))
        assert spawners(scenario(other, AgeInputs(**typed))[0]) == approx(spawners(known))
    assert refused(changed(data, "stock_weight", 1000), weight_unit="kg") == ["weight_unit"]
    assert scenario(changed(data, "stock_weight", 1000, "grams"), AgeInputs())[0] == known
    assert refused(data, year=1900) == ["year"]


def test_the_ricker_fit_pairs_recruits_with_their_own_parents():
    stocks = np.random.default_rng(0).uniform(200, 3000, 30)  # tonnes, all at age 4
    born = 900 * stocks * np.exp(-stocks / 1500) / 1000
    rows = {"numbers": np.c_[np.roll(born, 3), stocks], "stock_weight": 1.0, "maturity": [0, 1]}
    tables = {q: AgeTable(rows=np.broadcast_to(x, (30, 2)).tolist()) for q, x in rows.items()}
    data = AtAge(years=range(1991, 2021), ages=(3, 4), tables=tables)
    values, _ = scenario(data, AgeInputs(**TYPED))
    assert (values["ricker_slope"], values["ricker_peak"]) == approx((900, 1500))
    assert values["past_spawners"] == approx(stocks[-3:-1], rel=1e-5)


CELLS = st.none() | st.floats(0, 1) | st.floats(allow_nan=False, allow_infinity=False)


@st.composite
def any_tables(draw):
    """Sound tables with some cells, rows or labels spoilt."""
    data = made_up(draw(st.integers(2, 5)), draw(st.integers(0, 4))).model_dump()
    dropped = draw(st.sets(st.sampled_from(list(data["tables"]))))
    data["tables"] = {name: x for name, x in data["tables"].items() if name not in dropped}
    for table in data["tables"].values():
        rows = table["rows"] = [list(row) for row in table["rows"]]
        for year, cell in draw(st.lists(st.tuples(st.integers(-4, 0), CELLS), max_size=2)):
            for age in draw(st.sets(st.sampled_from(range(len(data["ages"]))))):
                rows[year][age] = cell
    whole = st.lists(st.integers(), min_size=2, max_size=3)
    spoilt = {"name": st.text(max_size=120), "years": whole, "ages": whole}
    if name := draw(st.sampled_from([None] * 6 + list(spoilt))):
        data[name] = draw(spoilt[name])
    return AtAge(**data)


def test_any_tables_give_a_scenario_or_name_a_field_that_is_shown():
    accepted = []

    @settings(max_examples=60)
    @given(data=any_tables(), typed=st.sampled_from([{}, TYPED, TYPED | {"weight_unit": "kg"}]))
    def check(data, typed):
        overview(data)
        try:
            values, notes = scenario(data, AgeInputs(**typed))
        except InputError as error:
            assert error.problems.keys() <= set(needs(data))
        else:
            assert AgeStructuredParams.parse(values).shown_fields()
            assert not {"nan", "inf"} & set(" ".join(notes).replace(".", " ").split())
            accepted.append(values)

    check()
    assert len(accepted) >= 10
