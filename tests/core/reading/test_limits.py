import io
import json
import subprocess
import sys
import zipfile

import pytest

from tests.support.saving import HEAD, ROWS, STOCK, load, numbers, workbook

SHEET = "xl/worksheets/sheet1.xml"
BOOK = workbook(Data=[HEAD, *ROWS])
CAPPED = """
import json, pathlib, resource, sys, time
from core.errors import InputError
from core.reading.read import Answers, Upload, read
assert not {"openpyxl", "pandas"} & set(sys.modules)
import openpyxl
size = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize() + 300 * 2**20
resource.setrlimit(resource.RLIMIT_AS, (size, size))
resource.setrlimit(resource.RLIMIT_CPU, (30, 30))
for path in pathlib.Path(sys.argv[1]).iterdir():
    start = time.process_time()
    try:
        read([Upload(path.name, path.read_bytes())], Answers())
    except InputError as error:
        capped = isinstance(error.__cause__, MemoryError)
        print(json.dumps([path.name, str(error), time.process_time() - start, capped]))
"""


def edited(old, new, times=1):
    """The workbook, with `new` written so many times in place of `old` in its sheet."""
    source, stream = zipfile.ZipFile(io.BytesIO(BOOK)), io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name in source.namelist():
            before, found, after = source.read(name).partition(old)
            with archive.open(name, "w") as part:
                pieces = [new] * times if name == SHEET else [found]
                assert found or name != SHEET
                part.writelines([before, *pieces, after])
    return stream.getvalue()


@pytest.mark.skipif(sys.platform != "linux", reason="the cap on memory needs Linux")
def test_refusals_are_quick_and_small(tmp_path, pytestconfig):
    far = b'<row><c r="XFD1"/></row>'
    cases = {
        "bytes": (b"1" * (20 * 2**20 + 1), "20 MB"),
        "rows": (b"Year,Catch\n" + b"2001,5\n" * 600_000, "500,000 rows"),
        "line": (b"Year,Catch\n" + b"1," * 9_000_000, "100,000 characters"),
        "cells": (b"Year,Catch\n" + (b"2001" + b"," * 900 + b"\n") * 20_000, "10,000,000 cells"),
        "columns": (b"Year,Catch\n2001" + b",5" * 2000, "1,000 columns"),
        "years": (b"Year,Catch\n" + b"2001,5\n" * 40_000, "500 years"),
        "bomb": (edited(b"<sheetData>", b" " * 2**20, 201), "200 MB"),
        "sheet rows": (edited(b"<sheetData>", b"<row/>" * 1000, 600), "500,000 rows"),
        "one row": (edited(b"<sheetData>", b"<c/>" * 1000, 3000), "limit"),
        "far cells": (edited(b"<sheetData>", b"<sheetData>" + far * 5000), "10,000,000 cells"),
        "far row": (edited(b'<row r="36"', b'<row r="99999999999"'), "damaged"),
        "entity": (edited(b"<worksheet", b'<!DOCTYPE a [<!ENTITY b "c">]><worksheet'), "damaged"),
    }
    for name, (data, _) in cases.items():
        (tmp_path / name).write_bytes(data)
    words = [sys.executable, "-c", CAPPED, tmp_path]
    done = subprocess.run(words, cwd=pytestconfig.rootpath, capture_output=True, text=True)
    refusals = list(map(json.loads, done.stdout.splitlines()))
    assert {name for name, *_ in refusals} == set(cases), done.stderr
    for name, message, seconds, capped in refusals:
        assert cases[name][1] in message
        assert seconds < 4 and not capped, name


def test_a_huge_stated_dimension_costs_nothing():
    assert numbers(load(edited(b"A1:D36", b"A1:XFD1048576"))) == numbers(STOCK)
