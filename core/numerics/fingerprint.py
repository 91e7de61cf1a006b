"""A digest of all that a kernel's machine code depends on, and of nothing else.

That is its bytecode, the constants that it reads, the same of every kernel that it calls, and the
fields of the named tuples that it takes. Comments, docstrings and neighbours are no part of it.
"""

import hashlib
from collections.abc import Iterator
from types import CodeType, ModuleType
from typing import Any

import numpy as np
from numba import types
from numba.extending import is_jitted


def fingerprint(kernel: Any, signature: tuple[types.Type, ...]) -> str:
    return hashlib.sha256(repr([*_parts((kernel, signature), (), set())]).encode()).hexdigest()


def _names(code: CodeType) -> set[str]:
    nested = (_names(item) for item in code.co_consts if isinstance(item, CodeType))
    return set(code.co_names).union(*nested)


def _parts(item: Any, names: tuple[str, ...], seen: set[Any]) -> Iterator[object]:
    """`names` are those that the code in hand uses, and so may look up in a module."""
    within: Any = ()
    if is_jitted(item):
        function = item.py_func
        yield function.__module__, function.__qualname__
        if item not in seen:
            seen.add(item)
            code, names = function.__code__, tuple(sorted(_names(function.__code__)))
            if function.__doc__ is not None:
                code = code.replace(co_consts=(None, *code.co_consts[1:]))
            cells = [cell.cell_contents for cell in function.__closure__ or ()]
            read = [function.__globals__.get(name) for name in names]
            within = code, sorted(item.targetoptions.items()), function.__defaults__, cells, read
    elif isinstance(item, CodeType):
        yield item.co_code, item.co_names, item.co_varnames, item.co_argcount
        within = item.co_consts
    elif isinstance(item, ModuleType):
        yield item.__name__
        if item.__name__.partition(".")[0] == __name__.partition(".")[0]:
            within = [(name, vars(item).get(name)) for name in names]
    elif isinstance(item, types.BaseNamedTuple):
        within = item.instance_class, item.types
    elif isinstance(item, types.BaseTuple):
        within = item.types
    elif isinstance(item, np.ndarray):
        yield item.dtype.str, item.shape, item.tobytes()
    elif isinstance(item, tuple | list | set | frozenset):
        yield getattr(item, "_fields", len(item))
        within = item if isinstance(item, tuple | list) else sorted(item)
    else:  # a repr that holds an address never matches, which is safe
        yield repr(item), getattr(item, "_fields", None), getattr(item, "_field_defaults", None)
    for part in within:
        yield from _parts(part, names, seen)
