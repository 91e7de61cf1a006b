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
STARVED, RELIEF = 1.0, 0.1  # slow jobs that have had no core for the first get one for the second
# Previews are largely Python, and crawl while another job takes turns with them at the interpreter.
KEPT_FOR_PREVIEWS = 2  # cores
LONGEST_PREEMPTION = 0.3  # seconds, for a preview's request, apart from its jobs
TICK = 0.02


@dataclass(eq=False)
class Ticket:
    rank: Rank
    user: str
    made: float = field(default_factory=time.monotonic)
    begun: bool = False
    spent: float = 0.0
    held: float = 0.0  # seconds with a core, some of them spent waiting for the interpreter
    last_ran: float = 0.0
    blocked_until: float = 0.0
    go: threading.Event = field(default_factory=threading.Event)

    @property
    def is_slow(self) -> bool:
        return self.rank >= Rank.SLOW or self.spent > QUICK_FOR

    def place(self) -> tuple[int, int, float]:
        if not self.is_slow:
            return self.rank, self.rank == Rank.QUICK and self.spent > QUICK_FOR / 5, self.made
        level = math.ceil(math.log(max(1.0, self.spent / QUICK_FOR), 4))
        return max(self.rank, Rank.SLOW), level, self.made


_mine = threading.local()


def stand_by() -> None:
    """This thread's job is waiting for another's, which may need its core."""
    if (ticket := getattr(_mine, "ticket", None)) is not None:
        ticket.blocked_until = time.monotonic() + 0.2


class Scheduler:
    def __init__(self, count: int) -> None:
        self.count = count
        self._share = max(1, count - 1)  # for one user, and for all slow jobs together
        self._tickets: list[Ticket] = []
        self._preemptions: list[tuple[Rank, float]] = []
        self._lock = threading.Lock()
        self._dealt = self._slow_ran = time.monotonic()
        self._relieved: tuple[Ticket | None, float] = (None, 0.0)

    @contextmanager
    def holding(self, ticket: Ticket) -> Iterator[None]:
        """Within this, the job calls `wait` before each piece of work."""
        with self._lock:
            self._tickets.append(ticket)
            self._deal()
        _mine.ticket, _mine.start = ticket, time.thread_time()
        try:
            yield
        finally:
            _mine.ticket = None
            with self._lock:
                self._tickets.remove(ticket)
                self._deal()

    @contextmanager
    def preempting(self, rank: Rank) -> Iterator[None]:
        """While a preview is put together, jobs of a lower rank leave it the processor."""
        with self._lock:
            self._preemptions.append(preemption := (rank, time.monotonic() + LONGEST_PREEMPTION))
            self._deal()
        try:
            yield
        finally:
            with self._lock:
                self._preemptions.remove(preemption)
                self._deal()

    def wait(self, ticket: Ticket, check: Callable[[], None]) -> None:
        """Until it is this job's turn. `check` is called meanwhile, and may raise."""
        ticket.spent = max(ticket.spent, time.thread_time() - _mine.start)
        while True:
            check()
            if time.monotonic() - self._dealt > TICK:
                with self._lock:
                    self._deal()
            # Each waking takes the interpreter from a job that runs.
            nap = min(TICK * (2 + len(self._tickets)), 0.5)
            if ticket.blocked_until > time.monotonic() or ticket.go.wait(nap):
                return

    def slow_count(self) -> int:
        with self._lock:
            return sum(ticket.is_slow for ticket in self._tickets)

    def _deal(self) -> None:
        now = time.monotonic()
        for ticket in self._tickets:
            if ticket.go.is_set():
                ticket.held, ticket.last_ran = ticket.held + now - self._dealt, now
                ticket.spent = max(ticket.spent, ticket.held / 4)  # for one that does not report
                self._slow_ran = now if ticket.is_slow else self._slow_ran
        self._dealt = now
        chosen = self._choose(now)
        for ticket in self._tickets:
            if ticket in chosen:
                ticket.begun = True
                ticket.go.set()
            else:
                ticket.go.clear()

    def _choose(self, now: float) -> list[Ticket]:
        begun = Counter(ticket.rank for ticket in self._tickets if ticket.begun)
        full = [rank for rank, most in MOST_BEGUN.items() if begun[rank] >= self.count + most]
        line = [
            ticket
            for ticket in sorted(self._tickets, key=Ticket.place)
            if ticket.blocked_until <= now and (ticket.begun or ticket.rank not in full)
        ]
        if not (slow := [ticket for ticket in line if ticket.is_slow]):
            self._slow_ran = now
        elif now - self._slow_ran > STARVED:
            self._relieved = min(slow, key=lambda ticket: ticket.last_ran), now + RELIEF
        relieved, until = self._relieved
        relieved = relieved if now < until else None
        line.sort(key=lambda ticket: ticket is not relieved)
        ranks = [ticket.place()[0] for ticket in line] + [
            r for r, end in self._preemptions if now < end
        ]
        top = min(ranks, default=Rank.QUICK)
        previews = [ticket for ticket in line if ticket.place()[0] == top <= Rank.PREVIEW]
        spare = self.count - KEPT_FOR_PREVIEWS * (top <= Rank.PREVIEW)
        chosen: list[Ticket] = []
        held: Counter[str | None] = Counter()
        for ticket in line:
            is_urgent = ticket is relieved or ticket in previews
            holders = [ticket.user, *[None] * ticket.is_slow]
            is_within_share = all(held[each] < self._share for each in holders)
            if len(chosen) < self.count and is_within_share and (is_urgent or spare > 0):
                chosen.append(ticket)
                held.update(holders)
                spare -= not is_urgent
        return chosen
