"""Reads an upload: tells each file's format, and joins what they hold."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from core.data.records import MOST_NOTES, AtAge, Note, Series
from core.errors import InputError
from core.fields import quote
from core.messages import Message
from core.reading import words
from core.reading.ages import Aged, ages_in, join_ages, wide_ages
from core.reading.aspic import is_aspic, read_aspic
from core.reading.body import pick_stock
from core.reading.cells import written
from core.reading.columns import columns_of
from core.reading.folder import data_files
from core.reading.forecast_table import forecast_separator, is_forecast, read_forecast
from core.reading.formats import name_known_columns
from core.reading.grid import Found, Grid, Table, unnamed
from core.reading.limits import MOST_FILES, Budget, check_size, check_width
from core.reading.long_ages import age_column, long_ages
from core.reading.lowestoft_set import LowestoftSet
from core.reading.notes import Say
from core.reading.request import (
    ALL_SHEETS,
    FRAME,
    UNNAMED_FILES,
    Answers,
    Option,
    Question,
    Upload,
    listing,
    refusal,
)
from core.reading.sections import find_tables
from core.reading.series import join_series
from core.reading.spawning import claim_of, with_spawning
from core.reading.text import lines_of, text_grid
from core.reading.workbook import is_workbook, sheets_of

__all__ = ["Answers", "Question", "Upload", "frame_upload", "read"]
NO_TABLE = (
    "no table with years was found. Give a header such as Year, Catch, CPUE, and below it a row "
    "for each year, written in full, like 1998."
)


@dataclass
class _Contents:
    name: str = ""
    title: str = ""
    columns: list[Found] = field(default_factory=list)
    aged: list[Aged] = field(default_factory=list)
    lowestoft: LowestoftSet = field(default_factory=LowestoftSet)
    forecasts: list[Grid] = field(default_factory=list)
    notes: list[Message] = field(default_factory=list)
    year_names: list[str] = field(default_factory=list)
    names_stocks: bool = False


def _add_table(table: Table, answers: Answers, contents: _Contents) -> None:
    header = list(table.header)
    contents.year_names += [header[table.year], unnamed(table.year)]
    pick_stock(table, answers)
    contents.names_stocks |= bool(table.stock)
    if ages_in(table):
        contents.aged += wide_ages(table, answers)
    elif (age := age_column(table)) is not None:
        contents.aged += long_ages(table, age, answers)
    else:
        columns = columns_of(table, answers)
        if not columns:
            raise refusal(table.file, "it has years but no numbers. Add the catch and an index.")
        name_known_columns(table, header, columns)
        contents.columns += columns
    if table.stock and contents.name and words.fold(table.stock) != words.fold(contents.name):
        contents.notes.append(
            Say.OTHER_STOCK(file=table.file, stock=table.stock, first=contents.name)
        )
    contents.name = contents.name or table.stock
    contents.title = contents.title or table.name
    contents.notes += table.notes


def _sheet_table(grid: Grid, answers: Answers) -> list[Table] | InputError:
    try:
        return find_tables(grid, answers)
    except InputError as error:  # which matters only if this sheet is chosen
        return error


def _chosen_sheets(
    file: str, tables: dict[str, list[Table] | InputError], answers: Answers, known: set[str]
) -> list[str]:
    asked = list(map(words.fold, answers.sheet or ()))
    for prefix in (f"{file}:", ""):
        names = {title: words.fold(prefix + title) for title in tables}
        known.update(names.values(), [words.fold(prefix + ALL_SHEETS)])
        if words.fold(prefix + ALL_SHEETS) in asked:
            return list(tables)
        if chosen := [title for title, name in names.items() if name in asked]:
            return chosen
    aged = {
        words.quantity_of(title)
        for title, found in tables.items()
        if isinstance(found, list) and any(map(ages_in, found[:1]))
    }
    if len(tables) == 1 or len(aged - {None}) == len(tables):
        return list(tables)
    choices = [*((title, title) for title in tables), ("All of them, joined by year", ALL_SHEETS)]
    options: list[Option] = [
        (label, {"sheet": [*(answers.sheet or ()), f"{file}:{title}"]}) for label, title in choices
    ]
    text = f"{file} has tables on several sheets: {listing(list(tables))}. Which one?"
    raise Question(text, "--sheet", options, f"NAME, or --sheet '{ALL_SHEETS}' to join them all")


def _add_workbook(
    file: Upload, answers: Answers, budget: Budget, contents: _Contents, known: set[str]
) -> None:
    grids = sheets_of(file, budget, contents.notes)
    forecasts = {title: grid for title, grid in grids.items() if is_forecast(grid)}
    others = {title: grid for title, grid in grids.items() if title not in forecasts}
    tables = {t: table for t, grid in others.items() if (table := _sheet_table(grid, answers))}
    asked = {words.fold(name.rpartition(":")[2]) for name in answers.sheet or ()}
    # Beside other tables, a forecast's is read only if it is asked for.
    tables |= {title: [] for title in forecasts if not tables or words.fold(title) in asked}
    if len(grids) == 1:
        (grid,) = grids.values()
        lines = [" ".join(map(written, row.cells)) for row in grid.rows[:1000]]
        if contents.lowestoft.take(file.name, lines):
            return
    if not tables:
        raise refusal(file.name, NO_TABLE)
    chosen = _chosen_sheets(file.name, tables, answers, known)
    if skipped := [title for title in grids if title not in chosen]:
        contents.notes.append(
            Say.SHEETS(file=file.name, read=listing(chosen), skipped=listing(skipped))
        )
    for title in chosen:
        found = tables[title]
        if isinstance(found, InputError):
            raise found
        if title in forecasts:
            contents.forecasts.append(forecasts[title])
        for each in found:
            _add_table(each, answers, contents)


def _add_text(file: Upload, answers: Answers, budget: Budget, contents: _Contents) -> None:
    lines = lines_of(file, budget, contents.notes)
    if is_aspic(lines):
        title, columns = read_aspic(file.name, lines, contents.notes)
        contents.name = contents.name or title
        contents.columns += columns
    elif contents.lowestoft.take(file.name, lines):
        return
    elif separator := forecast_separator(file.name, lines):
        contents.forecasts.append(text_grid(file.name, lines, budget, contents.notes, separator))
    elif tables := find_tables(text_grid(file.name, lines, budget, contents.notes), answers):
        for table in tables:
            _add_table(table, answers, contents)
    else:
        raise refusal(file.name, NO_TABLE)


def _check_answers(answers: Answers, contents: _Contents, sheets: set[str]) -> None:
    """An answer that matched nothing must not pass for one that was followed."""
    if answers.year and words.fold(answers.year) not in map(words.fold, contents.year_names):
        raise InputError({"year": f"No column of years is called {quote(answers.year)}."})
    for name in answers.sheet or ():
        if words.fold(name) not in sheets:
            raise InputError({"sheet": f"No sheet with a table is called {quote(name)}."})
    if answers.stock and not contents.names_stocks:
        contents.notes.append(Say.NO_STOCKS(stock=quote(answers.stock)))


def _by_age(contents: _Contents, answers: Answers) -> AtAge:
    unknown = (table for table in contents.aged if table.quantity is None)
    shares = [(table, claim) for table in unknown if (claim := claim_of(table.file, answers))]
    rest = [table for table in contents.aged if all(table is not each for each, _ in shares)]
    data = join_ages(rest or contents.aged, answers, contents.notes)
    return with_spawning(data, [*shares, *contents.lowestoft.spawning], contents.notes)


def _stored(messages: Sequence[Message]) -> tuple[Note, ...]:
    notes = list(dict.fromkeys(map(Note.of, messages)))
    if len(notes) > MOST_NOTES:
        notes[MOST_NOTES - 1 :] = [Note.of(Say.MORE_NOTES(count=len(notes) - MOST_NOTES + 1))]
    return tuple(notes)


def read(files: Sequence[Upload], answers: Answers) -> Series | AtAge:
    """Raises a `Question` where the files are ambiguous. A bad cell is kept, for `problems`."""
    if not 1 <= len(files) <= MOST_FILES:
        raise InputError({"file": f"Give at least one file; the limit is {MOST_FILES}."})
    check_size(max(files, key=lambda f: len(f.data)).name, sum(len(f.data) for f in files))
    budget, contents, sheets = Budget(), _Contents(), set[str]()
    names: list[str] = []
    for place, file in enumerate(files, 1):
        name = file.name.encode(errors="replace").decode()[-80:] or "unnamed"
        names.append(f"{name} ({place})" if name in names else name)
    named = [Upload(name, file.data) for name, file in zip(names, files, strict=True)]
    named = data_files(named, answers, contents.notes)
    names = [file.name for file in named]
    for file in named:
        if is_workbook(file):
            _add_workbook(file, answers, budget, contents, sheets)
        else:
            _add_text(file, answers, budget, contents)
    contents.lowestoft.add_to(contents.aged, contents.columns, answers, contents.notes)
    contents.name = contents.name or answers.stock or contents.lowestoft.stock
    _check_answers(answers, contents, sheets)
    columns, notes = contents.columns, contents.notes
    if contents.aged and columns:
        problem = f"it is by age, but {columns[0].file} is not. Give the two kinds separately."
        raise refusal(contents.aged[0].file, problem)
    data: Series | AtAge
    if contents.forecasts:
        if contents.aged or columns or contents.forecasts[1:]:
            problem = "it is a forecast's input table, which is whole in itself. Give it alone."
            raise refusal(contents.forecasts[0].file, problem)
        data = read_forecast(contents.forecasts[0], answers, notes)
    elif contents.aged:
        data = _by_age(contents, answers)
    elif columns:
        stem = words.stem(names[0]) * (names[0] not in UNNAMED_FILES)
        name = contents.name or answers.stock or contents.title or stem
        data = join_series(name, columns, answers, notes)
    else:
        said = ["there is no catch, index or table by age.", *map(str, notes[:3])]
        raise refusal(names[0], " ".join(said))
    return data.model_copy(update={"notes": _stored(notes)})


def frame_upload(frame: Any) -> Upload:
    """A DataFrame as a file. Its index is a column if it is named, or can only be the years."""
    frame = frame.to_frame() if frame.ndim == 1 else frame
    check_width(FRAME, 1, frame.shape[1])
    Budget().spend(FRAME, rows=len(frame), cells=frame.size)
    header = [" ".join(map(str, c)) if isinstance(c, tuple) else str(c) for c in frame.columns]
    is_named = any(name is not None for name in frame.index.names)
    is_years = not (is_named or any(map(words.names_year, header)) or 0 in frame.index[:1])
    text = frame.set_axis(header, axis=1).to_csv(
        index=is_named or is_years, index_label="Year" if is_years else None
    )
    return Upload(FRAME, text.encode(errors="replace"))
