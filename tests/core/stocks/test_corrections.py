"""A user's corrections to what was read."""

from typing import get_args

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.data.records import Series
from core.errors import InputError
from core.stocks.checks import observations, problems
from core.stocks.corrections import ROLE_NOTES, Correction, corrected
from core.stocks.example import simulated_example
from core.stocks.migration import FORMAT_1_PHRASES, from_format_1
from tests.support.saving import load

KINDS = get_args(Correction.model_fields["what"].annotation)
FIXES = st.builds(
    Correction,
    what=st.sampled_from(KINDS),
    column=st.integers(-1, 3),
    row=st.integers(-1, 35),
    text=st.sampled_from(
        ["", "0", "-1", "1,234", "1e400", "catch", "index", "se:x", "kt", "x" * 300]
    ),
)


def test_rows_are_added_moved_and_dropped_with_their_cells():
    series = whole = simulated_example()
    series = corrected(series, Correction(what="drop", row=3))
    series = corrected(series, Correction(what="add"))
    assert (series.years, series.columns[0].cells[3]) == (whole.years, None)
    series = corrected(series, Correction(what="year", row=0, text="2030"))
    assert (series.years[-1], series.columns[0].cells[-1]) == (2030, whole.columns[0].cells[0])


def test_no_correction_leaves_a_table_that_cannot_be_saved_or_checked():
    effective = set()

    @settings(max_examples=200)
    @given(st.lists(FIXES, max_size=6))
    def check(fixes):
        series = simulated_example()
        for fix in fixes:
            try:
                before, series = series, corrected(series, fix)
            except InputError:
                continue
            if series != before:
                effective.add(fix.what)
        assert Series.model_validate_json(series.model_dump_json()) == series
        assert {len(column.cells) for column in series.columns} == {len(series.years)}
        assert problems(series) or observations(series).catch

    check()
    assert effective == set(KINDS)


def with_every_role_note(ssb):
    rows = [f"{2000 + n},{10 + n},{n + 1},{90_000 - n},0.2,{500 - n}" for n in range(12)]
    head = f"year,landings (t),catch (t),{ssb},cv,records"
    return load("\n".join(["Cod", head, *rows]), catch=["landings", "catch"])


@pytest.mark.parametrize("what", ["role", "unit"])
@pytest.mark.parametrize(
    ("ssb", "on_units"), [("ssb", "units_may_differ"), ("ssb (kg)", "units_differ")]
)
def test_a_role_or_a_unit_outdates_the_notes_on_them(what, ssb, on_units):
    series = with_every_role_note(ssb)
    usual = {"title", "unused_columns", "biomass_as_index", "catch_sum", "standard_error"}
    assert {note.code for note in series.notes} == usual | {on_units}
    assert "counts the landings twice" in " ".join(map(str, series.notes))
    assert corrected(series, Correction(what="cell", text="1")).notes == series.notes
    series = corrected(series, Correction(what=what, column=4, text="index"))
    assert [note.code for note in series.notes] == ["title"]


def test_one_unit_serves_all_catches():
    series = load("year,landings,catch,cpue\n2001,1,2,3", catch=["landings", "catch"])
    series = corrected(series, Correction(what="unit", column=0, text="kt"))
    assert [column.unit for column in series.columns] == ["kt", "kt", ""]


FORMAT_1_NOTES = {
    "a.csv: not used: records.": "unused_columns",
    "ssb is used as an index of abundance.": "biomass_as_index",
    "The catch is the sum of landings, catch.": "catch_sum",
    "cv is taken as the standard error of the log of ssb.": "standard_error",
    "The catch is about 0.0002 times ssb, so their units probably differ.": "units_may_differ",
    "ssb is in kg; the catch in t.": "units_differ",
    "Simulated, not a real stock: Schaefer growth with r = 0.4.": "simulated",
    "a.dat: not used, as it holds landings.": "other",
}


def test_the_sentences_of_format_1_get_the_codes_that_are_acted_on():
    notes = from_format_1({"data": {"notes": [*FORMAT_1_NOTES]}})["data"]["notes"]
    assert {note["text"]: note["code"] for note in notes} == FORMAT_1_NOTES
    later = {"no_index", "named_index", "not_its_error"}  # which format 1 never held
    assert FORMAT_1_PHRASES.keys() == ROLE_NOTES - later | {simulated_example().notes[0].code}
