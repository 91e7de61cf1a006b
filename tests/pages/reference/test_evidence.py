from fractions import Fraction

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from core.evidence import TOLERANCES, Check
from core.models.catalog import FAMILIES
from pages.reference import evidence
from tests.support.replies import text_of


def is_borne_out(check):
    _, published, computed, tolerance, verdict = check.cells()
    allowed = 0 if tolerance == "exact" else Fraction(tolerance.removeprefix("± "))
    return (abs(Fraction(computed) - Fraction(published)) <= allowed) == (verdict == "reproduced")


@given(st.floats(0.01, 1e5), st.floats(1e-7, 0.2), st.floats(-1.01, 1.01))
@example(1 / 1.01, 1e-7, 0.1)
@example(2205, 1 / 2205, 1.004)
@example(0.58, 0.01 / 0.58, -1.0001)
def test_the_printed_digits_give_the_verdict(published, share, miss):
    tolerance = share * published
    numbers = {"published": published, "computed": published + miss * tolerance}
    assert is_borne_out(Check(quantity="Catch", source="", tolerance=tolerance, **numbers))


def test_no_more_digits_are_printed_than_the_verdict_needs():
    check = Check(quantity="Catch", source="", published=57, computed=61.9312, tolerance=2.5)
    assert check.cells()[1:4] == ["57", "61.9", "± 2.5"]


@pytest.mark.slow
def test_the_page_opens_with_every_miss_and_accounts_for_its_tolerances(source):
    found = [source.get(family.evidence) for family in FAMILIES.values()]
    assert all(is_borne_out(check) for each in found for check in each.checks)
    evidence.fill_evidence(None, source, reply := {"view": []})
    top = text_of(dict(reply["answer"])["misses"]["children"])
    missed = [x for each in found for x in each.findings if not x.reproduced]
    assert top.startswith("14 of ")
    assert all(x.quantity in top and x.reason in top for x in missed)
    for name, each in zip(FAMILIES, found, strict=True):
        assert each.tolerances or not each.findings
        assert each.tolerances in text_of(dict(reply["view"])[f"findings-{name}"]["children"])
    page = text_of(evidence.evidence_layout())
    assert page.index("not reproduced") < page.index(TOLERANCES) < page.index("Known gaps")
