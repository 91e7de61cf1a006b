"""The seasonal fishery's answer in a manager's words, with its warnings."""

from collections.abc import Iterator

import numpy as np

from core.jobs import Source
from core.messages import Message, Wording
from core.models.grid_report import grid_report
from core.models.seasonal.model import CAP
from core.models.seasonal.parameters import SEASONS, SeasonalParams
from core.models.seasonal.paths import CLIFF
from core.models.seasonal.summary import SETTLED, YEARS, Projection, with_errors
from core.report import Figures, Quantity, Report, billions

VALUE = billions("value", "Value of the fishery", headline=True, currency="NOK")
CATCH = Quantity("catch_first", "Spawning-season catch", "kt", headline=True)
QUANTITIES = (
    CATCH,
    Quantity("catch_second", "Rest-of-year catch", "kt", headline=True),
    VALUE,
    Quantity("cycle_catch", "Long-run yearly catch", "kt", headline=True),
    Quantity("cycle_catch_first", "Long-run spawning-season catch", "kt"),
    Quantity("cycle_catch_second", "Long-run rest-of-year catch", "kt"),
    Quantity("cycle_mature", "Long-run mature stock", "kt"),
    Quantity("cycle_immature", "Long-run immature stock", "kt"),
    Quantity("policy_second", "Second catch if spawning were already over", "kt"),
)

# Shares of the unfished stock.
GONE, COLLAPSED, DEPLETED = 0.001, 0.01, 0.1
FAR_APART = [(200.0, 0.0), (CAP, CAP)]


class Say(Wording):
    CLIFF = (
        "This stock is beside a cliff in the policy: a slightly different stock calls for a very "
        "different catch, of nearly the same value."
    )
    COARSE = (
        "The grid is too coarse for this stock: the value is uncertain by more than 5%. A larger "
        "grid size, or graded spacing, will help."
    )
    CEILING = (
        "The immature stock reaches the model's ceiling of {cap:.0f} kt. Growth beyond it is "
        "thrown away, which shapes the advice for a stock this large."
    )
    NO_FISH = "There are no fish: set today's stock above zero."
    EXTINCTION = (
        "This optimum fishes the stock to extinction{when}. At this discount rate, money grows "
        "faster than fish."
    )
    WHEN = ": it is below 1% of its unfished size after {years} years"
    DEPLETED = "This optimum holds the stock at only {share:.0%} of its unfished size."
    COLLAPSED = "This optimum holds the stock at under 1% of its unfished size."
    NEVER_PAYS = "Fishing never pays at these prices and costs, so the stock is left alone."
    PULSE = "This year's first catch takes {share:.0%} of the mature stock at once."
    CLOSED_BY_LAW = "Selectivity changes nothing: the rest of the year is closed by law."
    NEVER_OPENS = (
        "From this stock the rest of the year never opens, so a small change in selectivity "
        "changes nothing."
    )
    RANGE = (
        "In the long run the yearly catch lies between {low:.0f} and {high:.0f} kt in nine years "
        "of ten."
    )
    PULSES = "The long-run catch is an average: it comes in pulses of {low:.0f} to {high:.0f} kt."
    FIRST_ONLY = (
        "In the long run only the spawning season opens. While that is so, its catch depends on "
        "the discount rate and the biology, not on price, selectivity or season length."
    )
    SECOND_ONLY = "In the long run only the rest of the year opens."
    BOTH_OPEN = "In the long run both seasons open."
    TWO_ENDS = (
        "The long run depends on the start: a small stock {small}, and a large one settles near "
        "{large:.0f} kt."
    )
    SETTLES = "settles near {stock:.0f} kt"
    FISHED_OUT = "is fished out"


def report(params: SeasonalParams, source: Source) -> Report:
    projection, figures = with_errors(params, source)
    return grid_report(
        figures,
        figures.values,
        projection.policy.solution,
        grid=params.grid,
        grid_words=f"a {params.grid} × {params.grid} grid",
        sampled=params.volatility > 0,
        answer=_answer(params, projection, figures),
        warnings=_warnings(params, projection, figures),
        notes=_notes(params, projection) if sum(params.stock) else [],
    )


