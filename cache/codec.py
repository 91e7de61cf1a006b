"""Keys for jobs, and results as bytes. Nothing here is a pickle."""

import dataclasses
import hashlib
import io
import json
from functools import cache
from typing import Any, get_args, get_type_hints

import numpy as np
from pydantic import TypeAdapter

from core.jobs import Job
from core.version import solver_digest

_HEADER = "_header"


def _to_json(value: Any) -> Any:
    if isinstance(value, np.generic):
        return value.item()
    return {item.name: getattr(value, item.name) for item in dataclasses.fields(value)}


def key_for(job: Job[Any]) -> str:
    kind = type(job)
    identity = [solver_digest(), kind.__module__, kind.__qualname__, job]
    return hashlib.sha256(json.dumps(identity, default=_to_json).encode()).hexdigest()[:32]


def arrays_of(result: object) -> dict[str, np.ndarray]:
    return {name: value for name, value in vars(result).items() if isinstance(value, np.ndarray)}


def encode(key: str, result: object) -> bytes:
    """An npz archive, whose checksums catch a flipped byte."""
    arrays: dict[str, Any] = arrays_of(result)
    values = {name: value for name, value in vars(result).items() if name not in arrays}
    header = json.dumps({"key": key, "values": values}, default=_to_json).encode()
    buffer = io.BytesIO()
    np.savez(buffer, allow_pickle=False, **{_HEADER: np.frombuffer(header, np.uint8)}, **arrays)
    return buffer.getvalue()


def decode(key: str, job: Job[Any], data: bytes) -> Any:
    with np.load(io.BytesIO(data), allow_pickle=False) as archive:
        # numpy stops at the size that an array's header gives, short of the checksum if that
        # header is the damaged part.
        if archive.zip.testzip() is not None:
            raise ValueError("bad checksum")
        arrays = {name: archive[name] for name in archive.files}
    header = json.loads(arrays.pop(_HEADER).tobytes())
    if header["key"] != key:
        raise ValueError("the entry belongs to another key")
    kind = get_args(job.__orig_bases__[0])[0]  # type: ignore[attr-defined]
    values = {name: _adapter(kind, name).validate_python(v) for name, v in header["values"].items()}
    return kind(**arrays, **values)


@cache
def _adapter(kind: type, name: str) -> TypeAdapter[Any]:
    return TypeAdapter(get_type_hints(kind)[name])
