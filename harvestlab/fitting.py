"""Fitting a stock's files, from Python and the command line."""

import argparse
import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from cache.pool import shared_pool
from core.errors import InputError
from core.fields import quote
from core.fitting import report as reporting
from core.fitting.settings import GROWTH, FitSettings
from core.fitting.verdict import rounded
from core.parameters import unknown_name
from core.reading.request import Answers
from core.report import Report
from core.stocks.checks import observations as checked
from core.stocks.data import AtAge
from core.stocks.observations import Observations
from core.version import VERSION
from harvestlab.api import Result
from harvestlab.reading import Place, add_reading_flags, answers_from, checked_answers, read_paths
from harvestlab.text import paragraph, text_table

FLAGS = {
    "growth": f"{', '.join(GROWTH)}; default schaefer",
    "theta": "the shape of pella-tomlinson; default 0.188",
    "depletion": "the first year's stock over the unfished one, or 'estimate'; default 1",
    "weights": "errors (use the standard errors; the default) or equal",
    "mortality": "natural mortality, for the bh and ricker forms; default 0.2",
    "refits": "bootstrap refits; default 500",
    "seed": "of the bootstrap; default 1",
}


def _fitted(
    paths: Sequence[Place], answers: Answers, options: Mapping[str, object]
) -> tuple[Observations, FitSettings, Report, list[str]]:
    """The last is what the reader skipped or assumed."""
    if str(options.get("depletion")).strip().lower() == "estimate":
        options = {**options, "depletion": None}
    settings, data = FitSettings.parse(options), read_paths(paths, answers)
    if isinstance(data, AtAge):
        problem = (
            "These are tables by age, and a fit needs catches and an index by year. Open them on "
            "the dashboard's Your stock page, which takes them to the age-structured model."
        )
        raise InputError({"files": problem})
    observations = checked(data)
    report = reporting.report(observations, settings, shared_pool().results)
    return observations, settings, report, list(data.notes)


def _record(
    observations: Observations, settings: FitSettings, report: Report, read: list[str]
) -> dict[str, Any]:
    return {
        "model": "fit",
        "version": VERSION,
        "params": settings.to_dict(),
        "answer": report.answer,
        "unit": observations.unit,
        "summary": dict(report.summary),
        "accuracy": {
            "converged": report.converged,
            "errors": dict(report.errors),
            **report.solver,
            "note": report.accuracy_note,
        },
        "warnings": list(report.warnings),
        "notes": [*read, *report.notes],
        **report.details,
    }


def fit(*paths: Place, **options: Any) -> Result:
    """What `harvestlab fit --json` prints. The keywords are its flags, such as `growth="fox"`.

    Quote no figure unless `accuracy["supported"]` is true. Raises `InputError` for files or
    settings that cannot be used.
    """
    known = [*FitSettings.fields(), *Answers.model_fields]
    if unknown := [name for name in options if name not in known]:
        raise InputError({name: unknown_name("option", name, known) for name in unknown})
    answers = {name: options.pop(name) for name in Answers.model_fields if name in options}
    return Result(_record(*_fitted(paths, checked_answers(answers), options)))


def _describe(
    observations: Observations, settings: FitSettings, report: Report, read: list[str]
) -> str:
    heading = "Estimate" if report.solver["supported"] else "Best fit (do not quote)"
    rows = [["", heading, "95% by profile", "95% by bootstrap"]]
    intervals = {(row["figure"], row["method"]): row for row in report.details["intervals"]}
    for quantity in reporting.quantities(observations, settings):
        if quantity.name in ("msy_low", "msy_high"):
            continue
        value = report.summary[quantity.name] or 0.0
        cells = [quantity.label, f"{value:.3f}" if quantity.name == "nll" else quantity.show(value)]
        for method in ("profile", "bootstrap"):
            row = intervals.get((quantity.name, method))
            ends = [
                quantity.digits(row[end]) + words * row[f"{end}_open"]
                for end, words in (("low", " or less"), ("high", " or more"))
                if row and row["low"] < row["high"]
            ]
            cells.append(" to ".join(ends))
        rows.append(cells)
    lines = [paragraph(report.answer), "", text_table(rows), ""]
    if forms := report.details.get("forms"):
        keys = ("alpha", "beta", "peak_recruitment", "capacity", "msy", "mean_squared_error")
        rows = [["Form", "alpha", "beta", "G", "K", "MSY", "Mean squared error"]]
        for form in forms:
            figures = ("none" if form[key] is None else rounded(form[key], 4) for key in keys)
            rows.append([form["growth"] + " (on a limit)" * form["on_bound"], *figures])
        lines += [text_table(rows), ""]
    remarks = [*(f"Warning: {warning}" for warning in report.warnings), *read, *report.notes]
    return "\n".join([*lines, *map(paragraph, [*remarks, report.accuracy_note])])


def _run(args: argparse.Namespace) -> int:
    options = {name: value for name in FLAGS if (value := getattr(args, name)) is not None}
    paths = []
    for word in args.files:
        name, equals, value = word.partition("=")
        if not (equals and name.isidentifier()) or Path(word[:255]).is_file():
            paths.append(word)
        elif name in options:
            raise InputError({name: f"{quote(name)} is given twice. Keep one."})
        else:
            options[name] = value
    fitted = _fitted(paths, answers_from(args), options)
    text = json.dumps(_record(*fitted), indent=2, allow_nan=False) if args.json else None
    print(text or _describe(*fitted))
    return 0


def add_command(commands: Any) -> None:
    parser = commands.add_parser(
        "fit",
        help="fit a biomass model to a stock's catches and indices",
        epilog="Example: harvestlab fit hake.csv --growth fox --depletion estimate. The fit's "
        "settings can also be written name=value.",
    )
    add_reading_flags(parser)
    for name, words in FLAGS.items():
        parser.add_argument(f"--{name}", help=words)
    parser.set_defaults(run=_run)
