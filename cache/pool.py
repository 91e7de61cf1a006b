"""Runs jobs for browser tabs: once however many ask, and only while one of them still wants it."""

import threading
import time
import traceback
from collections.abc import Callable, Iterator
from concurrent.futures import Future, wait
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Protocol, cast

from cache.codec import key_for
from cache.metrics import metrics
from cache.results import Results
from cache.scheduler import Rank, Scheduler, Task
from cache.settings import Settings
from core.jobs import Job, Outcome, Work

GRACE = 5.0  # seconds that a tab may stay silent before its job is dropped
RETRY_AFTER = 2  # seconds; well within `GRACE`
CROWDED_AFTER = 0.1  # seconds that a quick job has waited for a core
CROWDED_FOR = 3.0  # seconds after several users have had to wait
MOST_FOR_ONE_USER = 8
MOST_WAITING = 64  # of the server's threads, for requests that wait until their result is ready
# How full the queue may be for a job to join it. Previews are the last to be refused.
LIMIT = {Rank.FIRST: 1.0, Rank.PREVIEW: 1.0, Rank.QUICK: 0.75, Rank.SLOW: 0.5, Rank.SPARE: 0.25}


class Pending(Exception):  # noqa: N818 - a state, not an error
    """The result is not ready. Ask again."""

    def __init__(self, fraction: float = 0.0) -> None:
        self.fraction = fraction


class Busy(Pending):
    """The job was not taken on. Ask again after `RETRY_AFTER`."""


class Superseded(Pending):
    """The tab has sent a newer request, so nobody will read this one's reply."""


class Cancelled(Exception):  # noqa: N818
    """Unwinds a job that nobody is waiting for."""


class Unreachable(Exception):  # noqa: N818
    """No other machine can take the job now."""


class Remote(Protocol):
    """Other machines, which `cache/cluster/` provides."""

    def run(self, job: Job[Any], task: Task, on_progress: Callable[[float], None]) -> Any:
        """The job's result. It is given up if `on_progress` raises."""


class Client(NamedTuple):
    """A tab wants one job at a time. `turn` rises with each of its requests, so that one which
    arrives late cannot displace a newer one. The tabs of one `user` share that user's cores."""

    tab: str
    turn: int = 0
    user: str = ""
    rank: Rank = Rank.QUICK
    since: float = 0.0  # when the request came, so that its later jobs keep its place in line


class _Want(NamedTuple):
    turn: int
    user: str
    key: str | None
    expires: float


@dataclass
class _Run:
    task: Task
    future: Future[Any] = field(default_factory=Future)
    fraction: float = 0.0


