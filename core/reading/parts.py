"""Brings a year's rows to one value: catch and effort add up, and an index is asked about."""

import math
import re
import statistics
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from core.errors import InputError
from core.fields import plain, quote
from core.messages import Message
from core.reading import words
from core.reading.cells import written
from core.reading.grid import Entry, Found, Split
from core.reading.notes import Say
from core.reading.request import Answers, Option, Question, listing, refusal

ADD, ONCE, TOTAL, MEAN, APART = "add", "once", "total", "mean", "apart"
MOST_APART = 12  # indices made from one column
TOTAL_WORDS = re.compile(
    r"\b(?:sub|sous|del)?(?:total(?:s|t|e|es)?|totaux|sum|suma)\b|\bi alt\b|^(?:all|alle|tous"
    r"|toutes|todos|todas|annual|annuel|anual|combined|overall|ensemble"
    r"|whole year|year|hele aret)\b"
)
REST_WORDS = re.compile(r"other|autre|otr[oa]|andre|annet|demas|remaining")
Years = dict[int, list[Entry]]


def _by_year(entries: Iterable[Entry]) -> Years:
    years: Years = defaultdict(list)
    for entry in entries:
        if entry.cell is not None:
            years[entry.year].append(entry)
    return years


def _sum(entries: Iterable[Entry]) -> float:
    return sum(entry.cell for entry in entries if isinstance(entry.cell, float))


def _keep(column: Found, kept: Iterable[Entry]) -> None:
    """Its rows' units stay with them."""
    entries = list(kept)
    if column.row_units:
        units = {e.row: unit for e, unit in zip(column.entries, column.row_units, strict=True)}
        column.row_units = [units[entry.row] for entry in entries]
        used = {units[entry.row] for entry in entries if entry.cell is not None}
        if len(used) == 1:
            column.unit, column.row_units = used.pop(), []
    column.entries = entries


def _is_added(column: Found) -> bool:
    return column.role == "catch" or (column.is_effort and column.role == "index")


def _question(
    column: Found, role: str, text: str, choices: dict[str, str], answers: Answers
) -> Question:
    options: list[Option] = [
        (label, {"rows": answers.rows | {role: how}}) for how, label in choices.items()
    ]
    if role == "index":
        options.append(("Use no index", {"index": []}))
    usage = f"{role}=HOW, where HOW is one of: {listing(list(choices), 16)}"
    return Question(f"{column.file}: {text}", "--rows", options, usage)


def _labels(column: Found, split: Split) -> dict[str, str]:
    """Each word that picks some of the rows, with the text of its button."""
    found = (label for entry in column.entries for label in split.labels[entry.row])
    return {label: f"Only {label}" for label in list(dict.fromkeys(filter(None, found)))[:60]}


def _pick(column: Found, split: Split, label: str) -> None:
    wanted = words.fold(label)
    _keep(column, (e for e in column.entries if wanted in map(words.fold, split.labels[e.row])))


def _picks(column: Found, split: Split, label: str) -> bool:
    found = {each for entry in column.entries for each in split.labels[entry.row]}
    return words.fold(label) in map(words.fold, found)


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


def _choose_catch(column: Found, split: Split, answers: Answers, notes: list[Message]) -> None:
    how = words.fold(given := answers.rows.get("catch", ""))
    if how and how not in (ADD, ONCE, TOTAL, MEAN):
        if not _picks(column, split, how):
            text = f"no row of {column.name} is marked {quote(given)}."
            choices = {ADD: "Add the rows up"} | _labels(column, split)
            raise _question(column, "catch", text, choices, answers)
        _pick(column, split, how)
        notes.append(Say.ROWS_PICKED(file=column.file, column=column.name, label=given))
    years = _by_year(column.entries)
    for entry in (entry for entries in years.values() if len(entries) > 1 for entry in entries):
        if not isinstance(entry.cell, float) or entry.cell < 0:
            problem = f"row {entry.row} has {quote(written(entry.cell or 0.0))} for {column.name}"
            raise refusal(column.file, f"{problem}, which cannot be added up. Correct it.")
    named = _named_totals(years, split)
    rows = named or (_seeming_totals(years, split) if how != ADD else set())
    totals = _by_year(entry for entry in column.entries if entry.row in rows)
    parts = _by_year(entry for entry in column.entries if entry.row not in rows)
    doubt = None if how else _doubt(column, split, parts, totals)
    if not how and rows and not named and (label := " ".join(split.labels[min(rows)]).strip()):
        doubt = f"{column.name} for {label} is always the sum of the other rows.", TOTAL
    if doubt:
        text, likeliest = doubt
        ways = {
            ADD: "Add the rows up",
            ONCE: "Count identical rows once, and add the rest",
            TOTAL: "Use the totals",
            MEAN: "Take that value once a year",
        }
        choices = {way: ways[way] for way in (likeliest, ADD)}
        choices |= {} if split.is_known else _labels(column, split)
        raise _question(column, "catch", f"{text} Which is meant?", choices, answers)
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
    _keep(column, kept)
    if column.role == "catch":
        _check_years(column, split, whole, notes)


