"""The functions on models. Each public one returns what its command prints with `--json`."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, replace
from typing import Any

from cache.shared import shared_pool
from core.advice.settings import is_kept
from core.closed_loop.rules import KINDS
from core.compare.family import COMPARISONS, comparison_named
from core.compare.options import catch_options
from core.compare.parameters import Comparison
from core.compare.report import COLUMNS, describe, option_columns, option_label, option_notes
from core.compare.summary import compare_rules
from core.errors import InputError
from core.family import REGIME, Family
from core.fields import Choice, Cycle, Field, Number, Numbers
from core.jobs import Source
from core.models.catalog import FAMILIES, family_named
from core.parameters import Params
from core.report import Report
from core.stocks.family import with_warnings
from core.stocks.report import ignored
from core.stocks.stock import Stock
from harvestlab.api.printout import Printout, Rows
from harvestlab.api.result import Result, Subject


def _with_warnings(report: Report, params: Params, stock: Stock | None, source: Source) -> Report:
    """The page hides a setting that has no effect. A program must be told."""
    report = with_warnings(report, params, stock, source)
    return replace(report, warnings=[*report.warnings, *ignored(stock)]) if stock else report


def _result(
    family: Family[Any], params: Params, report: Report, *tables: Rows, notes: Sequence[str] = ()
) -> Result:
    record = family.record(params, report)
    remarks = [f"Warning: {warning}" for warning in record["warnings"]]
    remarks += [*notes, *map(str, report.notes), report.accuracy_note]
    subject = Subject(family.name, params, family.table_names)
    return Result._of(record, subject, Printout(report.answer, tables, remarks))


def _solved(family: Family[Any], params: Params, stock: Stock | None, source: Source) -> Result:
    report = _with_warnings(family.report(params, source), params, stock, source)
    return _result(family, params, report, family.figure_rows(params, report))


def _compared(
    family: Family[Any], params: Comparison, stock: Stock | None, source: Source
) -> Result:
    report = _with_warnings(family.report(params, source), params, stock, source)
    columns = [params.in_units(COLUMNS[n]) for n in ("share_of_optimum", "npv", "risk3", "catch")]
    rows = [["Rule", *(column.title for column in columns), "Settings"]]
    found = compare_rules(params, source)
    for row in found.rows:
        settings = describe(params, row.rule) if row.rule else ""
        if row.rule and (kind := KINDS[row.rule.kind]).official and row.title != kind.official:
            settings = f"{row.title}: {settings}"  # its name alone would pass for ICES's own rule
        rows.append([row.name, *map(row.figures().cell, columns), settings])
    if not params.catch_options:
        return _result(family, params, report, rows)
    columns = option_columns(params)
    options = [["Catch option", *(column.title for column in columns)]]
    for option in catch_options(params, found, source):
        options.append([option_label(option), *map(option.figures.cell, columns)])
    return _result(family, params, report, rows, options, notes=option_notes(params, found))


def solved(model: str, params: Mapping[str, object], source: Source) -> Result:
    family = family_named(model)
    return _solved(family, family.scenario(params), None, source)


def compared(model: str, params: Mapping[str, object], source: Source) -> Result:
    family = comparison_named(model)
    return _compared(family, family.scenario({"risk_limit": None, **params}), None, source)


def _for_model(stock: Stock, settings: Mapping[str, object]) -> Stock:
    """A setting of the advice would do nothing here, and `rule` is an easy slip for `rules`."""
    changed = stock.with_settings(settings)
    if names := [n for n in changed.differences(stock) if is_kept(changed.fields()[n])]:
        problem = "{} is a setting of advise, which solve and compare do not use."
        mends = {"rule": " Did you mean rules?"}
        raise InputError({n: problem.format(n) + mends.get(n, " Leave it out.") for n in names})
    return changed


def solved_stock(stock: Stock, settings: Mapping[str, object], source: Source) -> Result:
    stock = _for_model(stock, settings)
    return _solved(FAMILIES[stock.model_name], stock.scenario(source), stock, source)


def compared_stock(stock: Stock, settings: Mapping[str, object], source: Source) -> Result:
    stock = _for_model(stock, settings)
    return _compared(COMPARISONS[stock.model_name], stock.comparison(source), stock, source)


def solve(model: str, /, **params: object) -> Result:
    """Solve a scenario at full resolution. Rates are fractions; `preset` names a starting case.

    Raises `InputError`, a `ValueError`, naming each parameter that is wrong and what is allowed.
    """
    return solved(model, params, shared_pool().results)


def compare(model: str, /, **params: object) -> Result:
    """Harvest rules beside the optimum, for "biomass" or "age-structured". See its `rules`.

    With no `rules`, the standard set is tuned. There is no risk limit unless one is given.
    """
    return compared(model, params, shared_pool().results)


def models(model: str | None = None) -> list[dict[str, Any]]:
    """The parameters, presets and summary figures of one model, or of all."""
    return [
        {
            "model": family.name,
            "title": family.title,
            "question": family.question,
            "parameters": [_describe(kind) for kind in family.params.fields().values()],
            "presets": [asdict(preset) for preset in family.presets],
            "departures": [each._asdict() for each in family.departures],
            "summary": [
                *({"name": q.name, "label": q.label, "unit": q.unit} for q in family.quantities),
                *[{"name": "regime", "label": REGIME, "unit": ""}] * family.has_regimes,
            ],
        }
        for family in chosen_families(model)
    ]


def verify(model: str | None = None) -> list[dict[str, Any]]:
    """Each published value or claim beside ours. `verdict` is "reproduced", "not reproduced" (a
    known gap, with its `reason`) or "FAILED" (a fault)."""
    return [
        {"model": family.name, **finding.record()}
        for family in chosen_families(model)
        for finding in shared_pool().results.get(family.evidence).findings
    ]


def chosen_families(model: str | None) -> list[Family[Any]]:
    """One model, or all. `compare-MODEL` is a model with the parameters of a comparison."""
    named = [family for family in COMPARISONS.values() if family.name == model]
    return list(FAMILIES.values()) if model is None else named or [family_named(model)]


def _describe(kind: Field) -> dict[str, Any]:
    description = {
        "name": kind.name,
        "label": kind.label,
        "default": kind.record(kind.default),
        "allowed": kind.allowed(),
        "help": kind.help,
        "source": kind.source,
    }
    if isinstance(kind, Number):
        description |= {"unit": kind.unit, "low": kind.low, "high": kind.high}
    elif isinstance(kind, Numbers):
        description["parts"] = [
            {"label": p.label, "unit": p.unit, "low": p.low, "high": p.high} for p in kind.parts
        ]
    elif isinstance(kind, Cycle):
        part = kind.part
        description |= {"unit": part.unit, "low": part.low, "high": part.high, "most": kind.longest}
    elif isinstance(kind, Choice):
        description["options"] = list(kind.options)
    return description
