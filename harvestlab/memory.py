"""Keeps a server of many threads from holding on to memory that it has freed."""

import ctypes
import platform

M_ARENA_MAX = -8


def share_heaps() -> None:
    """glibc gives threads eight heaps for each core, and each keeps its own high-water mark."""
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).mallopt(M_ARENA_MAX, 2)
