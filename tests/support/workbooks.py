"""Workbooks in the two formats that no dependency of ours writes, with only the parts needed."""

import io
import struct
import zipfile
from xml.sax.saxutils import escape

ODS = "application/vnd.oasis.opendocument.spreadsheet"
SPACES = " ".join(
    f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
    for name in ("office", "table", "text")
)


def ods_cell(value, times=1):
    start = f'<table:table-cell table:number-columns-repeated="{times}"'
    if value is None:
        return f"{start}/>"
    if isinstance(value, str):
        text = f"<text:p>{escape(value)}</text:p>"
        return f'{start} office:value-type="string">{text}</table:table-cell>'
    return f'{start} office:value-type="float" office:value="{value}"/>'


def ods_row(cells, times=1):
    return f'<table:table-row table:number-rows-repeated="{times}">{cells}</table:table-row>'


def ods(edit=bytes, **sheets):
    """A row is its values, or its XML. `edit` changes the content before it is packed."""
    tables = "".join(
        f'<table:table table:name="{title}">'
        + "".join(r if isinstance(r, str) else ods_row("".join(map(ods_cell, r))) for r in rows)
        + "</table:table>"
        for title, rows in sheets.items()
    )
    body = f"<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body>"
    content = f"<office:document-content {SPACES}>{body}</office:document-content>"
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("mimetype", ODS, zipfile.ZIP_STORED)
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr("content.xml", edit(content.encode()))
    return stream.getvalue()


def record(code, data=b""):
    return struct.pack("<HH", code, len(data)) + data


def xls_cell(row, column, value):
    if isinstance(value, str):
        head = struct.pack("<HHHHB", row, column, 0, len(value), 1)
        return record(0x204, head + value.encode("utf-16-le"))
    return b"" if value is None else record(0x203, struct.pack("<HHHd", row, column, 0, value))


def _compound(stream):
    """A compound file of 512-byte sectors: one of links, one of names, and then the stream."""
    last, free = 2**32 - 2, 2**32 - 1
    stream = stream.ljust(max(4096, -(-len(stream) // 512) * 512), b"\0")
    links = [last - 1, last, *range(3, len(stream) // 512 + 2), last]
    head = bytes.fromhex("d0cf11e0a1b11ae1") + bytes(16)
    head += struct.pack("<5H6x10I", 62, 3, 0xFFFE, 9, 6, 0, 1, 1, 0, 4096, last, 0, last, 0, 0)

    def entry(name, kind, child, start, size):
        fields = 2 * len(name) + 2, kind, 1, free, free, child, start, size
        return struct.pack("<64sHBB3I36xIQ", name.encode("utf-16-le"), *fields)

    names = entry("Root Entry", 5, 1, last, 0) + entry("Workbook", 2, free, 2, len(stream))
    table = struct.pack(f"<{len(links)}I", *links)
    assert len(table) <= 512
    return head.ljust(512, b"\xff") + table.ljust(512, b"\xff") + names.ljust(512, b"\0") + stream


def xls(**sheets):
    """A row is its values, or a record's bytes."""

    def part(kind, records):
        start = record(0x809, struct.pack("<HH12x", 0x600, kind))
        return start + b"".join(records) + record(0x0A)

    def cells(rows):
        for r, row in enumerate(rows):
            is_record = isinstance(row, bytes)
            yield from [row] if is_record else (xls_cell(r, *cell) for cell in enumerate(row))

    def contents(start):
        for title, body in zip(sheets, bodies, strict=True):
            yield record(0x85, struct.pack("<IHBB", start, 0, len(title), 0) + title.encode())
            start += len(body)

    bodies = [part(0x10, cells(rows)) for rows in sheets.values()]
    return _compound(part(5, contents(len(part(5, contents(0))))) + b"".join(bodies))
