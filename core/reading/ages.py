"""Tables by year and age: wide ones, and the joining of several."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from core.data.records import MOST_AGES, MOST_YEARS, AgeQuantity, AgeTable, AtAge, Cell
from core.fields import quote
from core.messages import Message
from core.reading import words
from core.reading.body import dated_rows
from core.reading.cells import written
from core.reading.decimals import values_of
from core.reading.grid import Table
from core.reading.notes import Say
from core.reading.quantities import answered, what_is_it, which_one
from core.reading.request import Answers, listing, refusal

_AGE = re.compile(
    r"(?:(?:age|edad|alder|[axn])[ _.]?)?(\d{1,2})(?:\.0)? ?(\+|plus|\.|\+ ?gp)?"
    r"(?: ?(?:years?|yrs?|ans?|anos?|ar))?"
)
_PLUS_WORDS = ("+gp", "gp+", "plus", "plusgroup", "plus group", "+")


@dataclass
class Aged:
    file: str
    quantity: AgeQuantity | None
    unit: str
    ages: list[int]
    plus_group: bool | None
    rows: dict[int, list[float | None]]


def age_of(text: str) -> tuple[int, bool] | None:
    """The age, and whether it is a plus group."""
    match = _AGE.fullmatch(words.fold(text))
    return (int(match[1]), bool(match[2])) if match else None


def check_ages(file: str, ages: list[int]) -> None:
    if ages != list(range(ages[0], ages[0] + len(ages))):
        raise refusal(
            file, f"the ages are {listing(ages, 30)}. Give each once, with none left out."
        )


def ages_in(table: Table) -> dict[int, tuple[int, bool]]:
    """For each column that is an age, that age and whether it is a plus group."""
    ages: dict[int, tuple[int, bool]] = {}
    for c, header in enumerate(table.header):
        name = words.fold(words.split_unit(header)[0])
        if c != table.year and (age := age_of(name)):
            ages[c] = age
        elif name in _PLUS_WORDS and c - 1 in ages:
            ages[c] = ages[c - 1][0] + 1, True
    named = sum(map(bool, table.header))
    return ages if len(ages) >= 2 and 2 * len(ages) >= named - 1 else {}


def unit_in(text: str) -> str:
    units = (
        (r"\b(kg|kilo\w*)\b", "kg"), (r"\b(g|grams?|grammes)\b", "g"), (r"\btonnes\b", "t"),
        (r"thousand|\b1?000s?\b|millier|\bmiles\b|tusen", "thousands"), ("million", "millions"),
    )  # fmt: skip
    plain = words.fold(text).replace("_", " ")
    return next((unit for pattern, unit in units if re.search(pattern, plain)), "")


def checked(file: str, row: int, year: int, age: int, cell: Cell) -> float | None:
    if cell in (-99, -999, -9999):
        return None
    if isinstance(cell, str) or (cell is not None and cell < 0):
        problem = f"row {row} has {quote(written(cell))} for age {age} in {year}."
        raise refusal(file, f"{problem} Write a number of 0 or more, or NA.")
    return cell


def wide_ages(table: Table, answers: Answers) -> list[Aged]:
    file, found = table.file, dict(sorted(ages_in(table).items(), key=lambda item: item[1]))
    ages = [age for age, _ in found.values()]
    check_ages(file, ages)
    years, rows = zip(*dated_rows(table), strict=True)
    values = values_of(table, rows, {c: [row.at(c) for row in rows] for c in found}, answers)
    keys = [words.key(name) for name in table.header]
    label = next((c for c, key in enumerate(keys) if key in ("quantity", "variable")), None)
    unused = [n for c, n in enumerate(table.header) if n and c not in (*found, table.year, label)]
    if unused:
        table.note(Say.UNUSED_COLUMNS, columns=listing(unused))
    groups: dict[str, dict[int, list[float | None]]] = defaultdict(dict)
    for place, (year, row) in enumerate(zip(years, rows, strict=True)):
        group = groups["" if label is None else written(row.at(label))]
        if year in group:
            raise refusal(file, f"{table.place(row)} repeats the year {year}. Keep one of the two.")
        group[year] = [
            checked(file, table.row_of(row, c), year, age, values[c][place])
            for c, age in zip(found, ages, strict=True)
        ]
    plus = True if list(found.values())[-1][1] else None
    workbook, _, sheet = file.rpartition(":")
    tables = []
    for name, group in groups.items():
        signs = [name] if name else [words.stem(sheet), table.title, words.stem(workbook)]
        quantity = next(filter(None, map(words.quantity_of, signs)), None)
        unit = unit_in(" ".join([*signs[:2], table.header[next(iter(found))]]))
        tables.append(Aged(f"{file}:{name}" if name else file, quantity, unit, ages, plus, group))
    return tables


def _by_quantity(
    tables: Sequence[Aged], answers: Answers, notes: list[Message]
) -> dict[AgeQuantity, Aged]:
    known: dict[AgeQuantity, list[Aged]] = defaultdict(list)
    for table in tables:
        held = answered(table.file, answers) or table.quantity
        if held is None or held == "total_catch":
            raise what_is_it(table.file, answers)
        if held == "none":
            notes.append(Say.NOT_NEEDED(file=table.file))
        else:
            known[held].append(table)
    for quantity, rivals in known.items():
        if rivals[1:]:
            raise which_one([table.file for table in rivals], quantity, answers)
    if not known:
        raise refusal(tables[0].file, "every table by age is left out. Use at least one.")
    return {quantity: rivals[0] for quantity, rivals in known.items()}


def join_ages(tables: Sequence[Aged], answers: Answers, notes: list[Message]) -> AtAge:
    known = _by_quantity(tables, answers, notes)
    tables = list(known.values())
    seen = [year for table in tables for year in table.rows]
    years = range(min(seen), max(seen) + 1)
    ages = range(min(t.ages[0] for t in tables), max(t.ages[-1] for t in tables) + 1)
    if len(years) > MOST_YEARS or not 2 <= len(ages) <= MOST_AGES:
        problem = f"the limits are {MOST_YEARS} years and 2 to {MOST_AGES} ages. Check both."
        raise refusal(tables[0].file, problem)
    joined = {}
    for quantity, table in known.items():
        if table.plus_group and table.ages[-1] < ages[-1]:
            problem = (
                f"its plus group is {table.ages[-1]}, but another table goes on to {ages[-1]}."
            )
            raise refusal(table.file, f"{problem} Give them the same ages.")
        first, last, label = min(table.rows), max(table.rows), quantity.replace("_", " ")
        span = {"years": (first, last), "ages": (table.ages[0], table.ages[-1])}
        notes.append(Say.AGE_TABLE(file=table.file, quantity=label, **span))
        if gaps := [y for y in range(first, last) if y not in table.rows]:
            notes.append(Say.MISSING_YEARS(file=table.file, years=listing(gaps)))
        if quantity == "maturity" and any((v or 0) > 1 for r in table.rows.values() for v in r):
            notes.append(Say.HIGH_MATURITY(file=table.file))
        by_age = {year: dict(zip(table.ages, row, strict=True)) for year, row in table.rows.items()}
        rows = tuple(tuple(by_age.get(year, {}).get(age) for age in ages) for year in years)
        unit = answers.units.get(table.file, table.unit)
        joined[quantity] = AgeTable(file=table.file[:120], unit=unit[:120], rows=rows)
    return AtAge(
        name=(answers.stock or "")[:120],
        years=tuple(years),
        ages=tuple(ages),
        plus_group=any(table.plus_group for table in tables) or None,
        tables=joined,
    )
