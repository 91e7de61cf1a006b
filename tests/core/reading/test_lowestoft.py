"""Lowestoft files, folders, and tables by age in long form. The numbers are invented."""

import random

import pytest

import harvestlab
from core.errors import InputError
from core.reading.read import Question, Upload
from tests.core.reading.test_fuzz import ROUNDS, answered, damaged
from tests.support.saving import load, numbers, uploads


def vpa(body, code="1 2", shape=1, title="written by a script", ages="1 3"):
    return f"{title}\n{code}\n 2001 2002 \n{ages}\t\t\n{shape}\n{body}\n"


def survey(name):
    by_age = "Q1\t\t\n2001 2002\n1 1 0 0.25\n1 2\n1 30 20\n1 NA 10\n"
    return f"Surveys\n102\n{by_age}{name}\n2001 2003\n1 1 0.5 0.75\n-1 -1\n2 90\n1 -1\n1 40\n"


SAM = {
    "cn.dat": vpa("900 -1 70\n800 500 60"),
    "cw.dat": vpa("0.6 1.1 2.1 9\n0.6 1.1 2.2 9"),
    "dw.dat": vpa("0.1 0.2 0.3", shape=2),
    "lf.dat": vpa("1", "1 1", 3),
    "lw.dat": vpa("0.7 1.2 2.3", "1 3", 2),
    "mo.dat": vpa("0 0.5 1 #2001\n0 0.6 1"),
    "mo_raw.dat": vpa("0 0.4 1\n0 0.7 1"),
    "nm.dat": vpa("0.2\n0.3", "any remark", 5),
    "pf.dat": vpa("0", shape=3),
    "pm.dat": vpa("0", shape=3),
    "sw.dat": vpa("0.5 1 2", "1 3", 2),
    "survey.dat": survey("SSB"),
    "tag.dat": "Year Released Found\n2001 500 4\n2002 600 7\n",
    "script.R": 'cn <- read.ices("cn.dat")\n',
    "notes.txt": "",
}
TABLES = {
    "catch_numbers": ((900, None, 70), (800, 500, 60)),
    "catch_weight": ((0.6, 1.1, 2.1), (0.6, 1.1, 2.2)),
    "maturity": ((0, 0.5, 1), (0, 0.6, 1)),
    "natural_mortality": ((0.2,) * 3, (0.3,) * 3),
    "stock_weight": ((0.5, 1, 2),) * 2,
}
TOTAL = vpa("840\n1120", "1 1", 5, "Bay sole, total catch (thousand tonnes)", "1 1")
LONG = "Year,Age,{}\n2002,2+,4\n2001,1,1\n2001,2+,2\n2002,1,3\n"


def tables(data):
    return {quantity: table.rows for quantity, table in data.tables.items()}


def test_a_set_is_read_by_its_names_and_every_file_is_accounted_for():
    data = load(SAM)
    assert tables(data) == TABLES
    assert {note.text.partition(":")[0] for note in data.notes} == set(SAM)
    assert {"spare_columns", "missing_codes"} <= {note.code for note in data.notes}


def test_a_folder_is_read_without_its_scripts_results_and_inner_folders(tmp_path):
    for name, text in (SAM | {"old.harvestlab.json": "{}", ".DS_Store": "\0"}).items():
        (tmp_path / name).write_text(text)
    (tmp_path / "run").mkdir()
    with (tmp_path / "fit.RData").open("wb") as large:
        large.truncate(30 * 2**20)
    found = harvestlab.read(tmp_path).at_age
    assert {name: tuple(map(tuple, rows)) for name, rows in found.items()} == TABLES
    with pytest.raises(InputError, match="has 0 files"):
        harvestlab.read(tmp_path / "run")
    for count in range(100):
        (tmp_path / f"{count}.dat").touch()
    with pytest.raises(InputError, match="has 114 files"):
        harvestlab.read(tmp_path)