class Pool:
    def __init__(
        self,
        results: Results,
        cores: int = 2,
        queue: int = Settings.model_fields["queue"].default,
        grace: float = GRACE,
        remote: Remote | None = None,
    ) -> None:
        self.results, self._grace, self._queue, self._remote = results, grace, queue, remote
        self.cores = Scheduler(cores)
        # In memory: writing these to disk on every poll locks the database under load.
        self._runs: dict[str, _Run] = {}
        self._wants: dict[str, _Want] = {}
        self._waiting: list[str] = []
        self._lock = threading.Lock()
        self.is_closed, self._crowded_until = False, 0.0

    def ask(self, job: Job[Outcome], client: Client, patience: float) -> Outcome:
        """The result, or `Pending` after `patience` seconds, or `Busy` at once."""
        if (result := self.results.peek(job)) is not None:
            return result
        key, rank = key_for(job), max(client.rank, Rank.SLOW) if job.slow else client.rank
        with self._lock:
            if not self._register(client, key, patience):
                raise Superseded
            if (run := self._runs.get(key)) is None:
                task = Task(rank, client.user or client.tab, client.since or time.monotonic())
                run = self._admit(job, key, task)
            run.task.rank = min(run.task.rank, rank)
        if not wait([run.future], timeout=patience).done:
            raise Pending(run.fraction)
        self._unlist(key, run)
        try:
            return cast(Outcome, run.future.result())
        except Cancelled:
            raise (Busy if self.is_closed else Pending) from None

    def release(self, client: Client) -> None:
        """The tab no longer waits for anything."""
        with self._lock:
            self._register(client, None, 0.0)

    @contextmanager
    def waiting_room(self, client: Client) -> Iterator[None]:
        """For a request that holds its thread until the end. Pages need the other threads."""
        with self._lock:
            if len(self._waiting) >= MOST_WAITING:
                raise Busy
            self._waiting.append(client.tab)
        try:
            yield
        finally:
            with self._lock:
                self._waiting.remove(client.tab)

    def close(self) -> None:
        """Stop every job at its next step, and take no more. Safe in a signal handler."""
        self.is_closed = True

    @property
    def is_crowded(self) -> bool:
        """Whether quick jobs are waiting for a core, or just were."""
        now = time.monotonic()
        with self._lock:
            tasks = [run.task for run in self._runs.values()]
        waiting = {
            t.user for t in tasks if not (t.begun or t.is_slow) and t.created < now - CROWDED_AFTER
        }
        if len(waiting) > 1:
            self._crowded_until = now + CROWDED_FOR
        return bool(waiting) or now < self._crowded_until

    def _register(self, client: Client, key: str | None, patience: float) -> bool:
        now = time.monotonic()
        self._wants = {name: want for name, want in self._wants.items() if want.expires > now}
        if client.tab in self._wants and self._wants[client.tab].turn > client.turn:
            return False
        self._wants[client.tab] = _Want(
            client.turn, client.user or client.tab, key, now + patience + self._grace
        )
        return True

    def _admit(self, job: Job[Any], key: str, task: Task) -> _Run:
        wanted = {want.key for want in self._wants.values()}
        self._runs = {k: r for k, r in self._runs.items() if k in wanted or not r.future.done()}
        users = [run.task.user for k, run in self._runs.items() if k in wanted]
        if (
            self.is_closed
            or len(users) >= LIMIT[task.rank] * self._queue
            or users.count(task.user) >= MOST_FOR_ONE_USER
            or len(self._runs) >= 2 * self._queue  # with those that have yet to stop
        ):
            metrics().outcomes.labels("refused").inc()
            raise Busy
        run = _Run(task)
        threading.Thread(target=self._execute, args=(job, key, run), daemon=True).start()
        self._runs[key] = run
        return run

    def _execute(self, job: Job[Any], key: str, run: _Run) -> None:
        try:
            with metrics().queue.labels("slow" if job.slow else "quick").track_inprogress():
                result = self._compute(job, key, run)
        except BaseException as error:
            # Its frames hold the job's arrays, in a cycle that Python is slow to collect.
            traceback.clear_frames(error.__traceback__)
            # A failed run stays listed, until a tab has collected its error.
            outcome = "cancelled" if isinstance(error, Cancelled) else "failed"
            metrics().outcomes.labels(outcome).inc()
            run.future.set_exception(error)
        else:
            metrics().outcomes.labels("done").inc()
            self._unlist(key, run)
            run.future.set_result(result)

    def _compute(self, job: Job[Any], key: str, run: _Run) -> Any:
        def check(fraction: float = 0.0) -> None:
            run.fraction, now = max(run.fraction, fraction), time.monotonic()
            with self._lock:
                wants = () if self.is_closed else self._wants.values()
                if not (users := [w.user for w in wants if w.key == key and w.expires > now]):
                    del self._runs[key]
                    raise Cancelled
                if run.task.user not in users:  # who began it has moved on
                    run.task.user = users[0]

        def on_progress(fraction: float) -> None:
            self.cores.wait(run.task, lambda: check(fraction))

        if self._remote is not None:
            with suppress(Unreachable):
                return self._remote.run(job, run.task, check)
            metrics().fallbacks.inc()
        with self.cores.running(run.task):
            on_progress(0.0)
            return Work(self.results.obtain, on_progress).get(job)

    def _unlist(self, key: str, run: _Run) -> None:
        with self._lock:
            if self._runs.get(key) is run:
                del self._runs[key]
