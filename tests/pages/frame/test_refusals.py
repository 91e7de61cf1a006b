"""A refusal speaks of settings as its reader knows them: by label on a page, by name elsewhere."""

import re
from urllib.parse import parse_qs, urlencode

import pytest

from core.errors import InputError, Term, conflict
from core.fields import Choice, Number, Numbers
from core.stocks.ages import AgeInputs, model_values
from pages.catalog import MODEL_PAGES
from pages.frame.replies import Request, edited_state
from pages.frame.state import State
from tests.support.at_age import made_up


def refusals(page, query, *edits):
    request = Request(model=page.family.name, tab="", turn=1, query=query, edits=edits)
    return list(edited_state(request, page)[1].values())


@pytest.mark.parametrize(
    ("model", "query", "typed", "on_page", "in_python"),
    [
        (
            "biomass",
            "mortality=0.4",
            [("mortality", "40")],
            "Peak recruitment (0.3625 per year) must be at least 1.05 times Natural mortality "
            "(40%), or no stock can live. Raise it to 0.42 per year or more",
            "peak_recruitment (0.3625) must be at least 1.05 times mortality (0.4)",
        ),
        (
            "biomass",
            "capacity=10",
            [("capacity", "10")],
            "Today's stock (170 million lb) must be at most 10 times Unfished stock (10 million",
            "stock (170) must be at most 10 times capacity (10)",
        ),
        (
            "moose",
            "code_of_conduct=yes&selectivity=0.5",
            [("code_of_conduct", "yes"), ("selectivity", "50")],
            "set Selectivity to 100%, or Code of conduct to “No code”.",
            "set selectivity to 1, or code_of_conduct to no.",
        ),
    ],
)
def test_a_conflict_reads_two_ways(model, query, typed, on_page, in_python):
    page = MODEL_PAGES[model]
    assert on_page in refusals(page, "", *typed)[0]
    assert on_page in State.from_link(page, parse_qs(query))[1][0]
    with pytest.raises(InputError, match=re.escape(in_python)):
        page.family.scenario({name: text for name, (text,) in parse_qs(query).items()})


def test_a_refusal_within_a_refusal_follows_its_reader():
    inner = conflict("{name} is {what} (--flag).", "a", name=Term("a_b", "A"), what="{odd}")
    outer = conflict("No: {inner}", "b", inner=inner)
    assert outer.problems == {"b": "No: a_b is {odd} (--flag)."}
    assert outer.on_page().problems == {"b": "No: A is {odd}."}


def extreme_edits(params):
    for name, kind in params.shown_fields().items():
        if isinstance(kind, Choice):
            yield from ((name, option) for option in kind.options)
        parts = {name: kind}
        if isinstance(kind, Numbers):
            parts = {f"{name}.{place}": part for place, part in enumerate(kind.parts[:2])}
        for key, part in parts.items():
            if isinstance(part, Number):
                yield from ((key, part.shown(x)) for x in (part.low, part.high, None))


def starts(page):
    fields = page.family.params.fields()
    yield ""
    if "numbers" in fields:
        own = page.family.scenario(model_values(made_up(4, 1, 400), AgeInputs())[0])
        yield urlencode(own.to_text())
    for name in {"growth", "code_of_conduct"} & fields.keys():
        yield f"{name}={[*fields[name].options][-1]}"


@pytest.mark.parametrize("page", MODEL_PAGES.values(), ids=MODEL_PAGES)
def test_no_refusal_on_a_page_shows_a_link_name(page):
    fields, said = page.family.params.fields(), set()
    for query in starts(page):
        state = State.from_query(page, query)
        for edit in extreme_edits(state.params):
            try:
                state.edit(*edit)
            except InputError:
                said.update(refusals(page, query, edit))
    assert said
    labels = "|".join(re.escape(kind.label) for kind in fields.values())
    # A name such as "stock" is also a plain word, so look at how it is used.
    named = rf"\w_\w|\b({'|'.join(fields)})( \(\d| must)|a fraction:"
    assert [text for text in said if re.search(named, re.sub(labels, "…", text))] == []
