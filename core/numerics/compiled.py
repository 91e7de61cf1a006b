"""The decorators that compile every kernel, and the cache of their machine code.

numba's own `cache=True` is not enough. It misses an edit to a callee in another file and then
returns the old answer, it compiles a whole file again after an edit to a comment, and it raises on
a folder that is read-only or damaged.
"""

import hashlib
import logging
import pickle
import uuid
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.serialize import dumps

from core.numerics.fingerprint import fingerprint
from core.numerics.folders import writable_kernel_folder
from core.version import compiler_digest

log = logging.getLogger(__name__)
Function = TypeVar("Function", bound=Callable[..., Any])


class _KernelCache(NullCache):
    """A file for each signature, with a checksum: damaged machine code would still load."""

    def __init__(self, dispatcher: Any) -> None:
        self._dispatcher = dispatcher

    def _path(self, signature: Any) -> Path | None:
        folder, kernel = writable_kernel_folder(compiler_digest()), self._dispatcher
        processor = repr(kernel.targetctx.codegen().magic_tuple())
        key = hashlib.sha256(f"{fingerprint(kernel, signature)} {processor}".encode())
        return folder and folder / f"{kernel.__name__}-{key.hexdigest()[:32]}.nbc"

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        target_context.refresh()
        try:
            if (path := self._path(sig)) is None or not path.exists():
                return None
            stored = path.read_bytes()
            if hashlib.sha256(stored[32:]).digest() != stored[:32]:
                raise ValueError("bad checksum")
            return CompileResult._rebuild(target_context, *pickle.loads(stored[32:]))
        except Exception as error:  # an outdated pickle can raise anything
            log.warning("Compiling a kernel, as no cached copy can be used (%r).", error)
            return None

    def save_overload(self, sig: Any, cres: Any) -> None:
        try:
            if cres.library.has_dynamic_globals:
                raise ValueError("it holds an address of this process")
            if path := self._path(sig):
                body, draft = dumps(cres._reduce()), path.with_suffix(f".{uuid.uuid4().hex}")
                draft.write_bytes(hashlib.sha256(body).digest() + body)
                draft.replace(path)
        except Exception as error:
            log.warning("A compiled kernel could not be cached (%r).", error)


def kernel(function: Function, **options: Any) -> Function:
    """Compile a function that Python calls. It frees the GIL, so threads use every core."""
    dispatcher: Any = numba.njit(nogil=True, error_model="numpy", **options)(function)
    dispatcher._cache = _KernelCache(dispatcher)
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


def lean_kernel(function: Function) -> Function:
    """A kernel that allocates no array, and so need not count references to its arguments."""
    return kernel(function, _nrt=False, no_cfunc_wrapper=True)
