"""A page's results as CSV, XLSX and JSON files."""

import io
import json
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from itertools import zip_longest
from typing import Any

import xlsxwriter
from dash import dcc

from core.errors import InputError
from core.family import REGIME, Family
from core.fields import Cycle, Number, Numbers
from core.jobs import Source
from core.report import Report
from core.tables import Row, csv_text, rows_of
from core.version import VERSION
from pages.frame.export.numbers import long_rows, sheet_rows
from pages.frame.page import Chart, Panels, Scene, Table
from pages.frame.state import State

DOWNLOADS = {
    "summary": "Results and settings (CSV)",
    "record": "Results and settings (JSON)",
    "view": "Data of this view (CSV)",
    "workbook": "Everything, for Excel (XLSX)",
}
TABLE = "table."  # and a table's name, for that table as CSV


def table_downloads(family: Family[Any]) -> dict[str, str]:
    """Labels by kind, like `DOWNLOADS`."""
    return {TABLE + name: _label(name) for name in family.tables}


def _label(name: str) -> str:
    return name.replace("_", " ").capitalize()


def download(
    kind: str,
    state: State[Any],
    scene: Scene[Any],
    before: Report | None,
    panels: Panels,
    link: str,
) -> dict[str, Any]:
    """A file as `dcc.Download` takes it. `before` is the baseline's report.

    Raises `InputError` for a table that the user's data cannot give.
    """
    family, summary = state.page.family, _summary(state, scene.report, before, link)
    if kind == "summary":
        name, content = "results.csv", _csv(summary)
    elif kind == "view":
        name, content = f"{state.view}.csv", _csv(long_rows(panels))
    elif kind == "workbook":
        sheets = _sheets(state, scene.source, panels)
        name, content = f"{state.view}.xlsx", _workbook(summary, sheets)
    elif kind == "record":
        record = family.record(state.params, scene.report) | {"link": link}
        if before is not None:
            record["baseline"] = family.record(state.baseline, before)
        name, content = "results.json", json.dumps(record, indent=2, allow_nan=False).encode()
    else:
        table = kind.removeprefix(TABLE)
        name, content = f"{table}-table.csv", _csv(_table_rows(table, state, scene.source))
    return dcc.send_bytes(content, f"harvestlab-{family.name}-{name}")


def _summary(state: State[Any], report: Report, before: Report | None, link: str) -> Iterator[Row]:
    family = state.page.family
    yield ["section", "name", "label", "value", "unit", "numerical error", "baseline"]
    shown = family.shown_quantities(state.params, report)
    for q in shown.values():
        value, error = report.summary[q.name], report.errors.get(q.name)
        yield ["result", q.name, q.label, value, q.unit, error, before and before.summary[q.name]]
        for end, limit in zip(("low", "high"), report.ranges.get(q.name, ()), strict=False):
            if (name := f"{q.name}_{end}") in report.summary and name not in shown:
                label = f"{q.label}: {end} end of the 95% range"
                yield ["result", name, label, limit, q.unit, report.errors.get(name), None]
    if report.regime:
        was = before and before.regime and before.regime.name
        yield ["result", "regime", REGIME, report.regime.name, None, None, was]
    for rule in report.details.get("rules", []):
        for name, value in _flat(rule).items():
            if name != "name" and not name.endswith("_error"):
                yield ["rule", name, rule["name"], value, None, rule.get(f"{name}_error"), None]
    for name, label, value, unit, old in _settings(state):
        yield ["setting", name, label, value, unit, None, old]
    words = [
        ("answer", report.answer),
        *(("warning", text) for text in [*report.warnings, family.caveat_for(state.params)]),
        *(("note", text) for text in report.notes),
        ("accuracy", report.accuracy_note),
        ("link", link),
        ("version", f"Harvest Lab {VERSION}"),
    ]
    for section, text in words:
        yield [section, None, str(text), None, None, None, None]


def _settings(state: State[Any]) -> Iterator[Row]:
    """Each one's name, label, value, unit, and value in the baseline."""
    for name, kind in state.params.shown_fields().items():
        value, old = getattr(state.params, name), getattr(state.baseline, name, None)
        if kind.is_void:
            continue
        if isinstance(kind, Numbers):
            for i, part in enumerate(kind.parts):
                label = f"{kind.label}: {part.label.lower()}"
                yield f"{name}.{i}", label, value[i], part.unit, old and old[i]
        elif isinstance(kind, Cycle):
            for i, (item, was) in enumerate(zip_longest(value, old or ())):
                yield f"{name}.{i}", f"{kind.label}: {i + 1}", item, kind.part.unit, was
        elif isinstance(value, tuple):
            yield name, kind.label, kind.write(value), None, old and kind.write(old)
        else:
            yield name, kind.label, value, kind.unit if isinstance(kind, Number) else None, old


def _flat(record: Mapping[str, Any]) -> dict[str, Any]:
    inner = [item for item in record.values() if isinstance(item, dict)]
    outer = {name: item for name, item in record.items() if not isinstance(item, dict)}
    return outer | {name: value for item in inner for name, value in item.items()}


def _table_rows(name: str, state: State[Any], source: Source) -> list[Row]:
    """A baseline's rows follow. Where its unit differs, it gets a column of its own."""
    now = [*rows_of(state.page.family.table(name, state.params, source))]
    if state.baseline is None:
        return now
    before = [*rows_of(state.page.family.table(name, state.baseline, source))]
    headings = [*dict.fromkeys([*now[0], *before[0]])]
    cells = [
        [scenario, *map(dict(zip(own, row, strict=True)).get, headings)]
        for scenario, (own, *rows) in {"current": now, "baseline": before}.items()
        for row in rows
    ]
    return [["scenario", *headings], *cells]


def _csv(rows: Iterable[Row]) -> bytes:
    return csv_text(rows).encode("utf-8-sig")  # without the mark, Excel garbles θ and ±


def _write_text(sheet: Any, row: int, column: int, text: str, style: Any = None) -> Any:
    """XlsxWriter would take some text for a formula, a link or, between <r> tags, raw XML."""
    return sheet.write_string(row, column, text + " " * text.endswith("</r>"), style)


def _sheets(state: State[Any], source: Source, panels: Panels) -> dict[str, Iterable[Row]]:
    """The open view's charts and tables, numbered, and then the family's tables."""
    sheets: dict[str, Iterable[Row]] = {}
    for panel in panels:
        if isinstance(panel, Chart | Table):
            title = "".join(c for c in panel.title if c.isalnum() or c in " -,")
            sheets[f"{len(sheets) + 1} {title}"] = sheet_rows(panel)
    for name in state.page.family.tables:
        with suppress(InputError):
            sheets[_label(name)] = _table_rows(name, state, source)
    return sheets


def _workbook(summary: Iterable[Row], sheets: Mapping[str, Iterable[Row]]) -> bytes:
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True, "nan_inf_to_errors": True}) as book:
        bold = book.add_format({"bold": True})
        for name, rows in {"Results": summary, **sheets}.items():
            sheet = book.add_worksheet(name[:31].strip())
            sheet.add_write_handler(str, _write_text)
            sheet.set_column(0, 20, 18)
            sheet.set_column(2, 2, 44 if rows is summary else 18)
            for number, row in enumerate(rows):
                cells = [None if cell != cell else cell for cell in row]  # NaN is left blank
                sheet.write_row(number, 0, cells, None if number else bold)
    return file.getvalue()
