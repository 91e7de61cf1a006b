"""Runs jobs for browser tabs: once however many ask, and only while one of them still wants it."""

import os
import threading
import time
from concurrent.futures import Future, ThreadPoolExecutor, wait
from dataclasses import dataclass, field
from functools import cache
from typing import Any, NamedTuple, cast

from cache.codec import key_for
from cache.results import Results
from core.jobs import Job, Outcome, Work

GRACE = 5.0  # seconds that a tab may stay silent before its job is dropped


class Pending(Exception):  # noqa: N818 - a state, not an error
    """The result is not ready. Ask again."""

    def __init__(self, fraction: float = 0.0) -> None:
        self.fraction = fraction


class _Unwanted(Exception):  # noqa: N818
    """Unwinds a job that no tab is waiting for."""


class _Want(NamedTuple):
    turn: int
    key: str | None
    expires: float


@dataclass
class _Flight:
    future: Future[Any] = field(init=False)
    fraction: float = 0.0


class Pool:
    def __init__(self, results: Results, threads: int | None = None, grace: float = GRACE) -> None:
        self.results, self._grace = results, grace
        threads = threads or max(2, os.cpu_count() or 2)
        # Apart, so that a slider never queues behind a sweep.
        self._quick = ThreadPoolExecutor(threads, "quick-solve")
        self._slow = ThreadPoolExecutor(max(1, threads // 2), "slow-solve")
        # In memory: writing these to disk on every poll locks the database under load.
        self._flights: dict[str, _Flight] = {}
        self._wants: dict[str, _Want] = {}
        self._lock = threading.Lock()

    def ask(self, job: Job[Outcome], tab: str, turn: int, patience: float) -> Outcome:
        """The result, or `Pending` after `patience` seconds.

        A tab wants one job at a time. `turn` rises with each of its requests, so that one which
        arrives late cannot displace a newer one.
        """
        if (result := self.results.peek(job)) is not None:
            return result
        key = key_for(job)
        with self._lock:
            if not self._want(tab, turn, key, patience):
                raise Pending
            if (flight := self._flights.get(key)) is None:
                flight = self._flights[key] = _Flight()
                executor = self._slow if job.slow else self._quick
                flight.future = executor.submit(self._fly, job, key, flight)
        if not wait([flight.future], timeout=patience).done:
            raise Pending(flight.fraction)
        self._land(key, flight)
        try:
            return cast(Outcome, flight.future.result())
        except _Unwanted:
            raise Pending from None

    def release(self, tab: str, turn: int) -> None:
        """The tab no longer waits for anything."""
        with self._lock:
            self._want(tab, turn, None, 0.0)

    def _want(self, tab: str, turn: int, key: str | None, patience: float) -> bool:
        now = time.monotonic()
        self._wants = {name: want for name, want in self._wants.items() if want.expires > now}
        if tab in self._wants and self._wants[tab].turn > turn:
            return False
        self._wants[tab] = _Want(turn, key, now + patience + self._grace)
        return True

    def _fly(self, job: Job[Outcome], key: str, flight: _Flight) -> Outcome:
        def on_progress(fraction: float) -> None:
            flight.fraction, now = max(flight.fraction, fraction), time.monotonic()
            with self._lock:
                if not any(w.key == key and w.expires > now for w in self._wants.values()):
                    del self._flights[key]
                    raise _Unwanted

        on_progress(0.0)
        result = Work(self.results.obtain, on_progress).get(job)
        # A failed flight stays listed instead, until a tab has collected its error.
        self._land(key, flight)
        return result

    def _land(self, key: str, flight: _Flight) -> None:
        with self._lock:
            if self._flights.get(key) is flight:
                del self._flights[key]


class Visit:
    """One request's `Source`: its jobs share one spell of patience, then raise `Pending`.

    A `hurried` visit, made in the middle of a drag, starts no slow job.
    """

    def __init__(self, pool: Pool, tab: str, turn: int, patience: float, hurried: bool) -> None:
        self._pool, self._tab, self._turn, self._hurried = pool, tab, turn, hurried
        self._deadline = time.monotonic() + patience

    def get(self, job: Job[Outcome]) -> Outcome:
        if self._hurried and job.slow:
            return OnlyCached(self._pool.results).get(job)
        patience = max(0.0, self._deadline - time.monotonic())
        return self._pool.ask(job, self._tab, self._turn, patience)


class OnlyCached:
    """A `Source` that starts nothing."""

    def __init__(self, results: Results) -> None:
        self._results = results

    def get(self, job: Job[Outcome]) -> Outcome:
        if (result := self._results.peek(job)) is None:
            raise Pending
        return result


_creating = threading.Lock()


@cache
def _pool_of_process(pid: int) -> Pool:
    return Pool(Results.from_environment())


def shared_pool() -> Pool:
    """This process's pool. A forked child gets its own, as threads do not survive a fork."""
    with _creating:
        return _pool_of_process(os.getpid())
