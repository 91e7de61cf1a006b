"""The Policy and Value tabs: the two catches at every stock, the valley, and what all is worth."""

from functools import partial

import numpy as np

from core.arrays import Floats
from core.fields import Choice
from core.models.seasonal import report
from core.models.seasonal.paths import Policy
from pages.charts import theme
from pages.charts.figure import Measure
from pages.charts.lines import line, line_chart
from pages.charts.maps import Bands, change_map, colour_reach, contour_map, outline
from pages.charts.regions import region_map
from pages.charts.surfaces import surface
from pages.frame.page import Chart, Panels
from pages.models.seasonal.stocks import (
    SEASON_COLOURS,
    SEASON_NAMES,
    STOCK,
    TODAY,
    SeasonalScene,
    Stocks,
)

SHOW = Choice(
    name="policy",
    label="What to show",
    default="catches",
    options={"catches": "Catches", "seasons": "Open seasons", "valley": "Cross-section"},
)
REGIMES = {
    "Both closed": theme.CLOSED,
    "Spawning only": theme.BLUE,
    "Rest of year only": theme.ORANGE,
    "Both open": theme.GREEN,
}
CATCH = Measure("Catch", "kt")
WHEN = ["when the spawning season starts", "when the rest of the year starts"]


def _catches(stocks: Stocks) -> Panels:
    plane, tables = stocks.plane, [stocks.on_plane(table) for table in stocks.policy.solution.catch]
    if other := stocks.other:
        old = [stocks.on_plane(catch, other) for catch in other.solution.catch]
        tables = [now - before for now, before in zip(tables, old, strict=True)]
        z, what = Measure("Change in catch", "kt", "+,.0f"), "change from the baseline"
        # Any finer, and the map would show the catch lattice's rounding.
        draw = partial(change_map, plane, z, reach=max(colour_reach(*tables), 15))
    else:
        # A pulse that takes the whole mature stock would wash out every other colour.
        steady = tables[0][tables[0] < 0.8 * plane.x_nodes[:, None]]
        top = max(colour_reach(steady, tables[1]), 20)
        bands, what = Bands.from_zero(top, theme.CATCH_SCALE, zero="closed"), "best catch"
        draw = partial(contour_map, plane, CATCH, bands=bands)
    second = "This year's catch is at the solid dot: the stock that the spawning season leaves."
    return [
        Chart(
            f"{SEASON_NAMES[season]}: {what}",
            draw(table, marks=stocks.marks(season)),
            second if season else "",
            click_sets=STOCK,
            click_hint="Click a map to set today's stock and see its path.",
        )
        for season, table in enumerate(tables)
    ]


def _regime_and_share(stocks: Stocks, policy: Policy) -> tuple[Floats, Floats]:
    """The place in `REGIMES` of a year that starts at each stock, and its first catch's share."""
    first, second = policy.year_catches(stocks.plane.x_nodes)
    total = first + second
    share = 100 * first / np.where(total > 0, total, np.nan)
    return (first > 0) + 2.0 * (second > 0), share


def _seasons(stocks: Stocks) -> Panels:
    regime, share = _regime_and_share(stocks, stocks.policy)
    regions = {name: (regime == i, colour) for i, (name, colour) in enumerate(REGIMES.items())}
    marks, title = stocks.marks(0), "Spawning season's share of the catch"
    on_regions = [mark | {"showlegend": False} for mark in marks]  # the other map's legend serves
    if other := stocks.other:
        old_regime, old_share = _regime_and_share(stocks, other)
        on_regions.insert(0, outline(stocks.plane, "Differs from baseline", regime != old_regime))
        share, title = share - old_share, f"{title}: change"
        z = Measure("Change in share", "percentage points", "+.0f")
        shares = change_map(stocks.plane, z, share, max(colour_reach(share), 5), marks)
    else:
        z, bands = Measure("Spawning season's share", "%"), Bands.between(0, 100, theme.SPLIT_SCALE)
        shares = contour_map(stocks.plane, z, share, bands, marks)
        # The two ends of this scale are alike in grey.
        shares.traces[0]["contours"] |= {"showlabels": True, "labelfont": {"color": theme.INK}}
    return [
        Chart(
            "Which seasons open this year",
            region_map(stocks.plane, regions, on_regions),
            "For a year that starts at each stock, with average recruitment.",
            click_sets=STOCK,
        ),
        Chart(title, shares, "Blank where nothing is caught in either season.", click_sets=STOCK),
    ]


def _valley(stocks: Stocks) -> Panels:
    sizes = np.linspace(0, stocks.top, 201)
    catches, profits = [], []
    for policy in filter(None, [stocks.policy, stocks.other]):
        for season, (name, colour) in enumerate(zip(SEASON_NAMES, SEASON_COLOURS, strict=True)):
            catch, profit, _ = policy.decide(season, np.column_stack([sizes, sizes]))
            per_kilogram = profit / np.where(catch > 0, catch, np.nan)
            catches.append(line(name, sizes, catch, colour, policy is stocks.other))
            profits.append(line(name, sizes, per_kilogram, colour, policy is stocks.other))
    first = catches[0]["y"]
    has_valley = (np.maximum.accumulate(first) - first).max() > 5
    lesson = (
        "In the valley, more fish means a smaller spawning-season catch."
        if has_valley
        else "There is no valley here: the spawning-season catch does not fall as the stock grows."
    )
    x = Measure("Mature and immature stock, each", "kt", limits=(0, stocks.top))
    return [
        Chart("Best catch when the two groups are equal", line_chart(catches, x, CATCH), lesson),
        Chart(
            "Profit on each kilogram of that catch",
            line_chart(profits, x, Measure("Profit", "NOK/kg", ".1f")),
            "A large stock makes the rest of the year cheap to fish. A closed season has no line.",
        ),
    ]


def draw_policy(scene: SeasonalScene) -> Panels:
    draw = {"catches": _catches, "seasons": _seasons, "valley": _valley}[scene.options["policy"]]
    return draw(Stocks(scene))


def draw_value(scene: SeasonalScene) -> Panels:
    stocks, scale, charts = Stocks(scene), report.VALUE.scale, []
    policy, other = stocks.policy, stocks.other
    z = Measure("Change in value" if other else "Value", report.VALUE.page_unit, ",.3~r")
    opening = policy.follow(scene.params.stock, 1).stock[0, 0]
    for season, stock in enumerate(opening):
        table, here = stocks.on_plane(policy.solution.value[season]), policy.worth(season, stock)
        if other:
            table = table - stocks.on_plane(other.solution.value[season], other)
            here -= other.worth(season, stock)
        mark = ("After spawning" if season else TODAY, stock[0], stock[1], here * scale)
        figure = surface(stocks.plane, z, table * scale, mark, is_change=other is not None)
        caption = "" if season else "All future profit under the best policy."
        charts.append(Chart(f"{z.label} {WHEN[season]} ({z.unit})", figure, caption))
    return charts
