"""Each job's result, computed once: from memory, else from disk, else by running it here."""

import logging
import os
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, cast
from weakref import WeakValueDictionary

from cachetools import LRUCache

from cache.codec import arrays_of, decode, encode, key_for
from cache.disk import DiskStore
from core.fields import Number
from core.folders import cache_folder
from core.jobs import Job, Outcome, Work

log = logging.getLogger(__name__)
MEGABYTE = 2**20
SIZE_LIMIT = Number(name="HARVESTLAB_CACHE_MB", label="Cache size", default=512, low=1, high=1e6)


def _size(result: object) -> int:
    return 4096 + sum(array.nbytes for array in arrays_of(result).values())


class Results:
    def __init__(self, disk: DiskStore, memory_limit: int = 96 * MEGABYTE) -> None:
        self._disk = disk
        # Besides being quick, this hands a result to a polling page when the disk cannot.
        self._memory: LRUCache[str, Any] = LRUCache(memory_limit, getsizeof=_size)
        self._running: WeakValueDictionary[str, threading.Lock] = WeakValueDictionary()
        self._lock = threading.Lock()

    @classmethod
    def from_environment(cls) -> "Results":
        limit = SIZE_LIMIT.read(os.environ.get(SIZE_LIMIT.name) or SIZE_LIMIT.default)
        return cls(DiskStore(cache_folder() / "results", int(limit * MEGABYTE)))

    def get(self, job: Job[Outcome]) -> Outcome:
        """Wait for as long as it takes."""
        return Work(self.obtain).get(job)

    def peek(self, job: Job[Outcome]) -> Outcome | None:
        """The result, if it is there already."""
        key = key_for(job)
        with self._lock:
            result = self._memory.get(key)
        if result is None and (data := self._disk.get(key)) is not None:
            try:
                result = self._remember(key, decode(key, job, data))
            except Exception as error:  # damaged bytes can raise anything
                log.warning("Solving again: a cached result is damaged (%r).", error)
        return cast(Outcome | None, result)

    def obtain(self, job: Job[Outcome], work: Work) -> Outcome:
        if (result := self.peek(job)) is not None:
            return result
        key = key_for(job)
        with self._claim(key, while_waiting=lambda: work.advance(0.0)):
            if (result := self.peek(job)) is None:
                result = self._remember(key, job.run(work))
                self._disk.set(key, encode(key, result))
        return result

    def _remember(self, key: str, result: Outcome) -> Outcome:
        for array in arrays_of(result).values():
            array.flags.writeable = False
        with self._lock:
            if _size(result) <= self._memory.maxsize:
                self._memory[key] = result
        return result

    @contextmanager
    def _claim(self, key: str, while_waiting: Callable[[], None]) -> Iterator[None]:
        with self._lock:
            running = self._running.setdefault(key, threading.Lock())
        while not running.acquire(timeout=0.05):
            while_waiting()
        try:
            with self._disk.claim(key, while_waiting):
                yield
        finally:
            running.release()
