"""Asks about the zeros that often stand for "not known": in an index, and at the catch's end."""

from collections.abc import Collection, Sequence
from itertools import takewhile

from core.messages import Message
from core.reading.grid import Found
from core.reading.notes import Say
from core.reading.request import Answers, Option, Question, listing


def _blank(column: Found, years: Collection[int], notes: list[Message]) -> None:
    zeros = [entry for entry in column.entries if entry.cell == 0 and entry.year in years]
    column.entries = [e._replace(cell=None) if e in zeros else e for e in column.entries]
    if zeros:
        notes.append(Say.ZEROS(column=column.name, years=listing([e.year for e in zeros])))


def settle_index_zeros(columns: Sequence[Found], answers: Answers, notes: list[Message]) -> None:
    for column in columns:
        zeros = [entry for entry in column.entries if entry.cell == 0]
        if column.role != "index" or not zeros or answers.index_zeros == "keep":
            continue
        if answers.index_zeros is None:
            more = f", as in {listing([entry.year for entry in zeros[1:]], 6)}" * (len(zeros) > 1)
            raise Question(
                f"{column.file}, row {zeros[0].row}: {column.name} in {zeros[0].year} is 0{more}, "
                "but an index must be above 0. Does 0 mean that nothing was measured?",
                "--index-zeros",
                [
                    ("Yes: read each 0 as missing", {"index_zeros": "missing"}),
                    ("No: keep them, for me to correct", {"index_zeros": "keep"}),
                ],
                "missing, or correct the file",
            )
        _blank(column, {entry.year for entry in zeros}, notes)


def settle_final_zeros(columns: Sequence[Found], answers: Answers, notes: list[Message]) -> None:
    """A year not yet reported, taken as a closure, would make the stock look larger today."""
    catches = [column for column in columns if column.role == "catch"]
    entries = [entry for column in catches for entry in column.entries if entry.cell is not None]
    fished = {entry.year for entry in entries if entry.cell != 0}
    latest_first = sorted({entry.year for entry in entries}, reverse=True)
    years = sorted(takewhile(lambda year: year not in fished, latest_first))
    if not (fished and years) or answers.final_zero == "keep":
        return
    if answers.final_zero is None:
        when = f"in {years[0]}" if len(years) == 1 else f"from {years[0]} to {years[-1]}"
        options: list[Option] = [
            (f"Not known yet: end the catches in {max(fished)}", {"final_zero": "missing"}),
            ("Nothing was caught", {"final_zero": "keep"}),
        ]
        raise Question(
            f"{catches[0].file}: the catch ends with 0 {when}. Was nothing caught, or is the "
            "catch not known yet?",
            "--final-zero",
            options if len(years) < 3 else options[::-1],
            "missing, or --final-zero keep if nothing was caught",
        )
    for column in catches:
        _blank(column, years, notes)
