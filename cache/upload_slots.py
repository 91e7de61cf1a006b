"""Reading an upload can take seconds and much memory, outside the pool. Few may do so at once."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

from cache.pool import Busy

MOST_READERS, LONGEST_WAIT = 2, 5.0
_slots = threading.BoundedSemaphore(MOST_READERS)


@contextmanager
def upload_slot() -> Iterator[None]:
    if not _slots.acquire(timeout=LONGEST_WAIT):
        raise Busy
    try:
        yield
    finally:
        _slots.release()
