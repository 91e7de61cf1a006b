"""What a player sees: only surveys and catches until the end, and then the truth."""

from typing import NamedTuple

import numpy as np

from core.game.scores import RULE_FULL, RULE_RATE, Player, Score, scores
from core.game.sea import FORGIVING, LIMIT, SURVEY_CV, UNFISHED, YEARS, History
from core.jobs import Source
from core.messages import Message, Wording
from core.models.biomass.equilibria import largest_yield
from core.report import Amount, Quantity, share
from pages.charts import theme
from pages.charts.figure import Measure, Trace
from pages.charts.lines import level, line, line_chart
from pages.frame.page import Chart, Panel, Table
from pages.teaching.game.state import Game

MONEY = Quantity(name="value", label="Value", unit="million $")
AMOUNT = Quantity(name="stock", label="Stock", unit="kt", finest=0.1)
SHARE = share("share", "Share of the optimum", finest=0.01)
COLOURS = {Player.USER: theme.TODAY, Player.RULE: theme.RULES[2], Player.OPTIMUM: theme.BLUE}
YEAR = Measure("Time", "year", limits=(0.5, YEARS + 1.5))
SPAN = (1.0, YEARS + 1.0)


class Say(Wording):
    UNCONVERGED = "The solver did not converge, so the values are unreliable."
    METHOD = (
        "All three met the same luck. The simple rule is a hockey stick that saw only the survey: "
        "it took {rate:.0%} of a survey of {full:.0f} kt or more, and nothing at the limit. The "
        "optimum knew the true stock and how it grows, but not the luck to come, so in one sea it "
        "can be beaten. Value includes the stock left, as if the optimum took it over. ± is "
        "numerical error only."
    )


class Display(NamedTuple):
    answer: str
    cards: dict[str, str]
    panels: list[Panel]
    notes: list[Message]


def instructions() -> list[str]:
    lasting = round(UNFISHED * largest_yield(FORGIVING.biology())[0], -1)
    return [
        f"Make the fishery worth as much as you can over {YEARS} years, at a discount rate of "
        f"{FORGIVING.discount:.0%}. The stock that you leave counts too.",
        f"The unfished stock is {UNFISHED:.0f} kt. A healthy one can yield about {lasting:.0f} kt "
        f"in an average year, and a thin one far less. Stay above the limit of {LIMIT:.0f} kt.",
        f"The survey is typically {SURVEY_CV:.0%} off, and recruitment varies. Large catches from "
        "a thin stock cost more than they earn.",
        "One sea in two hides a tipping point.",
    ]


def _series(name: str, values: np.ndarray, colour: str, mode: str = "lines") -> Trace:
    trace = line(name, np.arange(1.0, len(values) + 1), values, colour)
    return trace | {"mode": mode, "marker": {"size": 7, "color": colour}}


def _stocks(title: str, history: History, others: list[Trace]) -> Chart:
    mode = "markers" if others else "lines+markers"
    surveys = _series("Your surveys", history.survey, theme.NEUTRAL, mode)
    traces = [*others, surveys, level("Limit", SPAN, LIMIT, theme.ORANGE)]
    return Chart(title, line_chart(traces, YEAR, Measure("Stock", "kt")))


def in_play(game: Game) -> Display:
    history, year = game.sea.play(game.quotas), len(game.quotas) + 1
    is_short = bool(game.quotas) and history.catch[-1] < history.quota[-1]
    short = "The fleet's costly search did not fill the last quota. " if is_short else ""
    task = "Set the quota." if game.quotas else "Set a quota that pays and lasts."
    survey = f"The survey finds {history.survey[-1]:.0f} kt."
    answer = f"Sea {game.seed}. Year {year} of {YEARS}. {survey} {short}{task}"
    earned = history.profit @ (1 + FORGIVING.discount) ** -np.arange(year - 1.0)
    cards = {
        "This year's survey": f"{history.survey[-1]:.0f} kt",
        "Last year's catch": AMOUNT.show(history.catch[-1]) if game.quotas else "–",
        "Last year's profit": MONEY.show(history.profit[-1]) if game.quotas else "–",
        "Discounted profit so far": MONEY.show(float(earned)),
    }
    panels: list[Panel] = [_stocks("What the surveys have found", history, [])]
    if game.quotas:
        catches = [_series(Player.USER.value, history.catch, COLOURS[Player.USER], "lines+markers")]
        panels.append(Chart("Your catches", line_chart(catches, YEAR, Measure("Catch", "kt"))))
    return Display(answer, cards, panels, [])


def _row(player: Player, score: Score, best: Score) -> list[str]:
    return [
        player.value,
        f"{MONEY.digits(score.value, score.error)} {MONEY.show_error(score.value, score.error)}",
        _kept(score, best),
        f"{score.years_low} of {YEARS}",
        AMOUNT.digits(float(score.history.stock.min())),
        MONEY.digits(score.terminal_value, score.error),
        score.status.value,
    ]


def _kept(score: Score, best: Score) -> str:
    error = (score.error + best.error) / best.value
    return str(Amount(SHARE, score.value / best.value, error))


def verdict(game: Game, source: Source) -> Display:
    found, tipping = scores(game.sea, game.quotas, source), game.sea.tipping_point
    you, rule, best = found.values()
    secret = f"hid a tipping point at {tipping:.0f} kt" if tipping else "had no tipping point"
    kept = _kept(rule, best)
    shares = f"You kept {_kept(you, best)} of the optimum's value, and the simple rule {kept}."
    if you.value < 0:
        lost = MONEY.show(-you.value, you.error)
        shares = f"You lost {lost}, and the simple rule kept {kept} of the optimum's value."
    answer = f"{shares} Sea {game.seed} {secret}, and your stock ended {you.status.value}."
    cards = {
        "Your score: share of the optimum": _kept(you, best),
        "Your value": MONEY.show(you.value, you.error),
        "Your years below the limit": f"{you.years_low} of {YEARS}",
        "The stock that you left": AMOUNT.show(float(you.history.stock[-1])),
    }
    headings = [
        "Manager", MONEY.title, SHARE.label, "Years below the limit", "Lowest stock (kt)",
        "Stock left (million $)", "The stock ended",
    ]  # fmt: skip
    rows = [_row(player, score, best) for player, score in found.items()]
    stocks = [_series(who.value, score.history.stock, COLOURS[who]) for who, score in found.items()]
    stocks += [level("Tipping point", SPAN, tipping, theme.PINK)] * bool(tipping)
    catches = [_series(who.value, each.history.catch, COLOURS[who]) for who, each in found.items()]
    panels: list[Panel] = [
        Table("Three managers, one sea", headings, rows, swatches=list(COLOURS.values())),
        _stocks("The true stock", you.history, stocks),
        Chart("Catches", line_chart(catches, YEAR, Measure("Catch", "kt"))),
    ]
    notes = [Say.METHOD(rate=RULE_RATE, full=RULE_FULL)]
    if not source.get(game.sea.params.feedback()).converged:
        notes.insert(0, Say.UNCONVERGED())
    return Display(answer, cards, panels, notes)
