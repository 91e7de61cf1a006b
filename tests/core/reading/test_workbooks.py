import random
import struct
import sys

import pytest

from core.errors import InputError
from core.reading import workbook as reader
from core.reading.read import Question
from tests.core.reading.test_fuzz import ROUNDS, answered, damaged
from tests.support.saving import HEAD, ROWS, STOCK, load, numbers, uploads, workbook
from tests.support.workbooks import ods, ods_cell, ods_row, record, xls, xls_cell

TABLE = [HEAD, *ROWS]


@pytest.mark.parametrize("write", [xls, ods])
def test_a_workbook_reads_as_its_xlsx_does(write):
    rows = [[None], [None, "Lysing, Møre"], *([None, *row] for row in TABLE)]
    sheets = {"Notes": [["From the logbooks"]], "Data": rows}
    assert (series := load(write(**sheets))) == load(workbook(**sheets))
    assert numbers(series) == numbers(STOCK)
    assert series.columns[0].rows[0] == 4


def test_sheets_are_asked_about():
    with pytest.raises(Question, match="several sheets: North, South"):
        load(xls(North=TABLE, South=TABLE[:5]))


def test_repeated_cells_are_data_and_the_empty_rest_of_a_sheet_is_free():
    rows = [ods_row(ods_cell(y) + ods_cell(7, 2) + ods_cell(None, 16381)) for y in (2001, 2002)]
    series = load(ods(Data=[HEAD[:3], *rows, ods_row(ods_cell(None, 16384), 2**20 - 3)]))
    assert numbers(series)[:2] == (2001, (7, 7))


@pytest.mark.skipif(sys.platform != "linux", reason="the cap on memory needs Linux")
@pytest.mark.parametrize(
    ("data", "message"),
    [
        (ods(A=[ods_row(ods_cell(1, 16384), 2**20)]), "too large"),
        (ods(A=[ods_row(ods_cell(1), 600_000)]), "500,000 rows"),
        (ods(A=[ods_row(ods_cell(1, 2000))]), "1,000 columns"),
        (xls(A=[xls_cell(0, 255, 1), xls_cell(65535, 255, 1)]), "10,000,000 cells"),
        (ods(**{f"S{n}": [[1]] for n in range(101)}), "100 sheets"),
        (xls(A=[[1], xls_cell(65535, 65535, 1)]), "too large"),
        (xls(A=[record(0x200, struct.pack("<IIHHH", 0, 2**32 - 1, 0, 65535, 0))]), "large|empty"),
        (xls(A=TABLE)[:1100], "damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_small_file_that_declares_much_is_refused(data, message):
    import resource

    before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
    with pytest.raises(InputError, match=message):
        load(data)
    assert resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - before < 4


def test_a_reader_that_does_not_end_is_stopped(monkeypatch, tmp_path):
    (script := tmp_path / "slow.py").write_text("import time; time.sleep(20)")
    monkeypatch.setattr(reader.sheet_process, "__file__", str(script))
    monkeypatch.setattr(reader, "MOST_SECONDS", 0.1)
    with pytest.raises(InputError, match="seconds to read"):
        load(xls(A=TABLE))


@pytest.mark.parametrize("seed", range(ROUNDS))
def test_a_damaged_workbook_gives_data_or_a_named_error(seed):
    rng, flipped = random.Random(seed), bytearray(xls(A=TABLE[:6]))
    for _ in range(3):
        flipped[rng.choice([rng.randrange(8, 80), rng.randrange(1536, 2000)])] = rng.randrange(256)
    for data in bytes(flipped), ods(lambda xml: damaged(xml, rng), A=TABLE[:6]):
        found = answered(uploads(data), rng)
        assert found is None or type(found).model_validate_json(found.model_dump_json()) == found
