"""A digest of all that a kernel's machine code depends on, and of nothing else.

That is its bytecode and options, the constants that it reads, the same of every kernel that it
calls, and the fields of the named tuples that it takes. Comments, docstrings and neighbours are no
part of it.
"""

import dis
import hashlib
import sys
from collections.abc import Iterator
from enum import Enum, EnumType
from types import CodeType, ModuleType
from typing import Any

import numpy as np
from numba import config, types
from numba.extending import is_jitted

# These change only with the versions that name the cache's folder.
LIBRARIES = {"numba", "numpy", "scipy", *sys.stdlib_module_names}


def fingerprint(kernel: Any, signature: tuple[types.Type, ...]) -> str:
    """Raises if the kernel reads something whose edits would go unseen."""
    parts = _parts((kernel, signature, config.BOUNDSCHECK), [], [])
    return hashlib.sha256(repr([*parts]).encode()).hexdigest()


def _loaded(code: CodeType, *operations: str) -> list[str]:
    names = {step.argval for step in dis.get_instructions(code) if step.opname in operations}
    nested = (_loaded(item, *operations) for item in code.co_consts if isinstance(item, CodeType))
    return sorted(names.union(*nested))


def _is_from_library(item: Any) -> bool:
    name = item.__name__ if isinstance(item, ModuleType) else getattr(item, "__module__", None)
    return (name or type(item).__module__).partition(".")[0] in LIBRARIES


def _parts(item: Any, attributes: list[str], seen: list[Any]) -> Iterator[object]:
    """`attributes` are those that the code in hand looks up, perhaps in a module."""
    within: Any = ()
    if is_jitted(item) and item in seen:
        yield "again", seen.index(item)
    elif is_jitted(item):
        seen.append(item)
        function, code = item.py_func, item.py_func.__code__
        yield function.__module__, function.__qualname__
        attributes = _loaded(code, "LOAD_ATTR", "LOAD_METHOD")
        cells = [cell.cell_contents for cell in function.__closure__ or ()]
        read = [function.__globals__.get(name) for name in _loaded(code, "LOAD_GLOBAL")]
        if function.__doc__ is not None:
            code = code.replace(co_consts=(None, *code.co_consts[1:]))
        within = code, item.targetoptions, item.locals, function.__defaults__, cells, read
    elif isinstance(item, CodeType):
        yield item.co_code, item.co_exceptiontable, item.co_names, item.co_varnames
        within = item.co_argcount, item.co_consts
    elif isinstance(item, ModuleType) and not _is_from_library(item):
        within = [{name: value for name, value in vars(item).items() if name in attributes}]
    elif isinstance(item, types.Type):  # whose name leaves out a named tuple's fields
        yield repr(item)
        within = [getattr(item, part, ()) for part in ("instance_class", "types", "dtype", "type")]
    elif isinstance(item, np.ndarray):
        yield item.dtype.descr, item.shape, item.tobytes()
    elif isinstance(item, tuple | list | set | frozenset | dict):
        yield getattr(item, "_fields", len(item))
        items = item.items() if isinstance(item, dict) else item
        within = items if isinstance(item, tuple | list) else sorted(items)
    elif isinstance(item, EnumType | Enum):
        yield repr(item)
        within = item if isinstance(item, EnumType) else [item.value]
    elif isinstance(item, type) and hasattr(item, "_field_defaults"):
        within = repr(item), item._fields, item._field_defaults  # type: ignore[attr-defined]
    elif isinstance(item, ModuleType):
        yield item.__name__
    elif _is_from_library(item):
        yield repr(item)
    else:
        raise TypeError(f"an edit to {item!r} would go unseen")
    for part in within:
        yield from _parts(part, attributes, seen)