def test_notes_beside_a_series_are_left_out_but_a_faulty_table_is_not():
    files = {"hake.csv": "Year,Catch\n2001,5\n", "README": "From the logbooks of 2001.\n"}
    assert [note.code for note in load(files).notes] == ["not_data"]
    with pytest.raises(InputError, match=r"trawl\.txt: no table"):
        load(files | {"trawl.txt": "yr t\n01 5\n02 6\n"})
    with pytest.raises(InputError, match=r"sw\.dat: "):
        load(SAM | {"sw.dat": "Weights\n1 4\n2001\n1 3\n2\n0.5 1 2\n"})


@pytest.mark.parametrize(
    ("name", "code", "quantity"),
    [("HER-WEST.txt", 2, "stock_weight"), ("sw_cod_natmor.dat", 2, "natural_mortality"),
     ("SOLE.MO", 2, "maturity"), ("madurez.dat", 2, "maturity"), ("weights.dat", 3, "catch_weight"),
     ("numbers.dat", 2, "catch_numbers"), ("stock numbers.dat", 2, "numbers"),
     ("catchwgt.dat", 3, "catch_weight"), ("mac_west_canum.dat", 2, "catch_numbers"),
     ("lw.dat", 3, "catch_weight"), ("a.dat", 2, "catch_numbers"), ("a.dat", 26, "catch_weight"),
     ("a.dat", 12, "fishing_mortality")],
)  # fmt: skip
def test_the_name_decides_and_then_the_code(name, code, quantity):
    assert list(
        load({name: vpa("0.5 1 2" if name != "a.dat" else "90 80 70", f"1 {code}", 2)}).tables
    ) == [quantity]


def test_the_catch_is_preferred_to_the_landings():
    files = {f"{code}.txt": vpa(f"{code} 90 80", f"1 {code}", 2) for code in (2, 22, 25)}
    assert tables(load(files | {"t.txt": TOTAL})) == {"catch_numbers": ((25, 90, 80),) * 2}


@pytest.mark.parametrize(
    ("files", "first"),
    [
        ({"a.dat": vpa("0 0.5 1", shape=2, title="Proportion mature")}, "maturity"),
        ({"a.dat": vpa("0.5 1 2", shape=2)}, "catch_numbers"),
        ({"a.dat": vpa("5 6 7", "1 77", 2)}, "numbers"),
        ({"cod_west.dat": vpa("90 80 70", shape=2)}, "stock_weight"),
        ({"cod_sw.dat": vpa("0.2", "1 5", 3)}, "stock_weight"),
        ({"a.dat": vpa("90 80 70", shape=2), "mo.dat": SAM["mo.dat"]}, "catch_numbers"),
    ],
)
def test_it_asks_where_neither_decides(files, first):
    with pytest.raises(Question, match="What does it hold") as asked:
        load(files)
    assert first in load(files, **asked.value.options[0][1]).tables


def test_one_fleet_is_not_taken_for_the_whole_catch():
    files = {f"cn_{fleet}.dat": vpa(f"{fleet} 90 80", shape=2) for fleet in (1, 2, 3)}
    with pytest.raises(Question, match="for the whole stock") as asked:
        load(files)
    assert tables(load(files, **asked.value.options[1][1]))["catch_numbers"][0] == (2, 90, 80)


def test_a_first_column_of_years_is_no_age():
    data = load({"cn.dat": vpa("2001 9 8 7\n2002 6 5 4")})
    assert tables(data) == {"catch_numbers": ((9, 8, 7), (6, 5, 4))}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (vpa("9 8 7\n6 5 4 3"), "row 7 does not fit"),
        (vpa("1 200 80 70\n1 100 50 40"), "row 6 does not fit"),
        (vpa("0,2", shape=3), "row 6 does not fit"),
        (vpa("9 8 7\n6 -2 4"), "'-2' for age 2 in 2002"),
        (vpa("9", shape=4), "shape code 4"),
        (vpa("9", shape=3, ages="0 99"), "60 ages"),
        (vpa("9 8 7\n" * 400_000), "row 8 does not fit"),
        (survey("SSB") + "1 5\n", "4 rows for 3 years"),
        (survey("SSB") + "1 5\n" * 40_000, "30,000 rows"),
    ],
    ids=lambda value: value[-20:],
)
def test_a_slip_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        load({"cn.dat": text})


