"""Picks one assessment, where a table holds several of a stock."""

from collections import Counter

from core.reading import words
from core.reading.cells import is_missing, written, year_of
from core.reading.grid import Row, Table
from core.reading.notes import Say
from core.reading.request import Question, listing

KEY_WORDS = ("assessid", "assessmentkey", "assessmentid")
_YEAR, _STATUS = "assessmentyear", "purpose"
Run = tuple[str, str, str]  # its year, its status and its key


def _runs(table: Table) -> dict[Run, list[Row]]:
    keys = [words.key(name) for name in table.header]
    places = [
        next((keys.index(name) for name in names if name in keys), None)
        for names in ((_YEAR,), (_STATUS,), KEY_WORDS)
    ]
    runs: dict[Run, list[Row]] = {}
    for row in table.rows if places[0] is not None or places[2] is not None else ():
        if year_of(row.at(table.year)):
            cells = ("" if c is None or is_missing(row.at(c)) else row.at(c) for c in places)
            year, status, key = map(written, cells)
            runs.setdefault((year, status, key), []).append(row)
    return runs


def pick_assessment(table: Table, wanted: str) -> None:
    """The current one, if the file says which that is."""
    runs = _runs(table)
    covered = Counter(y for rows in runs.values() for y in {row.at(table.year) for row in rows})
    if len(runs) < 2 or (max(covered.values()) == 1 and len({key for *_, key in runs}) == 1):
        return
    order = sorted(runs, key=lambda run: (run[0], words.key(run[1]) == "advice"), reverse=True)
    alike = Counter(run[:2] for run in order)
    labels = {
        run: ", ".join(
            filter(None, run if alike[run[:2]] > 1 else run[:2] if any(run[:2]) else run)
        )
        for run in order
    }
    names = {run: f"{table.stock} ({label})".strip() for run, label in labels.items()}
    named = [run for run in order if wanted.casefold() == names[run].casefold()]
    advice = [run for run in order if words.key(run[1]) == "advice"]
    if not named and (
        advice != order[:1] or wanted.casefold().startswith(f"{table.stock} (".casefold())
    ):
        choices = list(names.values())
        text = f"{table.file} holds {len(runs):,} assessments: {listing(choices)}. Which one?"
        raise Question(text, "--stock", [(n, {"stock": n}) for n in choices[:1000]], "NAME")
    chosen = (named or advice)[0]
    table.rows = runs[chosen]
    table.stock = table.stock or (labels[chosen] if named else "")
    skipped = listing([labels[run] for run in order if run != chosen], 4)
    table.note(Say.ONE_ASSESSMENT, read=names[chosen], skipped=skipped)
