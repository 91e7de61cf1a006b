"""Lowestoft files together: what each holds, and which are used.

SAM ignores the code on line 2, so it is often 2 in every file. FLCore goes by nothing else.
"""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from core.data.records import AgeQuantity
from core.messages import Message
from core.reading import words
from core.reading.ages import Aged
from core.reading.cells import number
from core.reading.grid import Found
from core.reading.lowestoft import (
    Lowestoft,
    by_age,
    fields_of,
    has_one_column,
    lowestoft_in,
    totals,
)
from core.reading.lowestoft_surveys import is_survey, survey_indices
from core.reading.notes import Say
from core.reading.quantities import (
    BY_AGE,
    Contents,
    answered,
    described,
    label,
    usual_name,
    usual_word,
    what_is_it,
)
from core.reading.request import Answers
from core.reading.spawning import Claim, claim_of

_CODES: dict[int | None, Contents] = {
    1: "total_landings", 2: "catch_numbers", 3: "catch_weight", 4: "stock_weight",
    5: "natural_mortality", 6: "maturity", 12: "fishing_mortality", 13: "numbers",
    24: "total_catch", 25: "catch_numbers", 26: "catch_weight", 27: "fishing_mortality",
    28: "numbers", **dict.fromkeys([7, 8, 9, 10, 21, 22, 23], "none"),
}  # fmt: skip
_STANDS_FOR: dict[Contents, Contents] = {
    "landed_numbers": "catch_numbers", "landed_weight": "catch_weight",
    "total_landings": "total_catch",
}  # fmt: skip
_VAGUE = {  # what plain words seem to say, and a code that they also fit
    ("stock_weight", "catch_weight"), ("catch_numbers", "catch_weight"),
    ("numbers", "catch_numbers"),
}  # fmt: skip
_TITLE_WORDS = r"\b(?:total|catch|catches|landings?|caton|laton)\b|\("


def _whole(held: Contents) -> Contents:
    return _STANDS_FOR.get(held, held)


def _in_words(text: str, source: Lowestoft) -> Contents | None:
    """Plain words leave open whether numbers or weights are the catch's: the code may say."""
    held, coded = described(text), _CODES.get(source.code)
    if has_one_column(source) and not usual_word(text) and words.kind_of(text) == "catch":
        return "total_landings" if words.vocabulary(text) & words.LANDINGS else "total_catch"
    is_vague = not usual_word(text) and not {"stock", "population"} & words.vocabulary(text)
    return coded if is_vague and (held, coded) in _VAGUE else held


def _is_small(source: Lowestoft) -> bool:
    """Like weights, shares or rates, and unlike numbers of fish."""
    lines = source.lines[source.start : source.start + 100]
    values = [number(text, ".") or 0.0 for line in lines for text in fields_of(line[:2000])]
    return max(values, default=0) <= (1 if all(v.is_integer() for v in values) else 50)


def _contents(
    source: Lowestoft, codes: Counter[int | None], answers: Answers
) -> tuple[Contents, int]:
    """What it holds, and how good its claim is against another file that holds the same."""
    name, coded = words.stem(source.file), _CODES.get(source.code)
    if given := answered(source.file, answers):
        return given, 3
    if exact := usual_name(name) or usual_name(source.file[len(name) :]):
        return exact, 2
    if source.code in (2, 3) and codes[source.code + 23]:  # FLCore's codes for the catch
        coded = "landed_numbers" if source.code == 2 else "landed_weight"
    is_doubtful = (
        coded is None
        or (coded != "none" and codes[source.code] > 1)
        or (_whole(coded) == "total_catch" and not has_one_column(source))
    )
    named, titled = _in_words(name, source), _in_words(source.title, source)
    if named and coded and _whole(named) == _whole(coded):
        return (coded if coded in _STANDS_FOR and not usual_word(name) else named), 1
    # Large values under a name like cod_west.dat may be numbers caught in the west.
    fits = named in (titled, "none", "numbers", "catch_numbers") or _is_small(source)
    if named and (fits if source.code == 2 else is_doubtful):
        return named, 1
    if coded == "none" and not usual_word(name):
        return coded, 1
    if source.code == 2:
        is_doubtful |= _whole(titled) != "catch_numbers" if titled else _is_small(source)
    if named or is_doubtful or coded is None:
        likely = named or titled or coded
        raise what_is_it(source.file, answers, likely and _whole(likely), has_one_column(source))
    return coded, 1


