"""How much is read. Each limit is above real use, and holds for all of an upload's files."""

from dataclasses import dataclass

from core.reading.request import refusal

MOST_FILES = 100
MOST_BYTES = 20 * 2**20
MOST_UNPACKED = 200 * 2**20
MOST_ROWS = 500_000
MOST_CELLS = 10_000_000
MOST_WIDTH = 1000  # columns in a row
MOST_LINE = 100_000  # characters
MOST_SHEETS = 100
MOST_SECONDS = 30  # for XLS and ODS, whose cost cannot be told beforehand
MOST_STOCK_ROWS = 30_000
HEADROOM = 100  # rows, so that titles do not count against the limit
SMALLER = "Keep only the stock and the columns that you need."


def check_size(file: str, size: int) -> None:
    if size > MOST_BYTES:
        raise refusal(file, f"the limit is {MOST_BYTES >> 20} MB for all files together. {SMALLER}")


@dataclass
class Budget:
    """What has been spent so far."""

    rows: int = 0
    cells: int = 0
    unpacked: int = 0
    seconds: float = 0

    def spend(self, file: str, rows: int = 0, cells: int = 0, unpacked: int = 0) -> None:
        self.rows += rows
        self.cells += cells
        self.unpacked += unpacked
        if self.rows > MOST_ROWS + HEADROOM:
            raise refusal(file, f"the limit is {MOST_ROWS:,} rows. {SMALLER}")
        if self.cells > MOST_CELLS:
            raise refusal(file, f"the limit is {MOST_CELLS:,} cells. {SMALLER}")
        if self.unpacked > MOST_UNPACKED:
            raise refusal(file, f"the limit is {MOST_UNPACKED >> 20} MB when unpacked. {SMALLER}")


def check_width(file: str, row: int, width: int) -> None:
    if width > MOST_WIDTH:
        raise refusal(file, f"row {row} is past the limit of {MOST_WIDTH:,} columns. {SMALLER}")
