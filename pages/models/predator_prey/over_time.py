"""The Over time tab: fans from today's stocks, and noise-free paths across the plane."""

import itertools

import numpy as np

from core.arrays import Floats
from core.fields import Choice
from core.models.predator_prey import model
from core.models.predator_prey.model import HORIZON
from core.models.predator_prey.paths import RECORDS, Futures, noise_free
from core.models.predator_prey.plans import Policy
from pages.charts import theme
from pages.charts.figure import Measure, Trace, flat_figure
from pages.charts.lines import fan, line_chart
from pages.charts.maps import outline, trail
from pages.charts.marks import told_apart
from pages.frame.page import Chart, Panels
from pages.models.predator_prey.stocks import BEST, PLAN, SPECIES, Case, PreyScene, Stocks

SHOW = Choice(
    name="paths",
    label="Which paths",
    default="today",
    options={"today": "From today's stocks", "plane": "From many stocks, without noise"},
)
STARTS = list(itertools.product(range(1000, 8000, 1500), (500, 5500)))


def _from_today(scene: PreyScene) -> Panels:
    years, drawn = np.linspace(0, HORIZON, HORIZON * RECORDS + 1), set()
    traces: list[list[Trace]] = [[], []]
    for params, pinned in scene.scenarios():
        plan = Policy.of(params)
        for name, policy, colour in [("Best policy", plan.unplanned(), BEST), ("Plan", plan, PLAN)]:
            if (futures := Futures(policy, params.stock, params.seed)) not in drawn:
                drawn.add(futures)
                for species, runs in enumerate(np.moveaxis(scene.source.get(futures).stock, 2, 0)):
                    traces[species] += fan(name, years, runs, colour, pinned)
    caption = f"Lines are medians of {Futures.runs} simulated futures; bands hold nine in ten."
    year = Measure("Time", "years from now", ".1f", (0, HORIZON))
    return [
        Chart(name, line_chart(lines, year, Measure("Stock", "kt")), caption)
        for name, lines in zip(SPECIES, traces, strict=True)
    ]


def _paths(case: Case, catch: Floats) -> Floats:
    """All the paths as one line, with gaps between them."""
    paths = noise_free(case.problem.system(), catch, STARTS)
    return np.concatenate([paths, np.full((len(paths), 1, 2), np.nan)], axis=1)


def _across_plane(scene: PreyScene, is_fished: bool) -> Chart:
    stocks = Stocks(scene)
    plane, system = stocks.plane, stocks.now.problem.system()
    x, y = np.meshgrid(plane.x_nodes, plane.y_nodes, indexing="ij")
    traces = []
    for species, growth in enumerate([model.prey_growth, model.predator_growth]):
        catch = stocks.read(lambda case, species=species: case.solution.catch[species])  # type: ignore[misc]
        drift = growth.py_func(system, x, y) - catch * is_fished  # type: ignore[attr-defined]
        drift[(x == 0) | (y == 0)] = np.nan
        colour = (theme.GREEN, theme.PINK)[species]
        traces.append(outline(plane, f"{SPECIES[species]} steady", drift, 0.0, colour))
    traces = told_apart(traces)
    for case in filter(None, [stocks.before, stocks.now]):
        paths, is_now = _paths(case, case.solution.catch * is_fished), case is stocks.now
        name, colour = ("Paths", BEST) if is_now else ("Baseline", theme.NEUTRAL)
        traces.append(trail(name, paths, colour, dashed=not is_now) | {"mode": "lines"})
    traces.append(
        trail("Starts", STARTS, BEST) | {"mode": "markers", "marker": {"size": 7, "color": BEST}}
    )
    traces += stocks.marks(stocks.now.solution.catch * is_fished)
    traces[-2] |= {"showlegend": False}
    return Chart(
        "Under the best policy" if is_fished else "With no fishing",
        flat_figure(traces, plane.x, plane.y),
        f"{HORIZON} years from each dot. Capelin grows only below its steady line.",
    )


def draw(scene: PreyScene) -> Panels:
    if scene.options["paths"] == "today":
        return _from_today(scene)
    return [_across_plane(scene, is_fished) for is_fished in (True, False)]
