"""A briefing as a Word document, in named styles so that it is easy to edit."""

import io
from collections.abc import Sequence
from datetime import UTC, datetime
from typing import Any

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Mm, Pt, RGBColor

from pages.charts import theme
from pages.frame.export.briefing_content import Block, Picture, Words
from pages.frame.page import Table

WIDTH = 174  # mm, between the margins of A4
BUILT_IN = {"title": "Title", "heading": "Heading 1", "body": "Normal", "item": "List Bullet"}
# Size, weight, colour and the space after.
OWN = {
    "Answer": (13, True, "1B1F24", 8),
    "Warning": (10, True, "8A4B00", 4),
    "Small": (8.5, False, "52595F", 4),
    "Link": (8, False, "1864AB", 4),
    "Cell": (8, False, "1B1F24", 1),
    "Cell heading": (8, True, "1B1F24", 1),
}


def word_document(blocks: Sequence[Block]) -> bytes:
    document = _blank()
    for block in blocks:
        if isinstance(block, Words):
            _words(document, block)
            continue
        document.add_heading(block.title, 2)
        if isinstance(block, Picture):
            picture = document.add_picture(io.BytesIO(block.png), width=Mm(150))
            picture._inline.docPr.set("descr", block.title)
            document.paragraphs[-1].paragraph_format.keep_with_next = bool(block.caption)
        elif block.rows:
            _table(document, block)
        for note in [block.caption] if isinstance(block, Picture) else block.notes:
            document.add_paragraph(note, "Small")
    file = io.BytesIO()
    document.save(file)
    return file.getvalue()


def _blank() -> Any:
    document: Any = docx.Document()
    page, about = document.sections[0], document.core_properties
    page.page_width, page.page_height = Mm(210), Mm(297)
    page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Mm(18)
    about.author, about.comments = "Harvest Lab", ""
    about.created = about.modified = datetime.now(UTC)
    usual = document.styles["Normal"]
    usual.font.name, usual.font.size = "Arial", Pt(10)
    for name, (size, is_bold, colour, space) in OWN.items():
        style = document.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
        style.base_style, style.font.size, style.font.bold = usual, Pt(size), is_bold
        style.font.color.rgb = RGBColor.from_string(colour)
        style.paragraph_format.space_before = style.paragraph_format.space_after = Pt(space)
        style.paragraph_format.keep_with_next = name.startswith("Cell")  # tables stay whole
    return document


def _element(tag: str, **attributes: str) -> Any:
    return OxmlElement(f"w:{tag}", {qn(f"w:{name}"): text for name, text in attributes.items()})


def _words(document: Any, words: Words) -> None:
    style = BUILT_IN.get(words.style, words.style.capitalize())
    paragraph = document.add_paragraph(words.text, style)
    if words.style == "title":
        document.core_properties.title = words.text
    if words.style == "link" and words.text.startswith(("http://", "https://")):
        link = _element("hyperlink")
        target = document.part.relate_to(words.text, RELATIONSHIP_TYPE.HYPERLINK, is_external=True)
        link.set(qn("r:id"), target)
        link.append(paragraph.runs[0]._r)
        paragraph._p.append(link)


def _table(document: Any, table: Table) -> None:
    lines = [table.headings, *table.rows]
    grid = document.add_table(len(lines), len(table.headings), "Table Grid")
    grid.autofit = False
    margins = _element("tblCellMar")
    margins.extend(_element(side, w="50", type="dxa") for side in ("left", "right"))
    grid._tbl.tblPr.find(qn("w:tblLook")).addprevious(margins)
    # Room for a column's longest word, and for its longest cell if that is not very long.
    roomy = 17 if len(table.headings) > 6 else 50
    needs = [
        2 + max(len(text[:roomy]) for text in [*column[0].split(), *column[1:], ""])
        for column in zip(*lines, strict=True)
    ]
    widths = [Mm(WIDTH * need / sum(needs)) for need in needs]
    for column, width in zip(grid.columns, widths, strict=True):
        column.width = width
    grid.rows[0]._tr.get_or_add_trPr().append(_element("tblHeader"))
    for number, (row, line) in enumerate(zip(grid.rows, lines, strict=True)):
        for place, (cell, text) in enumerate(zip(row.cells, line, strict=True)):
            cell.text, cell.width = text, widths[place]
            cell.paragraphs[0].style = "Cell" if number else "Cell heading"
            if number and (shade := table.shade(number - 1, place)):
                fill = _element("shd", val="clear", color="auto", fill=theme.quilt(shade)[1:])
                cell._tc.get_or_add_tcPr().append(fill)