def _widest(totals: Sequence[Entry], split: Split) -> list[Entry]:
    """The grand total, or else the subtotals of one kind."""
    kinds = defaultdict(list)
    for entry in totals:
        kinds[tuple(not own or _is_total(own) for own in split.labels[entry.row])].append(entry)
    widest = kinds[kind := max(kinds, key=sum)]
    most = max(widest, key=lambda entry: _sum([entry]))
    holds_rest = all(kind) and math.isclose(2 * _sum([most]), _sum(widest), rel_tol=1e-3)
    return [most] if holds_rest else widest


def _check_years(column: Found, split: Split, whole: set[int], notes: list[Message]) -> None:
    """A year that lacks what nearly all have is noted. At either end it is only part of a year."""
    years = _by_year(column.entries)
    fleets = [place for place in range(len(split.columns)) if place not in split.periods]
    for places, say in ((split.periods, Say.LACKS_PERIODS), (fleets, Say.LACKS_FLEETS)):
        seen = {
            year: {" ".join(split.labels[e.row][p] for p in places): 0 for e in entries}
            for year, entries in sorted(years.items())
            if year not in whole
        }
        counts = Counter(label for labels in seen.values() for label in labels)
        usual = [label for label, count in counts.items() if count >= 0.8 * (len(seen) - 1)]
        short = {y: lack for y in seen if (lack := [u for u in usual if u not in seen[y]])}
        has_periods = say is Say.LACKS_PERIODS and len(seen) > 2 and len(usual) > 1
        for year in (min(years), max(years)) if has_periods else ():
            if lack := short.pop(year, None):
                caught = plain(_sum(years[year]), 6)
                said = {"file": column.file, "by": split.name, "lacks": listing(lack)}
                notes.append(Say.PART_YEAR(column=column.name, year=year, caught=caught, **said))
                _keep(column, [entry for entry in column.entries if entry.year != year])
        if short:
            lacks = listing([f"{year} ({listing(lack, 3)})" for year, lack in short.items()], 4)
            notes.append(say(file=column.file, column=column.name, by=split.name, lacks=lacks))


def _one_a_year(column: Found, split: Split) -> None:
    """The mean of each year's values, at the mean of their times."""
    kept = []
    for year, entries in _by_year(column.entries).items():
        numbers = [e.cell for e in entries if isinstance(e.cell, float) and e.cell >= 0]
        if len(cells := {entry.cell for entry in entries}) > 1 and len(numbers) < len(entries):
            problem = f"{column.name} for {year}, from row {entries[0].row} on, has a cell that is"
            raise refusal(column.file, f"{problem} negative or not a number. Correct it.")
        mean = statistics.mean(numbers) if len(cells) > 1 else entries[0].cell
        kept.append(entries[0]._replace(cell=mean))
        column.times.pop(year, None)
        if times := [split.times[entry.row] for entry in entries if entry.row in split.times]:
            column.times[year] = round(statistics.fmean(times), 6)
    if len(set(column.row_units) - {""}) > 1:
        _keep(column, [entry for entry in column.entries if entry.cell is not None])
        if column.row_units:
            problem = f"{column.name} is in several units: {listing(sorted(set(column.row_units)))}"
            raise refusal(column.file, f"{problem}. Give it in one unit throughout.")
    _keep(column, kept)


def _varies(column: Found) -> bool:
    return any(len({e.cell for e in each}) > 1 for each in _by_year(column.entries).values())


def _groups(column: Found, split: Split) -> dict[str, set[int]]:
    """The rows of each fleet, or if there are none, of each part of the year."""
    places = [p for p in range(len(split.columns)) if p not in split.periods] or split.periods
    names = list(split.columns.values())
    groups = defaultdict(set)
    for entry in (entry for entry in column.entries if entry.cell is not None):
        own = [(names[p], split.labels[entry.row][p]) for p in places]
        name = ", ".join(x if any(map(str.isalpha, x)) else f"{by} {x}".strip() for by, x in own)
        groups[name].add(entry.row)
    return groups


