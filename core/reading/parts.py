"""Brings a year's rows to one value: catch and effort add up, and an index is asked about."""

from collections import defaultdict
from collections.abc import Sequence

from core.errors import InputError
from core.messages import Message
from core.reading.grid import Found, Split
from core.reading.index_rows import choose_index
from core.reading.notes import Say
from core.reading.request import Answers, listing
from core.reading.rows import by_year, is_added, keep, varies
from core.reading.sums import choose_amounts


def _is_split(columns: Sequence[Found], split: Split) -> bool:
    """A stray repeat, with nothing to tell it apart, is left for the user to correct."""
    for column in (c for c in columns if c.split is split and c.role in ("catch", "index")):
        counts = [len(entries) > 1 for entries in by_year(column.entries).values()]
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
        elif is_added(column):
            choose_amounts(column, split, answers, notes)
            kept.append(column)
        elif column.role == "index":
            errors = [each for each in columns if each.of is column and each.split is split]
            kept += choose_index(column, errors, split, answers, notes)
        elif column.role != "se" and not varies(column):
            keep(column, [entries[0] for entries in by_year(column.entries).values()])
            kept.append(column)
        elif column.role != "se" or (column.of and column.of.split is not split):
            dropped[column.file].append(column.name)
    notes += [
        Say.UNUSED_COLUMNS(file=f, columns=listing(names, 30)) for f, names in dropped.items()
    ]
    return [column for column in kept if not column.of or column.of in kept]
