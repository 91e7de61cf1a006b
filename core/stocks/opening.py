"""A stock from a user's files: tables of data, or one that was saved."""

from collections.abc import Sequence
from pathlib import PurePath

from core.data.records import AtAge, Series
from core.origins import STOCK_NAME
from core.reading.read import read
from core.reading.request import FRAME, UNNAMED_FILES, Answers, Upload
from core.stocks.saved import looks_saved, open_saved, refusal
from core.stocks.stock import Stock, stock_of


def new_stock(data: Series | AtAge, file: str = "") -> Stock:
    """Named as its data are, or else after the file of its catches."""
    name = data.name or PurePath(file).stem * (file not in UNNAMED_FILES)
    if isinstance(data, Series) and name in {PurePath(c.file).stem for c in data.columns}:
        name = next((PurePath(c.file).stem for c in data.columns if c.role == "catch"), name)
    name = "".join(letter for letter in name if letter.isprintable())[: STOCK_NAME.longest]
    return stock_of(data, stock_name=name)


def is_saved(files: Sequence[Upload]) -> bool:
    saved = [file for file in files if looks_saved(*file)]
    if saved and files[1:]:
        raise refusal(saved[0].name, "is a saved stock, so open it on its own.")
    return bool(saved)


def open_stock(files: Sequence[Upload], answers: Answers) -> Stock:
    """Raises a `Question` where the files are ambiguous. A bad cell is kept, to be corrected."""
    if not is_saved(files):
        if all(file.name == FRAME for file in files):  # whose numbers pandas has read already
            answers = answers.model_copy(update={"decimal": answers.decimal or "."})
        return new_stock(read(files, answers), files[0].name if len(files) == 1 else "")
    if given := answers.model_dump(exclude_defaults=True):
        raise refusal(files[0].name, f"is a saved stock, read already. Leave out {min(given)}.")
    return open_saved(*files[0])
