"""Sets up a process for many threads."""

import ctypes
import platform
import sys

M_MMAP_THRESHOLD, M_ARENA_MAX = -3, -8


def tune_for_threads() -> None:
    # A solve lets go of the interpreter at every kernel, and would wait 5 ms to get it back.
    sys.setswitchinterval(0.001)
    # glibc gives threads eight heaps for each core, and each keeps its own high-water mark.
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).mallopt(M_ARENA_MAX, 2)
        # Large arrays then go back to the system when they are freed.
        ctypes.CDLL(None).mallopt(M_MMAP_THRESHOLD, 2**20)
