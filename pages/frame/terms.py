"""Finds the glossary's terms in a page's words, and links each to its meaning.

`assets/shell.js` shows a link's title beside it on hover, focus or tap.
"""

import re
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from dash import html
from dash.development.base_component import Component

PATH = "glossary"
Words = str | list[str | Component]


class Term(NamedTuple):
    name: str
    means: str
    forms: tuple[str, ...]

    @property
    def anchor(self) -> str:
        return re.sub("[^a-z0-9]+", "-", self.name.lower()).strip("-")

    @property
    def link(self) -> str:
        return f"{PATH}#{self.anchor}"  # relative, so that it holds behind a prefix


_FILE = tomllib.loads(Path(__file__).with_name("terms.toml").read_text(encoding="utf-8"))
TERMS = [
    Term(name, entry["means"], tuple(entry.get("forms", [name.lower()])))
    for name, entry in _FILE.items()
]
_BY_FORM = {form.lower(): term for term in TERMS for form in term.forms}
_FORMS = sorted((form for term in TERMS for form in term.forms), key=len, reverse=True)
_CHOICES = "|".join(f"(?i:{re.escape(f)})" if f.islower() else re.escape(f) for f in _FORMS)
_PATTERN = re.compile(rf"(?<![\w-])({_CHOICES})s?(?![\w-])")
# Formulas, code, links, headings and the titles of papers stay as they are.
_KEPT = re.compile(
    r"(\$\$.*?\$\$|\$.*?\$|`.*?`|\[.*?\]\(.*?\)|^#[^\n]*|(?<!\*)\*(?!\*).*?\*)", re.S | re.M
)


def terms_in(text: str) -> list[Term]:
    return list(dict.fromkeys(_BY_FORM[match[1].lower()] for match in _PATTERN.finditer(text)))


def link(term: Term, words: str) -> Component:
    return html.A(words, href=term.link, title=term.means)


class Explainer:
    """For one part of a page, in which each term is linked only where it first stands."""

    def __init__(self) -> None:
        self.seen: set[Term] = set()

    def _pieces(self, text: str) -> Iterator[tuple[str, Term | None]]:
        end = 0
        for match in _PATTERN.finditer(text):
            if (term := _BY_FORM[match[1].lower()]) not in self.seen:
                self.seen.add(term)
                yield from [(text[end : match.start()], None), (match[0], term)]
                end = match.end()
        yield text[end:], None

    def __call__(self, text: str) -> Words:
        pieces = list(self._pieces(text))
        if len(pieces) == 1:
            return text
        return [link(term, words) if term else words for words, term in pieces if words]

    def markdown(self, text: str) -> str:
        parts = _KEPT.split(text)
        parts[::2] = [
            "".join(f'[{x}]({t.link} "{t.means}")' if t else x for x, t in self._pieces(part))
            for part in parts[::2]
        ]
        return "".join(parts)


def explained(text: str) -> Words:
    return Explainer()(text)
