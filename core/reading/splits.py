"""Finds what tells a year's rows apart: month, quarter, gear, port."""

import re
from collections.abc import Container, Sequence

from core.reading import words
from core.reading.cells import is_missing, is_number, number, written
from core.reading.grid import Row, Split, Table, unnamed
from core.reading.times import share_of

_DAY = re.compile(r"(?!0\.)(\d\d?)[-/.](\d\d?)\b")
MONTH_WORDS = frozenset(["month", "months", "mon", "mois", "mes", "maned", "maaned", "mnd"])
QUARTER_WORDS = frozenset(["quarter", "quarters", "qtr", "trimestre", "kvartal"])
DAY_WORDS = frozenset(["date", "day", "jour", "fecha", "dia", "dato", "dag"])
PERIOD_WORDS = MONTH_WORDS | QUARTER_WORDS | DAY_WORDS | words.SEASON | {
    "week", "semaine", "semana", "uke", "semester", "semestre", "halvar", "half", "seas",
}  # fmt: skip
FLEET_WORDS = frozenset([
    "gear", "gears", "fleet", "fishery", "metier", "method", "sector", "vessel", "boat", "port",
    "harbour", "harbor", "site", "area", "subarea", "division", "zone", "region", "district",
    "province", "state", "country", "flag", "nation", "engin", "flottille", "flotte", "pecherie",
    "secteur", "navire", "pays", "arte", "aparejo", "flota", "pesqueria", "barco", "puerto",
    "caleta", "zona", "provincia", "pais", "redskap", "flate", "fartoy", "havn", "omrade", "fylke",
    "land", "nasjon",
])  # fmt: skip
QUALIFIER_WORDS = frozenset([
    "name", "code", "id", "type", "group", "no", "number", "of", "fishing", "landing", "fao",
    "ices", "de", "d", "nom", "peche", "nombre", "tipo", "pesca", "codigo", "navn", "kode",
])  # fmt: skip


def _names(header: str, known: frozenset[str]) -> bool:
    found = set(words.words(header)) - QUALIFIER_WORDS
    return bool(found) and found <= known


def names_part(header: str) -> bool:
    return _names(header, PERIOD_WORDS | FLEET_WORDS)


def _share(row: Row, periods: dict[int, int], year: int | None) -> float | None:
    """The middle of a numbered month or quarter, or else the decimals of the year."""
    for c, count in periods.items():
        if (place := number(written(row.at(c)).lstrip("QqTtKk"), ".")) and 1 <= place <= count:
            return (place - 0.5) / count
    return None if year is None else share_of(row.at(year))


def _months(seasons: dict[int, str]) -> dict[int, str]:
    """Days, written without their year, as their months: no fishery lands on every date."""
    days = {row: _DAY.match(text) for row, text in seasons.items()}
    pairs = {row: (int(day[1]), int(day[2])) for row, day in days.items() if day}
    place = int(any(first > 12 for first, _ in pairs.values()))  # 25/03, or else 03-25
    return seasons | {row: f"month {pair[place]}" for row, pair in pairs.items()}


def split_of(
    table: Table,
    dated: Sequence[tuple[int, Row]],
    values: Container[int],
    series: int | None = None,
) -> Split | None:
    """None if no year has two rows of one `series`. `values` are columns that are not labels."""
    within = [] if series is None else [series]

    def is_label(c: int) -> bool:
        """Codes come round again. Numbers that do not are amounts, like "Fishing time"."""
        cells = {row.at(c) for _, row in dated}
        is_code = 2 * len(cells) <= len(dated) or not all(map(is_number, cells - {""}))
        return is_code or _names(header[c], MONTH_WORDS | QUARTER_WORDS)

    def groups(columns: Sequence[int]) -> int:
        return len({(year, *map(row.at, [*within, *columns])) for year, row in dated})

    if table.across is not None or (years := groups([])) == len(dated):
        return None
    header = table.header
    free = [c for c, name in enumerate(header) if c != table.year and c not in values and name]
    named = [c for c in free if names_part(header[c])][:12]
    columns = [c for c in [table.year, *filter(is_label, named)] if groups([c]) > years]
    known, count = len(columns), groups(columns)
    for c in [c for c in free if c not in columns][:40]:
        cells = {row.at(c) for _, row in dated}
        is_text = not any(map(is_number, cells)) and not all(map(is_missing, cells))
        if count < len(dated) and is_text and (more := groups([*columns, c])) > count:
            columns, count = [*columns, c], more
    periods = [c for c in columns if c == table.year or _names(header[c], PERIOD_WORDS)]
    numbered = {
        c: length
        for length, names in ((12, MONTH_WORDS), (4, QUARTER_WORDS))
        for c in periods
        if _names(header[c], names)
    }

    def label(year: int, row: Row, c: int) -> str:
        text = "" if is_missing(row.at(c)) else " ".join(written(row.at(c)).split())
        if c not in periods:
            return text
        share = share_of(text)
        return text.replace(str(year), "").strip("-/. ") if share is None else f"{share:g}"

    timed = table.year if table.year in periods else None
    shares = {row.number: _share(row, numbered, timed) for _, row in dated}
    coarse = list(numbered)[:1] or periods
    seasons = {row.number: " ".join(label(y, row, c) for c in coarse).strip() for y, row in dated}
    return Split(
        columns={c: header[c] or unnamed(c) for c in columns},
        labels={row.number: tuple(label(year, row, c) for c in columns) for year, row in dated},
        periods=[columns.index(c) for c in periods],
        seasons=_months(seasons),
        is_known=len(columns) == known,
        times={row: share for row, share in shares.items() if share is not None},
    )
