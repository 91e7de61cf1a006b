"""Results as text for a terminal."""

import textwrap
from collections.abc import Sequence
from typing import Any

from core.compare.outlook import Outlook
from core.compare.parameters import Comparison
from core.compare.report import COLUMNS, describe
from core.compare.rule_text import Rules
from core.evidence import HEADINGS, Evidence
from core.family import Family
from core.fields import Number
from core.parameters import Params
from core.report import Report


def text_table(rows: Sequence[Sequence[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ("  ".join(map(str.ljust, row, widths)) for row in rows)
    return "\n".join(f"  {line}".rstrip() for line in lines)


def paragraph(words: str) -> str:
    return textwrap.fill(words, 100, subsequent_indent="  ")


def describe_family(family: Family[Any]) -> str:
    parameters = [["Name", "Meaning", "Default", "Allowed"]]
    for kind in family.params.fields().values():
        number = isinstance(kind, Number) and kind.default is not None
        default = f"{kind.default:g}" if number else kind.write(kind.default) or "unset"
        default = "the standard set" if isinstance(kind, Rules) else default
        parameters.append([kind.name, kind.label, default, kind.allowed()])
    presets = [[preset.name, preset.label, preset.source] for preset in family.presets]
    return "\n".join(
        [
            f"{family.name}: {family.title}",
            family.question,
            "\nParameters (name=value):",
            text_table(parameters),
            "\nPresets (preset=name):",
            text_table(presets),
        ]
    )


def describe_report(family: Family[Any], params: Params, report: Report) -> str:
    return _answered(family, params, report, family.figure_rows(params, report))


def describe_comparison(
    family: Family[Any], params: Comparison, report: Report, found: Outlook
) -> str:
    columns = [params.in_units(COLUMNS[n]) for n in ("share_of_optimum", "npv", "risk3", "catch")]
    rows = [["Rule", *(column.title for column in columns), "Settings"]]
    for row in found.rows:
        settings = describe(params, row.rule) if row.rule else ""
        rows.append([row.name, *map(row.figures().cell, columns), settings])
    return _answered(family, params, report, rows)


def _answered(
    family: Family[Any], params: Params, report: Report, rows: Sequence[Sequence[str]]
) -> str:
    remarks = [f"Warning: {warning}" for warning in [*report.warnings, family.caveat_for(params)]]
    remarks += [*report.notes, report.accuracy_note]
    return "\n".join([paragraph(report.answer), "", text_table(rows), "", *map(paragraph, remarks)])


def describe_evidence(family: Family[Any], evidence: Evidence) -> str:
    findings = evidence.findings
    table = text_table([HEADINGS, *(finding.cells() for finding in findings)])
    gaps = [paragraph(f"Not reproduced: {gap}") for gap in evidence.gaps()]
    count = f"{sum(finding.reproduced for finding in findings)} of {len(findings)}"
    return "\n".join(
        [f"{family.name}: {count} published results are reproduced", table, "", *gaps, ""]
    )
