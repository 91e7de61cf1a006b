"""Tables with several rows in a year."""

import json
import time

import pytest

from core.errors import InputError
from core.reading.read import Question
from harvestlab import read
from harvestlab.cli import main
from tests.support.saving import load, numbers, text

YEARS = range(2001, 2006)
CATCH = tuple(6.0 * (year - 1990) for year in YEARS)


def table(head, labels, shares=(0.5, 2, 3.5), more=lambda year, share: ()):
    """Each year's catch is 6 shares."""
    rows = [
        (year, label, share * (year - 1990), *more(year, share))
        for year in YEARS
        for label, share in zip(labels, shares, strict=True)
    ]
    return text(rows, head.split(","))


def dated(*forms):
    rows = [(form.format(y), n * (y - 1990)) for y in YEARS for n, form in enumerate(forms, 1)]
    return text(rows, ("Date", "Catch"))


def codes(series):
    return {note.code for note in series.notes}


GEARS = ("Trawl", "Line", "Net")
BY_GEAR = table("Year,Gear,Catch", GEARS)
BY_MONTH = table("Year,Month,Catch", ("Jan", "May", "Sep"))
RATES = table("Year,Gear,Catch,CPUE,CV", GEARS, (1, 2, 6), lambda y, n: (n * (2010 - y), n / 10))


@pytest.mark.parametrize(
    "saved",
    [
        BY_GEAR,
        BY_MONTH,
        table("Année,Trimestre,Captures", (1, 2, 4)),
        table("Año,Puerto,Desembarques", ("Vigo", "Cádiz", "")),
        table("År,Redskap,Fangst", ("Trål", "Line", "Garn", "I alt"), (1, 2, 3, 6)),
        table("Year,Area code,Landings", (4, 7, 8)),
        table("Year,Fleet,Catch", ("All gears", *GEARS[:2], "All other gears"), (6, 1, 2, 3)),
        table("Year,Port,Catch", ("A", "B", "C", ""), (1, 2.5, 2.5, 6)),
        table(
            "Year,Gear,Port,Catch",
            ("Trawl,A", "Trawl,B", "Trawl,Total", "Line,A", "Line,Total", "Total,"),
            (1, 1, 2, 4, 4, 6),
        ),
        BY_GEAR.replace("2002,Line", ",Line").replace("2002,Net", ",Net") + ",Total,390",
        BY_GEAR.replace("2001,Trawl,5.5\n2001,Line,22\n2001,Net,38.5", "2001,Total,66"),
        BY_MONTH.replace("2001,Jan,5.5\n2001,May,22\n2001,Sep,38.5", "2001,,66"),
        dated("{}-01-15", "{}-05-15", "{}-09-15"),
        dated("{}-01", "{}-02", "{}-12"),
        dated("{} Q1", "{} Q2", "{} Q3"),
        dated("{}", "{}.25", "{}.5"),
        table("Year,Gear,Metric,Value", [f"{gear},Catch" for gear in GEARS]),
    ],
    ids=lambda saved: saved[:34],
)
def test_catches_are_added_up_once(saved):
    series = load(saved)
    assert numbers(series) == (2001, CATCH, [])
    assert "rows_added" in codes(series)


def test_more_rows_than_a_series_has_years():
    rows = [(year, month, month) for year in range(1950, 2020) for month in range(1, 13)]
    assert numbers(load(text(rows, ("Year", "Month", "Catch")))) == (1950, (78,) * 70, [])


def test_many_vessels_are_read_quickly():
    rows = [(1990 + n % 30, f"boat {n}", n % 97 + 1, n % 13 + 1) for n in range(9000)]
    saved, start = text(rows, ("Year", "Vessel", "Catch", "CPUE")), time.process_time()
    assert sum(numbers(load(saved, rows={"index": "mean"}))[1]) == sum(row[2] for row in rows)
    assert time.process_time() - start < 2


def test_units_are_converted_before_rows_are_added():
    saved = table("Year,Port,Catch,Unit", "AB", (2, 4000), lambda y, n: ("t" if n < 9 else "kg",))
    assert numbers(load(saved, convert="t"))[1] == CATCH


