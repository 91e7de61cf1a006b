"""Tables of figures, with their errors and the baseline's values."""

from collections.abc import Mapping, Sequence

from core.report import Figures, Quantity
from pages.frame.page import Table


def _digits(figures: Figures, quantity: Quantity) -> str:
    value, error = figures.values.get(quantity.name), figures.errors.get(quantity.name, 0.0)
    return "–" if value is None else quantity.digits(value, error)


def figure_table(
    title: str,
    heading: str,
    columns: Sequence[Quantity],
    rows: Mapping[str, Figures],
    baseline: Mapping[str, Figures] | None = None,
    *,
    notes: Sequence[str] = (),
) -> Table:
    """`baseline` has the same rows in the same order; `heading` stands above their labels."""
    cells = [[label, *map(now.cell, columns)] for label, now in rows.items()]
    for line, now, before in zip(cells, rows.values(), (baseline or {}).values(), strict=False):
        for place, quantity in enumerate(columns, start=1):
            if (old := _digits(before, quantity)) != _digits(now, quantity):
                line[place] += f" (was {old})"
    warnings = [
        f"Warning: the row '{label}' did not converge. Do not quote it."
        for label, now in rows.items()
        if not now.converged
    ]
    return Table(title, [heading, *(q.title for q in columns)], cells, [*warnings, *notes])
