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
