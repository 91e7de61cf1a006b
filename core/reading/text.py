"""From the bytes of a text file to a grid."""

import codecs
import csv
import re
from collections.abc import Iterable, Iterator, Sequence

from core.messages import Message
from core.reading import words
from core.reading.cells import is_missing, is_number
from core.reading.grid import Grid, Row
from core.reading.limits import MOST_LINE, MOST_WIDTH, Budget, check_width
from core.reading.notes import Say
from core.reading.request import Upload, listing, refusal
from core.reading.times import year_within

SPACE = " "
_BOMS = (
    (codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"),
)  # fmt: skip
_LEGACY = {"cp1252": "Windows-1252", "mac_roman": "Mac Roman", "cp850": "DOS 850"}
_ACCENTS = "[éèêàçîôûáíóúñüåøæöäÉÅØÆÑÍ]"
_LIKELY = re.compile(rf"(?<=[A-Za-z]){_ACCENTS}|{_ACCENTS}(?=[A-Za-z])|(?<![A-Za-z])[\xa0–]")
_TOKEN = re.compile(r'"([^"]*)"|([^ \t]+(?: [(\[][^()\[\]]{1,40}[)\]])?)')
_COMMENT = re.compile(r"\s*\"?(?:#(?!N/?A)|//)")
_REMARK = re.compile(r"[\d\s.,;+\-eENA]*[\d A]#(?!#|[A-Z]+[/!?])")
_INVISIBLE = dict.fromkeys([0xFEFF, 0x200B, 0x200E, 0x200F, 0x1A])
SAVE_AS = "Save the table as CSV or XLSX."


def _decode(file: Upload, notes: list[Message]) -> str:
    data = file.data
    wide = next((name for bom, name in _BOMS if data.startswith(bom)), None)
    if wide is None and data[:400].count(0) > len(data[:400]) / 3:
        wide = "utf-16-le" if data[1:400:2].count(0) > data[:400:2].count(0) else "utf-16-be"
    try:
        return data.decode(wide or "utf-8")
    except UnicodeDecodeError:
        if wide:
            raise refusal(file.name, f"it is damaged, or is not text. {SAVE_AS}") from None
    # Digits are the same in all three, so a wrong choice can only spoil a name.
    samples = {name: data[:100_000].decode(name, "replace") for name in _LEGACY}
    best = max(samples, key=lambda name: len(_LIKELY.findall(samples[name])))
    notes.append(Say.ENCODING(file=file.name, encoding=_LEGACY[best]))
    return data.removeprefix(codecs.BOM_UTF8).decode(best, "replace")


def lines_of(file: Upload, budget: Budget, notes: list[Message]) -> list[str]:
    text = _decode(file, notes).rstrip("\0")
    if "\0" in text or text.startswith("%PDF"):
        raise refusal(file.name, f"it is not text or a workbook. {SAVE_AS}")
    for code in _INVISIBLE:
        text = text.replace(chr(code), "")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n").rstrip("\n")
    if not text.strip():
        raise refusal(file.name, "it is empty. Give a table with a row for each year.")
    budget.spend(file.name, rows=text.count("\n") + 1)
    lines = text.split("\n")
    if max(map(len, lines)) > MOST_LINE:
        problem = f"a line is past the limit of {MOST_LINE:,} characters. Give a row for each year."
        raise refusal(file.name, problem)
    return lines


def _split(line: str, separator: str) -> list[str]:
    if separator == SPACE:
        return [quoted or bare for quoted, bare in _TOKEN.findall(line)]
    return next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])


def _years_seen(lines: Sequence[str], separator: str) -> int:
    count = 0
    for line in lines:
        cells = [cell.strip() for cell in _split(line[:2000], separator)[:40]]
        values = sum(is_number(cell) or is_missing(cell) for cell in cells)
        if len(cells) > 1 and (separator != SPACE or 2 * values >= len(cells)):
            count += sum(year_within(cell) is not None for cell in cells)
    return count


def _separator(lines: Sequence[str]) -> str:
    """The one that sets years apart. Counting marks would mistake decimal commas."""
    sample = [line for line in lines[:2000] if line.strip()][:250]
    seen = {mark: _years_seen(sample, mark) for mark in ("\t", ";", "|", ",", SPACE)}
    if not any(seen.values()):
        return max("\t;,", key="".join(sample).count)
    best = next(mark for mark, count in seen.items() if count > 0.6 * max(seen.values()))
    if best == "\t":  # or tabs and spaces, mixed to line the columns up
        data = [line for line in sample if line.strip()[:1].isdigit()]
        by_tab, by_space = ({len(_split(line, mark)) for line in data} for mark in ("\t", SPACE))
        grouped = any(re.search(r"\d \d{3}\b", line) for line in data)
        if len(by_space) == 1 < len(by_tab) and not grouped:
            return SPACE
    return best


def _without_comments(file: str, lines: Sequence[str], notes: list[Message]) -> list[str]:
    kept, skipped, started = list(lines), [], False
    for place, line in enumerate(lines):
        if "#" not in line and "//" not in line:
            started = started or bool(line.strip())
        elif _COMMENT.match(line):
            bare = line.lstrip("#/ \t")
            following = lines[place + 1].lstrip() if place + 1 < len(lines) else ""
            first = re.split(r"[\s,;]", bare[:40])[0]
            heads = not started and following[:1].isdigit() and words.names_year(first)
            kept[place] = bare if heads else ""
            skipped += [] if heads else [place + 1]
        elif _REMARK.match(line) or line.lstrip().lower().startswith("time_start"):
            kept[place] = line.partition("#")[0]
            skipped.append(place + 1)
    if skipped:
        notes.append(Say.COMMENTS(file=file, rows=listing(skipped)))
    return kept


def _records(lines: Sequence[str], separator: str) -> Iterator[tuple[int, list[str]]]:
    """A quoted cell may hold line breaks, but a stray quote must not swallow the rows below it."""
    done = 0
    if separator != SPACE:
        fed = (line + "\n" for line in lines)
        reader = csv.reader(fed, delimiter=separator, skipinitialspace=True, strict=True)
        swallowed = re.compile(rf"(?:\n|[{separator}])\d{{4}}[{separator}]")
        try:
            for cells in reader:
                if reader.line_num > done + 1 and any(map(swallowed.search, cells)):
                    break
                yield done + 1, cells
                done = reader.line_num
        except csv.Error:
            pass
    for place in range(done, len(lines)):
        yield place + 1, _split(lines[place], separator)


def _rows(file: str, records: Iterable[tuple[int, list[str]]]) -> Iterator[Row]:
    shared: dict[str, str] = {}  # names and years repeat, and would take most of the memory
    for number, record in records:
        cells = list(map(str.strip, record))
        if any(cells):
            if any(cells[MOST_WIDTH:]):
                check_width(file, number, len(cells))
            if len(shared) > 100_000:
                shared.clear()
            yield Row(number, tuple(map(shared.setdefault, cells[:MOST_WIDTH], cells)))


def text_grid(
    file: str, lines: Sequence[str], budget: Budget, notes: list[Message], separator: str = ""
) -> Grid:
    kept = _without_comments(file, lines, notes)
    if stated := re.fullmatch(r'"?sep=([,;|\t])"?[,;\t]*', kept[0], re.IGNORECASE):
        kept[0] = ""
    separator = stated[1] if stated else separator or _separator(kept)
    if separator == SPACE:
        budget.spend(file, cells=sum(len(line.split()) for line in kept))
    else:
        budget.spend(file, cells=sum(line.count(separator) + 1 for line in kept))
    return Grid(file, list(_rows(file, _records(kept, separator))), separator)
