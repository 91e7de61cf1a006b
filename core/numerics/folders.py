"""Where results and compiled kernels are kept."""

import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path

import platformdirs


# Read here, not through `Settings`: kernels are declared at import, where nothing may be refused.
def cache_folder() -> Path:
    return Path(os.environ.get("HARVESTLAB_CACHE_DIR") or platformdirs.user_cache_dir("harvestlab"))


def kernel_folder() -> Path:
    return Path(os.environ.get("HARVESTLAB_KERNEL_DIR") or cache_folder() / "kernels")


def make_private(folder: Path) -> Path:
    """Create `folder` for this user alone: numba's files are pickles, so nobody else may write."""
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    folder.chmod(0o700)
    return folder


def _candidate_folders() -> Iterator[Path]:
    yield kernel_folder()
    yield cache_folder() / "kernels"
    user = os.getuid() if hasattr(os, "getuid") else 0
    spare = Path(tempfile.gettempdir()) / f"harvestlab-kernels-{user}"
    spare.mkdir(mode=0o700, exist_ok=True)
    if not spare.is_symlink() and spare.stat().st_uid == user:  # anyone can make this name first
        yield spare


@cache
def writable_kernel_folder(name: str) -> Path | None:
    """The first folder that can be written to. Kernels in a read-only one are copied there."""
    usual = kernel_folder() / name
    with suppress(OSError):
        for parent in _candidate_folders():
            try:
                folder = make_private(make_private(parent) / name)
                tempfile.TemporaryFile(dir=folder).close()
            except OSError:
                continue
            if folder != usual:
                with suppress(OSError):
                    for path in usual.glob("*.nbc"):
                        if not (folder / path.name).exists():
                            shutil.copyfile(path, folder / path.name)
            return folder
    return None
