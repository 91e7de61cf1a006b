"""A program's files and reading options, as the reader takes them."""

import os
import sys
from collections.abc import Mapping, Sequence
from itertools import chain
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from core.errors import InputError
from core.reading.folder import may_be_data
from core.reading.limits import MOST_BYTES, MOST_FILES, check_size
from core.reading.read import frame_upload
from core.reading.request import Answers, Upload, refusal


def _upload(source: object) -> Upload:
    pandas = sys.modules.get("pandas")  # whoever has a DataFrame has imported it
    if pandas and isinstance(source, pandas.DataFrame | pandas.Series):
        return frame_upload(source)
    if not isinstance(source, str | os.PathLike):
        problem = f"Give each file as a path or a pandas DataFrame; got a {type(source).__name__}."
        raise InputError({"file": problem})
    try:
        with Path(source).open("rb") as stream:
            return Upload(Path(source).name, stream.read(MOST_BYTES + 1))
    except (OSError, ValueError) as error:
        raise _unopened(source, error) from None


def _unopened(path: object, error: Exception) -> InputError:
    reason = getattr(error, "strerror", None) or error
    return refusal(str(path), f"it cannot be opened ({reason}). Check the path.")


def _files_in(source: object) -> Sequence[object]:
    """A folder stands for its own files that may be data, and not for those of folders in it."""
    try:
        if not (isinstance(source, str | os.PathLike) and source and Path(source).is_dir()):
            return [source]
        paths = [p for p in sorted(Path(source).iterdir()) if may_be_data(p.name) and p.is_file()]
    except (OSError, ValueError) as error:
        raise _unopened(source, error) from None
    if not 1 <= len(paths) <= MOST_FILES:
        problem = f"the folder has {len(paths):,} files that may be data."
        raise refusal(str(source), f"{problem} Give one with 1 to {MOST_FILES}, or name the files.")
    return paths


def uploads(sources: Sequence[object]) -> list[Upload]:
    files: list[Upload] = []
    for source in chain.from_iterable(map(_files_in, sources)):
        files.append(_upload(source))
        check_size(files[-1].name, sum(len(file.data) for file in files))
    return files


def _pairs(given: Any) -> Any:
    """`NAME=VALUE,...`, or a list of such texts, as a mapping."""
    texts = [given] if isinstance(given, str) else given
    if not (isinstance(texts, list) and all(isinstance(text, str) for text in texts)):
        return given
    items = [part for text in texts for part in text.split(",", max(text.count("=") - 1, 0))]
    return {item.rpartition("=")[0].strip(): item.rpartition("=")[2].strip() for item in items}


def checked_answers(options: Mapping[str, Any]) -> Answers:
    """Each option may also be written as the command's flag takes it."""
    given = {name: value for name, value in options.items() if value is not None}
    if isinstance(mark := given.get("decimal"), str):
        given["decimal"] = {"point": ".", "comma": ","}.get(mark, mark)
    if isinstance(units := _pairs(given.get("units")), dict):
        given["units"] = {name or "catch": unit for name, unit in units.items()}
    if isinstance(held := _pairs(given.get("quantity")), dict):
        given["quantity"] = {file: str(name).lower() for file, name in held.items()}
    if isinstance(ways := _pairs(given.get("rows")), dict):
        given["rows"] = {str(role).lower() or "catch": how for role, how in ways.items()}
    try:
        return Answers(**given)
    except ValidationError as error:
        faults = {str(fault["loc"][0]): fault["msg"] for fault in error.errors()}
        raise InputError({name: f"{name}: {fault}." for name, fault in faults.items()}) from None


def split_options(options: Mapping[str, Any]) -> tuple[Answers, dict[str, Any]]:
    """The reader's options, and the rest. A `year` that is a number is one to start from."""
    names = Answers.model_fields.keys() - {"year" * str(options.get("year")).isdigit()}
    answers = checked_answers({name: x for name, x in options.items() if name in names})
    return answers, {name: x for name, x in options.items() if name not in names}
