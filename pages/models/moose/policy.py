"""The Policy tab: which stages are shot, and how many of each."""

from collections.abc import Sequence

from core.models.moose.kernels import BAG, HERD
from core.models.moose.model import STAGES
from core.models.moose.parameters import MooseParams
from core.models.moose.steady import ALL_BULLS, LASTING, MAINLY, MappedModel, regime
from pages.charts import theme
from pages.charts.bars import bar_chart, bars
from pages.charts.figure import Measure
from pages.frame.page import Chart, Panel, Scene, View
from pages.views.regimes import regime_chart

MooseScene = Scene[MooseParams]
NAMES = [stage.capitalize() for stage in STAGES]
NET = Measure("Net benefit", "million NOK a year", ",.3~r")


def _colour(code: int) -> str:
    """The hue says which females and young are shot; a darker shade, that more bulls are."""
    calves, yearlings, cows, bulls = (code >> place & 1 for place in range(4))
    hue = theme.PALE_ORANGES if yearlings else theme.PALE_BLUES if cows else theme.PALE_GREENS
    shade = 2 if code & ALL_BULLS else 0 if (yearlings and calves) or not bulls else 1
    shade = 0 if code & MAINLY and calves else shade
    return hue[shade] if code else theme.DEPLETED


COLOURS = [_colour(code) for code in range(2 * LASTING)]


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
    chart = regime_chart(scene, MappedModel, "discount", regime, COLOURS, words)
    return [chart, by_stage if lasts else last_hunt(scene)]


def last_hunt(scene: MooseScene) -> Chart:
    first = scene.source.get(scene.params.optimum()).ledger[0]
    traces = [bars("Herd", NAMES, first[HERD], theme.GREEN)]
    traces.append(bars("Shot", NAMES, first[BAG : BAG + len(STAGES)], theme.PINK))
    figure = bar_chart(traces, "Stage", Measure("Number", "animals", ",.3~r"))
    return Chart("Herd and bag this year", figure, "No herd is left in the long run.")


POLICY = View("policy", "Policy", _draw_policy)