def _answer(params: SeasonalParams, projection: Projection, figures: Figures) -> str:
    def take(season: str) -> str:
        catch, error = figures[f"catch_{season}"], figures.errors[f"catch_{season}"]
        amount = CATCH.show(catch, error) if catch >= 1 else "under 1 kt" if catch else "nothing"
        law = " (closed by law)" if season == params.closed else ""
        return f"{amount} in the {SEASONS[season].lower()}{law}"

    advice = "Take nothing this year: keep both seasons closed"
    if figures["catch_first"] or figures["catch_second"]:
        advice = f"Take {take('first')} and {take('second')}"
    if params.volatility and projection.runs.catch[:, 0, 1].any():
        advice += " if recruitment is average"
    return f"{advice}. The fishery is worth {figures.show(VALUE)}."


def _beside_cliff(projection: Projection) -> bool:
    """Whether either of this year's catches jumps within 2% of the stock that it is set for."""
    for season in (0, 1):
        nearby = np.minimum(projection.average_path.stock[0, 0, season] * [[0.98], [1.02]], CAP)
        catches = projection.policy.decide(season, nearby)[0]
        if np.ptp(catches) > CLIFF + 0.05 * catches.max():
            return True
    return False


def _warnings(
    params: SeasonalParams, projection: Projection, figures: Figures
) -> Iterator[Message]:
    runs, mature = projection.runs, params.stock[0]
    if _beside_cliff(projection):
        yield Say.CLIFF()
    elif figures.errors["value"] > max(0.05 * figures["value"], 1):
        yield Say.COARSE()
    if (runs.stock[:, :, 1, 1] >= CAP).any(axis=1).mean() >= 0.25:
        yield Say.CEILING(cap=CAP)
    if sum(params.stock) == 0:
        yield Say.NO_FISH()
        return
    unfished = projection.policy.unfished((CAP, CAP), YEARS).stock[0, -1, 0].sum()
    share = runs.stock[:, :, 0].sum(axis=2).mean(axis=0) / unfished
    if share[-1] < GONE and share[-1] <= share[SETTLED]:
        years = int(np.argmax(share < COLLAPSED))
        yield Say.EXTINCTION(when=Say.WHEN(years=years) if years else "")
    elif (level := share[SETTLED:].mean()) < DEPLETED:
        yield Say.DEPLETED(share=level) if level >= COLLAPSED else Say.COLLAPSED()
    if not runs.catch.any() and figures["value"] < 1:
        yield Say.NEVER_PAYS()
    if mature >= 1 and (taken := figures["catch_first"] / mature) > 0.8:
        yield Say.PULSE(share=taken)


def _notes(params: SeasonalParams, projection: Projection) -> Iterator[Message]:
    catch, policy = projection.runs.catch, projection.policy
    if params.closed == "second":
        yield Say.CLOSED_BY_LAW()
    elif not catch[..., 1].any():
        yield Say.NEVER_OPENS()
    if (settled := catch[:, SETTLED:]).mean() > 0.1:
        yearly = settled.sum(axis=2)
        if params.volatility:
            yield Say.RANGE(low=np.percentile(yearly, 5), high=np.percentile(yearly, 95))
        elif np.ptp(yearly) > max(5, 0.2 * yearly.mean()):
            yield Say.PULSES(low=yearly.min(), high=yearly.max())
        elif not settled[..., 1].any():
            yield Say.FIRST_ONLY()
        elif params.closed == "none":
            yield Say.BOTH_OPEN() if settled[..., 0].any() else Say.SECOND_ONLY()
    small, large = policy.follow(FAR_APART, YEARS).stock[:, SETTLED:, 0].mean(axis=1).sum(1)
    if large > 1.25 * small + 50:
        end = Say.SETTLES(stock=round(small, -1)) if small > 5 else Say.FISHED_OUT()
        yield Say.TWO_ENDS(small=end, large=round(large, -1))
