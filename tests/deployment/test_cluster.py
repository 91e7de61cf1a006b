"""A real Redis, real Celery workers and real web servers, all on loopback."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from types import SimpleNamespace

import pytest
import redis

from cache.cluster.broker import alive_key
from cache.codec import key_for
from core.models.catalog import FAMILIES
from core.models.seasonal.solver import Optimum
from tests.deployment.asking import SCENARIOS, ask_page, is_right, linux_only, right, served
from tests.support.harness import WORKER, free_port, redis_server, running, server, until

pytestmark = [linux_only, pytest.mark.xdist_group("cluster")]
SWEEP = "view=sensitivity&view.and=price&volatility=0.33"


@pytest.fixture(scope="module")
def cluster(program):
    program("redis-server")
    port = free_port()
    settings = {"HARVESTLAB_REDIS_URL": f"redis://127.0.0.1:{port}/0", "HARVESTLAB_CORES": "1"}
    with ExitStack() as stack:
        parts = SimpleNamespace(
            client=redis.Redis("127.0.0.1", port),
            start_redis=lambda: stack.enter_context(redis_server(port)),
            start_worker=lambda: stack.enter_context(running(WORKER, settings)),
        )
        parts.redis, parts.worker = parts.start_redis(), parts.start_worker()
        parts.web = stack.enter_context(server(settings=settings | {"HARVESTLAB_WEB_WORKERS": "2"}))
        until(lambda: parts.client.exists(alive_key()))
        yield parts


def jobs_running(cluster):
    return cluster.client.keys("harvestlab:running:*")


def solved_here(cluster):
    return cluster.web.metric("cache_misses_total")


def test_workers_give_the_same_numbers_and_solve_each_key_once(cluster):
    before, stored = solved_here(cluster), len(cluster.client.keys("harvestlab:result:*"))
    writes = cluster.client.pubsub(ignore_subscribe_messages=True)
    cluster.client.config_set("notify-keyspace-events", "E$")
    writes.subscribe("__keyevent@0__:set")
    with ThreadPoolExecutor(18) as threads:
        answers = list(threads.map(lambda each: served(cluster.web, each), SCENARIOS * 6))
    assert answers == [right(each) for each in SCENARIOS * 6]
    assert solved_here(cluster) == before
    writes.get_message(timeout=0.2)
    keys = [note["data"] for note in iter(lambda: writes.get_message(timeout=0.2), None)]
    results = [key for key in keys if key.startswith(b"harvestlab:result:")]
    assert len(results) == len(cluster.client.keys("harvestlab:result:*")) - stored > 0


def test_a_sweep_reports_progress_lets_a_quick_solve_by_and_can_be_stopped(cluster):
    before = solved_here(cluster)
    until(lambda: 0 < ask_page(cluster.web, SWEEP).get("progress", 0) < 1 and sweeping(cluster))
    with ThreadPoolExecutor() as threads:
        quick = threads.submit(served, cluster.web, "seasonal?discount=0.043")
        while not quick.done():
            assert ask_page(cluster.web, SWEEP)["status"] == "working"
    assert quick.result() == right("seasonal?discount=0.043")
    assert ask_page(cluster.web, SWEEP, turn=2, wants="nothing")["status"] == "stopped"
    until(lambda: not jobs_running(cluster))
    assert ask_page(cluster.web, SWEEP, turn=3)["status"] == "working"  # so it had not finished
    ask_page(cluster.web, SWEEP, turn=4, wants="nothing")
    until(lambda: not jobs_running(cluster))
    assert solved_here(cluster) == before


def sweeping(cluster):
    return cluster.web.metric("queue_length", lane="slow")


def test_a_damaged_result_is_solved_again(cluster):
    job = Optimum.of(FAMILIES["seasonal"].params(discount=0.044))
    cluster.client.set(f"harvestlab:result:{key_for(job)}", b"junk")
    assert is_right(cluster.web, "seasonal?discount=0.044")
    assert len(cluster.client.get(f"harvestlab:result:{key_for(job)}")) > 1000


def test_another_worker_takes_over_from_one_that_is_killed(cluster):
    scenario, before = "predator-prey?price=12.2", solved_here(cluster)
    workers = {worker.pid: worker for worker in (cluster.worker, cluster.start_worker())}
    until(lambda: sum(each["cmd"] == "brpop" for each in cluster.client.client_list()) == 2)
    with ThreadPoolExecutor() as threads:
        answer = threads.submit(served, cluster.web, scenario)
        until(lambda: jobs_running(cluster))
        workers.pop(int(cluster.client.get(jobs_running(cluster)[0]).split()[0])).kill()
        (cluster.worker,) = workers.values()
        assert answer.result() == right(scenario)
    assert solved_here(cluster) == before


def test_without_redis_the_server_solves_by_itself_and_then_goes_back_to_the_workers(cluster):
    scenario, before = "predator-prey?price=12.3", solved_here(cluster)
    with ThreadPoolExecutor() as threads:
        answer = threads.submit(served, cluster.web, scenario)
        until(lambda: jobs_running(cluster))
        cluster.redis.kill()
        assert answer.result() == right(scenario)
    assert solved_here(cluster) > before
    assert cluster.web.metric("fallbacks_total") > 0
    cluster.redis = cluster.start_redis()
    until(lambda: cluster.client.exists(alive_key()))
    prices = iter(range(100, 200))

    def is_back():
        before, scenario = solved_here(cluster), f"seasonal?price=1.{next(prices)}"
        assert is_right(cluster.web, scenario)
        return solved_here(cluster) == before

    until(is_back)


def test_a_worker_stops_cleanly_and_the_server_then_solves_by_itself(cluster):
    with ThreadPoolExecutor() as threads:
        answer = threads.submit(served, cluster.web, "predator-prey?price=12.4")
        until(lambda: jobs_running(cluster))
        cluster.worker.terminate()
        assert cluster.worker.wait(30) == 0
        assert answer.result() == right("predator-prey?price=12.4")
    cluster.worker = cluster.start_worker()
    until(lambda: cluster.client.exists(alive_key()))
