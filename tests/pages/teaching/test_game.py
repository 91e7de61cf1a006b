import numpy as np
import pytest
from plotly.io.json import to_json_plotly

from cache.shared import shared_pool
from core.game.scores import Player, scores
from core.game.sea import FORGIVING, TIPPING, UNFISHED, YEARS, Sea
from core.models.biomass.equilibria import largest_yield
from pages import site
from pages.teaching.game.state import Game
from tests.support.replies import figures, words

PLAYER, RULE, OPTIMUM = Player
SEAS = [Sea(seed) for seed in range(400)]


def reply(query, *edits):
    request = {"model": "play", "tab": "game", "turn": 1, "query": query, "edits": edits}
    while (answer := site.reply(request, shared_pool()))["status"] == "working":
        pass
    return answer


def test_a_forgiving_sea_follows_beverton_holt_by_hand():
    sea = next(sea for sea in SEAS if sea.params is FORGIVING)
    history, stock, p = sea.play([70.0] * 5), 0.6, FORGIVING
    for year, shock in enumerate(sea.draws()[0][:5]):
        cost = 0.1 * p.cost_share * (0.7 / (p.selectivity * stock) ** 0.8) ** (1 / 0.8)
        assert history.profit[year] == pytest.approx(2000 * (0.07 - cost))
        left = stock - 0.07
        stock = left * (0.7 + shock * 0.8 / (1 + (0.8 / 0.3 - 1) * left))
        assert history.stock[year + 1] == pytest.approx(1000 * stock)


def test_a_seed_is_one_sea_for_good_and_the_instructions_fit_both_kinds():
    assert Sea(7).play([50, 50]).survey.tolist() == [601, 701, 605]
    assert np.mean([sea.params is TIPPING for sea in SEAS]) == pytest.approx(0.5, abs=0.07)
    yields = [UNFISHED * largest_yield(params.biology())[0] for params in (FORGIVING, TIPPING)]
    assert round(yields[0], -1) == round(yields[1], -1)


@pytest.mark.parametrize("params", [FORGIVING, TIPPING], ids=["forgiving", "tipping"])
def test_over_many_seas_the_optimum_earns_the_solver_s_value_and_beats_the_rest(params, source):
    games = [scores(sea, [65.0] * YEARS, source) for sea in SEAS if sea.params is params]
    values = {name: np.array([game[name].value for game in games]) for name in games[0]}
    problem = params.feedback()
    promised = params.money * problem.decide(source.get(problem), params.share)[1]
    assert values[OPTIMUM].mean() == pytest.approx(promised, abs=3 * values[OPTIMUM].std() / 13)
    assert values[OPTIMUM].mean() > max(values[RULE].mean(), values[PLAYER].mean())


def test_playing_the_rule_s_quotas_gives_the_rule_s_score(source):
    rule = scores(Sea(3), [0.0] * YEARS, source)[RULE]
    assert scores(Sea(3), rule.history.quota, source)[PLAYER].value == rule.value


def test_the_truth_is_not_sent_before_the_end():
    during = reply("seed=7&quotas=" + ",".join(["50"] * (YEARS - 1)))
    names = {trace["name"] for figure in figures(during) for trace in figure["data"]}
    assert names == {"Your surveys", "Limit", "You"}
    assert "tipping" not in to_json_plotly(during)
    after = reply(during["query"], ("quota", "50"), ("quota", "60"))
    assert after["query"].count("50") == YEARS
    assert "tipping point" in words(after)


@pytest.mark.parametrize("quota", ["0", "1000"])
@pytest.mark.parametrize("seed", [1, 2, 3, 7])
def test_the_extremes_end_in_words(seed, quota):
    ended = words(reply(f"seed={seed}&quotas=" + ",".join([quota] * YEARS)))
    assert ("ended collapsed" in ended) == (quota == "1000")
    assert "nan" not in ended.split()


def test_bad_input_loses_nothing():
    answer = reply("seed=7&quotas=50", ("quota", "-5"), ("seed", "x"))
    assert (answer["query"], set(answer["problems"])) == ("seed=7&quotas=50", {"quota", "seed"})
    game, problems = Game.from_link({"seed": "7", "quotas": "5," * 30})
    assert (game, "quotas must be" in problems[0]) == (Game(7), True)


def test_go_beside_an_unchanged_sea_keeps_the_game():
    answer = reply("seed=7&quotas=50,60", ("seed", " 7"))
    assert answer["query"] == "seed=7&quotas=50,60"
    assert "Start again" in answer["problems"]["seed"]
    assert reply("seed=7&quotas=50,60", ("seed", "8"))["query"] == "seed=8"
