"""Starts the solving of presets, once in each process that serves."""

import os
import threading
import time
from collections.abc import Callable, Iterable
from typing import Any

from flask import Flask, request

from cache.shared import shared_pool
from pages.frame.presolve import presolve
from pages.frame.state import State

QUIET_AFTER = 1.0  # seconds without a request


class Presolver:
    def __init__(self, server: Flask, states: Callable[[], Iterable[State[Any]]]) -> None:
        self._states, self._last_request, self._pid = states, time.monotonic(), 0
        self._lock = threading.Lock()
        server.extensions["presolver"] = self
        server.teardown_request(self._after_request)

    def _after_request(self, error: BaseException | None) -> None:
        if not request.path.endswith(("/healthz", "/metrics")):
            self._last_request = time.monotonic()
        self.start()  # under a server that has not our hooks

    def start(self) -> None:
        """Not at import: gunicorn forks after it, and a thread would stay behind with its locks."""
        with self._lock:
            if self._pid != os.getpid():
                self._pid = os.getpid()
                threading.Thread(target=self._run, daemon=True).start()

    def _run(self) -> None:
        def is_quiet() -> bool:
            return time.monotonic() - self._last_request > QUIET_AFTER

        presolve(self._states(), shared_pool(), is_quiet)
