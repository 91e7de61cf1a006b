"""Reading a stock's files, from Python and the command line."""

import argparse
import json
import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from core.data.records import AtAge, Series
from core.errors import InputError
from core.reading.cells import written
from core.reading.limits import MOST_BYTES, check_size
from core.reading.read import read as read_uploads
from core.reading.request import Answers, Upload, refusal
from core.stocks.checks import refuse_problems, total_catch
from harvestlab.cli.text import text_table

Place = str | os.PathLike[str]


def checked_answers(given: dict[str, Any]) -> Answers:
    try:
        return Answers(**given)
    except ValidationError as error:
        faults = {str(fault["loc"][0]): fault["msg"] for fault in error.errors()}
        raise InputError({name: f"{name}: {fault}." for name, fault in faults.items()}) from None


def read_paths(paths: Sequence[Place], answers: Answers) -> Series | AtAge:
    """Bad cells are kept: `core.stocks.checks` finds them."""
    files, size = [], 0
    for path in map(Path, paths):
        try:
            with path.open("rb") as stream:
                files.append(Upload(path.name, stream.read(MOST_BYTES + 1)))
        except (OSError, ValueError) as error:
            reason = getattr(error, "strerror", None) or error
            raise refusal(str(path), f"it cannot be opened ({reason}). Check the path.") from None
        size += len(files[-1].data)
        check_size(path.name, size)
    return read_uploads(files, answers)


def _checked(paths: Sequence[Place], answers: Answers) -> Series | AtAge:
    data = read_paths(paths, answers)
    if isinstance(data, Series):
        refuse_problems(data)
    return data


def record(data: Series | AtAge) -> dict[str, Any]:
    common = {"name": data.name, "years": list(data.years), "notes": list(map(str, data.notes))}
    if isinstance(data, AtAge):
        return common | {
            "ages": list(data.ages),
            "plus_group": data.plus_group,
            "at_age": {name: list(map(list, table.rows)) for name, table in data.tables.items()},
            "units": {name: table.unit for name, table in data.tables.items()},
        }
    return common | {
        "catch": total_catch(data),
        "indices": {c.name: list(c.cells) for c in data.columns if c.role == "index"},
        "standard_errors": {c.of: list(c.cells) for c in data.columns if c.role == "se"},
        "columns": [c.model_dump(include={"name", "role", "unit", "file"}) for c in data.columns],
        "official": data.official,
    }


def read(*paths: Place, **answers: Any) -> dict[str, Any]:
    """What `harvestlab read --json` prints. The keywords are its flags, such as `catch=["a"]`."""
    return record(_checked(paths, checked_answers(answers)))


def describe(data: Series | AtAge) -> str:
    lines = [f"{data.name or 'Stock'}: {data.years[0]}-{data.years[-1]}"]
    if isinstance(data, AtAge):
        lines[0] += f", ages {data.ages[0]}-{data.ages[-1]}{'+' * bool(data.plus_group)}"
        rows = [["Quantity", "Unit", "Values", "File"]]
        for name, table in data.tables.items():
            count = sum(value is not None for row in table.rows for value in row)
            rows.append([name, table.unit or "not stated", str(count), table.file])
        lines += ["", text_table(rows)]
    else:
        rows = [["Column", "Role", "Unit", "Values", "File"]]
        for c in data.columns:
            role = f"standard error of {c.of}" if c.role == "se" else c.role
            count = sum(cell is not None for cell in c.cells)
            rows.append([c.name, role, c.unit or "not stated", str(count), c.file])
        used = [column for column in data.columns if column.role in ("catch", "index")]
        cells = [["Year", *(column.name for column in used)]]
        for year, *row in zip(data.years, *(column.cells for column in used), strict=True):
            cells.append([str(year), *("-" if cell is None else written(cell) for cell in row)])
        lines += ["", text_table(rows), "", text_table(cells)]
        if data.official:
            points = ", ".join(f"{n.capitalize()} {written(v)}" for n, v in data.official.items())
            lines += ["", f"Reference points: {points}"]
    if data.notes:
        lines += ["", "Notes:", *(f"  {note}" for note in data.notes)]
    return "\n".join(lines)


class _FilesAnywhere(argparse.Action):
    """argparse takes one run of files, so the rest of the line is parsed again after each."""

    def __call__(
        self,
        parser: argparse.ArgumentParser,
        namespace: argparse.Namespace,
        values: Any,
        option_string: str | None = None,
    ) -> None:
        words = list(values)
        count = next((n for n, word in enumerate(words) if word.startswith("-")), len(words))
        namespace.files = [*(namespace.files or ()), *words[:count]]
        if words and not count:
            parser.error(f"unrecognized arguments: {words[0]}")
        if words[count:]:
            parser.parse_args(words[count:], namespace)


def add_reading_flags(parser: argparse.ArgumentParser) -> None:
    """Adds the files too, as `args.files`."""
    add = parser.add_argument
    add("files", nargs=argparse.REMAINDER, action=_FilesAnywhere, metavar="FILE...")
    add("--stock", metavar="NAME", help="the stock, in a file that holds several")
    add("--year", metavar="NAME", help="the column of years")
    add("--catch", action="append", metavar="NAME,...", help="columns of catch, to be added up")
    add("--index", action="append", metavar="NAME,...", help="columns of indices, or none")
    add("--decimal", choices=["point", "comma", ".", ","], metavar="point|comma")
    add("--sheet", action="append", metavar="NAME", help="a workbook's sheet, or * for all")
    add("--units", action="append", metavar="NAME=UNIT", help="what a column is in, such as kt")
    add("--convert", metavar="UNIT", help="the unit to bring the catches to")
    add("--quantity", action="append", metavar="FILE=NAME", help="what an at-age table holds")


def _pairs(given: Sequence[str] | None) -> dict[str, str]:
    items = [part for text in given or () for part in text.split(",", max(text.count("=") - 1, 0))]
    return {item.rpartition("=")[0].strip(): item.rpartition("=")[2].strip() for item in items}


def answers_from(args: argparse.Namespace) -> Answers:
    given = {name: getattr(args, name) for name in Answers.model_fields}
    given["decimal"] = {"point": ".", "comma": ","}.get(args.decimal, args.decimal)
    given["units"] = {name or "catch": unit for name, unit in _pairs(args.units).items()}
    given["quantity"] = {file: name.lower() for file, name in _pairs(args.quantity).items()}
    return checked_answers(given)


def run(args: argparse.Namespace) -> int:
    data = _checked(args.files, answers_from(args))
    print(json.dumps(record(data), indent=2, allow_nan=False) if args.json else describe(data))
    return 0
