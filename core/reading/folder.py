"""Which of a folder's files are data. It also holds scripts, results and notes."""

import re
from collections.abc import Sequence

from core.errors import InputError
from core.messages import Message
from core.reading import words
from core.reading.ages import ages_in
from core.reading.limits import Budget
from core.reading.long_ages import age_column
from core.reading.lowestoft import lowestoft_in
from core.reading.lowestoft_set import is_by_age
from core.reading.lowestoft_surveys import is_survey
from core.reading.notes import Say
from core.reading.quantities import usual_word
from core.reading.request import Answers, Upload
from core.reading.table import find_table
from core.reading.text import lines_of, text_grid
from core.reading.workbook import is_workbook

# The page's script matches a folder's names against this too, in any letter case.
NOT_DATA = (
    r"^[.~]|~$|\.(r|rmd|qmd|rdata|rda|rds|rproj|rout|py|ipynb|sh|bat|cpp|tpl|o|so|dll|exe|cfg|exp"
    r"|log|bak|ini|db|json|md|html?|pdf|docx?|odt|pptx?|png|jpe?g|gif|svg|zip|gz)$"
)
_ROW = re.compile(r'\d[\s,;|"]+-?\d|^\W?\d{4}\b')
_TABLE = r"\.(csv|tsv|xlsx?|ods)$"


def may_be_data(name: str) -> bool:
    return not re.search(NOT_DATA, name, re.IGNORECASE)


def _top(file: Upload) -> list[str]:
    try:
        return lines_of(Upload(file.name, file.data[:20_000]), Budget(), [])
    except InputError:
        return []


def _has_ages(file: str, top: Sequence[str], answers: Answers) -> bool:
    try:
        table = find_table(text_grid(file, top, Budget(), []), answers) if top else None
    except InputError:
        return bool(words.quantity_of(words.stem(file)))
    return table is not None and (bool(ages_in(table)) or age_column(table) is not None)


def _is_data(file: Upload, top: Sequence[str], set_by_age: bool, answers: Answers) -> bool:
    """One that is named as data is kept whatever it holds, so that its fault is reported."""
    if lowestoft_in(file.name, top) or is_survey(top):
        return True
    if is_workbook(file):
        return may_be_data(file.name)
    if set_by_age:
        is_named = may_be_data(file.name) and usual_word(words.stem(file.name)) not in (
            None,
            "none",
        )
        return is_named or _has_ages(file.name, top, answers)
    has_rows = sum(bool(_ROW.search(line)) for line in top) > min(len(top) / 10, 2)
    is_named = bool(re.search(_TABLE, file.name.lower())) or words.file_kind(file.name) != "unknown"
    return (has_rows or is_named) and may_be_data(file.name)


def data_files(files: Sequence[Upload], answers: Answers, notes: list[Message]) -> list[Upload]:
    """Beside Lowestoft tables by age, that is only other tables by age."""
    if len(files) == 1:
        return list(files)
    tops = [_top(file) for file in files]
    sources = (lowestoft_in(file.name, top) for file, top in zip(files, tops, strict=True))
    set_by_age = any(source and is_by_age(source) for source in sources)
    kept = [f for f, top in zip(files, tops, strict=True) if _is_data(f, top, set_by_age, answers)]
    say = Say.NOT_BY_AGE if set_by_age else Say.NOT_DATA
    notes += [say(file=file.name) for file in files if kept and file not in kept]
    return kept or list(files)
