"""The Over time tab: the best path from today's herd."""

from collections.abc import Sequence

from core.models.moose.kernels import BAG, HERD, NET
from core.models.moose.report import BY_NAME
from core.models.moose.summary import MILLION
from pages.charts import theme
from pages.charts.figure import Measure
from pages.frame.page import Chart, Panel, View
from pages.models.moose import policy
from pages.views.ledgers import ledger_chart, steady_level

STAGES = dict(zip(policy.NAMES, zip(HERD, theme.SERIES, strict=True), strict=True))
BAGS = {name: (BAG + place, theme.SERIES[place]) for place, name in enumerate(policy.NAMES)}


def _draw(scene: policy.MooseScene) -> Sequence[Panel]:
    ledgers = [scene.source.get(each.optimum()).ledger for each, _ in scene.scenarios()]
    summary, errors = scene.report.summary, scene.report.errors
    steady = steady_level(summary["net_benefit"] or 0.0, theme.NEUTRAL)
    worth = "Set a discount rate above 0 to get a present value."
    if (value := summary["value"]) is not None:
        worth = f"Its present value is {' '.join(BY_NAME['value'].cells(value, errors['value']))}."
    net = ledger_chart(ledgers, {"Best path": (NET, theme.BLUE)}, policy.NET, 1 / MILLION, [steady])
    pinned = "Dashed: the baseline." * (len(ledgers) > 1)
    return [
        Chart("Herd", ledger_chart(ledgers, STAGES, Measure("Herd", "animals")), pinned),
        Chart("Bag", ledger_chart(ledgers, BAGS, Measure("Shot", "animals")), pinned),
        Chart("Net benefit", net, worth),
    ]


OVER_TIME = View("time", "Over time", _draw)
