"""Reads the lessons' files, ours and a lecturer's, and names each one's first fault."""

import os
import re
import tomllib
from collections.abc import Iterable
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from pydantic import ValidationError

from core.fields import quote
from core.parameters import no_such, unknown_name
from pages.catalog import PAGES
from pages.teaching.lessons.formulas import PLACE, Formula
from pages.teaching.lessons.lesson import BEFORE, Lesson
from pages.teaching.lessons.step_text import figure_names, formulas_of

OURS = Path(__file__).with_name("files")
LARGEST, MOST_FILES = 100_000, 200
NAME = re.compile("[a-z0-9][a-z0-9_-]{0,59}")


class Library(NamedTuple):
    lessons: dict[str, Lesson]
    faults: dict[str, str]  # by the file's name; all but a lone brace set the lesson aside


def _check_step(lesson: Lesson, number: int) -> None:
    step, names = lesson.step[number - 1], figure_names(lesson.page.family)
    if not 1 <= step.right <= len(step.choices):
        raise ValueError(f"right must be from 1 to {len(step.choices)}, the place of a choice")
    taken = {BEFORE, *(name.partition(".")[0] for name in names)}
    if refused := [name for name in step.others if name in taken or not name.isidentifier()]:
        raise ValueError(f"name the other scenario {quote(refused[0])} with one new word")
    lesson.state(number)
    scenarios = lesson.scenarios(number)
    for name in (name for formula in formulas_of(step) for name in formula.names):
        prefix, _, rest = name.partition(".")
        if prefix == BEFORE and number == 1:
            raise ValueError("the first step has no step before it")
        if (figure := rest if prefix in scenarios else name) not in names:
            hint = no_such("figure", figure, names)
            raise ValueError(f"{hint} The manual's page of parameters lists them")
    if loose := [claim for claim in step.claims if not Formula.read(claim).is_claim]:
        raise ValueError(f"the claim {quote(loose[0])} must compare two things")


def _lone_brace(lesson: Lesson) -> str | None:
    """Format 1 shows such a brace as it stands, so the lesson still opens."""
    for number, step in enumerate(lesson.step, 1):
        for text in (step.ask, *step.choices, step.explain):
            if lone := re.search(r"\{.*|\S*\}", PLACE.sub("…", text), re.S):
                where = f"step {number}: a brace has no partner in {quote(lone[0])}"
                return f"{where}. Students see it as it stands. Write a figure like {{value}}."
    return None


def _first_fault(error: ValidationError) -> str:
    fault = error.errors()[0]
    place = " ".join(str(part + 1 if isinstance(part, int) else part) for part in fault["loc"][:4])
    plainer = {"missing": "this is missing", "extra_forbidden": "there is no such key"}
    return f"{place[:80]}: {plainer.get(fault['type'], fault['msg'])}"


def _has_curly_quotes(data: bytes) -> bool:
    return bool(re.search(r"[=\[,]\s*[\u2018\u201c]", data.decode(errors="ignore")))


def read_lesson(path: Path) -> Lesson:
    """Raises a `ValueError` that says what to mend."""
    if path.suffix.lower() != ".toml":
        raise ValueError("rename it so that its name ends in .toml")
    if not NAME.fullmatch(path.stem.lower()):
        raise ValueError("name the file with up to 60 letters, digits and dashes")
    try:
        with path.open("rb") as file:
            data = file.read(LARGEST + 1)
        if len(data) > LARGEST:
            raise ValueError(f"a lesson may be at most {LARGEST // 1000} kB")
        encoding = "utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
        lesson = Lesson.model_validate(tomllib.loads(data.decode(encoding)))
    except OSError as error:
        raise ValueError(f"it cannot be read ({error.strerror})") from None
    except UnicodeError:
        raise ValueError("save it as UTF-8") from None
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        hint = '. Put texts between straight quotes ("), not curly ones' * _has_curly_quotes(data)
        raise ValueError(f"it is not valid TOML: {error}{hint}") from None
    except ValidationError as error:
        raise ValueError(_first_fault(error)) from None
    if lesson.model not in PAGES:
        raise ValueError(unknown_name("model", lesson.model, PAGES))
    for number in range(1, len(lesson.step) + 1):
        try:
            _check_step(lesson, number)
        except ValueError as error:
            raise ValueError(f"step {number}: {error}") from None
    return lesson


@lru_cache(2 * MOST_FILES)
def _lesson_or_fault(path: Path, stamp: tuple[int, int]) -> Lesson | str:
    try:
        return read_lesson(path)
    except ValueError as error:
        return f"{str(error).rstrip('.')}."


def read_lessons(paths: Iterable[Path]) -> Library:
    found = Library({}, {})
    for path in paths:
        try:
            status = path.stat()
            outcome = _lesson_or_fault(path, (status.st_mtime_ns, status.st_size))
        except OSError as error:
            outcome = f"it cannot be read ({error.strerror})."
        if (name := path.stem.lower()) in found.lessons:
            outcome = "another lesson has this name. Rename the file."
        if isinstance(outcome, str):
            found.faults[path.name] = outcome
        else:
            found.lessons[name] = outcome
            if fault := _lone_brace(outcome):
                found.faults[path.name] = fault
    return found


def _files_in(folder: Path) -> list[Path]:
    paths = sorted(folder.glob("[!.]*"))
    return [path for path in paths if path.name.lower().endswith((".toml", ".toml.txt"))]


def _beside_ours(own: list[Path]) -> Library:
    found = read_lessons([*_files_in(OURS), *own[:MOST_FILES]])
    if len(own) > MOST_FILES:
        found.faults[own[MOST_FILES].name] = f"only the first {MOST_FILES} files are read."
    return found


def library() -> Library:
    """As the files are now: a lecturer's edit needs no restart."""
    folder = os.environ.get("HARVESTLAB_LESSONS_DIR")
    return _beside_ours(_files_in(Path(folder)) if folder else [])


def checked(places: Iterable[Path]) -> Library:
    """These files and folders alone, with the faults that they would have if they were served."""
    paths: dict[str, Path] = {}
    empty = {}
    for place in places:
        files = _files_in(place) if os.path.isdir(place) else [place]  # noqa: PTH112 - never raises
        paths |= {os.path.realpath(path): path for path in files}
        if not files:
            empty[str(place)] = "this folder has no file whose name ends in .toml."
    ours = {os.path.realpath(path): path.stem for path in _files_in(OURS)}
    lessons, faults = _beside_ours([path for real, path in paths.items() if real not in ours])
    unasked = {name for real, name in ours.items() if real not in paths}
    return Library({n: x for n, x in lessons.items() if n not in unasked}, faults | empty)
