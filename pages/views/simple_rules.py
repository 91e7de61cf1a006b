"""The Simple rules tab: how much of the optimum's value each simple policy keeps."""

from collections.abc import Callable, Sequence
from textwrap import wrap

import numpy as np

from core.family import P
from core.jobs import Source
from core.models.simple_rules import SHARE, RuleTable
from core.report import Figures, Quantity
from pages.charts import theme
from pages.charts.bars import bar_chart, bars
from pages.charts.figure import Measure, Trace, hover_text
from pages.frame.page import Chart, Panels, Prose, Scene, Table, View
from pages.views.tables import figure_table

NO_SHARES = "The optimum is not clearly worth more than nothing here, so no shares are given."
REFITTED = "The baseline's figures are for its own best settings, which may differ from these."
UNLIKE = "The baseline is not shown: it is measured in {}, and this scenario in {}."
LOSS = "A share below 0 means that the policy loses money."
BEATEN = "Warning: '{}' earns more than the optimum that was found. Do not quote the shares."
ROUGH = 0.02  # an error, as a share of the optimum or of a larger value


def _rows(rule_table: RuleTable) -> dict[str, Figures]:
    return {rule.label: rule_table.figures(rule) for rule in rule_table.rules}


def _table(shown: Sequence[RuleTable], notes: Sequence[str]) -> Table:
    now, rows = shown[0], [_rows(rule_table) for rule_table in shown]
    notes = [
        *(BEATEN.format(rule.name) for rule in now.above_optimum()),
        *[NO_SHARES] * (not now.has_shares),
        *[LOSS] * any((row.values[SHARE.name] or 0.0) < -SHARE.finest for row in rows[0].values()),
        *map(str, now.notes),
        *notes,
    ]
    title = "What simple rules keep, from today's stock"
    # The share first, as a phone may have no room for the last column.
    return figure_table(title, "Policy", [SHARE, now.measure], *rows, notes=notes)


def _label(quantity: Quantity, value: float | None, error: float) -> str:
    """The table's own digits, with the error where it is large enough to see in the bar."""
    if value is None:
        return ""
    is_rough = error > ROUGH * max(abs(value), 1.0)
    return quantity.digits(value, error) + f" {quantity.show_error(value, error)}" * is_rough


def _bars(rule_table: RuleTable, quantity: Quantity, is_baseline: bool) -> Trace:
    rows = [rule_table.figures(rule) for rule in rule_table.rules]
    points = [(row.values[quantity.name], row.errors[quantity.name]) for row in rows]
    heights = quantity.drawn([np.nan if value is None else value for value, _ in points])
    names = [rule.name for rule in rule_table.rules]
    # Two labels side by side would run together on a phone.
    labels = ["" if is_baseline else _label(quantity, *point) for point in points]
    return bars(quantity.label, names, heights, theme.BLUE, is_baseline) | {
        "text": labels,
        "texttemplate": "%{text}",
        "constraintext": "none",
        "customdata": [" ".join(quantity.cells(*point)) for point in points],
        "hovertemplate": hover_text("%{x}", "%{fullData.name}: %{customdata}"),
    }


def _chart(shown: Sequence[RuleTable]) -> Chart:
    now = shown[0]
    quantity, names = SHARE if now.has_shares else now.measure, [rule.name for rule in now.rules]
    traces = [_bars(each, quantity, pinned > 0) for pinned, each in enumerate(shown)]
    figure = bar_chart(traces, "Policy", Measure(quantity.label, quantity.page_unit))
    figure.layout["showlegend"] = len(shown) > 1
    figure.layout["xaxis"] |= {
        "tickvals": names,
        "ticktext": ["<br>".join(wrap(name, 8, break_long_words=False)) for name in names],
        "tickfont": {"size": 11},
        "tickangle": 0,
    }
    return Chart(f"{quantity.label}, by policy", figure)


def simple_view(compare: Callable[[P, Source], RuleTable]) -> View[P]:
    def draw(scene: Scene[P]) -> Panels:
        shown = [compare(params, scene.source) for params, _ in scene.scenarios()]
        now, notes = shown[0], [REFITTED] * (len(shown) > 1)
        if (other := shown[-1].measure) != now.measure:
            shown, notes = [now], [UNLIKE.format(other.page_unit, now.measure.page_unit)]
        meanings = "\n".join(f"- **{rule.name}** {rule.meaning}" for rule in now.rules[1:])
        return [_table(shown, notes), _chart(shown), Prose(meanings)]

    return View("simple", "Simple rules", draw)
