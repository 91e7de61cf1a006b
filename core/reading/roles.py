"""Gives each column its role: as answered, as its format says, by its name, or by asking."""

import statistics
from collections.abc import Sequence

from core.fields import quote
from core.messages import Message
from core.reading import words
from core.reading.grid import Found
from core.reading.notes import Say
from core.reading.request import Answers, Option, Question, listing


def _kind(column: Found) -> words.Kind:
    return words.kind_of(column.name, column.unit) if column.header else "unknown"


def matching(name: str, columns: Sequence[Found]) -> list[Found]:
    for same in (str, words.fold, words.key):
        for labels in ([c.name for c in columns], [c.header for c in columns]):
            found = [
                c for c, label in zip(columns, labels, strict=True) if same(label) == same(name)
            ]
            if found and same(name):
                return found
    return []


def can_add(names: Sequence[str]) -> bool:
    """A catch holds its landings already."""
    folded = set(map(words.fold, names))
    return len(names) > 1 and not (folded & {"catch", "catches"} and folded & {"landings"})


def _ask(text: str, field: str, columns: Sequence[Found]) -> Question:
    names = [column.name for column in columns]
    options: list[Option] = [(name, {field: [name]}) for name in names]
    parts = [column.name for column in columns if _kind(column) != "total"]
    if field == "catch":
        usage = "NAME, or NAME,NAME to add several up"
        options += [(f"The sum of {listing(parts)}", {field: parts})] * can_add(parts)
    else:
        usage = "NAME, NAME,NAME or none"
        options += [("All of them", {field: names})] * (len(names) > 1)
        options.append(("None of them", {field: []}))
    return Question(text, f"--{field}", options, usage)


def _named(names: Sequence[str], field: str, columns: Sequence[Found]) -> list[Found]:
    chosen = []
    for given in names:
        whole = matching(given, columns) if "," not in given else []
        exact = [c for c in columns if words.fold(given) in map(words.fold, (c.name, c.header))]
        for name in [given] if whole or exact else filter(None, map(str.strip, given.split(","))):
            found = matching(name, columns)
            if len(found) > 1:
                found = [c for c in found if c.role == field] or found
            if not found and field == "index" and name.lower() == "none":
                continue
            if len(found) != 1:
                fault = "More than one" if found else "No"
                among = listing([column.name for column in found or columns], 30)
                text = f"{fault} column of numbers is called {quote(name)}. There are: {among}."
                raise _ask(text, field, found or columns)
            chosen += found
    return chosen


def _files(columns: Sequence[Found]) -> str:
    return listing(list(dict.fromkeys(column.file for column in columns)))


def _settle_catch(columns: Sequence[Found]) -> None:
    taken = [column for column in columns if column.role == "catch"]
    free = [column for column in columns if column.role is None]
    likely = taken + [column for column in free if _kind(column) in ("catch", "part")]
    if taken == likely and len({column.file for column in taken}) == 1:
        return
    files = {column.file for column in likely}
    likely += [column for column in free if _kind(column) == "total" and column.file in files]
    if len(likely) == 1 and _kind(likely[0]) == "catch":
        likely[0].role = "catch"
        return
    if not any(_kind(column) == "catch" for column in likely):
        vague = [c for c in free if _kind(c) in ("unknown", "total") and c not in likely]
        likely += [column for column in vague if column.file in files or not files]
    if likely:
        names = listing([column.name for column in likely], 30)
        raise _ask(f"{_files(likely)}: which is the catch: {names}?", "catch", likely)


def _settle_indices(columns: Sequence[Found]) -> None:
    free = [column for column in columns if column.role is None]
    for column in free:
        if _kind(column) == "index":
            column.role = "index"
    if any(column.role == "index" for column in columns):
        return
    biomass = [column for column in free if _kind(column) == "biomass"]
    if len(biomass) == 1:
        biomass[0].role = "index"
        return
    catches = {column.file for column in columns if column.role == "catch"}
    # Beside a catch that its name does not give away, other such columns are other fleets.
    fleets = {c.file for c in columns if c.role == "catch" and _kind(c) != "catch" and c.header}
    vague = [c for c in free if _kind(c) == "unknown" and c.file not in fleets]
    if catches and (likely := biomass or vague):
        names = listing([column.name for column in likely], 30)
        text = f"{_files(likely)}: which is an index of abundance: {names}?"
        raise _ask(text, "index", likely)


def _settle_errors(columns: Sequence[Found], notes: list[Message]) -> None:
    for place, column in enumerate(columns):
        if column.role is not None or _kind(column) != "se":
            continue
        rest = words.key(" ".join(w for w in words.words(column.name) if w not in words.ERRORS))
        rest += "".join(filter(str.isdigit, column.name))
        near = [c for c in columns if c.file == column.file and _kind(c) != "se"]
        before = [c for c in columns[:place][-1:] if c in near]
        indices = [c for c in near if c.role == "index"]
        owners = [c for c in near if rest and words.key(c.name) == rest]
        if not owners and rest in ("", "log", "std", "standard", "type"):
            owners = indices if len(indices) == 1 else before
        if not owners or owners[0].role != "index" or any(c.of is owners[0] for c in columns):
            continue
        if statistics.median(column.numbers().values() or [0]) > 1:
            notes.append(Say.LARGE_ERROR(column=column.name))
            continue
        column.role, column.of = "se", owners[0]
        notes.append(Say.STANDARD_ERROR(column=column.name, index=owners[0].name))


def settle_roles(columns: Sequence[Found], answers: Answers, notes: list[Message]) -> None:
    catch = _named(answers.catch or (), "catch", columns)
    index = _named(answers.index or (), "index", columns)
    if both := [column for column in index if column in catch]:
        text = f"{both[0].name} cannot be both the catch and an index. Which is the index?"
        raise _ask(text, "index", [column for column in columns if column not in catch])
    for column in columns:
        if column in catch or column in index:
            column.role, column.of = "catch" if column in catch else "index", None
        elif column.role in ("catch", "index") and getattr(answers, column.role) is not None:
            column.role = "ignored"
    if answers.catch is None:
        _settle_catch(columns)
    if answers.index is None:
        _settle_indices(columns)
    _settle_errors(columns, notes)
    for column in columns:
        if column.role is None or (column.role == "se" and column.of and column.of.role != "index"):
            column.role = "ignored"
