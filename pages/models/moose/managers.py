"""The Managers tab: the landowner beside society, and who pays for each one's herd."""

from core.models.moose.parameters import CALLED, MooseParams
from core.models.moose.report import BY_NAME
from core.models.moose.summary import steady_figures
from core.report import Figures
from pages.charts import theme
from pages.charts.bars import bar_chart, bars, waterfall
from pages.charts.figure import Figure, Measure
from pages.frame.page import Chart, Panel, Panels, Prose
from pages.models.moose.policy import NAMES, NET, MooseScene, last_hunt
from pages.views.tables import figure_table

WHO = {"landowner": theme.BLUE, "society": theme.ORANGE}
COLUMNS = ("cows", "bulls", "bag", "net_benefit", "social_benefit")


def _accounts(params: MooseParams, figures: Figures) -> Figure:
    away = params.migration * figures["browsing"]
    steps = {
        "Meat": figures["meat"],
        **({"Trophies": figures["trophies"]} if params.trophy else {}),
        "Browsing": away - figures["browsing"],
        "Landowner's net": None,
        **({"Browsing elsewhere": -away} if params.migration else {}),
        "Traffic": -figures["traffic"],
        "Society's net": None,
    }
    return waterfall(steps, Measure("Benefit", NET.unit, NET.digits))


def _rows(params: MooseParams, scene: MooseScene) -> dict[str, Figures]:
    managers = {who: params.replace(manager=who) for who in WHO}
    return {
        who.capitalize(): steady_figures(each.model(), scene.source.get(each.steady()))
        for who, each in managers.items()
    }


def draw_managers(scene: MooseScene) -> Panels:
    hunts = {who: scene.source.get(scene.params.replace(manager=who).steady()) for who in WHO}
    rows = [_rows(each, scene) for each, _ in scene.scenarios()]
    warnings = [
        f"**Warning:** for {CALLED[who]}, shooting the herd out pays more than "
        + ("the steady hunt below." if hunt.herd.any() else "any steady hunt, so none is drawn.")
        for who, hunt in hunts.items()
        if hunt.is_ended
    ]
    panels: list[Panel] = [Prose(" ".join(warnings))] if warnings else []
    kept = [who for who, hunt in hunts.items() if hunt.herd.any()]
    for title, part in [("Herd", "herd"), ("Yearly bag", "bag")] if kept else []:
        traces = [
            bars(who.capitalize(), NAMES, getattr(hunts[who], part), WHO[who]) for who in kept
        ]
        figure = bar_chart(traces, "Stage", Measure(title, "animals", ",.3~r"))
        panels.append(Chart(f"{title}: landowner beside society", figure))
    figures = dict(zip(WHO, rows[0].values(), strict=True))
    for who in kept:
        title = f"Who gains and who pays, with {CALLED[who]}'s herd"
        panels.append(Chart(title, _accounts(scene.params, figures[who])))
    columns = [BY_NAME[name] for name in COLUMNS]
    table = figure_table("Each manager's best steady hunt", "Manager", columns, *rows)
    return [*panels, *([] if kept else [last_hunt(scene)]), table]
