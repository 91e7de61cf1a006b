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
    tables: Sequence[Rows]
    remarks: Sequence[str]

    def text(self) -> str:
        remarks = "\n".join(map(paragraph, self.remarks))
        parts = [paragraph(self.answer), *map(text_table, self.tables), remarks]
        return "\n\n".join(filter(None, parts))

    def html(self) -> str:
        parts = [f"<p><b>{escape(self.answer)}</b></p>", *map(_html_table, self.tables)]
        parts += [f"<p>{escape(remark)}</p>" for remark in self.remarks]
        # Or a notebook would take what stands between two dollar signs for a formula.
        return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'
