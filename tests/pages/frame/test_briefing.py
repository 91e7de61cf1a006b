"""Briefings, with a blank picture in place of each chart that a browser would draw."""

import base64
import html
import io
import struct
import zlib

import docx
import pytest

from pages.catalog import PAGES
from run import ROOT
from tests.support.replies import words


def _chunk(body):
    return struct.pack(">I", len(body) - 4) + body + struct.pack(">I", zlib.crc32(body))


PARTS = [
    b"IHDR" + struct.pack(">IIBBBBB", 1, 1, 8, 0, 0, 0, 0),
    b"IDAT" + zlib.compress(b"\0\0"),
    b"IEND",
]
PIXEL = base64.b64encode(b"\x89PNG\r\n\x1a\n" + b"".join(map(_chunk, PARTS))).decode()


def briefing(ask, query, model, kind, address="http://lab.test/x", **form):
    form["pictures"] = [PIXEL] * len(ask(query, model, download=kind)["figures"])
    reply = ask(query, model, download=kind, briefing=form, address=address)
    return base64.b64decode(reply["file"]["content"])


@pytest.mark.parametrize("model", PAGES)
def test_every_page_has_its_assumptions_in_plain_words(model):
    assumed = [item for view in PAGES[model].views for item in view.assumptions]
    assert len(assumed) >= 2
    assert not set("".join(assumed)) & set("\\$*#^")


@pytest.mark.parametrize(
    "file", sorted((ROOT / "pages").rglob("*.md")), ids=lambda f: f.parent.name
)
def test_a_description_ends_with_a_list_of_assumptions_and_then_its_sources(file):
    *_, assumed, sources = file.read_text(encoding="utf-8").split("\n## ")
    assert all(line.startswith("- ") for line in assumed.splitlines()[1:] if line)
    assert not sources.splitlines()[2].startswith("- ")


def test_a_hint_is_said_once_on_the_page_and_never_on_paper(ask):
    assert words(ask("view=value")).count("Drag to turn.") == 1
    assert words(ask()).count("Click a map") == 1
    paper = briefing(ask, "view=value", "seasonal", "html").decode()
    assert "All future profit" in paper
    assert "Drag" not in paper
    assert "Click" not in paper


def test_both_formats_say_the_same_with_the_warnings_and_the_baseline(ask):
    query, form = (
        "fractions=0.3&pinned.discount=0.08",
        {"title": "<b>Plan</b>", "notes": "A\0\n=1+1"},
    )
    page = briefing(ask, query, "biomass", "html", **form).decode()
    document = docx.Document(io.BytesIO(briefing(ask, query, "biomass", "docx", **form)))
    lines = [paragraph.text for paragraph in document.paragraphs]
    cells = [cell.text for table in document.tables for row in table.rows for cell in row.cells]
    assert "<b>" not in page
    assert all(text in html.unescape(page) for text in lines + cells)
    assert {"<b>Plan</b>", "A", "=1+1", "The baseline: Discount rate 8 %."} <= set(lines)
    assert any(line.startswith("Warning: ") for line in lines)
    assert "Discount rate" in cells
    assert lines[-1].startswith("http://lab.test/x?stock=170")


def test_only_a_web_address_becomes_a_link(ask):
    assert b"href" not in briefing(ask, "", "salmon", "html", address="javascript:alert(1)")


@pytest.mark.parametrize("form", [{"pictures": ["AAAA"]}, {"notes": "x" * 10_001}])
def test_a_malformed_form_is_refused(ask, form):
    assert ask(download="html", briefing=form) == {"status": "refused"}
