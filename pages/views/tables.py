"""Tables of figures, with their errors and the baseline's values."""

from collections.abc import Mapping, Sequence

from core.cells import Cell
from core.report import Figures, Quantity
from pages.frame.page import Table


def _digits(figures: Figures, quantity: Quantity) -> str:
    value, error = figures.values.get(quantity.name), figures.errors.get(quantity.name, 0.0)
    return "–" if value is None else quantity.digits(value, error)


def _cell(quantity: Quantity, now: Figures, before: Figures | None) -> Cell:
    if before is None:
        return now.cell(quantity)
    old = _digits(before, quantity)
    was = f" (was {old})" * (old != _digits(now, quantity))
    return now.cell(quantity).beside(before.cell(quantity), was)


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
    pinned = iter((baseline or {}).values())
    paired = [(label, now, next(pinned, None)) for label, now in rows.items()]
    cells = [[label, *(_cell(q, now, old) for q in columns)] for label, now, old in paired]
    warnings = [
        f"Warning: the row '{label}' did not converge. Do not quote it."
        for label, now in rows.items()
        if not now.converged
    ]
    return Table(title, [heading, *(q.title for q in columns)], cells, [*warnings, *notes])
