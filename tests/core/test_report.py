import pytest

from core.evidence import Check
from core.report import Quantity

CATCH = Quantity(name="catch", label="Catch", unit="kt")
VALUE = Quantity(name="value", label="Value", unit="million", scale=0.001, shown_unit="billion")


@pytest.mark.parametrize(
    ("quantity", "value", "error", "cells"),
    [
        (CATCH, 172.8, 1.2, ("173 kt", "± 2")),
        (CATCH, 172.8, 14, ("170 kt", "± 20")),
        (CATCH, 0.0, 0, ("0 kt", "")),
        (CATCH, -0.2, 0, ("0 kt", "")),
        (CATCH, None, 0, ("none", "")),
        (VALUE, 35777, 12, ("35.8 billion", "± 0.1")),
        (VALUE, 35777, 2100, ("36 billion", "± 3")),
    ],
)
def test_no_more_digits_than_the_error_supports(quantity, value, error, cells):
    assert quantity.cells(value, error) == cells


@pytest.mark.parametrize(
    ("value", "error", "words"),
    [
        (35777, 20, "no change"),
        (35790, 20, "no clear change"),
        (35827, 20, "+0.05 billion"),
        (29217, 20, "−6.6 billion"),
    ],
)
def test_a_change_is_shown_only_if_it_exceeds_the_error(value, error, words):
    assert VALUE.show_change(value, 35777, error) == words


@pytest.mark.parametrize(
    ("computed", "gap", "verdict"),
    [(58, "", "reproduced"), (62, "Unknown.", "not reproduced"), (62, "", "FAILED")],
)
def test_a_miss_without_a_known_reason_is_a_failure(computed, gap, verdict):
    check = Check(
        quantity="", published=57, computed=computed, tolerance=2, source="", known_gap=gap
    )
    assert check.verdict == verdict
