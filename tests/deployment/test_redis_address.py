"""The store and the broker read one address alike, against a real Redis with TLS and a password."""

import subprocess
from contextlib import closing
from types import SimpleNamespace
from urllib.parse import quote

import pytest
import redis
from kombu.exceptions import OperationalError

from cache.cluster.broker import TASK, alive_key, celery_app
from cache.cluster.store import RedisStore
from tests.deployment.asking import SCENARIOS, is_right, linux_only
from tests.support.harness import WORKER, free_port, redis_server, running, server, until

pytestmark = [linux_only, pytest.mark.xdist_group("redis-address")]
PASSWORD = "p@ss;w/rd %41+?#"


@pytest.fixture(scope="module")
def secured(program, tmp_path_factory):
    """Its certificate is its own authority, and is for `localhost` alone."""
    program("redis-server")
    key, authority = (tmp_path_factory.mktemp("tls") / name for name in ("key.pem", "ca.pem"))
    request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=redis"
    request += " -addext subjectAltName=DNS:localhost"
    command = [program("openssl"), *request.split(), "-keyout", key, "-out", authority]
    subprocess.run(command, check=True, capture_output=True)
    port, tls_port = free_port(), free_port()
    options = ["--tls-port", tls_port, "--tls-cert-file", authority, "--tls-key-file", key]
    options += ["--tls-auth-clients", "no", "--requirepass", PASSWORD]
    words = {"port": port, "tls": tls_port, "ca": authority, "word": quote(PASSWORD, safe="")}
    with redis_server(port, *map(str, options)):
        yield SimpleNamespace(
            address=lambda pattern: pattern.format(**words),
            database=lambda number: redis.Redis("127.0.0.1", port, number, PASSWORD),
        )


@pytest.mark.parametrize(
    "pattern",
    [
        "redis://:{word}@127.0.0.1:{port}/2",
        "redis://:{word}@127.0.0.1:{port}?db=2",
        "redis://127.0.0.1:{port}/2?username=default&password={word}",
        "rediss://localhost:{tls}?db=2&password={word}&ssl_ca_certs={ca}",
        "rediss://:{word}@127.0.0.1:{tls}/2?ssl_ca_certs={ca}&ssl_check_hostname=no",
        "rediss://:{word}@127.0.0.1:{tls}/2?ssl_cert_reqs=none",
    ],
)
def test_results_and_jobs_reach_the_same_database(secured, pattern):
    (database := secured.database(2)).flushall()
    RedisStore(secured.address(pattern)).set("key", b"bytes")
    with closing(celery_app(secured.address(pattern))) as app:
        app.send_task(TASK, queue="jobs")
    assert (database.get("harvestlab:result:key"), database.llen("jobs")) == (b"bytes", 1)


@pytest.mark.parametrize(
    ("pattern", "reason"),
    [
        ("rediss://:{word}@localhost:{tls}/2", "self.signed"),
        ("rediss://:{word}@127.0.0.1:{tls}/2?ssl_ca_certs={ca}", "mismatch"),
    ],
)
def test_neither_trusts_an_unknown_authority_or_another_host_s_certificate(
    secured, caplog, pattern, reason
):
    with (
        celery_app(secured.address(pattern)).connection_for_write() as broker,
        pytest.raises(OperationalError, match=reason),
    ):
        broker.ensure_connection(max_retries=0)
    assert RedisStore(secured.address(pattern)).attempt(lambda client: client.ping()) is None
    assert "certificate" in caplog.text


@pytest.mark.thorough
def test_a_worker_solves_for_a_server_over_tls(secured):
    address = secured.address("rediss://localhost:{tls}?db=3&password={word}&ssl_ca_certs={ca}")
    settings = {"HARVESTLAB_REDIS_URL": address}
    with running(WORKER, settings), server(settings=settings) as web:
        until(lambda: secured.database(3).exists(alive_key()))
        assert is_right(web, SCENARIOS[2])
        assert web.metric("remote_solve_seconds_count") > 0 == web.metric("cache_misses_total")
