"""Each job's result, computed once: from memory, else from the store, else by running it here."""

import logging
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import Any, Protocol, cast
from weakref import WeakValueDictionary

from cachetools import LRUCache

from cache.codec import arrays_of, decode, encode, key_for
from cache.metrics import job_label, metrics
from cache.scheduler import mark_blocked
from core.jobs import Job, Outcome, Work

log = logging.getLogger(__name__)
MEGABYTE = 2**20


class Store(Protocol):
    """Bytes that other processes can see. It never raises: a fault is a miss."""

    name: str

    def get(self, key: str) -> bytes | None: ...

    def set(self, key: str, data: bytes) -> None: ...

    def claim(
        self, key: str, while_waiting: Callable[[], None]
    ) -> AbstractContextManager[None]: ...


def _size(result: object) -> int:
    return 4096 + sum(array.nbytes for array in arrays_of(result).values())


class Results:
    def __init__(self, store: Store, memory_limit: int = 96 * MEGABYTE) -> None:
        self._store = store
        # Besides being quick, this hands a result to a polling page when the store cannot.
        self._memory: LRUCache[str, Any] = LRUCache(memory_limit, getsizeof=_size)
        self._running: WeakValueDictionary[str, threading.Lock] = WeakValueDictionary()
        self._lock = threading.Lock()

    def get(self, job: Job[Outcome]) -> Outcome:
        """Wait for as long as it takes."""
        return Work(self.obtain).get(job)

    def peek(self, job: Job[Outcome]) -> Outcome | None:
        """The result, if it is there already."""
        key = key_for(job)
        with self._lock:
            result = self._memory.get(key)
        if result is not None:
            metrics().hits.labels("memory").inc()
        elif (data := self._store.get(key)) is not None:
            try:
                result = self._remember(key, decode(key, job, data))
                metrics().hits.labels(self._store.name).inc()
            except Exception as error:  # damaged bytes can raise anything
                log.warning("Solving again: a cached result is damaged (%s).", type(error))
                metrics().cache_faults.inc()
        return cast(Outcome | None, result)

    def obtain(self, job: Job[Outcome], work: Work) -> Outcome:
        if (result := self.peek(job)) is not None:
            return result
        key = key_for(job)

        def while_waiting() -> None:
            mark_blocked()
            work.advance(0.0)

        with self._claim(key, while_waiting):
            if (result := self.peek(job)) is None:
                start = time.monotonic()
                result = self._remember(key, job.run(work))
                self._store.set(key, encode(key, result))
                took = time.monotonic() - start
                metrics().misses.inc()
                metrics().solves.labels(job_label(job)).observe(took)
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
            with self._store.claim(key, while_waiting):
                yield
        finally:
            running.release()
