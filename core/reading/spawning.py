"""The shares of a year's fishing and natural mortality that come before spawning.

Only a forecast uses them, so they never widen the other tables or keep them from being read.
"""

from collections.abc import Mapping, Sequence

from core.data.records import AgeTable, AtAge, Mortality
from core.errors import InputError
from core.messages import Message
from core.reading import words
from core.reading.ages import Aged
from core.reading.lowestoft import Lowestoft, by_age
from core.reading.notes import Say
from core.reading.quantities import answered, usual_word
from core.reading.request import Answers, listing, refusal

SPAWNING_WORDS: dict[str, Mortality] = {
    **dict.fromkeys(("pf", "fprop", "propf", "harvestspwn"), "fishing"),
    **dict.fromkeys(("pm", "mprop", "propm", "mspwn"), "natural"),
}
_CODES: dict[int | None, Mortality] = {7: "fishing", 8: "natural"}
Claim = tuple[Mortality, int]  # what a file holds, and how sure that is


def claim_of(file: str, answers: Answers, code: int | None = None) -> Claim | None:
    """By its name; or by its Lowestoft code, if the name says nothing."""
    if answered(file, answers):
        return None
    name = file.rpartition(":")[2]
    stem = words.stem(name)
    if exact := SPAWNING_WORDS.get(words.key(stem)):
        return exact, 2
    named = {SPAWNING_WORDS[word] for word in words.words(name) if word in SPAWNING_WORDS}
    if len(named) == 1:
        return named.pop(), 1
    return (_CODES[code], 0) if code in _CODES and not usual_word(name) else None


def _fitted(source: Lowestoft | Aged, data: AtAge) -> AgeTable:
    """On the other tables' years and ages."""
    table = source if isinstance(source, Aged) else by_age(source, None, [])
    cells = {year: dict(zip(table.ages, row, strict=True)) for year, row in table.rows.items()}
    rows = tuple(tuple(cells.get(y, {}).get(age) for age in data.ages) for y in data.years)
    return AgeTable(file=table.file[:120], rows=rows)


def with_spawning(
    data: AtAge, claims: Sequence[tuple[Lowestoft | Aged, Claim]], notes: list[Message]
) -> AtAge:
    kept: dict[Mortality, AgeTable] = {}
    for kind in dict.fromkeys(kind for _, (kind, _) in claims):
        rivals: Mapping[str, int] = {s.file: sure for s, (its, sure) in claims if its == kind}
        best = [s for s, _ in claims if rivals.get(s.file) == max(rivals.values())]
        file = best[0].file
        try:
            if best[1:]:
                others = listing([each.file for each in best[1:]])
                raise refusal(file, f"it holds the same as {others}. Give only one.")
            kept[kind] = _fitted(best[0], data)
        except InputError as error:
            notes.append(Say.SPAWNING_UNREAD(problem=error))
        else:
            notes.append(Say.SPAWNING_KEPT(file=file, kind=kind))
            notes += [Say.NOT_NEEDED(file=other) for other in rivals if other != file]
    return data.model_copy(update={"before_spawning": kept})
