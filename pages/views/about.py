"""The Model tab: equations and sources, published values beside ours, and every figure's error."""

import re
import unicodedata
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from core.evidence import HEADINGS, Finding
from core.family import Family, P
from pages.frame.page import Panels, Prose, Scene, Table, View
from pages.views.sensitivity import sensitivity_view


def closing_views(family: Family[P], page_file: str, figure: str = "value") -> list[View[P]]:
    """Sensitivity, which opens on `figure`, and Model, from the model.md beside the page's file."""
    return [sensitivity_view(family, figure), model_view(Path(page_file).with_name("model.md"))]


def model_view(description: Path) -> View[Any]:
    """`description` is a Markdown file whose last two sections are the assumptions and sources."""
    prose = Prose(description.read_text(encoding="utf-8"))

    def draw(scene: Scene[Any]) -> Panels:
        tables = (_published, figures_table, parameter_table, _presets)
        return [prose, *(table(scene) for table in tables)]

    source = _plain(_sections(prose.markdown)[-1][0])
    return View("model", "Model", draw, assumptions=assumptions(prose.markdown), source=source)


def assumptions(markdown: str) -> tuple[str, ...]:
    """The items of the last section but one, as plain text for a briefing."""
    return tuple(_plain(line.removeprefix("- ")) for line in _sections(markdown)[-2])


def _sections(markdown: str) -> list[list[str]]:
    """The lines under each heading."""
    return [[*filter(None, part.splitlines())] for part in re.split("(?m)^## .*", markdown)]


def _plain(markdown: str) -> str:
    return re.sub(r"\\([a-z]+)", _greek, re.sub(r"[*$`{}]", "", markdown))


def _greek(command: re.Match[str]) -> str:
    return unicodedata.lookup(f"greek small letter {command[1].replace('lambda', 'lamda')}")


def _published(scene: Scene[Any]) -> Table:
    evidence = scene.source.get(scene.family.evidence)
    listed = [each for each in evidence.findings if not each.is_routine]
    notes = [*evidence.notes(), *map(str, scene.family.departures)]
    if more := len(evidence.findings) - len(listed):
        command = f"harvestlab verify {scene.family.name}"
        notes.append(f"{more} more table entries are reproduced. The command {command} lists them.")
    return findings_table("Published results beside ours", listed, notes)


def findings_table(title: str, findings: Sequence[Finding], notes: Sequence[str] = ()) -> Table:
    rows = [[*each.cells(), each.source] for each in findings]
    return Table(title, [*HEADINGS, "Source"], rows, notes)


def figures_table(scene: Scene[Any]) -> Table:
    rows = scene.family.figure_rows(scene.params, scene.report)
    headings = ["Figure", "Value", "Numerical error"]
    return Table("All figures for this scenario", headings, rows, [scene.report.accuracy_note])


def parameter_table(scene: Scene[Any]) -> Table:
    rows = [
        [kind.label, name, kind.show(kind.default), kind.source]
        for name, kind in scene.params.shown_fields().items()
        if not kind.is_void
    ]
    return Table("Parameters", ["Parameter", "Name in a link", "Default", "Source"], rows)


def _presets(scene: Scene[Any]) -> Table:
    rows = [[preset.label, preset.name, preset.source] for preset in scene.family.presets]
    return Table("Presets", ["Preset", "Name in a link", "Source"], rows)
