"""The web server's side: hands a job to the workers, and watches over it until it ends."""

import json
import logging
import time
import uuid
from collections.abc import Callable
from typing import Any

from cache.cluster.broker import HEARTBEAT, TASK, alive_key, celery_app, queue_name
from cache.cluster.messages import write_job
from cache.cluster.store import RedisStore, named
from cache.codec import key_for
from cache.metrics import job_label, metrics
from cache.pool import Unreachable
from cache.results import Results
from cache.scheduler import Task
from core.errors import InputError
from core.jobs import Job

log = logging.getLogger(__name__)
RESEND_AFTER, LOOK_EVERY = 10, 0.15  # seconds
MOST_TRIES = 3  # a job that kills its workers must not go on to kill them all


class Workers:
    def __init__(self, address: str, results: Results) -> None:
        self._store, self._app, self._results = RedisStore(address), celery_app(address), results
        self._warned = -60.0

    def run(self, job: Job[Any], task: Task, on_progress: Callable[[float], None]) -> Any:
        key, watcher, start = key_for(job), uuid.uuid4().hex, time.monotonic()
        try:
            result = self._watch(job, key, watcher, task, on_progress)
        finally:
            self._store.attempt(lambda client: client.zrem(named("wanted", key), watcher))
        metrics().remote_solves.labels(job_label(job)).observe(time.monotonic() - start)
        return result

    def _watch(
        self,
        job: Job[Any],
        key: str,
        watcher: str,
        task: Task,
        on_progress: Callable[[float], None],
    ) -> Any:
        def look(client: Any) -> list[Any]:
            steps = client.pipeline()
            steps.zadd(named("wanted", key), {watcher: int(task.rank)})
            steps.expire(named("wanted", key), HEARTBEAT)
            steps.exists(alive_key()).exists(named("result", key)).exists(named("running", key))
            steps.get(named("progress", key)).get(named("failure", key))
            return list(steps.execute()[2:])

        was_running, losses = False, 0
        while True:
            if (state := self._store.attempt(look)) is None:
                raise Unreachable
            has_workers, is_done, is_running, progress, failure = state
            if is_done:
                if (result := self._results.peek(job)) is None:
                    raise Unreachable  # it is damaged, and solving it here replaces it
                return result
            if failure:
                problems = json.loads(failure)
                raise InputError(problems) if problems else RuntimeError("The job failed.")
            if (losses := losses + (was_running and not is_running)) >= MOST_TRIES:
                raise RuntimeError("The job's workers keep dying.")
            was_running, task.begun = is_running, task.begun or bool(is_running)
            on_progress(float(progress or 0))
            if not (is_running or has_workers):
                self._warn()
                raise Unreachable
            if not is_running:
                self._send(job, key, task)
            self._store.attempt(lambda client: client.blpop([named("ended", key)], LOOK_EVERY))

    def _send(self, job: Job[Any], key: str, task: Task) -> None:
        mark = named("sent", key)
        if not self._store.attempt(lambda client: client.set(mark, 1, nx=True, ex=RESEND_AFTER)):
            return
        message = key, write_job(job), task.user
        try:
            self._app.send_task(TASK, message, queue=queue_name(task.rank), argsrepr=job_label(job))
        except Exception as error:  # kombu wraps some of Redis's errors, and not others
            log.warning("A job could not be sent to the workers: %s.", type(error).__name__)
            raise Unreachable from None

    def _warn(self) -> None:
        if time.monotonic() - self._warned > 60:
            self._warned = time.monotonic()
            log.warning("No worker of this version is alive, so jobs are run here.")
