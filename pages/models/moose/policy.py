"""The Policy and Over time tabs: which stages are shot, in the long run and on the way there."""

from core.models.moose import kernels
from core.models.moose.kernels import BAG, HERD
from core.models.moose.model import STAGES
from core.models.moose.parameters import MooseParams
from core.models.moose.report import BY_NAME
from core.models.moose.steady import ALL_BULLS, LASTING, MAINLY, MappedModel, regime
from core.models.moose.summary import MILLION
from pages.charts import theme
from pages.charts.bars import bar_chart, bars
from pages.charts.figure import Measure
from pages.frame.page import Chart, Panels, Scene
from pages.views.ledgers import ledger_chart, steady_level
from pages.views.regimes import regime_chart

MooseScene = Scene[MooseParams]
NAMES = [stage.capitalize() for stage in STAGES]
NET = Measure("Net benefit", "million NOK a year", ",.3~r")
HERDS = dict(zip(NAMES, zip(HERD, theme.SERIES, strict=True), strict=True))
BAGS = {name: (BAG + place, theme.SERIES[place]) for place, name in enumerate(NAMES)}
EARNED = {"Best path": (kernels.NET, theme.BLUE)}


def _colour(code: int) -> str:
    """The hue says which females and young are shot; a darker shade, that more bulls are."""
    calves, yearlings, cows, bulls = (code >> place & 1 for place in range(4))
    hue = theme.PALE_ORANGES if yearlings else theme.PALE_BLUES if cows else theme.PALE_GREENS
    shade = 2 if code & ALL_BULLS else 0 if (yearlings and calves) or not bulls else 1
    shade = 0 if code & MAINLY and calves else shade
    return hue[shade] if code else theme.DEPLETED


COLOURS = [_colour(code) for code in range(2 * LASTING)]


def draw_policy(scene: MooseScene) -> Panels:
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
    chart = regime_chart(scene, MappedModel, "discount", regime, COLOURS, words)
    return [chart, by_stage if lasts else last_hunt(scene)]


def last_hunt(scene: MooseScene) -> Chart:
    first = scene.source.get(scene.params.optimum()).ledger[0]
    traces = [bars("Herd", NAMES, first[HERD], theme.GREEN)]
    traces.append(bars("Shot", NAMES, first[BAG : BAG + len(STAGES)], theme.PINK))
    figure = bar_chart(traces, "Stage", Measure("Number", "animals", ",.3~r"))
    return Chart("Herd and bag this year", figure, "No herd is left in the long run.")


def draw_paths(scene: MooseScene) -> Panels:
    ledgers = [scene.source.get(each.optimum()).ledger for each, _ in scene.scenarios()]
    summary, errors = scene.report.summary, scene.report.errors
    steady = steady_level(summary["net_benefit"] or 0.0, theme.NEUTRAL)
    worth = "Set a discount rate above 0 to get a present value."
    if (value := summary["value"]) is not None:
        worth = f"Its present value is {' '.join(BY_NAME['value'].cells(value, errors['value']))}."
    net = ledger_chart(ledgers, EARNED, NET, 1 / MILLION, [steady])
    pinned = "Dashed: the baseline." * (len(ledgers) > 1)
    return [
        Chart("Herd", ledger_chart(ledgers, HERDS, Measure("Herd", "animals")), pinned),
        Chart("Bag", ledger_chart(ledgers, BAGS, Measure("Shot", "animals")), pinned),
        Chart("Net benefit", net, worth),
    ]