def _copy(column: Found, name: str, rows: set[int], of: Found | None = None) -> Found:
    copy = replace(column, name=f"{column.name[:70]} ({name[:45]})", of=of, times={})
    _keep(copy, [entry for entry in column.entries if entry.row in rows])
    return copy


def _choose_index(
    column: Found, errors: list[Found], split: Split, answers: Answers, notes: list[Message]
) -> Iterator[Found]:
    """The index and its errors, or those of each of its parts."""
    how, groups = words.fold(given := answers.rows.get("index", "")), _groups(column, split)
    by_fleet = len(split.periods) < len(split.columns)
    # Fleets that take turns in one column are not one series.
    take_turns = by_fleet and len(groups) > 1 and len({*map(frozenset, _spans(column, groups))}) > 1
    is_repeated = all(len(each) > 1 for each in _by_year(column.entries).values())
    if _varies(column) or (take_turns and not is_repeated):
        ways = {APART: f"One index for each of {listing(list(groups), 4)}"}
        ways = ways if 1 < len(groups) <= MOST_APART else {}
        mean = {MEAN: "The mean of each year's values"}
        ways = ways | mean if by_fleet else mean | ways
        if how not in ways and not (how and _picks(column, split, how)):
            text = f"{column.name} has values by {split.name}, and an index cannot be added up."
            choices = ways | _labels(column, split)
            raise _question(column, "index", f"{text} What should be used?", choices, answers)
        series = [[column, *errors]]
        if how == APART:
            indices = [(_copy(column, name, rows), name, rows) for name, rows in groups.items()]
            series = [[i, *(_copy(e, name, rows, i) for e in errors)] for i, name, rows in indices]
        elif how != MEAN:
            for each in series[0]:
                _pick(each, split, how)
            notes.append(Say.ROWS_PICKED(file=column.file, column=column.name, label=given))
    else:
        series = [[column, *errors]]
    for index, *own in series:
        if is_mean := _varies(index):
            notes.append(Say.INDEX_MEAN(file=column.file, column=index.name))
        # The standard error of one value is not that of a mean.
        for each in [index, *(error for error in own if not (is_mean or _varies(error)))]:
            _one_a_year(each, split)
            yield each


def _spans(column: Found, groups: dict[str, set[int]]) -> list[set[int]]:
    return [{e.year for e in column.entries if e.row in rows} for rows in groups.values()]


def _is_split(columns: Sequence[Found], split: Split) -> bool:
    """A stray repeat, with nothing to tell it apart, is left for the user to correct."""
    for column in (c for c in columns if c.split is split and c.role in ("catch", "index")):
        counts = [len(entries) > 1 for entries in _by_year(column.entries).values()]
        is_labelled = split.columns and split.is_known
        if any(counts) and (is_labelled or 2 * sum(counts) > max(len(counts), 2)):
            return True
    return False


def choose_rows(columns: Sequence[Found], answers: Answers, notes: list[Message]) -> list[Found]:
    """Leaves one row a year, but for the rows that `add_rows` adds once their units agree."""
    splits = {column.split for column in columns if column.split}
    splits = {split for split in splits if _is_split(columns, split)}
    if answers.rows and not splits:
        raise InputError({"rows": "No table has several rows for a year. Leave this option out."})
    kept, dropped = [], defaultdict(list)
    for column in columns:
        if (split := column.split) is None or split not in splits:
            column.split = None
            kept.append(column)
        elif _is_added(column):
            _choose_catch(column, split, answers, notes)
            kept.append(column)
        elif column.role == "index":
            errors = [each for each in columns if each.of is column and each.split is split]
            kept += _choose_index(column, errors, split, answers, notes)
        elif column.role != "se" and not _varies(column):
            _keep(column, [entries[0] for entries in _by_year(column.entries).values()])
            kept.append(column)
        elif column.role != "se" or (column.of and column.of.split is not split):
            dropped[column.file].append(column.name)
    notes += [
        Say.UNUSED_COLUMNS(file=f, columns=listing(names, 30)) for f, names in dropped.items()
    ]
    return [column for column in kept if not column.of or column.of in kept]


def add_rows(columns: Sequence[Found], notes: list[Message]) -> None:
    added = [(column, column.split) for column in columns if column.split and _is_added(column)]
    caught = {
        split: _by_year(
            e for c, own in added if own is split and not c.is_effort for e in c.entries
        )
        for _, split in added
    }
    for column, split in added:
        years = _by_year(column.entries)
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


def _total(entries: Sequence[Entry]) -> Entry:
    if len(entries) == 1:
        return entries[0]
    total = _sum(entries)
    return entries[0]._replace(cell=float(f"{total:.15g}") if total < 1e300 else "too large")
