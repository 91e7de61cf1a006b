"""Units of work that can be cached, watched and stopped.

A `Job` is a frozen dataclass whose fields are exactly what its result depends on, so they are its
cache key. It gets other jobs' results, and reports progress, through a `Work`.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, fields, replace
from typing import Any, Generic, Protocol, Self, TypeVar

Outcome = TypeVar("Outcome")


class Job(ABC, Generic[Outcome]):
    """`run` returns a dataclass of arrays and values that JSON can hold. Its readers share it."""

    @abstractmethod
    def run(self, work: "Work") -> Outcome: ...

    @property
    def slow(self) -> bool:
        """Whether this takes seconds, and so must not hold up the sliders."""
        return False

    @classmethod
    def of(cls, params: object, **changes: Any) -> Self:
        """The job for a scenario: each field takes the parameter of the same name."""
        shared = (f.name for f in fields(cls) if hasattr(params, f.name))  # type: ignore[arg-type]
        return cls(**{name: getattr(params, name) for name in shared} | changes)


class Source(Protocol):
    """Anything that hands out jobs' results."""

    def get(self, job: Job[Outcome]) -> Outcome: ...


@dataclass(frozen=True)
class Work:
    """A running job's link to whoever runs it. `Work()` runs everything in place, uncached."""

    fetch: Callable[[Job[Any], "Work"], Any] = lambda job, work: job.run(work)
    on_progress: Callable[[float], None] = lambda fraction: None

    @classmethod
    def remembering(cls) -> "Work":
        """Runs each job in place, once, and keeps every result in memory."""
        results: dict[Job[Any], Any] = {}

        def fetch(job: Job[Any], work: Work) -> Any:
            if job not in results:
                results[job] = job.run(work)
            return results[job]

        return cls(fetch)

    def get(self, job: Job[Outcome]) -> Outcome:
        outcome: Outcome = self.fetch(job, self)
        return outcome

    def advance(self, fraction: float) -> None:
        """Report progress. Call it often: this is where a job that nobody wants is stopped."""
        self.on_progress(fraction)

    def part(self, start: float, end: float) -> "Work":
        """The `Work` for a step that takes this job from `start` to `end` of its way."""
        return replace(self, on_progress=lambda done: self.advance(start + (end - start) * done))

    def split(self, steps: Sequence[Outcome]) -> Iterator[tuple[Outcome, "Work"]]:
        """Each step with an equal part of the progress."""
        for index, step in enumerate(steps):
            self.advance(index / len(steps))
            yield step, self.part(index / len(steps), (index + 1) / len(steps))
