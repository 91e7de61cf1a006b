import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from core.data.records import Column, Series
from core.errors import InputError
from core.reading.read import Question
from core.stocks.checks import observations, problems, typed_cell
from tests.support.saving import HEAD, LOWESTOFT, ONE_INDEX, ROWS, aspic, load, workbook


@pytest.mark.parametrize(
    ("saved", "flag", "answers", "first_catch"),
    [
        ('Year,Catch\n2001,"1,234"\n2002,987', "--decimal", {"decimal": "."}, 1234),
        ("Year;Catch\n2001;1.234\n2002;987", "--decimal", {"decimal": ","}, 1234),
        ("Year,Catch,Landings\n2001,5,4", "--catch", {"catch": "landings"}, 4),
        ("Year,Trawl,Line\n2001,5,4", "--catch", {"catch": "Trawl,Line"}, 9),
        ("Year,Catch,JPN\n2001,5,4", "--index", {"index": "jpn"}, 5),
        ("Year,Model year,Catch\n2001,1990,4", "--year", {"year": "year"}, 4),
        (ONE_INDEX["cmsy"], "--stock", {"stock": "cod"}, ROWS[0][1]),
        (workbook(A=[HEAD, ROWS[0]], B=[HEAD[:2], (2001, 4)]), "--sheet", {"sheet": "b"}, 4),
        ("stockid,year,TC,unit\nA,2001,2,E03MT\nA,2002,5,MT", "--convert", {"convert": "t"}, 2000),
    ],
    ids=lambda value: str(value)[:12],
)
def test_an_ambiguity_is_asked_and_each_option_settles_it(saved, flag, answers, first_catch):
    with pytest.raises(Question, match=flag) as asked:
        load(saved)
    assert asked.value.flag == flag
    assert "--" not in asked.value.text
    assert observations(load(saved, **answers)).catch[0] == first_catch
    for _, option in asked.value.options:
        try:
            load(saved, **option)
        except Question as following:
            assert following.flag != flag


def test_an_unnamed_table_by_age_is_asked_about():
    saved = "Year,1,2\n2001,5,4"
    with pytest.raises(Question, match="--quantity") as asked:
        load(saved)
    assert list(load(saved, **asked.value.options[0][1]).tables) == ["numbers"]


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("2002,1O0,2", "row 3: Catch in 2002 is '1O0'"),
        ("2002,-5,2", "row 3: Catch in 2002 is -5"),
        ("2002,5,0", "row 3: CPUE in 2002 is 0"),
        ("2002,,2", "row 3: Catch has a gap: no value for 2002"),
        ("", "no value for 2002, next to row 2"),
        ("2002,5,2\n2002,6,", "row 4: the year 2002 is repeated: Catch is 6"),
        ('2002,"5,2', "row 3: Catch in 2002"),
    ],
)
def test_a_bad_cell_is_kept_and_named(row, message):
    saved = f"Year,Catch,CPUE\n2001,4.5,1.5\n{row}\n2003,6.5,2.5\n2004,6.5,2.5\n2005,7.5,1.5"
    series = load(saved, index_zeros="keep")
    (problem,) = problems(series)
    assert message in problem.message
    assert series.years[problem.place] == 2002
    with pytest.raises(InputError, match=message):
        observations(series)


@pytest.mark.parametrize(
    ("saved", "message"),
    [
        ("Year,Catch\n2001,4\n20O2,5\n2003,6", "row 3 has '20O2' for a year"),
        ("Year,Catch\n2001,4\n2002,5\n203,6", "row 4 has '203' for a year"),
        ("Year,Catch,CPUE\n2001,4,1\n2002,1,234,2\n2003,6,1", "row 3 .* has 4 cells"),
        ("Year Catch CPUE\n2001 4 1\n2002 2\n2003 6 1", "row 3 .* has 2 cells"),
        ("Year,Year,Catch,CPUE\n2001,1990,4,1", "side by side"),
        (aspic(1).rpartition("\n")[0], "34 rows, but the settings say 35"),
        (LOWESTOFT + "1\n1 2\n1 2 3", "row 7 does not fit"),
        (b"\xd0\xcf\x11\xe0", "Save the table as CSV or XLSX"),
        (LOWESTOFT + "1\n#DIV/0! 2 3\n1 2 3", "row 6 has '#DIV/0!' for 2001"),
        ("", "empty"),
    ],
    ids=lambda value: str(value)[:12],
)
def test_what_cannot_be_kept_is_refused(saved, message):
    with pytest.raises(InputError, match=f"stock.csv: .*{message}"):
        load(saved)


def test_years_without_catch_at_either_end_are_no_gap():
    seen = observations(load("Year,Catch,CPUE\n2000,,9\n2001,4,1\n2002,,2\n2003,,3"))
    assert (seen.first_year, seen.catch, seen.indices[0].values) == (2001, (4,), (1, 2))


def test_typed_cells():
    typed = ["1.234", "1,5", "1 234", " ", "NA", "1,234", "x", "1e999"]
    assert list(map(typed_cell, typed)) == [1.234, 1.5, 1234, None, None, "1,234", "x", "1e999"]


CELLS = st.none() | st.floats(allow_nan=False, allow_infinity=False) | st.text(max_size=3)
SOUND = Column(name="a", role="catch", cells=(1.0, 2.0))
COLUMNS = st.builds(
    Column,
    name=st.sampled_from("abc"),
    role=st.sampled_from(["catch", "index", "se"]),
    of=st.sampled_from("abc"),
    cells=st.lists(CELLS, min_size=2, max_size=3),
    rows=st.lists(st.none() | st.integers(), max_size=3),
)


@example([2001, 2002], [SOUND])
@given(st.lists(st.integers(), min_size=2, max_size=2), st.lists(COLUMNS, max_size=3))
def test_any_series_can_be_checked(years, columns):
    for chosen in (years, (2001, 2002), (2001, 2001, 2003)):
        series = Series(years=chosen, columns=columns)
        assert problems(series) or observations(series).catch
    if (years, columns) == ([2001, 2002], [SOUND]):
        assert observations(Series(years=years, columns=columns)).catch == SOUND.cells
