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


def _to_json(value: Any) -> Any:
    kind = type(value)
    if _is_record(kind):
        names = getattr(kind, "_fields", None) or [
            f.name for f in dataclasses.fields(kind) if f.init
        ]
        fields = {name: _to_json(getattr(value, name)) for name in names}
        return {"module": kind.__module__, "name": kind.__name__, "fields": fields}
    if kind is tuple:
        return [_to_json(item) for item in value]
    if isinstance(value, np.generic):
        return value.item()
    if value is None or isinstance(value, str | int | float):
        return value
    raise TypeError(f"A job cannot hold a {kind.__name__}.")


def _from_json(value: Any) -> Any:
    if isinstance(value, list):
        return tuple(map(_from_json, value))
    if not isinstance(value, dict):
        return value
    is_ours = value["module"].startswith(CORE)
    kind: Any = is_ours and getattr(importlib.import_module(value["module"]), value["name"])
    if not _is_record(kind):
        raise ValueError("The message names something that is not a record of ours.")
    return kind(**{name: _from_json(item) for name, item in value["fields"].items()})


def write_job(job: Job[Any]) -> str:
    return json.dumps(_to_json(job))


def read_job(text: str) -> Job[Any]:
    if not isinstance(job := _from_json(json.loads(text)), Job):
        raise ValueError("The message holds no job.")
    return job
