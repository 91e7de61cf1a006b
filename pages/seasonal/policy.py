"""The Policy tab: the two catches at every stock, which seasons open, and the valley."""

from collections.abc import Sequence

import numpy as np

from core.fields import Choice
from core.grids import Floats
from core.seasonal.paths import Policy
from pages.charts import theme
from pages.charts.figure import Measure
from pages.charts.lines import line, line_chart
from pages.charts.maps import Bands, colour_reach, contour_map, outline, region_map
from pages.frame.page import Chart, Panel, View
from pages.seasonal.stocks import SEASON_COLOURS, SEASON_NAMES, STOCK, ZOOM, SeasonalScene, Stocks

SHOW = Choice(
    name="policy",
    label="What to show",
    default="catches",
    options={"catches": "Catches", "seasons": "Open seasons", "valley": "The valley"},
)
REGIMES = {
    "Both closed": theme.CLOSED,
    "Spawning only": theme.BLUE,
    "Rest of year only": theme.ORANGE,
    "Both open": theme.GREEN,
}
CATCH = Measure("Catch", "kt")


def _catches(stocks: Stocks) -> Sequence[Panel]:
    tables = [stocks.on_plane(catch) for catch in stocks.policy.solution.catch]
    z, what = CATCH, "best catch"
    if other := stocks.other:
        old = [stocks.on_plane(catch, other) for catch in other.solution.catch]
        tables = [now - before for now, before in zip(tables, old, strict=True)]
        z, what = Measure("Change in catch", "kt", "+,.0f"), "change from the baseline"
        # Any finer, and the map would show the catch lattice's rounding.
        bands = Bands.around_zero(max(colour_reach(*tables), 15))
    else:
        bands = Bands.from_zero(max(colour_reach(*tables), 8), theme.CATCH_SCALE, zero="closed")
    captions = [
        "Click a map to set today's stock and see its path.",
        "For the stock as it stands when the spawning season ends.",
    ]
    return [
        Chart(
            f"{SEASON_NAMES[season]}: {what}",
            contour_map(stocks.plane, z, table, bands, stocks.marks(season)),
            captions[season],
            click_sets=STOCK,
        )
        for season, table in enumerate(tables)
    ]


def _regime_and_share(stocks: Stocks, policy: Policy) -> tuple[Floats, Floats]:
    """The place in `REGIMES` of a year that starts at each stock, and its first catch's share."""
    first, second = policy.year_catches(stocks.plane.x_nodes)
    total = first + second
    share = 100 * first / np.where(total > 0, total, np.nan)
    return (first > 0) + 2.0 * (second > 0), share


def _seasons(stocks: Stocks) -> Sequence[Panel]:
    regime, share = _regime_and_share(stocks, stocks.policy)
    regions = {name: (regime == i, colour) for i, (name, colour) in enumerate(REGIMES.items())}
    marks, outlines = stocks.marks(0), []
    z, title = Measure("Spawning season's share", "%"), "Spawning season's share of the catch"
    bands = Bands.between(0, 100, theme.SPLIT_SCALE)
    if other := stocks.other:
        old_regime, old_share = _regime_and_share(stocks, other)
        outlines = [outline(stocks.plane, "Differs from baseline", regime != old_regime)]
        share, title = share - old_share, f"{title}: change"
        z = Measure("Change in share", "percentage points", "+.0f")
        bands = Bands.around_zero(max(colour_reach(np.nan_to_num(share)), 5))
    return [
        Chart(
            "Which seasons open this year",
            region_map(stocks.plane, regions, [*outlines, *marks]),
            "For a year that starts at each stock, with average recruitment. Click to set it.",
            click_sets=STOCK,
        ),
        Chart(
            title,
            contour_map(stocks.plane, z, share, bands, marks),
            "Blank where nothing is caught in either season.",
            click_sets=STOCK,
        ),
    ]


def _valley(stocks: Stocks) -> Sequence[Panel]:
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


def _draw(scene: SeasonalScene) -> Sequence[Panel]:
    draw = {"catches": _catches, "seasons": _seasons, "valley": _valley}[scene.options["policy"]]
    return draw(Stocks.of(scene))


POLICY = View("policy", "Policy", _draw, (SHOW, ZOOM))