def is_by_age(source: Lowestoft) -> bool:
    """As far as can be told of one file alone."""
    held = usual_word(source.file) or _CODES.get(source.code)
    return held != "none" and not has_one_column(source)


@dataclass
class LowestoftSet:
    tables: list[Lowestoft] = field(default_factory=list)
    surveys: dict[str, Sequence[str]] = field(default_factory=dict)
    stock: str = ""  # as the title of a total catch names it
    spawning: list[tuple[Lowestoft, Claim]] = field(default_factory=list)

    def take(self, file: str, lines: Sequence[str]) -> bool:
        """False if the file is not of this format."""
        if source := lowestoft_in(file, lines):
            self.tables.append(source)
        elif is_survey(lines):
            self.surveys[file] = lines
        return bool(source) or file in self.surveys

    def _used(self, answers: Answers, notes: list[Message]) -> list[tuple[Lowestoft, Contents]]:
        codes = Counter(source.code for source in self.tables)
        claims = [(source, *_contents(source, codes, answers)) for source in self.tables]
        used: list[tuple[Lowestoft, Contents]] = []
        for source, held, _ in claims:
            rivals = {
                other.file: (its not in _STANDS_FOR, claim)
                for other, its, claim in claims
                if _whole(its) == _whole(held)
            }
            best = max(rivals, key=rivals.__getitem__)
            if held == "none" and (claim := claim_of(source.file, answers, source.code)):
                self.spawning.append((source, claim))
            elif held == "none":
                notes.append(Say.NOT_NEEDED(file=source.file))
            elif rivals[source.file] < rivals[best]:
                notes.append(
                    Say.OTHER_FILE_USED(file=source.file, other=best, contents=label(_whole(held)))
                )
            else:
                used.append((source, held))
        return used

    def add_to(
        self, aged: list[Aged], columns: list[Found], answers: Answers, notes: list[Message]
    ) -> None:
        """Tables by age come first. Only without them are total catches and surveys read."""
        used = self._used(answers, notes)
        for source, held in used:
            quantity: AgeQuantity | None = next((q for q in BY_AGE if q == _whole(held)), None)
            if quantity:
                aged.append(by_age(source, quantity, notes))
                if held in _STANDS_FOR:
                    notes.append(Say.LANDINGS_AS_CATCH(file=source.file))
        if not aged:
            notes += [Say.NOT_NEEDED(file=source.file) for source, _ in self.spawning]
        has_catch = any(c.role == "catch" or words.kind_of(c.name) == "catch" for c in columns)
        for source, held in used:
            if _whole(held) != "total_catch":
                continue
            if aged or has_catch:
                notes.append(Say.UNUSED_FILE(file=source.file, contents=label(held)))
            else:
                name = "Catch" if held == "total_catch" else "Landings"
                columns.append(totals(source, name, notes))
                notes.append(Say.LAYOUT(file=source.file, layout=f"Lowestoft {label(held)}"))
                named, *rest = re.split(_TITLE_WORDS, source.title, flags=re.IGNORECASE)
                self.stock = self.stock or named.strip(' \t,;:-"') * bool(rest)
        for file, lines in self.surveys.items():
            if aged:
                notes.append(Say.UNUSED_FILE(file=file, contents="surveys"))
            else:
                columns += survey_indices(file, lines, answers, notes)
