"""Tables by age in long form: a row for each year and age."""

from collections import defaultdict

from core.data.records import MOST_COLUMNS, AgeQuantity
from core.fields import quote
from core.reading import words
from core.reading.ages import Aged, age_of, check_ages, checked, unit_in
from core.reading.body import dated_rows
from core.reading.cells import written, year_of
from core.reading.decimals import values_of
from core.reading.grid import Table
from core.reading.limits import SMALLER
from core.reading.notes import Say
from core.reading.quantities import BY_AGE, Contents, answered, described
from core.reading.request import Answers, listing, refusal

_AGE_WORDS = ("age", "ages", "agegroup", "ageclass", "edad", "alder", "aldersgruppe")
_VALUE_WORDS = ("value", "values", "data", "obs", "valeur", "valor", "verdi")
_LABEL_WORDS = ("quantity", "variable", "slot", "qname", "metric")
_OF_THE_CATCH: dict[Contents | None, AgeQuantity] = {
    "numbers": "catch_numbers", "stock_weight": "catch_weight",
}  # fmt: skip


def age_column(table: Table) -> int | None:
    """One with several ages in a year. A mean age or an age at recruitment has only one."""
    for c, name in enumerate(table.header):
        if words.key(name.partition("(")[0]) in _AGE_WORDS:
            pairs = {(year_of(r.at(table.year)), written(r.at(c))) for r in table.rows[:2000]}
            years = [year for year, age in pairs if year and age_of(age)]
            if len(years) > len(set(years)):
                return c
    return None


def _held(name: str, table: Table) -> Contents | None:
    """By the name of its column or its rows, and by that of the file."""
    workbook, _, sheet = table.file.rpartition(":")
    signs = words.stem(sheet), table.title, words.stem(workbook)
    whole = next(filter(None, map(described, signs)), None)
    if words.key(name) in _VALUE_WORDS:
        return None if whole == "none" else whole
    bare, unit = words.split_unit(name)
    held = described(bare)
    if held in ("numbers", "catch_numbers") and (words.mass(unit) or whole == "none"):
        return None  # a catch in tonnes, or a survey's numbers
    is_caught = whole in _OF_THE_CATCH.values() and "stock" not in words.vocabulary(bare)
    return _OF_THE_CATCH.get(held, held) if is_caught else held


def long_ages(table: Table, age: int, answers: Answers) -> list[Aged]:
    file, keys = table.file, [words.key(words.split_unit(name)[0]) for name in table.header]
    label = next((c for c, key in enumerate(keys) if key in _LABEL_WORDS), None)
    dated, sums = [], []
    for year, row in dated_rows(table):
        if found := age_of(text := written(row.at(age))):
            dated.append((year, row, *found))
        elif words.TOTAL & words.vocabulary(text):
            sums.append(row.number)
        else:
            problem = f"{table.place(row)} has {quote(text)} for an age."
            raise refusal(file, f"{problem} Write it like 3, or 10+.")
    if sums:
        table.note(Say.SKIPPED_ROWS, rows=listing(sums))
    rows = [row for _, row, _, _ in dated]
    others = [c for c, key in enumerate(keys) if key and c not in (table.year, age, label)]
    # A column like "0.5 kg" is kept, so that its cells are reported.
    numeric = [c for c in others if any(written(r.at(c)).lstrip("-.")[:1].isdigit() for r in rows)]
    known = [
        c for c in numeric if keys[c] in _VALUE_WORDS or _held(table.header[c], table) in BY_AGE
    ]
    named = [c for c in numeric if answered(f"{file}:{table.header[c]}", answers)]
    used = sorted({*known, *named}) if known else numeric
    if not used:
        raise refusal(file, "it has years and ages but no values. Add a column of them.")
    if unused := [table.header[c] for c in others if c not in used]:
        table.note(Say.UNUSED_COLUMNS, columns=listing(unused))
    values = values_of(table, rows, {c: [row.at(c) for row in rows] for c in used}, answers)
    groups: dict[str, dict[tuple[int, int], float | None]] = defaultdict(dict)
    for c in used:
        for (year, row, old, _), cell in zip(dated, values[c], strict=True):
            parts = ["" if label is None else written(row.at(label)), table.header[c]]
            name = parts[0] if parts[0] and len(used) == 1 else " ".join(parts).strip()
            if (year, old) in groups[name]:
                problem = f"{table.place(row)} repeats age {old} in {year}."
                raise refusal(file, f"{problem} Give one row for each, for the whole stock.")
            groups[name][year, old] = checked(file, row.number, year, old, cell)
        if len(groups) > MOST_COLUMNS:
            raise refusal(file, f"the limit is {MOST_COLUMNS} quantities. {SMALLER}")
    pluses, tables = {old for _, _, old, is_plus in dated if is_plus}, []
    for name, cells in groups.items():
        check_ages(file, ages := sorted({old for _, old in cells}))
        if pluses and min(pluses) < ages[-1]:
            problem = f"its plus group is {min(pluses)}, but the ages go on to {ages[-1]}."
            raise refusal(file, f"{problem} Give every year the same ages.")
        years = {year for year, _ in cells}
        by_year = {year: [cells.get((year, old)) for old in ages] for year in years}
        held = _held(name, table)
        if held == "none" and len(groups) > 1 and not answered(f"{file}:{name}", answers):
            table.note(Say.UNUSED_COLUMNS, columns=name)
            continue
        quantity = next((q for q in BY_AGE if q == held), None)
        alone = len(groups) == 1
        unit = unit_in(name) or unit_in(f"{words.stem(file)} {table.title}") * alone
        source = file if alone and not named else f"{file}:{name}"
        tables.append(Aged(source, quantity, unit, ages, ages[-1] in pluses or None, by_year))
    return tables
