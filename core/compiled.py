"""The decorator that compiles every kernel.

numba's own `cache=True` is not enough. It misses an edit to a callee in another file and then
returns the old answer, and it raises on a folder that is read-only or damaged.
"""

import hashlib
import logging
import pickle
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import FunctionCache, IndexDataCacheFile

from core.folders import writable_kernel_folder
from core.version import solver_digest

log = logging.getLogger(__name__)
Function = TypeVar("Function", bound=Callable[..., Any])


class _CheckedFiles(IndexDataCacheFile):
    """A flipped byte in machine code would still load, and then crash or give wrong numbers."""

    def _save_data(self, name: str, data: Any) -> None:
        body = self._dump(data)
        with self._open_for_write(self._data_path(name)) as file:
            file.write(hashlib.sha256(body).digest() + body)

    def _load_data(self, name: str) -> Any:
        stored = Path(self._data_path(name)).read_bytes()
        if hashlib.sha256(stored[32:]).digest() != stored[:32]:
            raise ValueError("bad checksum")
        return pickle.loads(stored[32:])


class _ForgivingCache(FunctionCache):
    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        stamp = self._impl.locator.get_source_stamp()
        self._cache_file = _CheckedFiles(self.cache_path, self._impl.filename_base, stamp)

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            return super().load_overload(sig, target_context)
        except Exception as error:  # a damaged pickle can raise anything
            log.warning("Compiling a kernel again: its cached copy is damaged (%r).", error)
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        try:
            super().save_overload(sig, data)
        except Exception as error:
            log.warning("A compiled kernel could not be cached (%r).", error)


def _disk_cache(function: Callable[..., Any]) -> FunctionCache | None:
    if (folder := writable_kernel_folder(solver_digest())) is None:
        return None
    # Set for this function alone, so that a program importing us keeps its own numba settings.
    previous = numba.config.CACHE_DIR
    try:
        numba.config.CACHE_DIR = str(folder)
        cache = _ForgivingCache(function)
    except (OSError, RuntimeError):
        return None
    finally:
        numba.config.CACHE_DIR = previous
    # Given a folder it cannot write, numba falls back to one that is not named after the digest.
    return cache if cache.cache_path.startswith(str(folder)) else None


def kernel(function: Function, **options: Any) -> Function:
    """Compile a function that Python calls. It frees the GIL, so threads use every core."""
    dispatcher: Any = numba.njit(nogil=True, error_model="numpy", **options)(function)
    if (cache := _disk_cache(function)) is not None:
        dispatcher._cache = cache
    return cast(Function, dispatcher)


def vector_kernel(function: Function) -> Function:
    """A kernel whose sums may be reordered, so that they can use vector instructions."""
    return kernel(function, fastmath={"reassoc", "contract"})


def routine(function: Function) -> Function:
    """A vectorised step that only kernels call. It may not allocate an array.

    With no way in from Python and no reference counts, it compiles in a fraction of the time.
    """
    options: dict[str, Any] = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "_nrt": False}
    compiler = numba.njit(error_model="numpy", fastmath={"reassoc", "contract"}, **options)
    return cast(Function, compiler(function))


def inner(function: Function) -> Function:
    """Compile a helper into the kernels that call it. It may not allocate an array.

    Counting references to array arguments would cost more than a helper's own work.
    """
    options: dict[str, Any] = {"error_model": "numpy", "forceinline": True, "_nrt": False}
    return cast(Function, numba.njit(**options)(function))


def template(function: Function) -> Function:
    """Copy a function into each kernel that calls it, so that it can take kernels as arguments.

    Passed to an ordinary function, they would keep its caller out of the cache.
    """
    return cast(Function, numba.njit(inline="always", error_model="numpy")(function))


def lean_kernel(function: Function) -> Function:
    """A kernel that allocates no array, and so need not count references to its arguments."""
    return kernel(function, _nrt=False, no_cfunc_wrapper=True)
