"""A program that prints the sheets of an XLS or ODS workbook, given on its standard input.

calamine allocates whatever range a file declares, and ends the process if it cannot. So it runs
here, apart from the server and with capped memory. This file imports nothing of the product's.
"""

import io
import json
import sys
from contextlib import suppress

MOST_MEMORY, MOST_PRINTED = 640 * 2**20, 64 * 2**20


def _cap(seconds: int) -> None:
    if sys.platform != "win32":
        import resource

        caps = {resource.RLIMIT_CORE: 0, resource.RLIMIT_CPU: seconds}
        for kind, most in (caps | {resource.RLIMIT_AS: MOST_MEMORY}).items():
            with suppress(ValueError, OSError):  # it is lower already, or the system has none
                resource.setrlimit(kind, (most, most))


def main(seconds: int, rows: int, cells: int) -> None:
    """A line of JSON for each sheet. One that is past `rows` or `cells` gives only its size."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    _cap(seconds)
    book, printed = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read())), 0
    for place, about in enumerate(book.sheets_metadata):
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = book.get_sheet_by_index(place)
        top, left = sheet.start or (0, 0)
        size = sheet.height * (left + sheet.width)
        rows, cells = rows - sheet.height, cells - size
        values = sheet.to_python() if min(rows, cells) >= 0 else []
        line = json.dumps([about.name, top, left, sheet.height, size, values], default=str)
        if (printed := printed + len(line)) > MOST_PRINTED:
            raise MemoryError
        print(line)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
