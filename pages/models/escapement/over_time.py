"""The Over time tab: stages and catches, and the rule beside the optimum and the upper bound."""

from core.fields import Choice
from core.models.escapement import kernels, tables
from core.models.escapement.simple import VALUE
from core.models.escapement.summary import summarise
from core.report import Figures, share
from pages.charts.figure import Measure
from pages.frame.page import Chart, Panels
from pages.models.escapement.policy import ADULT, IMMATURE, JUVENILE, ClamScene
from pages.views.ledgers import ledger_chart
from pages.views.tables import figure_table

PATH = Choice(
    name="path",
    label="Policy",
    default="best",
    options={
        "best": "Best policy found",
        "rule": "Feedback rule",
        "calm": "Best path without noise",
    },
)
ROWS = {
    "Feedback rule": "rule_value",
    "Best policy found": "value",
    "Upper bound on any policy": "upper_bound",
    "Best path without noise": "calm_value",
}
STAGES = {
    "Juveniles": (kernels.JUVENILES, JUVENILE),
    "Immatures": (kernels.IMMATURES, IMMATURE),
    "Adults": (kernels.ADULTS, ADULT),
}
CATCHES = {"Immatures": (kernels.IMMATURE_CATCH, IMMATURE), "Adults": (kernels.ADULT_CATCH, ADULT)}


def _rows(figures: Figures) -> dict[str, Figures]:
    rows = {}
    for label, name in ROWS.items():
        value, error, best = figures[name], figures.errors[name], figures["value"]
        values = {"value": value, "gap": value / best - 1 if best and name != "value" else None}
        errors = {"value": error, "gap": error / (best or 1)}
        rows[label] = Figures(values, errors, figures.converged)
    return rows


def _policy(scene: ClamScene) -> str:
    found, params = scene.source.get(scene.params.best_policy()), scene.params
    steps = [
        f"spare immatures until next year's adults are expected to be {found.target:.4g} kt, and "
        "take the rest"
        if params.model().fishes_immatures
        else "leave the immatures",
        "leave the adults" if found.cap is None else f"take the adults above {found.cap:.4g} kt",
    ]
    words = f"The feedback rule: {'; '.join(steps)}."
    if params.volatility and found.lead:
        years = "year" if found.lead == 1 else f"{found.lead} years"
        words += f" The best policy found takes the noise-free path's shares for the first {years}."
    return words


def draw(scene: ClamScene) -> Panels:
    path = scene.options[PATH.name]
    ledgers = [tables.ledgers(each, scene.source)[path] for each, _ in scene.scenarios()]
    is_noisy = scene.params.volatility > 0 and path != "calm"
    words = "Lines are medians, and a band holds nine runs in ten." * is_noisy
    columns = [VALUE, share("gap", "Difference from the best found", finest=1e-4)]
    rows = [_rows(summarise(each, scene.source)) for each, _ in scene.scenarios()]
    return [
        Chart("Stock", ledger_chart(ledgers, STAGES, Measure("Biomass", "kt", ",.3~r")), words),
        Chart("Catches", ledger_chart(ledgers, CATCHES, Measure("Catch", "kt", ",.3~r")), words),
        figure_table("What each policy earns", "Policy", columns, *rows, notes=[_policy(scene)]),
    ]
