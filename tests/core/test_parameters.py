import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.errors import InputError
from core.fields import Number
from core.models.catalog import FAMILIES
from core.models.seasonal.parameters import SeasonalParams
from core.parameters import STANDARD_SLIDERS

FIELDS = SeasonalParams.fields()
NUMBERS = [
    kind
    for family in FAMILIES.values()
    for kind in family.params.fields().values()
    if isinstance(kind, Number)
]


@pytest.mark.parametrize(
    ("name", "value", "mend"),
    [
        ("discount", "abc", "from 0.005 to 0.18"),
        ("discount", 5, "0.05 is 5%"),
        ("discount", math.nan, "from 0.005"),
        ("discount", "inf", "from 0.005"),
        ("discount", "", "from 0.005"),
        ("discount", None, "from 0.005"),
        ("price", True, "from 0.3 to 2"),
        ("price", [1], "from 0.3 to 2"),
        ("price", 1j, "from 0.3 to 2"),
        ("price", "1/0", "from 0.3 to 2"),
        pytest.param("price", 10**5000, "from 0.3 to 2", id="huge"),
        ("theta", 0, "to 0.75"),
        ("theta", 1, "to 0.75"),
        ("grid", 100_000, "from 50 to 500"),
        ("grid", 99.5, "a whole number"),
        ("stock", "1000", "2 numbers"),
        ("stock", (1, 2, 3), "2 numbers"),
        ("stock", "1000,-1", "from 0 to 4000"),
        ("stock", {1, 2}, "2 numbers"),
        ("stock", np.array(5.0), "2 numbers"),
        ("closed", "both", "first (Spawning season)"),
        ("discont", 0.04, "Did you mean discount?"),
    ],
)
def test_bad_input_names_the_field_and_the_mend(name, value, mend):
    with pytest.raises(InputError) as error:
        SeasonalParams.parse({name: value})
    assert list(error.value.problems) == [name]
    assert name in str(error.value)
    assert mend in str(error.value)


def test_the_default_discount_is_the_papers_factor():
    assert 1 / (1 + SeasonalParams().discount) == pytest.approx(0.97, abs=1e-15)


def test_text_and_python_give_one_scenario():
    text = SeasonalParams.parse({"theta": "1/3", "stock": "5, 6", "grid": "1e2", "price": " 1.5"})
    assert text == SeasonalParams(stock=np.array([5, 6]), grid=np.int64(100), price=np.float32(1.5))


def test_salvage_keeps_what_is_valid():
    params, problems = SeasonalParams.salvage({"price": "x", "discount": "0.05", "colour": "red"})
    assert params == SeasonalParams(discount=0.05)
    assert set(problems) == {"price", "colour"}


@pytest.mark.parametrize("family", FAMILIES.values(), ids=FAMILIES)
@given(data=st.data())
def test_any_input_leaves_a_scenario_that_survives_a_link(family, data):
    names = st.sampled_from(list(family.params.fields())) | st.text()
    raw = data.draw(st.dictionaries(names, st.text() | st.floats() | st.floats(0, 1)))
    params, problems = family.params.salvage(raw)
    assert family.params.parse(params.to_text()) == params == family.params.parse(params.to_dict())
    assert all(len(message) < 500 for message in problems.values())


@pytest.mark.parametrize("kind", NUMBERS, ids=lambda kind: kind.name)
def test_what_a_box_shows_can_be_typed_back(kind):
    for value in (kind.low, kind.high):
        assert kind.read_typed(kind.shown(value)) == pytest.approx(value, rel=1e-5)
    assert kind.read_typed(kind.shown(kind.default)) == kind.default


@pytest.mark.parametrize("text", ["4.5", "4,5", " 4.5 %", "4.5%"])
def test_a_box_takes_the_shown_unit(text):
    assert FIELDS["discount"].read_typed(text) == 0.045


def test_a_box_shows_no_exponent():
    kind = Number(label="Cost", default=20_000, low=0, high=1e6)
    assert [kind.shown(value) for value in (20_000, 1e6, 5e-5)] == ["20000", "1000000", "0.00005"]


@pytest.mark.parametrize("text", ["", " ", "none", "None", None])
def test_an_optional_number_can_be_unset(text):
    assert FAMILIES["age-structured"].scenario({"max_change": text}).max_change is None


def test_a_comma_that_could_be_either_is_not_guessed():
    with pytest.raises(InputError, match=r"Type 1500 or 1\.5\."):
        FIELDS["stock"].parts[0].read_typed("1,500")
    assert FIELDS["stock"].parts[0].read_typed("1\u202f500 kt") == 1500


@pytest.mark.parametrize("family", FAMILIES.values(), ids=FAMILIES)
def test_a_family_is_fully_declared(family):
    kinds = family.params.fields()
    assert all(kind.help and kind.source for kind in kinds.values())
    assert all((name in kinds) != (name in family.without) for name in STANDARD_SLIDERS)
    assert sum(quantity.headline for quantity in family.quantities) in (3, 4)
    scenarios = {family.scenario({"preset": preset.name}) for preset in family.presets}
    assert len(scenarios) == len(family.presets)
