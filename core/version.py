"""What identifies this build: its version number and a digest of the solvers."""

import hashlib
from functools import cache
from importlib.metadata import version
from pathlib import Path

VERSION = "0.1.0"


def digest_sources(folder: Path) -> str:
    digest = hashlib.sha256()
    for path in sorted(folder.rglob("*.py")):
        digest.update(path.relative_to(folder).as_posix().encode())
        digest.update(path.read_bytes())
    return digest.hexdigest()


@cache
def solver_digest() -> str:
    """Changes whenever a stored result or a compiled kernel could be out of date.

    The package's name is part of it: kernels compiled in a checkout cannot be loaded by the
    wheel, where the same files sit one package deeper.
    """
    libraries = [version(name) for name in ("numpy", "scipy", "numba")]
    parts = [__name__, digest_sources(Path(__file__).parent), *libraries]
    return hashlib.sha256(" ".join(parts).encode()).hexdigest()[:16]