def test_a_total_catch_and_a_survey_of_biomass_make_a_series():
    series = load({"a.dat": TOTAL, "fleet.dat": survey("Egg survey")})
    assert numbers(series) == (2001, (840, 1120), [(45, None, 40)])
    assert (series.name, series.columns[0].unit) == ("Bay sole", "kt")
    assert "surveys_by_age" in {note.code for note in series.notes}
    with pytest.raises(Question, match="which is an index of abundance: FIDX"):
        load({"a.dat": TOTAL, "survey.dat": survey("FIDX")})
    assert numbers(load({"a.dat": TOTAL, "b.csv": "Year,Catch\n2001,5\n"}))[1] == (5,)


@pytest.mark.parametrize(
    ("name", "header", "quantity"),
    [("a.csv", "N", "numbers"), ("natmor.csv", "value", "natural_mortality"),
     ("catch at age.csv", "Number", "catch_numbers"), ("a.csv", "Poids (kg)", "stock_weight")],
)  # fmt: skip
def test_long_form(name, header, quantity):
    data = load({name: LONG.format(header)})
    assert (data.years, data.ages, data.plus_group) == ((2001, 2002), (1, 2), True)
    assert tables(data) == {quantity: ((1, 2), (3, 4))}


def test_long_form_with_several_quantities():
    columns = "Alder;År;Vekt (g);Modning;Vekt sd\n1;2001;50;0,1;4\n2;2001;90;0,8;5\n1;2002;60;0;4\n"
    data = load(columns)
    assert tables(data) == {
        "stock_weight": ((50, 90), (60, None)),
        "maturity": ((0.1, 0.8), (0, None)),
    }
    assert data.tables["stock_weight"].unit == "g"
    rows = [f"{slot},{age},2001,1,{age * size}" for age in (1, 2)
            for slot, size in (("stock.n", 100), ("catch.wt", 2), ("m.spwn", 0))]  # fmt: skip
    data = load("\n".join(["slot,age,year,iter,data", *rows, "catch,all,2001,1,77"]))
    assert tables(data) == {"numbers": ((100, 200),), "catch_weight": ((2, 4),)}


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.csv", LONG.format("Value"), "What does it hold"),
        ("a.csv", LONG.format("Catch (t)"), "What does it hold"),
        ("survey.csv", LONG.format("Number"), "What does it hold"),
        ("a.csv", LONG.format("N") + "2001,1,7\n", "row 6 repeats age 1 in 2001"),
        ("a.csv", LONG.format("N") + "2001,3,7\n", "plus group is 2"),
        ("a.csv", LONG.format("N") + "2001,old,7\n", "'old' for an age"),
        ("a.csv", "Year,Age,N,Weight\n2001,1,9,1 kg\n2001,2,8,2 kg\n", "'1 kg' for age 1"),
    ],
    ids=range(7),
)
def test_long_form_guesses_nothing(name, text, message):
    with pytest.raises(InputError, match=message):
        load({name: text})


def test_one_age_a_year_is_a_series():
    assert numbers(load("Year,Catch,Age\n2001,5,3\n2002,6,4\n", index=[]))[1] == (5, 6)


@pytest.mark.parametrize("seed", range(ROUNDS))
def test_a_damaged_file_gives_data_or_a_named_error(seed):
    rng, read = random.Random(seed), []
    samples = [SAM, {"a.dat": TOTAL, "b.dat": survey("SSB")}, {"a.csv": LONG.format("N")}]
    for files in map(uploads, samples * 10):
        place = rng.randrange(len(files))
        files[place] = Upload(files[place].name, damaged(files[place].data, rng))
        read.append(data := answered(files, rng))
        assert data is None or type(data).model_validate_json(data.model_dump_json()) == data
    assert any(read) and not all(read)
