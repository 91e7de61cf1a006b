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
from tests.support.saving import aspic, load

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
