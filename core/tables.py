"""The numbers behind a result's charts, as tidy DataFrames whose `attrs["units"]` has the units.

pandas is imported late: it takes half a second, and no solve needs it.
"""

import csv
import io
import math
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

if TYPE_CHECKING:
    import pandas

DataFrame: TypeAlias = "pandas.DataFrame"
Row = Sequence[Any]


def tidy(**columns: tuple[Any, str]) -> DataFrame:
    """Each column is its values and its unit. They are broadcast together, with a row a cell."""
    import pandas

    arrays = np.broadcast_arrays(*(values for values, _ in columns.values()))
    table = pandas.DataFrame(dict(zip(columns, map(np.ravel, arrays), strict=True)))
    table.attrs["units"] = {name: unit for name, (_, unit) in columns.items()}
    return table


def stacked(tables: Iterable[DataFrame]) -> DataFrame:
    """Tables with the same columns and units, one below the other."""
    import pandas

    return pandas.concat(tables, ignore_index=True)


def rows_of(table: DataFrame) -> Iterator[Row]:
    """Headings such as `catch (kt)`, and then the rows."""
    units = table.attrs["units"]
    yield [f"{name} ({units[name]})" if units[name] else name for name in table.columns]
    yield from table.itertuples(index=False, name=None)


def _csv_cell(cell: Any) -> Any:
    if isinstance(cell, float):
        return None if math.isnan(cell) else f"{cell:.10g}"
    # A spreadsheet would run text that starts like a formula.
    if isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@")):
        return f"'{cell}"
    return cell


def csv_text(rows: Iterable[Row]) -> str:
    text = io.StringIO()
    csv.writer(text).writerows(map(_csv_cell, row) for row in rows)
    return text.getvalue()
