"""A result as people read it: text for a terminal, and HTML for a notebook."""

import textwrap
from collections.abc import Sequence
from html import escape
from typing import NamedTuple

Rows = Sequence[Sequence[str]]


def text_table(rows: Rows) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ("  ".join(map(str.ljust, row, widths)) for row in rows)
    return "\n".join(f"  {line}".rstrip() for line in lines)


def paragraph(words: object) -> str:
    return textwrap.fill(str(words), 100, subsequent_indent="  ")


def _html_table(rows: Rows) -> str:
    cell = '<td style="text-align: left">{}</td>'.format
    lines = (f"<tr>{''.join(cell(escape(text)) for text in row)}</tr>" for row in rows)
    return f"<table>{''.join(lines)}</table>"


class Printout(NamedTuple):
    answer: str
    body: Sequence[Rows | str]  # tables, and any paragraphs between them
    remarks: Sequence[str]

    def text(self) -> str:
        remarks = "\n".join(map(paragraph, self.remarks))
        body = (paragraph(x) if isinstance(x, str) else text_table(x) for x in self.body)
        parts = [paragraph(self.answer), *body, remarks]
        return "\n\n".join(filter(None, parts))

    def html(self) -> str:
        parts = [f"<p><b>{escape(self.answer)}</b></p>"]
        for part in (*self.body, *self.remarks):
            parts.append(f"<p>{escape(part)}</p>" if isinstance(part, str) else _html_table(part))
        # Or a notebook would take what stands between two dollar signs for a formula.
        return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'
