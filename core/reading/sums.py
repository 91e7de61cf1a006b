"""Adds up a year's rows of catch or effort, minding totals, repeats and incomplete years."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

from core.fields import plain, quote
from core.messages import Message
from core.reading import words
from core.reading.cells import written
from core.reading.grid import Entry, Found, Split
from core.reading.notes import Say
from core.reading.request import Answers, listing, refusal
from core.reading.rows import (
    Years,
    by_year,
    is_added,
    keep,
    label_choices,
    pick,
    question,
    spellings,
)

ADD, ONCE, TOTAL, MEAN = "add", "once", "total", "mean"
TOTAL_WORDS = re.compile(
    r"\b(?:sub|sous|del)?(?:total(?:s|t|e|es)?|totaux|sum|suma)\b|\bi alt\b|^(?:all|alle|tous"
    r"|toutes|todos|todas|annual|annuel|anual|combined|overall|ensemble"
    r"|whole year|year|hele aret)\b"
)
REST_WORDS = re.compile(r"other|autre|otr[oa]|andre|annet|demas|remaining")


def _sum(entries: Iterable[Entry]) -> float:
    return sum(entry.cell for entry in entries if isinstance(entry.cell, float))


def _is_total(label: str) -> bool:
    text = words.fold(label)
    return bool(TOTAL_WORDS.search(text)) and not REST_WORDS.search(text)


def _named_totals(years: Years, split: Split) -> set[int]:
    labels = {e.row: split.labels[e.row] for entries in years.values() for e in entries}
    named = {
        label
        for label in {each for row in labels.values() for each in row}
        if _is_total(label) or words.fold(label) in words.SUMMARY - words.TOTAL
    }
    return {row for row, own in labels.items() if named.intersection(own)}


def _seeming_totals(years: Years, split: Split) -> set[int]:
    """The rows of a label, or of none, that is the sum of the others in every year."""
    sums: dict[tuple[str, ...], list[bool]] = defaultdict(list)
    for entries in years.values():
        whole = _sum(caught := [entry for entry in entries if entry.cell])
        for entry in caught if len(caught) > 2 else ():
            is_half = math.isclose(2 * _sum([entry]), whole, rel_tol=1e-3)
            sums[split.labels[entry.row]].append(is_half)
    always = {
        own
        for own, seen in sums.items()
        if all(seen) and own and (not any(own) or (len(seen) > 2 and not split.periods))
    }
    return {e.row for entries in years.values() for e in entries if split.labels[e.row] in always}


def _widest(totals: Sequence[Entry], split: Split) -> list[Entry]:
    """The grand total, or else the subtotals of one kind."""
    kinds = defaultdict(list)
    for entry in totals:
        kinds[tuple(not own or _is_total(own) for own in split.labels[entry.row])].append(entry)
    widest = kinds[kind := max(kinds, key=sum)]
    most = max(widest, key=lambda entry: _sum([entry]))
    holds_rest = all(kind) and math.isclose(2 * _sum([most]), _sum(widest), rel_tol=1e-3)
    return [most] if holds_rest else widest


def _without_repeats(entries: Iterable[Entry], split: Split) -> list[Entry]:
    return list({(e.year, e.cell, split.labels[e.row]): e for e in entries}.values())


def _doubt(column: Found, split: Split, parts: Years, totals: Years) -> tuple[str, str] | None:
    """Why the rows should not be added unasked, and the likeliest answer."""
    several = [entries for entries in parts.values() if len(entries) > 1]
    for entries in several:
        seen: dict[tuple[str, ...], Entry] = {}
        for entry in entries:
            own = split.labels[entry.row]
            if (first := seen.setdefault(own, entry)) is not entry:
                what = ", ".join(filter(None, [str(entry.year), *own]))
                text = f"rows {first.row} and {entry.row} both give {column.name} for {what}."
                return text, ONCE if first.cell == entry.cell else ADD
    if several and all(len({e.cell for e in entries}) == 1 for entries in several):
        return f"{column.name} is the same in all of a year's rows.", MEAN
    for year, entries in totals.items():
        stated, added = _sum(_widest(entries, split)), _sum(parts.get(year, ()))
        is_whole = len(split.columns) == 1 or stated > added
        slack = 0.005 * stated + 0.5 * len(parts.get(year, ())) * (stated > 100)  # of rounding
        if year in parts and is_whole and abs(stated - added) > slack:
            text = f"the rows of {column.name} for {year} add up to {plain(added, 6)}"
            return f"{text}, but their total is given as {plain(stated, 6)}.", TOTAL
    if several and (not split.is_known or 3 * len(several) < len(parts)):
        return f"{column.name} has several rows a year, by {split.name}.", ADD
    return None


def _check_years(column: Found, split: Split, whole: set[int], notes: list[Message]) -> None:
    """A year that lacks what nearly all have is noted. At either end it is only part of a year."""
    years = by_year(column.entries)
    fleets = [place for place in range(len(split.columns)) if place not in split.periods]
    rows = {entry.row for entry in column.entries}
    by_fleet = {row: " ".join(split.labels[row][place] for place in fleets) for row in rows}
    for marks, say in ((split.seasons, Say.LACKS_PERIODS), (by_fleet, Say.LACKS_FLEETS)):
        seen = {
            year: dict.fromkeys(marks[entry.row] for entry in entries)
            for year, entries in sorted(years.items())
            if year not in whole and any(marks[entry.row] for entry in entries)
        }
        counts = Counter(label for labels in seen.values() for label in labels)
        usual = [label for label, count in counts.items() if count >= 0.8 * (len(seen) - 1)]
        short = {y: lack for y in seen if (lack := [u for u in usual if u not in seen[y]])}
        has_periods = say is Say.LACKS_PERIODS and len(seen) > 2 and len(usual) > 1
        for year in (min(years), max(years)) if has_periods else ():
            if lack := short.pop(year, []):
                caught = plain(_sum(years[year]), 6)
                said = {"file": column.file, "by": split.name, "lacks": listing(lack)}
                notes.append(Say.PART_YEAR(column=column.name, year=year, caught=caught, **said))
                keep(column, [entry for entry in column.entries if entry.year != year])
        if short:
            lacks = listing([f"{year} ({listing(lack, 3)})" for year, lack in short.items()], 4)
            notes.append(say(file=column.file, column=column.name, by=split.name, lacks=lacks))


def choose_amounts(column: Found, split: Split, answers: Answers, notes: list[Message]) -> None:
    how = words.fold(given := answers.rows.get("catch", ""))
    if how and how not in (ADD, ONCE, TOTAL, MEAN):
        if not spellings(column, split, how):
            text = f"no row of {column.name} is marked {quote(given)}."
            choices = {ADD: "Add the rows up"} | label_choices(column, split)
            raise question(column, "catch", text, choices, answers)
        pick(column, split, how)
        notes.append(Say.ROWS_PICKED(file=column.file, column=column.name, label=given))
    years = by_year(column.entries)
    for entry in (entry for entries in years.values() if len(entries) > 1 for entry in entries):
        if not isinstance(entry.cell, float) or entry.cell < 0:
            problem = f"row {entry.row} has {quote(written(entry.cell or 0.0))} for {column.name}"
            raise refusal(column.file, f"{problem}, which cannot be added up. Correct it.")
    named = _named_totals(years, split)
    rows = named or (_seeming_totals(years, split) if how != ADD else set())
    totals = by_year(entry for entry in column.entries if entry.row in rows)
    parts = by_year(entry for entry in column.entries if entry.row not in rows)
    doubt = _doubt(column, split, parts, totals)
    if not how and rows and not named and (label := " ".join(split.labels[min(rows)]).strip()):
        doubt = f"{column.name} for {label} is always the sum of the other rows.", TOTAL
    if how and doubt and doubt[1] in (ONCE, TOTAL) and doubt[1] != how:
        notes.append(Say.ROWS_IN_DOUBT(file=column.file, doubt=doubt[0]))
    if doubt and not how:
        text, likeliest = doubt
        ways = {
            ADD: "Add the rows up",
            ONCE: "Count identical rows once, and add the rest",
            TOTAL: "Use the totals",
            MEAN: "Take that value once a year",
        }
        choices = {way: ways[way] for way in (likeliest, ADD)}
        choices |= {} if split.is_known else label_choices(column, split)
        raise question(column, "catch", f"{text} Which is meant?", choices, answers)
    kept = []
    for year in years:
        if year not in parts or (how == TOTAL and year in totals):
            kept += _widest(totals[year], split)
        elif how == MEAN:
            kept.append(parts[year][0]._replace(cell=_sum(parts[year]) / len(parts[year])))
        else:
            kept += _without_repeats(parts[year], split) if how == ONCE else parts[year]
    used = {entry.row for entry in kept}
    if skipped := [e.row for entries in years.values() for e in entries if e.row not in used]:
        notes.append(Say.ROWS_NOT_ADDED(file=column.file, rows=listing(sorted(skipped), 6)))
    whole = {entry.year for entry in kept if entry.row in rows or how == MEAN}
    empty = [e for e in column.entries if e.cell is None and e.year in years.keys() - whole]
    if blank := [entry.row for entry in empty if entry.row not in rows]:
        notes.append(Say.ROWS_EMPTY(file=column.file, column=column.name, rows=listing(blank, 6)))
    keep(column, kept)
    if column.role == "catch":
        _check_years(column, split, whole, notes)


def _total(entries: Sequence[Entry]) -> Entry:
    if len(entries) == 1:
        return entries[0]
    total = _sum(entries)
    return entries[0]._replace(cell=float(f"{total:.15g}") if total < 1e300 else "too large")


def add_rows(columns: Sequence[Found], notes: list[Message]) -> None:
    added = [(column, column.split) for column in columns if column.split and is_added(column)]
    caught = {
        split: by_year(e for c, own in added if own is split and not c.is_effort for e in c.entries)
        for _, split in added
    }
    for column, split in added:
        years = by_year(column.entries)
        if any(len(entries) > 1 for entries in years.values()):
            notes.append(Say.ROWS_ADDED(file=column.file, column=column.name, by=split.name))
            if column.is_effort and len(split.periods) < len(split.columns):
                notes.append(Say.EFFORT_ADDED(column=column.name, by=split.name))
        if column.is_effort:  # the whole catch over part of the effort would be too high a rate
            rows = {entry.row for entry in column.entries}
            labels = {(entry.year, split.labels[entry.row]) for entry in column.entries}
            lacking = [
                year
                for year in years
                for e in caught[split].get(year, ())
                if e.cell and e.row not in rows and (year, split.labels[e.row]) not in labels
            ]
            years = {year: entries for year, entries in years.items() if year not in lacking}
            if lacking:
                said = listing(sorted(set(lacking)), 6)
                notes.append(Say.EFFORT_LACKING(column=column.name, years=said))
        column.entries, column.row_units, column.times = list(map(_total, years.values())), [], {}
