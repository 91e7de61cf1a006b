"""A forecast's input table, and the shares of mortality before spawning."""

import random
import time
from collections import Counter

import pytest

import harvestlab
from core.data.records import AtAge
from core.errors import InputError
from core.reading.read import Answers, Question, Upload, read
from tests.core.reading.test_fuzz import ROUNDS, answered, damaged
from tests.core.reading.test_lowestoft import SAM, TABLES, tables, vpa
from tests.support.forecasts import FIRST, HEADER, LATER, table
from tests.support.saving import load
from tests.support.workbooks import ods

TABLE = table()


def text(content, **answers):
    return read([Upload("input.csv", content.encode())], Answers(**answers))


def cells(data):
    return tables(data), {kind: each.rows for kind, each in data.before_spawning.items()}


def test_each_column_is_read_and_a_dash_is_kept():
    data = text(TABLE)
    assert (data.years, data.ages) == ((2024, 2025, 2026), (1, 2, 3))
    assert data.is_forecast and data.plus_group
    assert cells(data) == (
        {
            "numbers": ((1000, 600, 500), (900, None, None), (900, None, None)),
            "natural_mortality": ((0.2, 0.2, 0.2),) * 3,
            "maturity": ((0, 0.5, 1),) * 3,
            "stock_weight": ((0.1, 0.4, 1.0),) * 3,
            "fishing_mortality": ((0.05, 0.2, 0.3),) * 3,
            "catch_weight": ((0.12, 0.45, 1.1),) * 3,
        },
        {"fishing": ((0.1,) * 3,) * 3, "natural": ((0.25,) * 3,) * 3},
    )


def swapped(line):
    parts = line.split(",")
    return ",".join([*parts[:4], parts[5], parts[4], *parts[6:]]) if parts[1:] else line


WAYS = {
    "semicolons": TABLE.replace(",", ";").replace(".", ","),
    "tabs": TABLE.replace(",", "\t"),
    "spaces": TABLE.replace(",", "   ").replace("-", "."),
    "capitals": TABLE.upper().replace("\n", "\r\n"),
    "titles": "Table 3.7, 2023 report\n" + TABLE.replace("20", "Year: 20") + "Units: kg\n",
    "one header": TABLE.replace(f"5\n{HEADER}", "5").replace(f"6\n{HEADER}", "6"),
    "plus group": TABLE.replace("\n3,", "\n3+,", 1).replace("\n3,", "\n+gp,"),
    "other order": "\n".join(map(swapped, TABLE.split("\n"))),
    "remarks": TABLE.replace("CWt", "CWt,Remarks").replace("0.12", "0.12,from the survey"),
    "empty cells": TABLE.replace("-", ""),
}


@pytest.mark.parametrize("way", WAYS)
def test_other_ways_of_writing_it_give_the_same(way):
    assert cells(text(WAYS[way])) == cells(text(TABLE))


def test_a_workbook_gives_it_alone_or_when_its_sheet_is_named():
    rows = [[x if x[0].isalpha() or x == "-" else float(x) for x in line.split(",")]
            for line in TABLE.split()]  # fmt: skip
    catches = [["Year", "Catch"], [2001, 5], [2002, 6], [2003, 7]]
    both = [Upload("b.ods", ods(Input=rows, Catches=catches))]
    assert read(both, Answers()).kind == "series"
    assert cells(read(both, Answers(sheet="input"))) == cells(text(TABLE))


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (TABLE.replace(",PM", ",DSel"), "row 2 has a column 'DSel'"),
        (TABLE.replace(",Sel", ""), "row 2 has no column Sel"),
        (TABLE.replace(",CWt", ""), "row 2 has no column CWt"),
        (TABLE.replace("2,600", "2,-"), "row 4 has no N for age 2 in 2024"),
        (TABLE.replace("2,600", "2,6OO"), "row 4 has '6OO' for age 2 in 2024"),
        (TABLE.replace("2,600", "2,-600"), "a number of 0 or more"),
        (TABLE.replace("2,600", "two,600"), "row 4 has the age 'two'"),
        (TABLE.replace("2,600", "2,1,600"), "row 4 does not have one cell for each column"),
        (TABLE.replace(",", " ").replace("-", ""), "row 10 does not have one cell"),
        (TABLE.replace("2025", ""), "starts at row 9 has no year"),
        (TABLE.replace("2025", "2024"), "row 7 repeats the year 2024"),
        (TABLE.replace("2026", "2028"), "with no gap"),
        (TABLE.replace("CWt\n", "CWt\n,millions,,,,,g,,g\n"), "row 3 seems to hold units"),
        (TABLE + "2027\n", "2027 has no ages"),
        (table(FIRST, LATER[:2]), "2025 has ages 1 to 2"),
        (table(FIRST, *[LATER] * 10), "the limits are 10 years"),
        (table([f"{age},1,1,1,1,1,1,1,1" for age in range(61)]), "2 to 60 ages"),
    ],
    ids=lambda each: each[:30],
)
def test_a_fault_is_refused_by_its_row(content, said):
    with pytest.raises(InputError, match=said):
        text(content)


