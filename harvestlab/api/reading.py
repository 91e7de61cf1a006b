"""What was understood of a stock's files."""

from collections.abc import Iterator
from typing import Any

from core.data.records import AtAge, Series
from core.errors import InputError
from core.reading.cells import written
from core.stocks.checks import refuse_problems, total_catch
from core.stocks.family import STOCKS
from core.stocks.stock import Stock
from harvestlab.api.printout import Printout, Rows
from harvestlab.api.result import Result, Subject


def as_read(stock: Stock) -> Result:
    if (data := stock.data) is None:
        raise InputError({"files": "This stock has typed estimates, and no table to read."})
    title, remarks = f"{data.name or 'Stock'}: {data.years[0]}-{data.years[-1]}", []
    if isinstance(data, AtAge):
        title += f", ages {data.ages[0]}-{data.ages[-1]}{'+' * bool(data.plus_group)}"
    else:
        refuse_problems(data)
        if points := ", ".join(f"{n.capitalize()} {written(v)}" for n, v in data.official.items()):
            remarks.append(f"Reference points: {points}")
    printout = Printout(title, [*_tables(data)], [*remarks, *map(str, data.notes)])
    return Result._of(_record(data), Subject(STOCKS[stock.kind].name, stock, ["data"]), printout)


def _record(data: Series | AtAge) -> dict[str, Any]:
    common = {"name": data.name, "years": list(data.years), "notes": [*map(str, data.notes)]}
    if isinstance(data, AtAge):
        return common | {
            "ages": list(data.ages),
            "plus_group": data.plus_group,
            "at_age": {name: list(map(list, table.rows)) for name, table in data.tables.items()},
            "units": {name: table.unit for name, table in data.tables.items()},
            "before_spawning": {
                kind: list(map(list, table.rows)) for kind, table in data.before_spawning.items()
            },
        }
    return common | {
        "catch": total_catch(data),
        "indices": {c.name: list(c.cells) for c in data.columns if c.role == "index"},
        "standard_errors": {c.of: list(c.cells) for c in data.columns if c.role == "se"},
        "columns": [c.model_dump(include={"name", "role", "unit", "file"}) for c in data.columns],
        "official": dict(data.official),
    }


def _tables(data: Series | AtAge) -> Iterator[Rows]:
    if isinstance(data, AtAge):
        rows = [["Quantity", "Unit", "Values", "File"]]
        for name, table in data.tables.items():
            count = sum(value is not None for row in table.rows for value in row)
            rows.append([name, table.unit or "not stated", str(count), table.file])
        yield rows
        return
    rows = [["Column", "Role", "Unit", "Values", "File"]]
    for c in data.columns:
        role = f"standard error of {c.of}" if c.role == "se" else c.role
        count = sum(cell is not None for cell in c.cells)
        rows.append([c.name, role, c.unit or "not stated", str(count), c.file])
    used = [column for column in data.columns if column.role in ("catch", "index")]
    cells = [["Year", *(column.name for column in used)]]
    for year, *row in zip(data.years, *(column.cells for column in used), strict=True):
        cells.append([str(year), *("-" if cell is None else written(cell) for cell in row)])
    yield from (rows, cells)
