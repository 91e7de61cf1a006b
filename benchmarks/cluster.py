"""A batch of solves through the HTTP API, on one single-threaded Celery worker and on two.

Redis, the web server and the workers all run on this machine. Each size of team gets the same
batch on an empty store, after a first batch that has loaded its kernels.
"""

import json
import statistics
import tempfile
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import redis

from cache.cluster.broker import alive_key
from tests.support.harness import (
    WORKER,
    Server,
    fetch,
    free_port,
    machine,
    redis_server,
    running,
    until,
)
from tests.support.harness import server as web_server

BATCH, AT_ONCE, ROUNDS = 24, 6, 5


def _solve_all(server: Server, prices: Sequence[float]) -> tuple[float, list[object]]:
    def solve(price: float) -> object:
        status, _, body = fetch(server.port, f"/api/v1/solve/predator-prey?price={price}")
        assert status == 200, body
        return json.loads(body)["summary"]

    start = time.monotonic()
    with ThreadPoolExecutor(AT_ONCE) as threads:
        summaries = list(threads.map(solve, prices))
    return time.monotonic() - start, summaries


def _timed(workers: int) -> tuple[float, list[object]]:
    port = free_port()
    settings = {"HARVESTLAB_REDIS_URL": f"redis://127.0.0.1:{port}/0", "HARVESTLAB_CORES": "1"}
    with redis_server(port), ExitStack() as team, web_server(settings=settings) as server:
        log = team.enter_context(tempfile.TemporaryFile())
        for _ in range(workers):
            team.enter_context(running(WORKER, settings, log=log))
        until(lambda: redis.Redis("127.0.0.1", port).exists(alive_key()))
        _solve_all(server, [9 + n / 100 for n in range(8)])
        timed = _solve_all(server, [10 + n / 10 for n in range(BATCH)])
        assert server.metric("cache_misses_total") == 0, "The web server solved some itself."
        return timed


def main() -> None:
    rounds = [(_timed(1), _timed(2)) for _ in range(ROUNDS)]
    assert all(one[1] == two[1] for one, two in rounds), "The numbers differ."
    one, two = (statistics.median(pair[team][0] for pair in rounds) for team in (0, 1))
    ratios = ", ".join(f"{one[0] / two[0]:.2f}" for one, two in rounds)
    print(machine())
    print(
        f"{BATCH} solves: one worker {one:.1f} s, two {two:.1f} s, ratio {one / two:.2f} ({ratios})"
    )


if __name__ == "__main__":
    main()
