"""Gives each column its role: as answered, as its format says, on good evidence, or by asking."""

from collections.abc import Sequence

from core.fields import quote
from core.messages import Message
from core.reading import words
from core.reading.doubts import CERTAIN, doubt_about, doubts_among, holds_years
from core.reading.effort import catches_of
from core.reading.grid import Found
from core.reading.jabba import Suggested, are_fleets
from core.reading.notes import Say, Seems
from core.reading.request import Answers, Option, Question, listing
from core.reading.standard_errors import settle_errors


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


def _names(columns: Sequence[Found]) -> list[str]:
    return [column.name for column in columns]


def _is_fleet(column: Found) -> bool:
    return column.kind in ("catch", "unknown") and words.names_fleet(column.header)


def _ask_catch(text: str, columns: Sequence[Found]) -> Question:
    """The best guess is a whole catch, then a total, then the sum of what look like its parts."""

    def is_whole(column: Found) -> bool:
        return column.kind == "total" or words.key(column.name) in words.CATCH

    ranked = sorted(
        columns, key=lambda c: (not is_whole(c), c.kind != "catch", c.kind in ("other", "effort"))
    )
    options: list[Option] = [(name, {"catch": [name]}) for name in _names(ranked)]
    parts = [column for column in columns if column.kind != "total"]
    if can_add(names := _names(parts)):
        fits = all(c.kind == "part" or _is_fleet(c) for c in ranked[1:])
        place = 0 if fits and not is_whole(ranked[0]) else len(options)
        options.insert(place, (f"The sum of {listing(names)}", {"catch": names}))
    return Question(text, "--catch", options, "NAME, or NAME,NAME to add several up")


def _ask_index(
    text: str, columns: Sequence[Found], guess: Sequence[Found] | None = None
) -> Question:
    def option(chosen: Sequence[Found]) -> Option:
        labels = [f"Catch per {c.name}" if c.kind == "effort" else c.name for c in chosen]
        label = "All of them" if len(chosen) == len(columns) > 1 else listing(labels, 4)
        return label or "None of them", {"index": _names(chosen)}

    choices = [] if guess is None else [list(guess)]
    for choice in [*([column] for column in columns), list(columns), []]:
        choices += [choice] * (choice not in choices)
    return Question(text, "--index", list(map(option, choices)), "NAME, NAME,NAME or none")


def _named(
    names: Sequence[str], field: str, columns: Sequence[Found], likely: Sequence[Found]
) -> list[Found]:
    chosen = []
    for given in names:
        whole = matching(given, columns) if "," not in given else []
        exact = [c for c in columns if words.fold(given) in map(words.fold, (c.name, c.header))]
        for name in [given] if whole or exact else filter(None, map(str.strip, given.split(","))):
            found = matching(name, columns)
            if len(found) > 1:
                found = [c for c in found if c.role == field or c in likely] or found
            if not found and field == "index" and name.lower() == "none":
                continue
            if not found and field == "index":  # by the name of the index that an effort gives
                rate = words.fold(name).removeprefix("catch per ")
                found = [c for c in matching(rate, columns) if c.kind == "effort" or c.is_effort]
            if len(found) != 1:
                fault = "More than one" if found else "No"
                among = listing([column.name for column in found or columns], 30)
                text = f"{fault} column of numbers is called {quote(name)}. There are: {among}."
                raise (_ask_catch if field == "catch" else _ask_index)(text, found or columns)
            chosen += found
    return chosen


def _files(columns: Sequence[Found]) -> str:
    return listing(list(dict.fromkeys(column.file for column in columns)))


def _settle_catch(columns: Sequence[Found], suggested: Suggested, notes: list[Message]) -> None:
    for file in dict.fromkeys(column.file for column in suggested.catch):
        if are_fleets(fleets := [column for column in suggested.catch if column.file == file]):
            for column in fleets:
                column.role = "catch"
            notes.append(Say.CATCH_FILE(file=file))
    taken = [column for column in columns if column.role == "catch"]
    free = [c for c in columns if c.role is None and c not in suggested.indices]
    free = [column for column in free if not holds_years(column)]
    likely = taken + [c for c in free if c.kind in ("catch", "part") or c in suggested.catch]
    if taken == likely and len({column.file for column in taken}) == 1:
        return
    files = {column.file for column in likely}
    likely += [column for column in free if column.kind == "total" and column.file in files]
    if len(likely) == 1 and likely[0].kind == "catch":
        likely[0].role = "catch"
        return
    if not any(column.kind == "catch" for column in likely):
        vague = [c for c in free if c.kind in ("unknown", "total") and c not in likely]
        vague = [column for column in vague if doubt_about(column) not in CERTAIN]
        likely += [column for column in vague if column.file in files or not files]
    if likely:
        names = listing(_names(likely), 30)
        raise _ask_catch(f"{_files(likely)}: which is the catch: {names}?", likely)


