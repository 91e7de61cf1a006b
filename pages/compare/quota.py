"""The coming year's catch options, and the steps to the quota of any simulated year."""

from dataclasses import replace

import numpy as np

from core.closed_loop import kernels
from core.closed_loop.loop import WORMS
from core.closed_loop.rules import Rule
from core.compare.options import CatchOptions
from core.compare.summary import Summary
from core.report import Figures, share
from pages.compare.common import (
    CompareScene,
    amount_figure,
    chosen,
    found_in,
    numbered,
    rate_figure,
)
from pages.frame.page import Pick, Table
from pages.views.tables import figure_table

LONGEST_HORIZON = 100
YEAR = Pick(
    name="year",
    label="Year",
    default="1",
    options=numbered(LONGEST_HORIZON),
    entries=lambda params: numbered(params.horizon),
)
STEPS = {
    kernels.STOCK: "True stock",
    kernels.ESTIMATE: "1. Estimated stock",
    kernels.ADVICE: "2. The rule's output",
    kernels.QUOTA: "3. Quota, after the cap",
    kernels.ALLOWED: "4. Allowed, after carry-over",
    kernels.CATCH: "5. Caught",
}


def _options(scene: CompareScene, found: Summary) -> list[tuple[str, Rule]]:
    params, ref, last = scene.params, found.loop.reference, found.loop.last_catch
    was = "Last year's catch" if params.last_catch is not None else "Last year's assumed catch"
    own = [(f"Your option {n}", catch) for n, catch in enumerate(params.catch_options, start=1)]
    usual = [("No catch", 0.0), (was, last), ("15% less", 0.85 * last), ("15% more", 1.15 * last)]
    if (best := params.optimal_catch(np.array([found.loop.world.today]), scene.source)) is not None:
        usual.append(("The optimum", float(best[0])))
    return [
        *((label, Rule(kind="constant-catch", catch=catch)) for label, catch in own),
        *((f"Rule: {row.title}", row.rule.nameless()) for row in found.rows if row.rule),
        ("At Fmsy", Rule(kind="constant-fraction", rate=ref.fmsy)),
        ("At Fmey", Rule(kind="constant-fraction", rate=ref.fmey)),
        *((label, Rule(kind="constant-catch", catch=catch)) for label, catch in usual),
    ]


def draw_options(scene: CompareScene) -> list[Table]:
    found = found_in(scene)
    params, loop, options = scene.params, found.loop, _options(scene, found)
    result = scene.source.get(CatchOptions(loop, tuple(rule for _, rule in options)))
    columns = [
        amount_figure(params, "catch", "Catch"),
        share("change", "Change from last year", finest=0.01),
        rate_figure(params),
        amount_figure(params, "stock", f"{params.labels.stock} a year on"),
        share("growth", "Its change"),
        share("risk", "Chance that it is below Blim"),
    ]
    rows, today = {}, loop.world.today
    for at, (label, _) in enumerate(options):
        catch, (stock, error) = result.catch[at], result.stock[at]
        risk, risk_error = result.risk[at]
        values = {"catch": catch, "rate": result.rate[at], "stock": stock, "risk": risk}
        values["change"] = catch / loop.last_catch - 1 if loop.last_catch else None
        values["growth"] = stock / today - 1 if today else None
        errors = {"stock": error, "growth": error / today if today else 0.0, "risk": risk_error}
        if catch < 0.999 * result.quota[at]:
            label += " (more than the fleet can take)"
        rows[label] = Figures(values, errors, True)
    counted = "leaves out assessment error"
    if loop.world != loop.world.sure():
        counted = "has the fit's uncertainty, and no other error"
    notes = [
        f"Each catch is set on today's stock of {columns[3].show(today)} and is met. The chance "
        f"{counted}. The stock a year on is the mean over the runs."
    ]
    if params.last_catch is None:
        notes.append("Last year's catch is assumed. Type the real one under More parameters.")
    return [figure_table("Catch options for the coming year", "Option", columns, rows, notes=notes)]


def draw_steps(scene: CompareScene) -> list[Table]:
    params, found, year = scene.params, found_in(scene), int(scene.options["year"])
    row, runs = chosen(scene, found), range(min(WORMS, found.loop.distinct_runs))
    history, figure = found.scores.steps[row.place], amount_figure(params, "", "")
    last = history[kernels.QUOTA, year - 2] if year > 1 else [found.loop.last_catch] * WORMS
    lines = [("Quota of the year before", last)]
    lines += [(label, history[step, year - 1]) for step, label in STEPS.items()]
    rows = [[label, *(figure.digits(line[run]) for run in runs)] for label, line in lines]
    rate = rate_figure(params)
    rows.append([rate.title, *(rate.digits(history[kernels.RATE, year - 1, run]) for run in runs)])
    headings = ["Step", *(replace(figure, label=f"Run {run + 1}").title for run in runs)]
    note = (
        "These are the single runs of the Over time tab. The estimate has the assessment's lag and "
        "error; a survey rule does not read it. What is caught has the fleet's error and limit."
    )
    title = f"From estimate to quota in year {year}, under {row.title}"
    return [Table(title, headings, rows, [note])]
