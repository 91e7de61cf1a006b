"""What the pool needs to know of other machines. `cache/cluster/` provides it."""

from collections.abc import Callable
from typing import Any, Protocol

from cache.cores import Ticket
from core.jobs import Job


class Unreachable(Exception):  # noqa: N818
    """No other machine can take the job now."""


class Elsewhere(Protocol):
    def run(self, job: Job[Any], ticket: Ticket, on_progress: Callable[[float], None]) -> Any:
        """The job's result. It is given up if `on_progress` raises."""
