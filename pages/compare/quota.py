"""The coming year's catch options, and the steps to the quota of any simulated year."""

from dataclasses import replace

from core.closed_loop import kernels
from core.closed_loop.loop import WORMS
from core.compare.options import catch_options
from core.compare.report import (
    amount_figure,
    option_columns,
    option_label,
    option_notes,
    rate_figure,
)
from pages.compare.common import CompareScene, chosen, found_in, numbered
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


def draw_options(scene: CompareScene) -> list[Table]:
    params, found = scene.params, found_in(scene)
    rows = {option_label(each): each.figures for each in catch_options(params, found, scene.source)}
    title, notes = "Catch options for the coming year", option_notes(params, found)
    return [figure_table(title, "Option", option_columns(params), rows, notes=notes)]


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
