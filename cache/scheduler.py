"""Shares the cores between jobs. Each job has a thread, and gives way when it reports progress.

Previews go first, then other quick jobs, then slow ones. A job that outlasts `QUICK_FOR` counts as
slow whatever it declared, and sinks further the longer it runs. Equals go in order of arrival.
"""

import math
import threading
import time
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from enum import IntEnum


class Rank(IntEnum):
    FIRST = 0  # a preview for one who has seen nothing since a slider began to move
    PREVIEW = 1
    QUICK = 2
    SLOW = 3
    SPARE = 4  # nobody is waiting for it


QUICK_FOR = 1.0  # seconds of processor time
# Beyond one for each core. A job that has begun holds its memory while it waits.
MOST_BEGUN = {Rank.PREVIEW: 6, Rank.QUICK: 4, Rank.SLOW: 2}
STARVED, BOOST = 1.0, 0.1  # slow jobs that have had no core for the first get one for the second
# Previews are largely Python, and crawl while another job shares the interpreter with them.
KEPT_FOR_PREVIEWS = 2  # cores
LONGEST_PREEMPTION = 0.3  # seconds, for a preview's request, apart from its jobs
TICK = 0.02


@dataclass(eq=False)
class Task:
    rank: Rank
    user: str
    created: float = field(default_factory=time.monotonic)
    begun: bool = False
    spent: float = 0.0
    held: float = 0.0  # seconds with a core, some of them spent waiting for the interpreter
    last_ran: float = 0.0
    blocked_until: float = 0.0
    may_run: threading.Event = field(default_factory=threading.Event)

    @property
    def is_slow(self) -> bool:
        return self.rank >= Rank.SLOW or self.spent > QUICK_FOR

    def sort_key(self) -> tuple[int, int, float]:
        if not self.is_slow:
            return self.rank, self.rank == Rank.QUICK and self.spent > QUICK_FOR / 5, self.created
        level = math.ceil(math.log(max(1.0, self.spent / QUICK_FOR), 4))
        return max(self.rank, Rank.SLOW), level, self.created


_current = threading.local()


def mark_blocked() -> None:
    """This thread's job is waiting for another's, which may need its core."""
    if (task := getattr(_current, "task", None)) is not None:
        task.blocked_until = time.monotonic() + 0.2


class Scheduler:
    def __init__(self, count: int) -> None:
        self.count = count
        self._share = max(1, count - 1)  # for one user, and for all slow jobs together
        self._tasks: list[Task] = []
        self._preemptions: list[tuple[Rank, float]] = []
        self._lock = threading.Lock()
        self._scheduled_at = self._slow_ran = time.monotonic()
        self._boosted: tuple[Task | None, float] = (None, 0.0)

    @contextmanager
    def running(self, task: Task) -> Iterator[None]:
        """Within this, the job calls `wait` before each piece of work."""
        with self._lock:
            self._tasks.append(task)
            self._reschedule()
        _current.task, _current.start = task, time.thread_time()
        try:
            yield
        finally:
            _current.task = None
            with self._lock:
                self._tasks.remove(task)
                self._reschedule()

    @contextmanager
    def preempting(self, rank: Rank) -> Iterator[None]:
        """While a preview is put together, jobs of a lower rank leave it the processor."""
        with self._lock:
            self._preemptions.append(preemption := (rank, time.monotonic() + LONGEST_PREEMPTION))
            self._reschedule()
        try:
            yield
        finally:
            with self._lock:
                self._preemptions.remove(preemption)
                self._reschedule()

    def wait(self, task: Task, check: Callable[[], None]) -> None:
        """Until it is this job's turn. `check` is called meanwhile, and may raise."""
        task.spent = max(task.spent, time.thread_time() - _current.start)
        while True:
            check()
            if time.monotonic() - self._scheduled_at > TICK:
                with self._lock:
                    self._reschedule()
            # Each waking takes the interpreter from a job that runs.
            timeout = min(TICK * (2 + len(self._tasks)), 0.5)
            if task.blocked_until > time.monotonic() or task.may_run.wait(timeout):
                return

    def slow_count(self) -> int:
        with self._lock:
            return sum(task.is_slow for task in self._tasks)

    def _reschedule(self) -> None:
        now = time.monotonic()
        for task in self._tasks:
            if task.may_run.is_set():
                task.held, task.last_ran = task.held + now - self._scheduled_at, now
                task.spent = max(task.spent, task.held / 4)  # for one that does not report
                self._slow_ran = now if task.is_slow else self._slow_ran
        self._scheduled_at = now
        chosen = self._choose(now)
        for task in self._tasks:
            if task in chosen:
                task.begun = True
                task.may_run.set()
            else:
                task.may_run.clear()

    def _choose(self, now: float) -> list[Task]:
        begun = Counter(task.rank for task in self._tasks if task.begun)
        full = [rank for rank, most in MOST_BEGUN.items() if begun[rank] >= self.count + most]
        queue = [
            task
            for task in sorted(self._tasks, key=Task.sort_key)
            if task.blocked_until <= now and (task.begun or task.rank not in full)
        ]
        if not (slow := [task for task in queue if task.is_slow]):
            self._slow_ran = now
        elif now - self._slow_ran > STARVED:
            self._boosted = min(slow, key=lambda task: task.last_ran), now + BOOST
        boosted, until = self._boosted
        boosted = boosted if now < until else None
        queue.sort(key=lambda task: task is not boosted)
        ranks = [task.sort_key()[0] for task in queue] + [
            r for r, end in self._preemptions if now < end
        ]
        top = min(ranks, default=Rank.QUICK)
        previews = [task for task in queue if task.sort_key()[0] == top <= Rank.PREVIEW]
        spare = self.count - KEPT_FOR_PREVIEWS * (top <= Rank.PREVIEW)
        chosen: list[Task] = []
        held: Counter[str | None] = Counter()
        for task in queue:
            is_urgent = task is boosted or task in previews
            holders = [task.user, *[None] * task.is_slow]
            is_within_share = all(held[each] < self._share for each in holders)
            if len(chosen) < self.count and is_within_share and (is_urgent or spare > 0):
                chosen.append(task)
                held.update(holders)
                spare -= not is_urgent
        return chosen
