"""From an XLSX, XLS or ODS file to a grid for each sheet."""

import io
import json
import math
import re
import subprocess
import sys
import time
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from core.errors import InputError
from core.messages import Message
from core.reading import sheet_process
from core.reading.cells import Raw
from core.reading.grid import Grid, Row
from core.reading.limits import (
    HEADROOM,
    MOST_CELLS,
    MOST_ROWS,
    MOST_SECONDS,
    MOST_SHEETS,
    SMALLER,
    Budget,
    check_width,
)
from core.reading.notes import Say
from core.reading.request import Upload, refusal
from core.reading.text import SAVE_AS

_ZIP, _XLS = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_LAST_ROW = 2**20  # of any spreadsheet
_MOST_PARTS, _MOST_STYLES, _MOST_STRINGS = 5000, 5 * 2**20, 2_000_000
_MOST_TAGS = 200_000  # outside rows and strings, where the parser holds them all at once
_ROW = re.compile(rb"<(?:\w{1,9}:)?row[ >/]")
_STRING = re.compile(rb"<(?:\w{1,9}:)?si[ >/]")
_UNCALCULATED = re.compile(rb"</f>(?:<v ?/>|<v></v>)?</c>")


def _inspect(file: Upload, budget: Budget, notes: list[Message]) -> None:
    """Parsing is a hundred times slower than unpacking, so the limits are checked on the bytes."""
    too_much = refusal(file.name, f"the workbook is past the limit of its size. {SMALLER}")
    with zipfile.ZipFile(io.BytesIO(file.data)) as archive:
        parts = archive.infolist()
        if len(parts) > _MOST_PARTS:
            raise too_much
        strings, uncalculated = 0, False
        for part in parts:
            if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise zipfile.BadZipFile
            if part.filename.endswith("styles.xml") and part.file_size > _MOST_STYLES:
                raise too_much
            with archive.open(part) as stream:
                tags = stretch = 0
                while chunk := stream.read(2**18):
                    if b"<!DOCTYPE" in chunk and part.filename.endswith((".xml", ".rels")):
                        raise zipfile.BadZipFile
                    rows, items = len(_ROW.findall(chunk)), len(_STRING.findall(chunk))
                    budget.spend(file.name, rows=rows, cells=chunk.count(b"<c"))
                    strings += items
                    tags = 0 if rows or items else tags + chunk.count(b"<")
                    stretch = 0 if rows or items else stretch + len(chunk)
                    if tags > _MOST_TAGS or stretch > 20 * 2**20 or strings > _MOST_STRINGS:
                        raise too_much
                    uncalculated = uncalculated or bool(_UNCALCULATED.search(chunk))
    if uncalculated:
        notes.append(Say.UNCALCULATED(file=file.name))


def _raw(value: object) -> Raw:
    if value is None:
        return ""
    if type(value) in (int, float) and isinstance(value, int | float) and abs(value) < math.inf:
        return float(value)
    return str(value).strip()


def _rows(file: str, numbered: Iterable[tuple[int, Sequence[object]]]) -> list[Row]:
    rows = []
    for number, values in numbered:
        cells = list(map(_raw, values))
        while cells and cells[-1] == "":
            cells.pop()
        check_width(file, number, len(cells))
        if cells and not str(cells[0]).startswith("# "):
            rows.append(Row(number, tuple(cells)))
    return rows


def _check_sheets(file: str, count: int) -> None:
    if count > MOST_SHEETS:
        raise refusal(file, f"the limit is {MOST_SHEETS} sheets. {SMALLER}")


def _xlsx_values(file: str, sheet: Any, padding: Budget) -> Iterator[tuple[int, Sequence[object]]]:
    sheet.reset_dimensions()  # the stated ones are often wrong, and may be huge
    for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
        padding.spend(file, cells=len(values) + 2)
        if number > _LAST_ROW:
            raise ValueError
        if values.count(None) < len(values):
            yield number, values


def _xlsx(file: Upload, budget: Budget, notes: list[Message]) -> dict[str, list[Row]]:
    from openpyxl import load_workbook  # a quarter of a second, which most runs do not need

    _inspect(file, budget, notes)
    with warnings.catch_warnings(action="ignore"):  # about styles and extensions
        stream, padding = io.BytesIO(file.data), Budget()
        book = load_workbook(stream, read_only=True, data_only=True, keep_links=False)
        _check_sheets(file.name, len(book.worksheets))
        return {
            sheet.title: _rows(file.name, _xlsx_values(file.name, sheet, padding))
            for sheet in book.worksheets
        }


def _xls_or_ods(file: Upload, budget: Budget) -> dict[str, list[Row]]:
    room = MOST_SECONDS, MOST_ROWS + HEADROOM - budget.rows, MOST_CELLS - budget.cells
    command = [sys.executable, "-P", sheet_process.__file__, *map(str, room)]
    start, wait = time.monotonic(), MOST_SECONDS - budget.seconds
    try:
        done = subprocess.run(
            command, input=file.data, capture_output=True, timeout=wait, check=True
        )
    except subprocess.TimeoutExpired:
        problem = f"the limit is {MOST_SECONDS} seconds to read a workbook. {SAVE_AS}"
        raise refusal(file.name, problem) from None
    except subprocess.CalledProcessError as error:
        problem = f"it is damaged, password-protected, too large or no workbook. {SAVE_AS}"
        raise refusal(file.name, problem) from error
    budget.seconds += time.monotonic() - start
    _check_sheets(file.name, done.stdout.count(b"\n"))
    sheets = {}
    for title, top, left, height, size, values in map(json.loads, done.stdout.splitlines()):
        budget.spend(file.name, rows=height, cells=size)
        filled = ((n, row) for n, row in enumerate(values, top + 1) if row.count("") < len(row))
        if title in sheets:
            raise ValueError
        sheets[title] = _rows(file.name, ((n, [""] * left + row) for n, row in filled))
    return sheets


def is_workbook(file: Upload) -> bool:
    return file.data.startswith((_ZIP, _XLS))


def _sheets(file: Upload, budget: Budget, notes: list[Message]) -> dict[str, list[Row]]:
    if file.data.startswith(_ZIP):
        with zipfile.ZipFile(io.BytesIO(file.data)) as archive:
            # zipfile never gives more than the size that a part declares.
            budget.spend(file.name, unpacked=sum(part.file_size for part in archive.infolist()))
            parts = archive.namelist()
        if "[Content_Types].xml" in parts:
            return _xlsx(file, budget, notes)
        if "content.xml" not in parts:
            raise refusal(file.name, f"it is not an XLSX or ODS workbook. {SAVE_AS}")
    return _xls_or_ods(file, budget)


def sheets_of(file: Upload, budget: Budget, notes: list[Message]) -> dict[str, Grid]:
    try:
        sheets = _sheets(file, budget, notes)
    except InputError:
        raise
    except Exception as error:  # a damaged workbook can raise nearly anything in openpyxl
        problem = "the workbook is damaged. Save it again as XLSX or CSV."
        raise refusal(file.name, problem) from error
    filled = {title: rows for title, rows in sheets.items() if rows}
    if not filled:
        raise refusal(file.name, "it is empty. Give a table with a row for each year.")
    return {
        title: Grid(f"{file.name}:{title[:31]}" if len(filled) > 1 else file.name, rows)
        for title, rows in filled.items()
    }
