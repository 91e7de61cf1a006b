"""The Over time tab: the best path, beside the simple rule."""

from dataclasses import replace

from core.models.salmon import kernels
from core.models.salmon.report import BY_NAME
from core.models.salmon.simple import VALUE
from core.models.salmon.summary import summarise
from core.report import Figures
from pages.charts import theme
from pages.charts.figure import Measure
from pages.charts.lines import line
from pages.frame.page import Chart, Panels
from pages.models.salmon.policy import OLD, TAKEN, YOUNG, SalmonScene
from pages.views.ledgers import YEARS, ledger_chart, steady_level
from pages.views.tables import figure_table


def _rows(figures: Figures) -> dict[str, Figures]:
    values = figures.values
    rule = {"value": values["rule_value"], "rule_loss": values["rule_loss"]}
    return {
        "Best path": Figures({"value": values["value"]}, figures.errors, figures.converged),
        "Simple rule: fish down to the long-run spawning stock": Figures(
            rule, {"rule_loss": figures.errors["rule_loss"]}, True
        ),
    }


def draw(scene: SalmonScene) -> Panels:
    ledgers = [scene.source.get(each.optimum()).ledger for each, _ in scene.scenarios()]
    ruled = scene.source.get(scene.params.simple_rule()).ledger[:, kernels.SPAWNERS]
    others = [
        line("Simple rule", YEARS, ruled, theme.PINK)
        | {"line": {"color": theme.PINK, "width": 1.5}},
        steady_level(scene.report.summary["spawning_stock"] or 0.0, theme.NEUTRAL),
    ]
    stock = {"Best path": (kernels.SPAWNERS, theme.GREEN)}
    shares = {"Old": (kernels.OLD_FRACTION, OLD), "Young": (kernels.YOUNG_FRACTION, YOUNG)}
    catches = {"Old": (kernels.OLD_CATCH, OLD), "Young": (kernels.YOUNG_CATCH, YOUNG)}
    rows = [_rows(summarise(each, scene.source)) for each, _ in scene.scenarios()]
    columns = [VALUE, replace(BY_NAME["rule_loss"], label="Loss")]
    spawners = ledger_chart(ledgers, stock, Measure("Spawning stock", "fish"), more=others)
    best = "On the best path."
    taken = best if scene.params.selectivity else "Both classes lose the same share."
    return [
        Chart("Spawning stock", spawners, "A generation takes four or five years."),
        Chart("Shares taken", ledger_chart(ledgers, shares, TAKEN, 100), taken),
        Chart("Catches", ledger_chart(ledgers, catches, Measure("Catch", "fish")), best),
        figure_table("What the simple rule loses", "Policy", columns, *rows),
    ]