@pytest.mark.parametrize(
    ("saved", "likeliest", "first"),
    [
        (BY_GEAR + "2001,Net,38.5", "once", 66),
        (BY_GEAR + "2001,Net,4", "add", 70),
        (BY_GEAR + "2001,Total,90", "total", 90),
        (table("Year,Country,Catch", ("A", "B", "World"), (2, 4, 6)), "total", 66),
        (table("Year,Source,Catch", ("FAO", "Logs", "Census")), "add", 66),
        (table("Year,Quarter,Catch", (1, 2, 3), (6, 6, 6)), "mean", 66),
        ("Year,Catch\n" + "2001,4\n2002,5\n2003,7\n" * 2, "once", 4),
    ],
    ids=lambda value: str(value)[-14:],
)
def test_rows_that_may_not_be_parts_are_asked_about(saved, likeliest, first):
    with pytest.raises(Question, match="--rows catch=") as asked:
        load(saved)
    answers = [option for _, option in asked.value.options]
    assert answers[0] == {"rows": {"catch": likeliest}}
    firsts = [numbers(load(saved, **answer))[1][0] for answer in answers]
    assert firsts[0] == first


def test_an_incomplete_year_is_left_out_at_the_end_and_noted_elsewhere():
    series = load(BY_MONTH + "2006,Jan,16\n2006,May,\n")
    assert numbers(series)[1] == CATCH
    assert any("2006 is left out" in note.text and "May, Sep" in note.text for note in series.notes)
    for saved, label, code in ((BY_MONTH, "May", "periods"), (BY_GEAR, "Line", "fleets")):
        series = load(saved.replace(f"2003,{label},26\n", ""))
        assert numbers(series)[1][2] == 52
        assert f"lacks_{code}" in codes(series)


@pytest.mark.parametrize("form", ["{0}-{1:02}-{2:02}", "{2:02}/{1:02}/{0}"])
def test_landings_by_day_are_whole_if_their_months_are(form):
    days = [(y, m, y * m % 27 + 1) for y in YEARS for m in (2, 6, 10)][:-1]
    saved = text([(form.format(*day), day[1]) for day in days], ("Date", "Catch"))
    assert numbers(load(saved))[1] == (18,) * 4


def test_a_bad_cell_is_not_passed_off_as_the_years_catch():
    with pytest.raises(InputError, match="row 3 has '2O' for Catch"):
        load(BY_GEAR.replace("Line,22", "Line,2O"))


def test_effort_is_added_up_where_all_the_catch_has_some():
    saved = table("Year,Month,Catch,Effort", (1, 2, 3), (1, 2, 3), lambda y, n: (2**n,))
    series = load(saved.replace("2002,3,36,8", "2002,3,36,"))
    assert numbers(series)[2] == [(66 / 14, None, 78 / 14, 84 / 14, 90 / 14, None)]


def test_an_index_is_never_added():
    with pytest.raises(Question, match="CPUE has values by Gear") as asked:
        load(RATES)
    found = [load(RATES, **option) for _, option in asked.value.options]
    firsts = [[index[0] for index in numbers(series)[2]] for series in found]
    assert firsts == [[9, 18, 54], [27], [9], [18], [54], []]
    errors = [{c.of: c.cells[0] for c in each.columns if c.role == "se"} for each in found[:3]]
    apart = {"CPUE (Trawl)": 0.1, "CPUE (Line)": 0.2, "CPUE (Net)": 0.6}
    assert errors == [apart, {}, {"CPUE": 0.1}]


@pytest.mark.parametrize("shown", [(0.5, 2, 3.5), (2,)])
def test_one_index_value_a_year_needs_no_question(shown):
    def survey(year, share):
        return (2010 - year if share in shown else None,)

    series = load(table("Year,Gear,Catch,Survey", GEARS, more=survey))
    assert numbers(series) == (2001, CATCH, [(9, 8, 7, 6, 5, None)])


def test_the_answer_is_the_same_as_a_flag_and_a_keyword(tmp_path, capsys):
    (path := tmp_path / "rates.csv").write_text(RATES)
    main(["read", str(path), "--rows", "index=line", "--rows", "catch=NET", "--json"])
    shown = json.loads(capsys.readouterr().out)
    assert (shown["catch"][0], shown["indices"]["CPUE"][0]) == (66, 18)
    assert read(path, rows="index=line,catch=NET")["indices"] == shown["indices"]
    with pytest.raises(InputError, match="no row of Catch is marked 'Pots'"):
        read(path, rows={"catch": "Pots"})
    with pytest.raises(InputError, match="No table has several rows"):
        load(text(), rows={"catch": "add"})
