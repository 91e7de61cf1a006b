"""What a server counts, for Prometheus. No label holds anything that a user sent."""

import os
import threading
from functools import cache
from typing import Any

from core.jobs import Job

SECONDS = (0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 120)
SHARED_FOLDER = "PROMETHEUS_MULTIPROC_DIR"  # through which several processes add up their counts


class Metrics:
    def __init__(self) -> None:
        # Imported late, because it reads `SHARED_FOLDER` once, at import.
        import prometheus_client as client

        self._registry = registry = client.CollectorRegistry()
        client.ProcessCollector(registry=registry)

        def counter(name: str, words: str, *labels: str) -> client.Counter:
            return client.Counter(f"harvestlab_{name}", words, labels, registry=registry)

        def timer(name: str, words: str, *labels: str) -> client.Histogram:
            name = f"harvestlab_{name}_seconds"
            return client.Histogram(name, words, labels, registry=registry, buckets=SECONDS)

        self.solves = timer("solve", "Jobs that were run here, from start to result", "job")
        self.remote_solves = timer("remote_solve", "Jobs that were left to a worker", "job")
        self.requests = timer("request", "Requests answered", "route", "status")
        self.hits = counter("cache_hits", "Results that were found", "layer")
        self.misses = counter("cache_misses", "Results that had to be computed here")
        self.cache_faults = counter("cache_faults", "Faults of the cache's folder, or of Redis")
        self.outcomes = counter("jobs", "Jobs that were asked for, by how they ended", "outcome")
        self.fallbacks = counter("fallbacks", "Jobs run here because no worker could be reached")
        self.queue = client.Gauge(
            "harvestlab_queue_length",
            "Jobs that are waiting or running",
            ["lane"],
            registry=registry,
            multiprocess_mode="livesum",
        )
        for lane in ("quick", "slow"):
            self.queue.labels(lane)

    def text(self) -> bytes:
        from prometheus_client import CollectorRegistry, generate_latest, multiprocess

        registry = self._registry
        if os.environ.get(SHARED_FOLDER):
            multiprocess.MultiProcessCollector(registry := CollectorRegistry())
        return generate_latest(registry)


_creating = threading.Lock()
_made = cache(Metrics)


def metrics() -> Metrics:
    with _creating:
        return _made()


def job_label(job: Job[Any]) -> str:
    """Such as seasonal.Optimum."""
    package = type(job).__module__.partition("core.")[2].removeprefix("models.").partition(".")[0]
    return f"{package.replace('closed_loop', 'compare')}.{type(job).__name__}"
