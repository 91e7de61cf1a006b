"""Fitting a stock's files, from Python and the command line."""

import argparse
import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from cache.shared import shared_pool
from core.data.observations import Observations
from core.data.records import AtAge, Series
from core.errors import InputError
from core.fields import quote
from core.fitting import report as reporting
from core.fitting.settings import GROWTH, FitSettings
from core.fitting.verdict import rounded
from core.jobs import Source
from core.parameters import unknown_name
from core.reading.request import Answers
from core.report import Report
from core.stocks.checks import observations as checked
from core.version import VERSION
from harvestlab.api.functions import Result
from harvestlab.api.reading import (
    Place,
    add_reading_flags,
    answers_from,
    checked_answers,
    read_paths,
)
from harvestlab.cli.text import paragraph, text_table

FLAGS = {
    "growth": f"{', '.join(GROWTH)}; default schaefer",
    "theta": "the shape of pella-tomlinson; default 0.188",
    "depletion": "the first year's stock over the unfished one, or 'estimate'; default 1",
    "weights": "errors (use the standard errors; the default) or equal",
    "mortality": "natural mortality, for the bh and ricker forms; default 0.2",
    "refits": "bootstrap refits; default 500",
    "seed": "of the bootstrap; default 1",
}


READING = {
    "stock": "The stock, in a file that holds several",
    "year": "The column of years",
    "catch": "Columns of catch to be added up, with commas between them",
    "index": "Columns of indices with commas between them, or none",
    "decimal": "point or comma",
    "sheet": "A workbook's sheet, or * for all",
    "units": "What columns are in, as NAME=UNIT with commas between them",
    "convert": "The unit to bring the catches to",
}


class Fitted(NamedTuple):
    observations: Observations
    settings: FitSettings
    report: Report
    read: list[str]  # what the reader skipped or assumed

    def record(self) -> dict[str, Any]:
        report = self.report
        return {
            "model": "fit",
            "version": VERSION,
            "params": self.settings.to_dict(),
            "answer": report.answer,
            "unit": self.observations.unit,
            "summary": dict(report.summary),
            "accuracy": {
                "converged": report.converged,
                "errors": dict(report.errors),
                **report.solver,
                "note": report.accuracy_note,
            },
            "warnings": list(map(str, report.warnings)),
            "notes": [*self.read, *map(str, report.notes)],
            **report.details,
        }


def fitted(data: Series | AtAge, settings: FitSettings, source: Source) -> Fitted:
    if isinstance(data, AtAge):
        problem = (
            "These are tables by age, and a fit needs catches and an index by year. Open them on "
            "the dashboard's Your stock page, which takes them to the age-structured model."
        )
        raise InputError({"files": problem})
    observations = checked(data)
    report = reporting.report(observations, settings, source)
    return Fitted(observations, settings, report, list(map(str, data.notes)))


def _settings(options: Mapping[str, object]) -> FitSettings:
    if str(options.get("depletion")).strip().lower() == "estimate":
        options = {**options, "depletion": None}
    return FitSettings.parse(options)


def _split(options: Mapping[str, Any]) -> tuple[dict[str, Any], FitSettings]:
    """The reader's options, and the fit's."""
    known = [*FitSettings.fields(), *Answers.model_fields]
    if unknown := [name for name in options if name not in known]:
        raise InputError({name: unknown_name("option", name, known) for name in unknown})
    answers = {name: value for name, value in options.items() if name in Answers.model_fields}
    return answers, _settings({n: x for n, x in options.items() if n not in answers})


def from_form(form: Mapping[str, str]) -> tuple[Answers, FitSettings]:
    """Each field holds what the flag of that name would."""
    answers, settings = _split(form)
    flags = dict.fromkeys(Answers.model_fields) | answers
    flags |= {name: [answers[name]] for name in ("units", "quantity") if name in answers}
    return answers_from(argparse.Namespace(**flags)), settings


def fit(*paths: Place, **options: Any) -> Result:
    """What `harvestlab fit --json` prints. The keywords are its flags, such as `growth="fox"`.

    Quote no figure unless `accuracy["supported"]` is true. Raises `InputError` for files or
    settings that cannot be used.
    """
    answers, settings = _split(options)
    data = read_paths(paths, checked_answers(answers))
    return Result(fitted(data, settings, shared_pool().results).record())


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
    remarks = [
        *(f"Warning: {warning}" for warning in report.warnings),
        *read,
        *map(str, report.notes),
    ]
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
    settings = _settings(options)
    found = fitted(read_paths(paths, answers_from(args)), settings, shared_pool().results)
    print(json.dumps(found.record(), indent=2, allow_nan=False) if args.json else _describe(*found))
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
