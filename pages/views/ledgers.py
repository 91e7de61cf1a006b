"""Charts of a path's ledger, year by year."""

from collections.abc import Mapping, Sequence

import numpy as np

from core.arrays import Floats
from core.optimal_control.turnpike import SHOWN
from pages.charts.figure import Figure, Measure, Trace
from pages.charts.lines import fan, level, line_chart

YEARS = np.arange(SHOWN, dtype=float)
TIME = Measure("Time", "years from now", limits=(0, SHOWN - 1))


def ledger_chart(
    ledgers: Sequence[Floats],
    columns: Mapping[str, tuple[int, str]],
    y: Measure,
    scale: float = 1.0,
    more: Sequence[Trace] = (),
) -> Figure:
    """`ledgers` are this scenario's and any baseline's, each [year, column] or [run, year, column].

    `columns` gives each line's column and colour, by name.
    """
    traces = [
        trace | ({"showlegend": False} if pinned and len(columns) > 2 else {})
        for pinned, ledger in enumerate(ledgers)
        for name, (column, colour) in columns.items()
        for trace in fan(
            name, YEARS, np.atleast_2d(scale * ledger[..., column]), colour, pinned > 0
        )
    ]
    return line_chart([*traces, *more], TIME, y)


def steady_level(height: float, colour: str) -> Trace:
    return level("Best steady state", (0, SHOWN - 1), height, colour)
