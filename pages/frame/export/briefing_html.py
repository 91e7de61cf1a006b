"""A briefing as one HTML file, which needs no network and prints on A4 or Letter."""

import base64
from collections.abc import Sequence
from html import escape

from pages.charts import theme
from pages.frame.export.briefing_content import Block, Picture, Words
from pages.frame.page import Table

STYLE = """
@page { margin: 16mm; @bottom-right { content: counter(page); font: 9pt sans-serif; } }
body { max-width: 180mm; margin: 24px auto; padding: 0 12px; color: #1b1f24; background: #fff;
  font: 10.5pt/1.4 FONT; overflow-wrap: break-word; print-color-adjust: exact; }
h1 { margin: 0; font-size: 20pt; line-height: 1.2; }
h2 { margin: 18px 0 4px; border-bottom: 1px solid #ccd1d6; font-size: 13pt; break-after: avoid; }
h3 { margin: 10px 0 2px; font-size: 10.5pt; break-after: avoid; }
p { margin: 5px 0; }
.answer { margin: 12px 0; font-size: 13pt; font-weight: 600; }
.warning { padding: 3px 10px; border-left: 4px solid #e69f00; background: #fff4e0; }
.item { display: list-item; margin: 2px 0 2px 18px; }
.small, .link { color: #52595f; font-size: 8.5pt; }
.link { word-break: break-all; }
section { break-inside: avoid; }
section div { overflow-x: auto; }
img { width: 100%; max-width: 150mm; }
table { width: 100%; border-collapse: collapse; font-size: 8.5pt; }
th, td { padding: 2px 5px; border-bottom: 1px solid #dee2e6; text-align: left; }
thead th { vertical-align: bottom; }
.short { white-space: nowrap; }
@media print { body { margin: 0; padding: 0; } section div { overflow: visible; } }
""".replace("FONT", theme.FONT)
POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
SHORT = ' class="short"'
TAGS = {"title": "h1", "heading": "h2"}


def web_page(blocks: Sequence[Block]) -> bytes:
    title = next(b.text for b in blocks if isinstance(b, Words) and b.style == "title")
    lines = [
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f'<meta http-equiv="Content-Security-Policy" content="{POLICY}">',
        f"<title>{escape(title)}</title>\n<style>{STYLE}</style>\n</head>\n<body>",
        *map(_block, blocks),
        "</body>\n</html>\n",
    ]
    return "\n".join(lines).encode()


def _block(block: Block) -> str:
    if isinstance(block, Words):
        tag, text = TAGS.get(block.style, "p"), escape(block.text)
        if block.style == "link" and text.startswith(("http://", "https://")):
            text = f'<a href="{text}">{text}</a>'
        return f'<{tag} class="{block.style}">{text}</{tag}>'
    if isinstance(block, Picture):
        source = f"data:image/png;base64,{base64.b64encode(block.png).decode()}"
        body, notes = f'<img alt="{escape(block.title)}" src="{source}">', [block.caption]
    else:
        body, notes = _table(block) * bool(block.rows), list(block.notes)
    under = "".join(_block(Words("small", note)) for note in notes if note)
    return f"<section><h3>{escape(block.title)}</h3><div>{body}</div>{under}</section>"


def _table(table: Table) -> str:
    def cell(row: int, column: int) -> str:
        shade = table.shade(row, column)
        style = f' style="background: {theme.quilt(shade)}"' if shade else ""
        text = table.rows[row][column]
        return f"<td{style}{SHORT * (len(text) < 14)}>{escape(text)}</td>"

    head = "".join(f'<th scope="col">{escape(heading)}</th>' for heading in table.headings)
    body = "".join(
        f"<tr>{''.join(cell(row, column) for column in range(len(table.headings)))}</tr>\n"
        for row in range(len(table.rows))
    )
    return f"<table><thead><tr>{head}</tr></thead><tbody>\n{body}</tbody></table>"
