"""A job whose runs can be counted, held up and made to fail."""

import threading
import time
from collections import Counter
from dataclasses import dataclass
from weakref import WeakValueDictionary

import numpy as np

from core.jobs import Job

runs, stops = Counter(), Counter()
scratch = WeakValueDictionary()  # each running job's working memory
gate = threading.Event()


@dataclass(frozen=True)
class Table:
    numbers: np.ndarray
    converged: bool


@dataclass(frozen=True)
class Count(Job[Table]):
    start: int
    size: int = 1000
    is_slow: bool = False
    is_held: bool = True  # by the gate
    needs: Job | None = None

    @property
    def slow(self):
        return self.is_slow

    def run(self, work):
        scratch[self.start] = _working = np.empty(1)
        runs[self.start] += 1
        if self.needs:
            work.get(self.needs)
        try:
            while self.is_held and not gate.wait(0.005):
                work.advance(0.5)
        except Exception:
            stops[self.start] += 1
            raise
        if self.start < 0:
            raise ZeroDivisionError
        return Table(self.start + np.arange(float(self.size)), True)


def until(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)
