"""The cost of reading one stock from ever larger files: python -m benchmarks.reading"""

import io
import time

import xlsxwriter

from benchmarks.timing import alone, megabytes
from core.reading.read import Answers, Upload, read


def _file(kind: str, count: int) -> bytes:
    rows: list[tuple[object, ...]] = [("Stock", "yr", "ct", "bt")]
    rows += [(f"S{n // 50}", 1970 + n % 50, n + 0.5, n + 0.25) for n in range(count)]
    if kind == "csv":
        return "\n".join(",".join(map(str, row)) for row in rows).encode()
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream) as book:
        sheet = book.add_worksheet()
        for place, row in enumerate(rows):
            sheet.write_row(place, 0, row)
    return stream.getvalue()


def _cost(data: bytes) -> tuple[float, float]:
    read([Upload("warm", _file("xlsx", 50))], Answers())
    before, start = megabytes(), time.process_time()
    read([Upload("stocks", data)], Answers(stock="S1"))
    return time.process_time() - start, megabytes("VmHWM") - before


def main() -> None:
    print("| Format | Rows | File, MB | CPU, s | Memory, MB |\n|---|---|---|---|---|")
    for kind, counts in (("csv", (5000, 50_000, 500_000)), ("xlsx", (5000, 50_000))):
        for count in counts:
            data = _file(kind, count)
            seconds, memory = alone(_cost, data)
            print(
                f"| {kind} | {count:,} | {len(data) / 2**20:.1f} | {seconds:.2f} | {memory:.0f} |"
            )


if __name__ == "__main__":
    main()
