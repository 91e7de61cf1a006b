"""The Policy and Managers tabs: which stages are shot, and the landowner beside society."""

from collections.abc import Sequence

from core.moose.kernels import BAG, HERD
from core.moose.model import STAGES
from core.moose.parameters import CALLED, MooseParams
from core.moose.report import BY_NAME, steady_figures
from core.moose.steady import ALL_BULLS, MAINLY, Hunts, regime_name
from core.report import Figures
from pages.charts import theme
from pages.charts.bars import bar_chart, bars, waterfall
from pages.charts.figure import Figure, Measure
from pages.frame.page import Chart, Panel, Prose, Scene, View
from pages.frame.regimes import regime_chart
from pages.frame.tables import figure_table

MooseScene = Scene[MooseParams]
NAMES = [stage.capitalize() for stage in STAGES]
NET = Measure("Net benefit", "million NOK a year", ",.3~r")
WHO = {"landowner": theme.BLUE, "society": theme.ORANGE}
COLUMNS = ("cows", "bulls", "bag", "net_benefit", "social_benefit")


def _regime(code: int) -> tuple[str, str]:
    """The hue says which females and young are shot; a darker shade, that more bulls are."""
    calves, yearlings, cows, bulls = (code >> place & 1 for place in range(4))
    hue = theme.PALE_ORANGES if yearlings else theme.PALE_BLUES if cows else theme.PALE_GREENS
    shade = 2 if code & ALL_BULLS else 0 if (yearlings and calves) or not bulls else 1
    shade = 0 if code & MAINLY and calves else shade
    return regime_name(code), hue[shade] if code else theme.DEPLETED


def _draw_policy(scene: MooseScene) -> Sequence[Panel]:
    traces = []
    for each, pinned in scene.scenarios():
        hunt = scene.source.get(each.steady())
        traces.append(bars("Herd", NAMES, hunt.herd, theme.GREEN, pinned))
        traces.append(bars("Shot", NAMES, hunt.bag, theme.PINK, pinned))
    lasts = scene.source.get(scene.params.steady()).herd.any()
    by_stage = Chart(
        "Herd and bag in the long run",
        bar_chart(traces, "Stage", Measure("Number", "animals", ",.3~r")),
        "The herd is counted just before the hunt.",
    )
    words = "The regions name the stages that are shot."
    chart = regime_chart(scene, Hunts, ("price", "discount"), _regime, words=words)
    return [chart, by_stage if lasts else _last_hunt(scene)]


def _last_hunt(scene: MooseScene) -> Chart:
    first = scene.source.get(scene.params.optimum()).ledger[0]
    traces = [bars("Herd", NAMES, first[HERD], theme.GREEN)]
    traces.append(bars("Shot", NAMES, first[BAG : BAG + len(STAGES)], theme.PINK))
    figure = bar_chart(traces, "Stage", Measure("Number", "animals", ",.3~r"))
    return Chart("Herd and bag this year", figure, "No herd is left in the long run.")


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
        who.capitalize(): steady_figures(each.land(), scene.source.get(each.steady()))
        for who, each in managers.items()
    }


def _draw_managers(scene: MooseScene) -> Sequence[Panel]:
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
    for who in kept:
        title = f"Who gains and who pays, with {CALLED[who]}'s herd"
        panels.append(Chart(title, _accounts(scene.params, rows[0][who.capitalize()])))
    columns = [BY_NAME[name] for name in COLUMNS]
    table = figure_table("Each manager's best steady hunt", "Manager", columns, *rows)
    return [*panels, *([] if kept else [_last_hunt(scene)]), table]


POLICY = View("policy", "Policy", _draw_policy)
MANAGERS = View("managers", "Managers", _draw_managers)
