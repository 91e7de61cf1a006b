"""Where results and compiled kernels are kept."""

import os
from pathlib import Path

import platformdirs


def cache_folder() -> Path:
    return Path(os.environ.get("HARVESTLAB_CACHE_DIR") or platformdirs.user_cache_dir("harvestlab"))


def kernel_folder() -> Path:
    return Path(os.environ.get("HARVESTLAB_KERNEL_DIR") or cache_folder() / "kernels")


def make_private(folder: Path) -> Path:
    """Create `folder` for this user alone: numba's files are pickles, so nobody else may write."""
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    folder.chmod(0o700)
    return folder
