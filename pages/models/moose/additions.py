"""The What if tab: net benefit against each of our three illustrative additions."""

from dataclasses import replace

from core.models.moose.parameters import MooseParams
from core.models.moose.steady import NetSweep
from core.models.moose.summary import MILLION
from pages.charts import theme
from pages.charts.figure import lower
from pages.charts.lines import line, line_chart
from pages.charts.maps import point
from pages.frame.page import Chart, Panels
from pages.models.moose.policy import NET, MooseScene
from pages.views.sensitivity import HERE, parameter_axis


def _job(params: MooseParams, name: str) -> NetSweep:
    kind, has_code = params.number(name), params.code_of_conduct and name != "selectivity"
    return NetSweep(
        replace(params.model(), code_of_conduct=has_code, **{name: kind.default}), name, kind.high
    )


def _chart(scene: MooseScene, name: str, words: str) -> Chart:
    kind, traces = scene.params.number(name), []
    for each, pinned in scene.scenarios():
        curve = scene.source.get(_job(each, name))
        x = curve.points * kind.scale
        traces.append(line("Best steady hunt", x, curve.net / MILLION, theme.BLUE, pinned))
        words += " Warning: some points did not converge." * (not curve.converged)
    here = getattr(scene.params, name) * kind.scale, scene.report.summary["net_benefit"] or 0.0
    if not traces[0]["y"].all():
        words += " At 0, no lasting herd pays."
    figure = line_chart([*traces, point(HERE, here)], parameter_axis(kind), NET)
    return Chart(f"Net benefit against {lower(kind.label)}", figure, words)


def draw(scene: MooseScene) -> Panels:
    params = scene.params
    words = {
        "selectivity": "Without the code of conduct, which needs a selectivity of 100%."
        if params.code_of_conduct
        else "A blunt hunt wastes calves and yearlings.",
        "migration": "Society bears the browsing wherever it falls."
        if params.manager == "society"
        else "The landowner gains what the neighbours lose.",
        "trophy": "The fee fades as more bulls are sold.",
    }
    return [_chart(scene, name, f"Illustrative. {text}") for name, text in words.items()]
