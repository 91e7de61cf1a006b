"""The ways in which a request draws on the pool."""

import threading
import time
from typing import Self

from cache.pool import Busy, Client, Pending, Pool, Superseded
from cache.results import Results
from cache.scheduler import Rank
from core.jobs import Job, Outcome

# Python runs one thread at a time. A hundred reports at once take as long, and far more memory.
_request_slots = threading.Semaphore(4)
LONGEST_WAIT = 5.0  # seconds, after which a request goes on without: the holders may be compiling


class Deferred(Pending):
    """A preview came to a slow job, which it does not start."""


class OnlyCached:
    """A `Source` that starts nothing. As a context, it lets few requests compute at one time."""

    def __init__(self, results: Results) -> None:
        self._results, self._has_slot = results, False

    def __enter__(self) -> Self:
        self._has_slot = _request_slots.acquire(timeout=LONGEST_WAIT)
        return self

    def __exit__(self, *details: object) -> None:
        if self._has_slot:
            self._has_slot = False
            _request_slots.release()

    def get(self, job: Job[Outcome]) -> Outcome:
        if (result := self._results.peek(job)) is None:
            raise Pending
        return result


class Visit(OnlyCached):
    """One request's `Source`: its jobs wait `patience` seconds in all, then raise `Pending`."""

    def __init__(self, pool: Pool, client: Client, patience: float) -> None:
        super().__init__(pool.results)
        self._pool, self._client = pool, client._replace(since=time.monotonic())
        self._deadline = time.monotonic() + patience

    def get(self, job: Job[Outcome]) -> Outcome:
        if (result := self._results.peek(job)) is not None:
            return result
        if self._client.rank <= Rank.PREVIEW and job.slow:
            raise Deferred
        had_slot = self._has_slot
        self.__exit__()
        result = self._wait_for(job)
        if had_slot:
            self.__enter__()
        return result

    def _wait_for(self, job: Job[Outcome]) -> Outcome:
        while True:
            left = max(0.0, self._deadline - time.monotonic())
            try:
                return self._pool.ask(job, self._client, min(left, 1.0))
            except Pending as pending:
                if self._pool.is_closed:
                    raise Busy from None
                if left <= 1.0 or isinstance(pending, Busy | Superseded):
                    raise
