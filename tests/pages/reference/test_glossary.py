import re

import pytest

from pages.catalog import MODEL_PAGES
from pages.frame.terms import TERMS, Explainer, explained, terms_in
from run import ROOT
from tests.support.replies import text_of


def test_each_form_leads_to_its_own_term():
    assert len({term.anchor for term in TERMS}) == len(TERMS)
    for term in TERMS:
        assert '"' not in term.means  # it stands in a Markdown title
        assert all(terms_in(f"The {form}.") == [term] for form in term.forms), term.name


def test_marking_keeps_the_words_and_links_each_term_once():
    text = "Pulses beat a pulse <i>above</i> Blim, with the fox, th and impulses left alone."
    pieces = explained(text)
    assert text_of(pieces) == text
    assert [piece.children for piece in pieces if not isinstance(piece, str)] == ["Pulses", "Blim"]


@pytest.mark.parametrize("name", MODEL_PAGES)
def test_formulas_and_titles_in_prose_are_left_alone(name):
    text = (ROOT / "pages/models" / name.replace("-", "_") / "model.md").read_text(encoding="utf-8")
    marked = Explainer().markdown(text)
    assert "glossary#" in marked
    assert re.sub(r'\[([^\]\[]*)\]\(glossary#\S+ "[^"]*"\)', r"\1", marked) == text
    assert re.findall(r"\$+[^$]+\$+", marked) == re.findall(r"\$+[^$]+\$+", text)


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("Upper bound on any policy", "Upper bound"),
        ("It ignores the food index.", "Food index"),
        ("It is an index of food.", "Food index"),
        ("It needs no foresight.", "Foresight"),
        ("Set the quota.", "Quota"),
        ("Your surveys", "Survey"),
    ],
)
def test_a_phrase_leads_to_its_own_meaning(text, name):
    assert [term.name for term in terms_in(text)] == [name]


def test_the_end_of_a_range_is_not_linked_as_a_bound_on_value():
    errata = " ".join(each.words for each in MODEL_PAGES["salmon"].family.departures)
    assert "Upper bound" not in [term.name for term in terms_in(errata)]
