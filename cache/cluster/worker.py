"""A worker: takes jobs from Redis, shares its cores between them, and stores their results."""

import json
import logging
import threading
import time
import uuid
from contextlib import suppress
from typing import Any

from celery import bootsteps, signals

from cache.cluster.broker import HEARTBEAT, TASK, alive_key, celery_app, queue_name
from cache.cluster.messages import read_job
from cache.cluster.store import LEASE, RedisStore, named
from cache.codec import encode, key_for
from cache.metrics import job_label
from cache.pool import Cancelled
from cache.results import Results
from cache.scheduler import TICK, Rank, Scheduler, Task
from core.errors import InputError
from core.jobs import Job, Work

log = logging.getLogger(__name__)
REPORT_EVERY = 0.1  # seconds


class Runner:
    """Takes a job for each core, and one more for each slow job, which gives way to it."""

    def __init__(self, address: str, cores: int) -> None:
        self.store, self.is_stopping = RedisStore(address), False
        self._results, self._cores = Results(self.store), Scheduler(cores)
        self._slow_slots = threading.Semaphore(cores)

    @property
    def slots(self) -> int:
        return self._cores.count + min(self._cores.slow_count(), self._cores.count)

    def take(self, key: str, message: str, user: str) -> None:
        # If the job is not running a moment from now, it is sent again.
        self.store.attempt(lambda client: client.pexpire(named("sent", key), 500))
        try:
            if key_for(job := read_job(message)) != key:
                raise ValueError("The job changed on its way.")
            if job.slow and not self._slow_slots.acquire(blocking=False):
                return
            try:
                with self.store.lease(named("running", key)) as is_free, suppress(Cancelled):
                    if is_free:
                        self._run(job, key, Task(Rank.SLOW if job.slow else Rank.QUICK, user))
            finally:
                if job.slow:
                    self._slow_slots.release()
        except Exception as error:
            problems = error.problems if isinstance(error, InputError) else {}
            if not problems:
                log.exception("A job failed.")
            text = json.dumps(problems)
            self.store.attempt(lambda client: client.set(named("failure", key), text, ex=HEARTBEAT))

    def _run(self, job: Job[Any], key: str, task: Task) -> None:
        start, reported, done = time.monotonic(), -REPORT_EVERY, 0.0

        def report(client: Any) -> Any:
            steps = client.pipeline().set(named("progress", key), float(done), ex=int(LEASE))
            return steps.zrange(named("wanted", key), 0, 0, withscores=True).execute()[1]

        def check() -> None:
            nonlocal reported
            if time.monotonic() - reported > REPORT_EVERY:
                reported = time.monotonic()
                if self.is_stopping or not (watchers := self.store.attempt(report)):
                    raise Cancelled
                task.rank = Rank(int(watchers[0][1]))

        def on_progress(fraction: float) -> None:
            nonlocal done
            done = max(done, fraction)
            self._cores.wait(task, check)

        with self._cores.running(task):
            on_progress(0.0)
            result = Work(self._results.obtain, on_progress).get(job)
        # It may have come from memory, while Redis has restarted or evicted it.
        if not self.store.attempt(lambda client: client.exists(named("result", key))):
            self.store.set(key, encode(key, result))
        end = named("ended", key)
        self.store.attempt(lambda redis: redis.pipeline().rpush(end, 1).expire(end, 1).execute())
        log.info("%s done in %.0f ms", job_label(job), 1000 * (time.monotonic() - start))


def work(address: str, cores: int) -> None:
    """Until SIGTERM, at which running jobs are left to other workers."""
    app, runner = celery_app(address), Runner(address, cores)

    def run(key: str, message: str, user: str) -> None:
        runner.take(key, message, user)

    def heartbeat() -> None:
        runner.store.attempt(lambda client: client.set(alive_key(), 1, ex=HEARTBEAT))

    class Heartbeat(bootsteps.StartStopStep):
        requires = ("celery.worker.consumer.tasks:Tasks",)
        timers: tuple[Any, ...] = ()

        def start(self, consumer: Any) -> None:
            def tick() -> None:
                consumer.controller.max_concurrency = runner.slots  # read before each fetch

            heartbeat()
            tick()
            # Celery's loop sleeps for seconds, and a thread that frees its slot does not wake it.
            every = consumer.timer.call_repeatedly
            self.timers = every(HEARTBEAT / 4, heartbeat), every(TICK, tick)

        def stop(self, consumer: Any) -> None:
            for timer in self.timers:
                timer.cancel()

    def stop(**details: Any) -> None:
        runner.is_stopping = True

    app.task(name=TASK, shared=False)(run)
    app.steps["consumer"].add(Heartbeat)
    signals.worker_shutting_down.connect(stop, weak=False)
    signals.setup_logging.connect(lambda **details: None, weak=False)  # ours stays as it is
    app.Worker(
        hostname=f"harvestlab-{uuid.uuid4().hex[:8]}",
        pool="threads",
        concurrency=2 * cores,
        queues=list(map(queue_name, Rank)),
        without_gossip=True,
        without_mingle=True,
        without_heartbeat=True,
        quiet=True,
    ).start()
