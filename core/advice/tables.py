"""Advice on an assessed stock, as tables."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from core.advice import quantities
from core.advice.assessed import Advice, advice
from core.advice.case import Case
from core.errors import InputError
from core.jobs import Source
from core.report import PROBABILITY
from core.tables import DataFrame, tidy

PARTS = ("", "_low", "_high")


def _trusted(case: Case, source: Source) -> Advice:
    if (found := advice(case, source)) is None:
        problem = "The assessment has no figures, and so the advice has no such table."
        raise InputError({"table": f"{problem} Ask for the advice itself to see why."})
    return found


def _columns(rows: Sequence[Mapping[str, Any]], units: Mapping[str, str]) -> dict[str, Any]:
    """Each figure that the rows have, with its range and its errors."""
    return {
        key: (np.array([row.get(key) for row in rows], float), unit)
        for name, unit in units.items()
        for key in (name + end + error for end in PARTS for error in ("", "_error"))
        if key in rows[0]
    }


def options(case: Case, source: Source) -> DataFrame:
    found = _trusted(case, source)
    rows = [each.record() for each in found.options]
    return tidy(
        basis=([row["basis"] for row in rows], ""),
        is_advice=([not (place or found.withheld) for place in range(len(rows))], ""),
        **_columns(rows, {name: x.unit for name, x in quantities.of_options(case).items()}),
    )


def kobe_matrix(case: Case, source: Source) -> DataFrame:
    rows = [*_trusted(case, source).matrix_rows()]
    units = dict.fromkeys(rows[0], PROBABILITY) | {"catch": quantities.mass(case).unit, "year": ""}
    return tidy(**{name: ([row[name] for row in rows], unit) for name, unit in units.items()})


def reference_points(case: Case, source: Source) -> DataFrame:
    points, shown = _trusted(case, source).points, quantities.of_points(case)
    return tidy(
        point=([*shown], ""),
        **{f"value{end}": ([points[name + end] for name in shown], "") for end in PARTS},
        error=([points.errors[name] for name in shown], ""),
        unit=([each.unit for each in shown.values()], ""),
    )


TABLES: dict[str, Callable[[Case, Source], DataFrame]] = {
    "options": options,
    "kobe_matrix": kobe_matrix,
    "reference_points": reference_points,
}
