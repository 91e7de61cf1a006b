"""Bytes on disk, shared between processes. A fault here is a miss, never an error."""

import logging
import sqlite3
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import diskcache
import filelock
from diskcache.core import MODE_RAW

from cache.metrics import metrics
from core.numerics.folders import make_private

log = logging.getLogger(__name__)
REST_AFTER_FAULT = 5.0  # seconds before a folder that could not be opened is tried again
LONGEST_WAIT = 1.0  # seconds, for a lock on the database


class BytesDisk(diskcache.Disk):
    """diskcache's own formats, JSON included, unpickle whatever a row tells them to."""

    def store(self, value: bytes, read: bool, key: Any = None) -> tuple[int, int, None, memoryview]:
        return 0, MODE_RAW, None, memoryview(value)

    def get(self, key: Any, raw: bool) -> Any:
        return key

    def fetch(self, mode: int, filename: str | None, value: Any, read: bool) -> Any:
        if mode != MODE_RAW:
            raise ValueError("foreign cache entry")
        return value


class _ImpatientCache(diskcache.Cache):
    """As it opens, diskcache tries a locked database for 60 s, whatever its `timeout`."""

    @property
    def _sql(self) -> Callable[..., sqlite3.Cursor]:
        connection: sqlite3.Connection = self._con

        def execute(*statement: Any) -> sqlite3.Cursor:
            deadline = time.monotonic() + LONGEST_WAIT
            while time.monotonic() < deadline:
                try:
                    return connection.execute(*statement)
                except sqlite3.OperationalError as error:
                    if _code(error) != sqlite3.SQLITE_BUSY:
                        raise
                    time.sleep(0.002)
            raise TimeoutError("the database is locked")

        return execute


def _code(error: Exception) -> int:
    return getattr(error, "sqlite_errorcode", 0) & 0xFF


class DiskStore:
    name = "disk"

    def __init__(self, folder: Path, size_limit: int) -> None:
        self.folder, self.size_limit = folder, size_limit
        self._cache: diskcache.Cache | None = None
        self._opened_file: int | None = None
        self._opening = threading.Lock()
        self._retry_at = 0.0

    def get(self, key: str) -> bytes | None:
        data = self._attempt(lambda cache: cache.get(key))
        return data if isinstance(data, bytes) else None

    def set(self, key: str, data: bytes) -> None:
        self._attempt(lambda cache: cache.set(key, data))

    @contextmanager
    def claim(self, key: str, while_waiting: Callable[[], None]) -> Iterator[None]:
        """Hold `key` against other processes. The system frees the lock if its holder is killed."""
        path = self.folder / f"{key}.lock"
        lock = filelock.FileLock(path, fallback_to_soft=False)
        held = False
        with suppress(OSError, NotImplementedError):  # unlocked, a job may at worst run twice
            make_private(self.folder)
            while not held:
                try:
                    lock.acquire(timeout=0.1, poll_interval=0.01)
                    held = True
                except filelock.Timeout:
                    while_waiting()
        try:
            yield
        finally:
            if held:
                # Whoever waits on the removed file looks in the cache before it runs anything.
                with suppress(OSError):
                    path.unlink()
                with suppress(OSError):
                    lock.release()

    def _attempt(self, action: Callable[[diskcache.Cache], Any]) -> Any:
        cache = None
        try:
            cache = self._open()
            return None if cache is None else action(cache)
        except Exception as error:  # a damaged database can raise anything
            self._report(repr(error))
            self._recover(error, was_open=cache is not None)
            return None

    def _report(self, fault: str) -> None:
        log.warning("Going on without the cache in %s: %s", self.folder, fault)
        metrics().cache_faults.inc()

    def _file(self) -> int | None:
        """The database's inode, or None if it is missing or empty."""
        with suppress(OSError):
            status = (self.folder / "cache.db").stat()
            return status.st_ino if status.st_size else None
        return None

    def _open(self) -> diskcache.Cache | None:
        # It may have been emptied, or replaced by another process, and SQLite would not notice.
        if self._cache is not None and self._file() == self._opened_file:
            return self._cache
        # While one thread opens a busy database, the others treat it as a miss.
        if time.monotonic() < self._retry_at or not self._opening.acquire(timeout=LONGEST_WAIT):
            return None
        try:
            if self._cache is None or self._file() != self._opened_file:
                self._connect()
            return self._cache
        finally:
            self._opening.release()

    def _connect(self) -> None:
        self._cache = None
        make_private(self.folder)
        # A new database gets its header before this index. An emptied one stays locked by every
        # connection that it had, so it needs a new file.
        if (self.folder / "cache.db-shm").exists() and self._file() is None:
            self._report("its database was emptied, and is made anew")
            self._discard()
        cache = _ImpatientCache(
            str(self.folder),
            timeout=LONGEST_WAIT,
            disk=BytesDisk,
            size_limit=self.size_limit,
            sqlite_mmap_size=0,  # a mapped file that is cut short kills the process
            sqlite_cache_size=256,  # pages, for each of many threads
        )
        self._opened_file, self._cache = self._file(), cache

    def _discard(self) -> None:
        self._cache = None
        # The database last, so that a new one never meets the old one's log.
        for path in sorted(self.folder.glob("cache.db*"), reverse=True):
            with suppress(OSError):
                path.unlink()

    def _recover(self, error: Exception, was_open: bool) -> None:
        if (code := _code(error)) in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB):
            self._discard()
        elif not was_open:
            self._retry_at = time.monotonic() + REST_AFTER_FAULT
        elif isinstance(error, sqlite3.Error) and code != sqlite3.SQLITE_FULL:
            self._cache = None  # its folder may have been deleted; a full one can still be read
