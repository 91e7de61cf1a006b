"""The Celery application, and the names by which web servers and workers find each other.

For the job with a given key, Redis holds:

    wanted    the web processes that wait for it, each with its rank; without one, the job stops
    sent      a message is on its way; once this lapses and nobody runs the job, another is sent
    running   the lease of the worker that has it
    ended     a signal at its end, so that a web process need not keep looking
    progress, failure, result

So a message may be lost or doubled, and a worker or Redis may die, and the job still ends once.
"""

from celery import Celery

from cache.cluster.store import TIMEOUTS, named
from cache.redis_address import RedisAddress
from cache.scheduler import Rank
from core.version import solver_digest

TASK = "harvestlab.run"
HEARTBEAT = 3  # seconds for which a sign of life holds


def alive_key() -> str:
    return named("workers", solver_digest())


def queue_name(rank: Rank) -> str:
    """Named after the solvers, so that during an upgrade no worker takes another version's job."""
    return f"harvestlab.{solver_digest()}.{rank.name.lower()}"


def celery_app(address: str) -> Celery:
    server = RedisAddress.read(address)
    app = Celery("harvestlab", broker=server.url, set_as_current=False, fixups=[])
    app.conf.update(
        accept_content=["json"],
        task_ignore_result=True,
        result_backend_thread_safe=True,  # there is none, but each thread would search for one
        task_publish_retry=False,
        broker_connection_max_retries=None,
        broker_connection_retry_on_startup=True,
        broker_use_ssl=server.tls,
        broker_transport_options={**TIMEOUTS, "queue_order_strategy": "priority"},
        worker_disable_prefetch=True,  # a task that waits in one worker could run in another
        worker_enable_remote_control=False,
        worker_hijack_root_logger=False,
        worker_redirect_stdouts=False,
        worker_cancel_long_running_tasks_on_connection_loss=False,
    )
    return app
