"""Jobs as JSON. Only the records of `core` can be built from a message, and none is a pickle."""

import dataclasses
import importlib
import json
from typing import Any

import numpy as np

from core.jobs import Job

CORE = Job.__module__.removesuffix("jobs")  # with the wheel's own package before it


def _is_record(kind: object) -> bool:
    if not (isinstance(kind, type) and kind.__module__.startswith(CORE)):
        return False
    return dataclasses.is_dataclass(kind) or issubclass(kind, tuple)


def _plain(value: Any) -> Any:
    kind = type(value)
    if _is_record(kind):
        names = getattr(kind, "_fields", None) or [
            f.name for f in dataclasses.fields(kind) if f.init
        ]
        fields = {name: _plain(getattr(value, name)) for name in names}
        return {"module": kind.__module__, "name": kind.__name__, "fields": fields}
    if kind is tuple:
        return [_plain(item) for item in value]
    if isinstance(value, np.generic):
        return value.item()
    if value is None or isinstance(value, str | int | float):
        return value
    raise TypeError(f"A job cannot hold a {kind.__name__}.")


def _built(value: Any) -> Any:
    if isinstance(value, list):
        return tuple(map(_built, value))
    if not isinstance(value, dict):
        return value
    is_ours = value["module"].startswith(CORE)
    kind: Any = is_ours and getattr(importlib.import_module(value["module"]), value["name"])
    if not _is_record(kind):
        raise ValueError("The message names something that is not a record of ours.")
    return kind(**{name: _built(item) for name, item in value["fields"].items()})


def write_job(job: Job[Any]) -> str:
    return json.dumps(_plain(job))


def read_job(text: str) -> Job[Any]:
    if not isinstance(job := _built(json.loads(text)), Job):
        raise ValueError("The message holds no job.")
    return job
