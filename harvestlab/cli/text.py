"""Results as text for a terminal."""

import textwrap
from collections.abc import Sequence
from typing import Any

from core.closed_loop.rule_text import Rules
from core.compare.parameters import Comparison
from core.compare.report import COLUMNS, describe
from core.compare.summary import Summary
from core.evidence import HEADINGS, Evidence
from core.family import Family
from core.fields import Field, Number
from core.parameters import Params
from core.report import Report


def text_table(rows: Sequence[Sequence[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ("  ".join(map(str.ljust, row, widths)) for row in rows)
    return "\n".join(f"  {line}".rstrip() for line in lines)


def paragraph(words: str) -> str:
    return textwrap.fill(words, 100, subsequent_indent="  ")


def _default(kind: Field) -> str:
    if isinstance(kind, Number) and kind.default is not None:
        return f"{kind.default:g}"
    return "the standard set" if isinstance(kind, Rules) else kind.write(kind.default) or "unset"


def describe_family(family: Family[Any]) -> str:
    parameters = [["Name", "Meaning", "Default", "Allowed"]]
    for kind in family.params.fields().values():
        parameters.append([kind.name, kind.label, _default(kind), kind.allowed()])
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


def reference(families: Sequence[Family[Any]]) -> str:
    """The manual's page of parameters, in Markdown."""

    def row(*cells: str) -> str:
        return f"| {' | '.join(cell.replace('|', '/') for cell in cells)} |"

    lines = [
        "# Parameters",
        "",
        "Made from the declarations by `harvestlab models --markdown`. The names are those of "
        "links, commands, Python, the API and lessons.",
    ]
    listed: set[tuple[str, str, str]] = set()
    for family in families:
        lines += ["", f"## {family.title} (`{family.name}`)", ""]
        if is_derived := issubclass(family.params, Comparison):
            lines += ["Only what is not listed above.", ""]
        lines += [row("Name", "Meaning", "Default", "Allowed", "Source"), row(*["---"] * 5)]
        for kind in family.params.fields().values():
            entry = kind.name, _default(kind), kind.allowed()
            if not (is_derived and entry in listed):
                meaning = f"{kind.label}. {kind.help}".strip()
                lines.append(row(f"`{kind.name}`", meaning, *entry[1:], kind.source))
            listed.add(entry)
        presets = ", ".join(f"`{each.name}` ({each.label})" for each in family.presets)
        figures = ", ".join(f"`{each.name}` ({each.label})" for each in family.quantities)
        lines += ["", f"Presets: {presets}.", "", f"Figures: {figures}."]
    return "\n".join(lines)


def describe_report(family: Family[Any], params: Params, report: Report) -> str:
    return _answered(family, params, report, family.figure_rows(params, report))


def describe_comparison(
    family: Family[Any], params: Comparison, report: Report, found: Summary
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
    remarks += [*map(str, report.notes), report.accuracy_note]
    return "\n".join([paragraph(report.answer), "", text_table(rows), "", *map(paragraph, remarks)])


def describe_evidence(family: Family[Any], evidence: Evidence) -> str:
    findings = evidence.findings
    table = text_table([HEADINGS, *(finding.cells() for finding in findings)])
    gaps = map(paragraph, [*evidence.gaps(), *map(str, family.departures)])
    count = f"{sum(finding.reproduced for finding in findings)} of {len(findings)}"
    return "\n".join(
        [f"{family.name}: {count} published results are reproduced", table, "", *gaps, ""]
    )
