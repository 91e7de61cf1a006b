"""How gunicorn is set up, for `harvestlab serve` and for `gunicorn.conf.py` alike."""

import logging
import os
import signal
from typing import Any

from cache.metrics import SHARED_FOLDER
from cache.shared import shared_pool

THREADS = 128  # a request waits for its solve, and must not keep a cached one waiting


def _start_worker(worker: Any) -> None:
    from harvestlab.web.logs import start_logging

    def stop(number: int, frame: Any) -> None:
        pool.close()  # or a sweep, and whoever waits for it, would hold up the stop
        worker.handle_exit(number, frame)

    start_logging()
    pool = shared_pool()
    signal.signal(signal.SIGTERM, stop)
    if presolver := worker.wsgi.extensions.get("presolver"):
        presolver.start()


def _exit_at_once(arbiter: Any, worker: Any) -> None:
    # A thread may be inside the compiler, which an orderly exit would pull apart under it.
    if worker.pid == os.getpid() and not worker.alive:
        logging.shutdown()
        os._exit(0)


def _drop_metrics(arbiter: Any, worker: Any) -> None:
    if os.environ.get(SHARED_FOLDER):
        from prometheus_client import multiprocess

        multiprocess.mark_process_dead(worker.pid)


OPTIONS = {
    "threads": THREADS,
    "preload_app": True,  # so that a wrong setting stops the start, and a new worker is up at once
    "control_socket_disable": True,
    "limit_request_line": 8190,  # a link with twelve rules and a baseline
    "graceful_timeout": 5,  # exiting takes a second or two more, and Docker kills after 10 s
    "keepalive": 30,
    "worker_tmp_dir": "/dev/shm" if os.access("/dev/shm", os.W_OK) else None,
    "post_worker_init": _start_worker,
    "worker_exit": _exit_at_once,
    "child_exit": _drop_metrics,
}
