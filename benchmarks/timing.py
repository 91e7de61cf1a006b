"""Time and memory of a solver, alone in a process and on one core. Needs Linux."""

import multiprocessing
import os
import re
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import TypeVar

Result = TypeVar("Result")


def megabytes(kind: str = "VmRSS") -> float:
    (size,) = re.findall(rf"{kind}:\s*(\d+) kB", Path("/proc/self/status").read_text())
    return int(size) / 1024


def measure(solve: Callable[[], Result], budget: float = 8.0) -> tuple[float, float, Result]:
    """The best time of the solves that start within `budget` seconds, and the peak MB meanwhile."""
    Path("/proc/self/clear_refs").write_text("5")  # forget the peak so far
    times: list[float] = []
    while sum(times) < budget:
        start = time.perf_counter()
        result = solve()
        times.append(time.perf_counter() - start)
    return min(times), megabytes("VmHWM"), result


def alone(contender: Callable[..., Result], *arguments: object) -> Result:
    os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1", NUMBA_NUM_THREADS="1")
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        return process.submit(contender, *arguments).result()
