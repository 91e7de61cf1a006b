"""From an XLSX file to a grid for each sheet."""

import io
import math
import re
import warnings
import zipfile
from typing import Any

from core.errors import InputError
from core.messages import Message
from core.reading.cells import Raw
from core.reading.grid import Grid, Row
from core.reading.limits import MOST_SHEETS, SMALLER, Budget, check_width
from core.reading.notes import Say
from core.reading.request import Upload, refusal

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
        # zipfile never gives more than the size that a part declares.
        budget.spend(file.name, unpacked=sum(part.file_size for part in parts))
        if "[Content_Types].xml" not in archive.namelist():
            raise refusal(file.name, "it is not an XLSX workbook. Save the table as CSV or XLSX.")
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


def _rows(file: str, sheet: Any, padding: Budget) -> list[Row]:
    sheet.reset_dimensions()  # the stated ones are often wrong, and may be huge
    rows = []
    for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
        padding.spend(file, cells=len(values) + 2)
        if number > _LAST_ROW:
            raise ValueError
        if values.count(None) < len(values):
            cells = list(map(_raw, values))
            while cells and cells[-1] == "":
                cells.pop()
            check_width(file, number, len(cells))
            if cells and not str(cells[0]).startswith("# "):
                rows.append(Row(number, tuple(cells)))
    return rows


def sheets_of(file: Upload, budget: Budget, notes: list[Message]) -> dict[str, Grid]:
    from openpyxl import load_workbook  # a quarter of a second, which most runs do not need

    try:
        _inspect(file, budget, notes)
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions
            book = load_workbook(
                io.BytesIO(file.data), read_only=True, data_only=True, keep_links=False
            )
            if len(book.worksheets) > MOST_SHEETS:
                raise refusal(file.name, f"the limit is {MOST_SHEETS} sheets. {SMALLER}")
            padding = Budget()
            sheets = {sheet.title: _rows(file.name, sheet, padding) for sheet in book.worksheets}
    except InputError:
        raise
    except Exception as error:  # a damaged workbook can raise nearly anything in openpyxl
        problem = "the workbook is damaged or is not XLSX. Save it again as XLSX or CSV."
        raise refusal(file.name, problem) from error
    filled = {title: rows for title, rows in sheets.items() if rows}
    if not filled:
        raise refusal(file.name, "it is empty. Give a table with a row for each year.")
    return {
        title: Grid(f"{file.name}:{title[:31]}" if len(filled) > 1 else file.name, rows)
        for title, rows in filled.items()
    }
