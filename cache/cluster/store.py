"""Bytes in Redis, shared between machines. A fault here is a miss, never an error."""

import logging
import os
import ssl
import threading
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

import redis

from cache.metrics import metrics
from cache.redis_address import RedisAddress

log = logging.getLogger(__name__)
KEPT_FOR = 7 * 24 * 3600  # seconds
LEASE = 4.0  # seconds after its holder's death that a claim ends
REST_AFTER_FAULT = 2.0  # or each request would wait out a timeout
TIMEOUTS = {"socket_timeout": 2, "socket_connect_timeout": 1}


def named(kind: str, key: str) -> str:
    return f"harvestlab:{kind}:{key}"


def _reason(error: Exception) -> str:
    if isinstance(cause := error.__context__, ssl.SSLCertVerificationError):
        return f"its certificate is not trusted ({cause.verify_message})"
    return type(error).__name__


class RedisStore:
    name = "redis"

    def __init__(self, address: str) -> None:
        server = RedisAddress.read(address)
        options = {**TIMEOUTS, **server.tls}
        self._client = redis.Redis.from_url(server.url, max_connections=4096, **options)
        self._retry_at = 0.0

    def get(self, key: str) -> bytes | None:
        data: bytes | None = self.attempt(lambda client: client.get(named("result", key)))
        return data

    def set(self, key: str, data: bytes) -> None:
        self.attempt(lambda client: client.set(named("result", key), data, ex=KEPT_FOR))

    def attempt(self, action: Callable[[Any], Any]) -> Any:
        """What `action` makes of the client, or None if Redis fails."""
        if time.monotonic() < self._retry_at:
            return None
        try:
            return action(self._client)
        except (redis.RedisError, OSError) as error:
            log.warning("Going on without Redis: %s.", _reason(error))
            metrics().cache_faults.inc()
            self._retry_at = time.monotonic() + REST_AFTER_FAULT
            return None

    @contextmanager
    def claim(self, key: str, while_waiting: Callable[[], None]) -> Iterator[None]:
        """Hold `key` against other processes. Without Redis, a job may at worst run twice."""
        while True:
            with self.lease(named("claim", key)) as is_free:
                if is_free:
                    yield
                    return
            while_waiting()
            time.sleep(0.02)

    @contextmanager
    def lease(self, name: str) -> Iterator[bool]:
        """False if another holds it. A thread renews it, as a kernel can be long in returning."""
        lock = self._client.lock(name, timeout=LEASE, blocking=False, thread_local=False)
        token = f"{os.getpid()} {uuid.uuid4().hex}"  # the first, for an operator who looks
        if not (got := self.attempt(lambda client: lock.acquire(token=token))):
            yield got is None
            return
        over = threading.Event()

        def renew() -> None:
            while not over.wait(LEASE / 4):
                with suppress(redis.RedisError, OSError):
                    if lock.owned():
                        lock.reacquire()
                    else:  # Redis has restarted
                        lock.acquire(token=token)

        threading.Thread(target=renew, daemon=True).start()
        try:
            yield True
        finally:
            over.set()
            with suppress(redis.RedisError, OSError):
                lock.release()
