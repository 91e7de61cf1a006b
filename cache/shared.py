"""This process's pool, put together as the settings say."""

import os
import threading
from functools import cache
from importlib.util import find_spec

from cache.disk import DiskStore
from cache.pool import Pool
from cache.results import MEGABYTE, Results
from cache.settings import Settings
from core.errors import InputError
from core.numerics.folders import cache_folder


def check_extra(settings: Settings) -> None:
    if settings.redis_url and not (find_spec("celery") and find_spec("redis")):
        name = "HARVESTLAB_REDIS_URL"
        raise InputError({name: f"{name} needs the celery extra: pip install '.[celery]'."})


def core_count(settings: Settings) -> int:
    allowed = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return settings.cores or allowed or 1


_creating = threading.Lock()


@cache
def _pool_of_process(pid: int) -> Pool:
    settings = Settings.from_environment()
    check_extra(settings)
    if not settings.redis_url:
        results = Results(DiskStore(cache_folder() / "results", settings.cache_mb * MEGABYTE))
        return Pool(results, core_count(settings), settings.queue)
    from cache.cluster.dispatch import Workers
    from cache.cluster.store import RedisStore

    results = Results(RedisStore(settings.redis_url))
    workers = Workers(settings.redis_url, results)
    return Pool(results, core_count(settings), settings.queue, remote=workers)


def shared_pool() -> Pool:
    """This process's pool. A forked child gets its own, as threads do not survive a fork."""
    with _creating:
        return _pool_of_process(os.getpid())