def test_a_long_file_is_refused_before_it_is_parsed():
    content, start = table(FIRST * 100_000), time.process_time()
    with pytest.raises(InputError, match="in 1,000 rows"):
        text(content)
    assert time.process_time() - start < 1


def test_a_doubtful_number_is_asked_about():
    content = TABLE.replace(",", ";").replace(".", "").replace("1000", "1,000")
    with pytest.raises(Question):
        text(content)
    assert text(content, decimal=".").tables["numbers"].rows[0][0] == 1000


def test_it_is_given_alone():
    with pytest.raises(InputError, match="Give it alone"):
        load({"input.csv": TABLE, "catch.csv": "Year,Catch\n2001,5\n2002,6\n2003,7\n"})


def test_it_is_saved_whole_and_the_models_say_what_it_is_for(tmp_path):
    (tmp_path / "input.csv").write_text(TABLE)
    harvestlab.Stock.read(tmp_path / "input.csv").save(tmp_path / "kept.json")
    stock = harvestlab.Stock.read(tmp_path / "kept.json")
    assert stock._stock.data == text(TABLE)
    for action in (stock.solve, stock.compare, stock.assess, stock.fit):
        with pytest.raises(InputError, match="advise"):
            action()


@pytest.mark.parametrize("seed", range(ROUNDS))
def test_a_damaged_table_gives_options_or_a_named_error(seed, tmp_path):
    rng, outcomes, file = random.Random(seed), Counter(), tmp_path / "input.csv"
    for content in [*WAYS.values()] * 3:
        file.write_bytes(damaged(content.encode(), rng))
        if data := answered([Upload(file.name, file.read_bytes())], rng):
            assert type(data).model_validate_json(data.model_dump_json()) == data
        try:
            if isinstance(data, AtAge):
                options = harvestlab.advise(file, fbar_ages="2,3", official_fmsy=0.2).options
                assert all(0 <= each["catch"] < 1e12 for each in options)
                outcomes["advised"] += 1
        except InputError:
            outcomes["refused"] += 1
    assert outcomes["advised"]


def test_shares_before_spawning_are_kept_apart_from_the_tables():
    wider = vpa("0.1 0.2 0.3 0.4", shape=2, ages="0 3").replace("2001", "1990")
    data = load(SAM | {"pf.dat": wider, "pm.dat": vpa("0.6\n0.7", shape=5)})
    assert tables(data) == TABLES
    assert cells(data)[1] == {
        "fishing": ((0.2, 0.3, 0.4),) * 2,
        "natural": ((0.6,) * 3, (0.7,) * 3),
    }


def test_shares_are_known_by_code_or_in_a_wide_table_and_a_bad_one_is_only_noted():
    rest = {name: content for name, content in SAM.items() if name not in ("pf.dat", "pm.dat")}
    wide = "Year,1,2,3\n2001,0.5,0.5,0.5\n2002,0.5,0.5,0.5\n"
    data = load(rest | {"x7.txt": vpa("0.25", "1 7", 3), "propM.csv": wide})
    assert cells(data)[1] == {"fishing": ((0.25,) * 3,) * 2, "natural": ((0.5,) * 3,) * 2}
    data = load(rest | {"pf.dat": vpa("0.1 oops 0.3", shape=2)})
    assert tables(data) == TABLES and not data.before_spawning
    assert "spawning_unread" in {note.code for note in data.notes}
