import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.errors import InputError
from core.models.seasonal.parameters import SeasonalParams
from pages.frame.controls import control_values
from pages.frame.state import State
from pages.models.seasonal.page import SEASONAL_PAGE as PAGE

START = State.from_query(PAGE, "")
KEYS = sorted({key for key, _ in control_values(START)} | {"action", "stock", "view.none"})
TEXTS = ["pin", "unpin", "reset", "value", "near", "first", "mature", "1.23456789", "7", "77"]


@given(st.lists(st.tuples(st.sampled_from(KEYS), st.sampled_from(TEXTS) | st.text()), min_size=40))
def test_whatever_is_done_the_link_holds_the_whole_state(edits):
    state = START
    for key, text in edits:
        try:
            state = state.edit(key, text)
        except InputError as error:
            assert str(error)
        assert State.from_query(PAGE, state.to_query()) == state


def test_a_link_keeps_what_is_valid_and_names_the_rest():
    query = {
        "discount": "0.05",
        "price": "abc",
        "theta": ["0.2", "0.3"],
        "view": "nowhere",
        "view.zoom": "near",
        "pinned.grid": "9999",
        "preset": "none",
    }
    state, problems = State.from_link(PAGE, query)
    assert state.params == state.baseline == SeasonalParams(discount=0.05)
    assert (state.view, state.options["zoom"]) == ("policy", "near")
    assert len(problems) == 5


def test_boxes_take_the_shown_unit():
    state = START.edit("discount", "5").edit("theta", "6").edit("stock.1", "250")
    assert state.params == SeasonalParams(discount=0.05, theta=0.5, stock=(1000, 250))


def test_a_preset_keeps_todays_stock():
    state = START.edit("stock.0", "5").edit("price", "2").edit("preset", "mature")
    assert state.params == SeasonalParams(selectivity=1, stock=(5, 1000))
    assert state.preset() == "mature"
    assert state.edit("price", "2").preset() is None


def test_a_baseline_stays_until_it_is_unpinned_or_reset():
    state = START.edit("action", "pin").edit("price", "2")
    assert (state.params.price, state.baseline.price) == (2, 1)
    assert state.edit("action", "unpin").baseline is None
    assert state.edit("action", "reset") == START


@pytest.mark.parametrize(
    ("text", "is_pinned", "faults"), [("yes", True, 0), ("no", False, 0), ("perhaps", False, 1)]
)
def test_a_link_is_pinned_only_if_it_says_yes(text, is_pinned, faults):
    state, problems = State.from_link(PAGE, {"pinned": text})
    assert (state.baseline is not None, len(problems)) == (is_pinned, faults)


def test_a_refused_box_is_explained_in_its_own_unit():
    with pytest.raises(InputError, match=r"Season length θ must be a number from 1 to 9 \(months"):
        START.edit("theta", "12")