def _uncaught(suggested: Suggested) -> list[Found]:
    """Where both files have a column for each species, the indices of those not chosen."""
    if are_fleets(suggested.catch):
        return []
    left = {words.key(column.header) for column in suggested.catch if column.role != "catch"}
    return [column for column in suggested.indices if words.key(column.header) in left]


def _take_indices(
    columns: Sequence[Found], named: Sequence[Found], notes: list[Message]
) -> list[Found]:
    """Of columns named as indices, those that nothing speaks against. A doubt is asked."""
    biomass = [c for c in columns if c.role is None and c.kind == "biomass" and c not in named]
    doubts = doubts_among([*named, *biomass])
    biomass = [column for column in biomass if column not in doubts]
    doubts = {column: doubts[column] for column in named if column in doubts}
    sound = [column for column in named if column not in doubts]
    if unsure := [column for column, seems in doubts.items() if seems not in CERTAIN]:
        sound = [column for column in columns if column.role == "index"] + sound
        why = " ".join(f"{column.name} {doubts[column]()}." for column in unsure[:4])
        text = f"{_files(unsure)}: which columns are indices of this stock's abundance? {why}"
        guess = sound or biomass[:1] or [c for c in unsure if doubts[c] is Seems.SPECIES][:1]
        raise _ask_index(text, (sound or biomass) + unsure, guess)
    for column, seems in doubts.items():
        column.role = "ignored"
        notes.append(Say.NO_INDEX(column=column.name, seems=seems()))
    return sound


def _settle_indices(columns: Sequence[Found], suggested: Suggested, notes: list[Message]) -> None:
    for column in _uncaught(suggested):
        column.role = "ignored"
        notes.append(Say.NO_INDEX(column=column.name, seems=Seems.UNCAUGHT()))
    free = [column for column in columns if column.role is None]
    named = [column for column in free if column.kind == "index" or column in suggested.indices]
    for column in _take_indices(columns, named, notes):
        column.role = "index"
        if column not in suggested.indices and not words.names_abundance(column.name):
            notes.append(Say.NAMED_INDEX(column=column.name))
    if not any(column.role == "index" for column in columns):
        _find_index(columns, [column for column in free if column.role is None])


def _find_index(columns: Sequence[Found], free: Sequence[Found]) -> None:
    """No column is called an index. One biomass will do, or else the fishery's effort."""
    doubts = doubts_among([column for column in free if column.kind in ("biomass", "unknown")])
    free = [column for column in free if doubts.get(column) not in CERTAIN]
    free.sort(key=lambda column: column in doubts)
    biomass = [column for column in free if column.kind == "biomass"]
    if len(biomass) == 1 and biomass[0] not in doubts:
        biomass[0].role = "index"
        return
    catches = [column for column in columns if column.role == "catch"]
    # Beside a catch that its name does not give away, other such columns are other fleets.
    fleets = {column.file for column in catches if column.kind != "catch" and column.header}
    vague = [c for c in free if c.kind == "unknown" and c.file not in fleets]
    efforts = [c for c in free if c.kind == "effort" and not holds_years(c)]
    efforts.sort(key=lambda column: not words.names_whole_effort(column.header))
    if not catches or not (likely := biomass or efforts + vague):
        return
    whole = likely == efforts[:1] and words.names_whole_effort(efforts[0].header)
    by_fleet = likely == efforts and all(catches_of(c, columns) != catches for c in efforts)
    if whole or by_fleet:
        for column in efforts:
            column.role = "index"
        return
    names = [f"catch per {c.name}" if c in efforts else c.name for c in likely]
    text = f"{_files(likely)}: which is an index of abundance: {listing(names, 30)}?"
    raise _ask_index(text, likely, [] if likely[0] in doubts else None)


def settle_roles(
    columns: Sequence[Found], suggested: Suggested, answers: Answers, notes: list[Message]
) -> None:
    catch = _named(answers.catch or (), "catch", columns, suggested.catch)
    index = _named(answers.index or (), "index", columns, suggested.indices)
    if both := [column for column in index if column in catch]:
        text = f"{both[0].name} cannot be both the catch and an index. Which is the index?"
        raise _ask_index(text, [column for column in columns if column not in catch])
    for column in columns:
        if column in catch or column in index:
            column.role = "catch" if column in catch else "index"
            column.of = column.of if column.is_effort else None
        elif column.role in ("catch", "index") and getattr(answers, column.role) is not None:
            column.role = "ignored"
    if answers.catch is None:
        _settle_catch(columns, suggested, notes)
    if answers.index is None:
        _settle_indices(columns, suggested, notes)
    for column in columns:
        if column.role == "index" and column.kind == "effort" and column not in suggested.indices:
            column.is_effort = True
    settle_errors(columns, notes)
    for column in columns:
        column.role = column.role or "ignored"
