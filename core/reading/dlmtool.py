"""DLMtool's and openMSE's data files: a row for each item, of which a few run across the years."""

import re

from core.reading import words
from core.reading.cells import is_missing, is_number, written, year_of
from core.reading.grid import Grid, Row, Table
from core.reading.notes import Say
from core.reading.request import Answers, refusal
from core.reading.table import transposed

_SIGNS = {
    "durationt", "averagecatchovertimet", "lengthatfirstcapture", "lengthat50maturity", "lhyear",
    "vonbertalanffykparameter", "currentstockdepletion", "fmsym", "lasthistoricalyear",
}  # fmt: skip
_SERIES = re.compile(r"catch|effort|(?:cv)?(?:(?:spawning|vulnerable)?abundanceindex|index\d+)")


def dlmtool_table(grid: Grid, answers: Answers) -> Table | None:
    items = {words.key(row.at(0)): row for row in grid.rows[:1000]}
    if not ({"year", "catch"} <= items.keys() and _SIGNS & items.keys()):
        return None

    def stated(key: str) -> str:
        cell = items[key].at(1) if key in items else ""
        return "" if is_missing(cell) or words.key(cell) == "data" else written(cell)

    years = items["year"]
    if not year_of(years.at(1)):
        problem = f"row {years.number} does not start with a year. Write years in full, like 1998."
        raise refusal(grid.file, problem)
    rows = [years]
    for row in grid.rows[:1000]:
        key, count = words.key(row.at(0)), sum(map(is_number, row.cells[1:]))
        # A lone CV stands for all years, and so weighs none above another.
        if _SERIES.fullmatch(key) and count > key.startswith("cv"):
            unit = f" ({mass})" if key == "catch" and (mass := words.mass(stated("units"))) else ""
            rows.append(Row(row.number, (written(row.at(0)) + unit, *row.cells[1:])))
    table = transposed(Grid(grid.file, rows, grid.separator), 0, answers)
    table.name = stated("name") or stated("commonname")
    table.note(Say.DLMTOOL)
    return table
