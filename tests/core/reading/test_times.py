"""An index keeps its own years, and its time of year."""

import json
from dataclasses import replace

import pytest

from core.errors import InputError
from core.fitting import report
from core.fitting.settings import FitSettings
from core.jobs import Work
from core.stocks.checks import observations
from core.stocks.corrections import Correction, corrected
from core.stocks.saved import from_json, to_json
from core.stocks.stock import stock_of
from tests.support.saving import aspic, load, numbers, text

SPICT = """time_start time_end fleet obs
2001 2002 1 40
2002 2003 1 50
2003 2004 1 60
2002.25 2002.25 2 3
2003.75 2003.75 2 2
"""


def timed(series):
    """Each index's values, by their time."""
    seen = observations(series)
    return [
        {
            seen.first_year + place + ((index.times and index.times[place]) or 0): value
            for place, value in enumerate(index.values)
            if value
        }
        for index in seen.indices
    ]


def test_times_outlast_corrections_and_saving():
    series = load(SPICT)
    assert timed(series) == [{2002.25: 3, 2003.75: 2}]
    for fix in (
        Correction(what="add"),
        Correction(what="year", row=0, text="2005"),
        Correction(what="cell", row=2, text="70"),
        Correction(what="cell", column=1, row=0, text="4"),
        Correction(what="role", column=1, text="ignored"),
        Correction(what="role", column=1, text="index"),
        Correction(what="drop", row=3),
    ):
        series = corrected(series, fix)
    saved = json.loads(json.dumps(to_json(stock_of(series))))
    assert timed(from_json("saved", saved).series) == [{2002.25: 4, 2003.75: 2}]
    for times in ([0.5], [0.5, 2, None]):
        saved["data"]["columns"][1]["times"] = times
        with pytest.raises(InputError, match="damaged"):
            from_json("saved", saved)


def test_a_yearly_mean_is_for_mid_year_and_the_fit_says_that_it_ignores_that():
    seen = observations(load(aspic(2)))
    fleet, survey = seen.indices
    assert (set(fleet.times[:-1]), survey.times) == ({0.5}, None)
    untimed = replace(seen, indices=(replace(fleet, times=None), survey))
    fit, plain = (report.report(s, FitSettings(refits=50), Work()) for s in (seen, untimed))
    assert fit.summary == plain.summary
    (note,) = [note for note in fit.notes if note not in plain.notes]
    assert (note.code, note.values) == (report.Say.WITHIN_YEAR, {"indices": "Fleet"})


@pytest.mark.parametrize(
    ("head", "order"),
    [
        ("timeC,obsC,timeI,obsI", (0, 1, 2, 3)),
        ("timeI1,obsI1,timeC,obsC", (2, 3, 0, 1)),
        ("timeC,timeI,obsC,obsI", (0, 2, 1, 3)),
        ("Year,Catch,Survey year,Survey index", (0, 1, 2, 3)),
        ("Year,Catch,Survey year,CPUE", (0, 1, 2, 3)),
        ("year,survey,year.survey,catch", (0, 3, 2, 1)),
        ("Year,Catch,,Year,CPUE", (0, 1, 4, 2, 3)),
        ("Year,Catch,Year.1,CPUE", (0, 1, 2, 3)),
        ("Année campagne,Indice,Année,Captures", (2, 3, 0, 1)),
        ("År,Fangst,Toktår,Toktindeks", (0, 1, 2, 3)),
    ],
)
@pytest.mark.parametrize("share", [0, 0.375])
def test_an_index_keeps_its_own_years(head, order, share):
    index = {2003 + share: 3.5, 2004 + share: 2.5, 2005 + share: 1.5}
    pairs = [*index.items(), ("", ""), ("NA", "NA")]
    rows = [(2001 + n, 40 + 7 * n, *pair, "") for n, pair in enumerate(pairs)]
    series = load(text([[row[c] for c in order] for row in rows], [head], number=str))
    assert numbers(series)[:2] == (2001, (40, 47, 54, 61, 68))
    assert timed(series) == [index]


def test_an_index_may_be_the_longer_table_or_have_a_file():
    beside = "Year,Catch,Year,CPUE\n2002,4,2001,1\n2003,5,2002,2\n,,2003,3\n,,2004,2.5"
    assert timed(load(beside)) == [{2002: 2, 2003: 3, 2004: 2.5}]
    files = {
        "a.csv": "Year,Catch\n2001,4\n2002,5",
        "b.csv": "Time;Indice\n2.001,5;3,5\n2.002,75;2,5",
    }
    assert timed(load(files)) == [{2001.5: 3.5, 2002.75: 2.5}]


@pytest.mark.parametrize(
    "cells", [("Season", "2000/01", "2001/02", "2002/03"), ("Fishing time", 1850, 2100, 1600)]
)
def test_what_only_looks_like_other_years_moves_nothing(cells):
    rows = zip((2001, 2002, 2003), (4, 5, 7), cells[1:], (3.5, 2.5, 1.5), strict=True)
    series = load(text(rows, ("Year", "Catch", cells[0], "CPUE")))
    assert timed(series) == [{2001: 3.5, 2002: 2.5, 2003: 1.5}]


def test_spicts_fleet_999_is_effort():
    effort = "2001 2001.5 999 1\n2001.5 2002 999 3\n2002 2003 999 10\n2003 2003.5 999 9"
    series = load(SPICT + effort)
    assert timed(series) == [{2002.25: 3, 2003.75: 2}, {2001.5: 10, 2002.5: 5}]
    assert "part_effort" in [note.code for note in series.notes]


def test_a_spict_index_twice_a_year_is_asked_about():
    saved = SPICT + "2002.75 2002.75 2 5\n2003.25 2003.25 2 4"
    with pytest.raises(InputError, match="--rows index="):
        load(saved)
    assert timed(load(saved, rows={"index": "mean"})) == [{2002.5: 4, 2003.5: 3}]
    apart = [{2002.25: 3, 2003.25: 4}, {2002.75: 5, 2003.75: 2}]
    assert timed(load(saved, rows={"index": "apart"})) == apart
