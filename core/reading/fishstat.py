"""FAO's FishStatJ exports: a row for each country, species and area, with the years across."""

import re
from collections.abc import Sequence

from core.fields import quote
from core.reading import words
from core.reading.cells import Raw, is_number, number, written, year_of
from core.reading.grid import Grid, Row, Table
from core.reading.limits import MOST_STOCK_ROWS, SMALLER
from core.reading.notes import Say
from core.reading.request import Answers, listing, refusal
from core.reading.table import chosen_stock

SPECIES_WORDS = {"species", "espece", "especes", "especie", "especies"}
AREA_WORDS = {"area", "zone", "zones", "areas", "division"}
MEASURE_WORDS = words.UNIT | {"measure", "mesure", "medida"}
FARMED_WORDS = {"aquaculture", "acuicultura"}
_UNKNOWN = ("...", "O", "L", "M", "Q")  # FAO's flags for a value that is not there
_FLAGGED = re.compile(r"(.*\d) ([A-Z0]|\.\.\.)")


def _year(cell: Raw) -> int | None:
    return year_of(cell.strip("[]") if isinstance(cell, str) else cell)


def _value(cell: Raw, flag: Raw, grid: Grid) -> Raw:
    if isinstance(cell, str) and (match := _FLAGGED.fullmatch(written(cell))):
        cell, flag = match.groups()
    if cell == "-":  # nil
        return 0.0
    value = number(cell, ".") if grid.separator in (",", "") else None
    if flag in _UNKNOWN and not (number(cell, ".") or number(cell, ",")):
        return ""
    return cell if value is None else value


def _column(labels: Sequence[set[str]], known: set[str] | frozenset[str]) -> int | None:
    """By name, where an export also has codes."""
    found = [c for c, label in enumerate(labels) if label & known]
    return min(found, key=lambda c: bool(labels[c] & {"code", "codigo"}), default=None)


def fishstat_table(grid: Grid, answers: Answers) -> Table | None:
    for place, head in enumerate(grid.rows[:5]):
        years = {c: year for c, cell in enumerate(head.cells) if (year := _year(cell))}
        names = [written(cell) for cell in head.cells[: min(years, default=0)]]
        labels = [set(words.words(name)) for name in names]
        unit = _column(labels, MEASURE_WORDS)
        is_marked = any(written(head.at(c)).startswith("[") for c in years)
        is_fao = is_marked or any(label & {"asfis", "fao"} for label in labels)
        if unit is not None and is_fao and any("(" in name for name in names):
            return _table(grid, place, years, labels, unit, answers)
    return None


def _table(
    grid: Grid,
    place: int,
    years: dict[int, int],
    labels: Sequence[set[str]],
    unit: int,
    answers: Answers,
) -> Table:
    head, first = grid.rows[place], len(labels)
    species, area = _column(labels, SPECIES_WORDS), _column(labels, AREA_WORDS)
    others = [c for c, label in enumerate(labels) if not label & (SPECIES_WORDS | MEASURE_WORDS)]
    rows = [row for row in grid.rows[place + 1 :] if any(cell != "" for cell in row.cells[first:])]
    totals = {name for name in {row.at(0) for row in rows} if words.fold(name).startswith("tota")}
    rows = [row for row in rows if row.at(0) not in totals]
    areas: dict[str, dict[str, list[Row]]] = {}
    for row in rows:
        name, sea = (
            " ".join(written(row.at(c)).split()) if c is not None else "" for c in (species, area)
        )
        areas.setdefault(name, {}).setdefault(sea, []).append(row)
    stocks = {  # a species in two of FAO's areas is two stocks
        name if len(seas) == 1 else f"{name} ({sea})".strip(): own
        for name, seas in areas.items()
        for sea, own in seas.items()
    }
    if not stocks:
        raise refusal(grid.file, "this FishStatJ export has no rows of catch. Export it again.")
    stock = chosen_stock(grid.file, list(stocks), answers)
    table = Table(grid.file, ["Year", "Country", "Catch", "Unit"], [], 0, stock=stock)
    table.note(Say.FISHSTAT)
    if len(stocks) > 1:
        table.note(Say.ONE_STOCK, stock=stock, count=len(stocks))
    if len(stocks[stock]) * len(years) > MOST_STOCK_ROWS:
        raise refusal(grid.file, f"the limit is {MOST_STOCK_ROWS:,} values for a stock. {SMALLER}")
    farmed = []
    for row in stocks[stock]:
        if any(FARMED_WORDS.intersection(words.words(row.at(c))) for c in others):
            farmed.append(row.number)
            continue
        measure = written(row.at(unit))
        mass = words.mass(re.split(r" - |\(", measure)[0].strip())
        if not mass and words.key(measure) not in ("number", "nombre", "numero", "no"):
            problem = f"row {row.number} is in {quote(measure)}, which is not a catch."
            raise refusal(grid.file, f"{problem} Export the capture production, by quantity.")
        if any(map(is_number, row.cells[len(head.cells) :])):
            problem = f"row {row.number} does not have one value for each year. Mend that row."
            raise refusal(grid.file, problem)
        fleet = ", ".join(written(row.at(c)) for c in others if c != area)
        for c, year in years.items():
            value = _value(row.at(c), "" if c + 1 in years else row.at(c + 1), grid)
            table.rows.append(Row(row.number, (float(year), fleet, value, mass or measure)))
    if not table.rows:
        raise refusal(grid.file, "it holds only aquaculture. Export the capture production.")
    if farmed:
        table.note(Say.FARMED, rows=listing(farmed))
    return table
