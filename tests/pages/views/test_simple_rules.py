"""The Simple rules tab, as a manager reads it."""

from tests.support.replies import figures, words


def test_a_baseline_is_shown_beside_each_rule(ask):
    reply = ask("view=simple&pinned.price=60", "salmon")
    assert "(was " in words(reply)
    assert [len(figure["data"]) for figure in figures(reply)] == [2]


def test_a_present_value_is_not_set_beside_a_yearly_profit(ask):
    reply = ask("view=simple&discount=0&pinned.discount=0.05", "salmon")
    assert "The baseline is not shown" in words(reply)
    assert [len(figure["data"]) for figure in figures(reply)] == [1]


def test_an_empty_river_has_no_shares(ask):
    assert "no shares are given" in words(ask("view=simple&stock=0,0,0,0,0", "salmon"))


def test_a_loss_is_explained_and_a_rough_bar_shows_its_error(ask):
    reply = ask("view=simple&cost=25000&demand_slope=0&search=quick", "continuous-age")
    assert "loses money" in words(reply)
    optimum, _, steady, *_ = figures(reply)[0]["data"][0]["text"]
    assert optimum == "100"
    assert steady.startswith("−")
    assert "±" in steady
