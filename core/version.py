"""What identifies this build: its version number and a digest of the solvers."""

import hashlib
import sys
from functools import cache
from importlib.metadata import version
from pathlib import Path

VERSION = "0.1.0"


@cache
def compiler_digest() -> str:
    """Names the folder of compiled kernels.

    The package's name is part of it: kernels compiled in a checkout cannot be loaded by the
    wheel, where the same files sit one package deeper.
    """
    parts = [__name__, sys.implementation.cache_tag, *map(version, ("numpy", "scipy", "numba"))]
    return hashlib.sha256(" ".join(parts).encode()).hexdigest()[:16]


def digest_sources(folder: Path) -> str:
    digest = hashlib.sha256()
    for path in sorted(folder.rglob("*.py")):
        digest.update(path.relative_to(folder).as_posix().encode() + path.read_bytes())
    return digest.hexdigest()


@cache
def solver_digest() -> str:
    """Changes whenever a stored result could be out of date."""
    parts = compiler_digest() + digest_sources(Path(__file__).parent)
    return hashlib.sha256(parts.encode()).hexdigest()[:16]
