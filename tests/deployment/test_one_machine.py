"""Faults of a real server. Each ends in the right numbers, and the server goes on."""

import http.client
import itertools
import os
import re
import shutil
import socket
import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from core.numerics.folders import kernel_folder
from core.version import compiler_digest
from harvestlab.web.gunicorn_options import OPTIONS
from run import ROOT
from tests.deployment.asking import SCENARIOS, ask_page, is_right, linux_only, right, served
from tests.support.harness import SERVE, empty_cache, fetch, server, stored_keys, until

pytestmark = linux_only
LONG = "predator-prey?grid=300&price={}"


def test_cold_and_warm_and_several_workers_agree_and_solve_each_key_once(tmp_path):
    settings = empty_cache(tmp_path)
    with server(settings=settings | {"HARVESTLAB_WEB_WORKERS": "2"}) as pair:
        until(lambda: len(pair.workers()) == 2)
        with ThreadPoolExecutor(24) as threads:
            answers = list(threads.map(lambda each: served(pair, each), SCENARIOS * 8))
        assert answers == [right(each) for each in SCENARIOS * 8]
        assert pair.metric("cache_misses_total") == stored_keys(tmp_path)
        assert pair.metric("solve_seconds_count", job="seasonal.Optimum") > 0
    with server(settings=settings) as warm:
        assert is_right(warm, *SCENARIOS)
        assert (
            warm.metric("cache_misses_total") == 0 < warm.metric("cache_hits_total", layer="disk")
        )


def test_a_web_worker_killed_mid_solve_is_replaced(tmp_path):
    scenario = "predator-prey?price=12.1"
    with server(settings=empty_cache(tmp_path)) as started, ThreadPoolExecutor() as threads:
        answer = threads.submit(served, started, scenario)
        until(lambda: list(tmp_path.glob("results/*.lock")))
        started.workers()[0].kill()
        assert isinstance(answer.exception(), OSError | http.client.HTTPException)
        assert is_right(started, scenario)


def test_sigterm_stops_a_busy_server_cleanly(tmp_path):
    with (
        (tmp_path / "log").open("wb") as log,
        server(settings=empty_cache(tmp_path), log=log) as started,
        ThreadPoolExecutor() as threads,
    ):
        assert ask_page(started, "view=sensitivity&view.and=price")["status"] == "working"
        answer = threads.submit(fetch, started.port, "/api/v1/solve/" + LONG.format(12))
        until(lambda: started.metric("queue_length", lane="quick") and answer.running())
        started.process.terminate()
        assert started.process.wait(30) == 0
        status, headers, _ = answer.result()
    assert (status, headers["Retry-After"]) == (429, "2")
    assert (tmp_path / "log").read_text().splitlines()[1:] == []  # after the greeting


def test_the_wait_for_unfinished_requests_leaves_time_to_exit_as_the_manual_promises():
    manual = (ROOT / "docs/reference/deployment.md").read_text(encoding="utf-8")
    promised = int(re.search(r"exits\swithin\s(\d+)\ss", manual)[1])
    assert OPTIONS["graceful_timeout"] + 2 <= promised  # Python takes a second or so to exit


@pytest.mark.thorough
def test_sigterm_stops_a_server_within_8_s_despite_a_stalled_upload():
    start = b"POST /api/v1/solve/salmon HTTP/1.1\r\nHost: a\r\nContent-Length: 999\r\n"
    with server() as started, socket.create_connection(("127.0.0.1", started.port), 30) as upload:
        upload.sendall(start + b"Expect: 100-continue\r\n\r\n")
        assert b"100 Continue" in upload.recv(100)
        started.process.terminate()
        assert started.process.wait(8) == 0


def test_a_cache_that_is_corrupt_or_deleted_is_made_anew(tmp_path):
    settings, database = empty_cache(tmp_path), tmp_path / "results/cache.db"
    with server(settings=settings) as first:
        served(first, SCENARIOS[0])
    with closing(sqlite3.connect(database)) as link, link:
        link.execute("UPDATE Cache SET value = substr(value, 1, length(value) / 2)")
    with server(settings=settings) as second:
        assert is_right(second, SCENARIOS[0])
        assert second.metric("cache_faults_total") > 0
        for path in database.parent.glob("cache.db*"):
            path.write_bytes(os.urandom(9000))
        assert is_right(second, SCENARIOS[1])
        shutil.rmtree(database.parent)
        assert is_right(second, SCENARIOS[2], "seasonal?discount=0.042")
    assert stored_keys(tmp_path) > 0


@pytest.mark.thorough
def test_a_full_disk_costs_only_time(tmp_path, program):
    """A limit on the size of files fails a write as a full disk does, and needs no mount."""
    limited = [program("prlimit"), "--fsize=100000:unlimited", *SERVE]
    with server(limited, empty_cache(tmp_path), log=subprocess.DEVNULL) as started:
        assert is_right(started, *SCENARIOS[:2])
        assert started.metric("cache_faults_total") > 0
        before = stored_keys(tmp_path)
        subprocess.check_call(["prlimit", f"--pid={started.workers()[0].pid}", "--fsize=unlimited"])
        prices = itertools.count(100)
        until(
            lambda: (
                served(started, f"salmon?price={next(prices)}") and stored_keys(tmp_path) > before
            )
        )
        assert is_right(started, "seasonal?discount=0.042")


@pytest.mark.thorough  # tests/core/numerics/test_compiled.py does the same without a server
def test_damaged_kernels_are_compiled_again(tmp_path):
    right(SCENARIOS[2])
    copy = shutil.copytree(
        kernel_folder() / compiler_digest(), tmp_path / "kernels" / compiler_digest()
    )
    damaged = {}
    for number, path in enumerate(sorted(copy.glob("*.nbc"))):
        data = path.read_bytes()
        damaged[path] = data[:20] if number % 3 else data[:500] + b"?" * 50 + data[550:]
        path.write_bytes(damaged[path])
    with server(settings={"HARVESTLAB_CACHE_DIR": str(tmp_path), "HARVESTLAB_KERNEL_DIR": ""}) as s:
        assert is_right(s, SCENARIOS[2])
    assert any(path.read_bytes() != data for path, data in damaged.items())


@pytest.mark.thorough  # tests/cache/test_results.py does the same without a server
def test_an_upgrade_never_serves_the_old_version_s_answer(tmp_path):
    old = tmp_path / "old"
    for name in ("cache", "core", "harvestlab"):
        shutil.copytree(ROOT / name, old / name)
    solver = old / "core/models/salmon/solver.py"
    fault = """
_run = Optimum.run
Optimum.run = lambda self, work: __import__("dataclasses").replace(_run(self, work), value=1.0)
"""
    solver.write_text(solver.read_text(encoding="utf-8") + fault, encoding="utf-8")
    settings = empty_cache(tmp_path / "cache")
    script = "import harvestlab; print(harvestlab.solve('salmon', discount=0.061).summary['value'])"
    environment = os.environ | settings | {"HARVESTLAB_KERNEL_DIR": "", "PYTHONPATH": ""}
    printed = subprocess.check_output([sys.executable, "-c", script], cwd=old, env=environment)
    assert float(printed) != right(SCENARIOS[2])[0]["value"]
    with server(settings=settings) as new:
        assert is_right(new, SCENARIOS[2])
        assert new.metric("cache_hits_total", layer="disk") == 0


def test_presets_are_solved_after_the_start_and_waitress_serves(tmp_path):
    script = "import app; from harvestlab.web.server import run_waitress; "
    script += "run_waitress(app.server, '127.0.0.1:{port}')"
    settings = empty_cache(tmp_path) | {"HARVESTLAB_PRESOLVE": "yes"}
    with server([sys.executable, "-c", script], settings) as started:
        assert fetch(started.port, "/seasonal")[0] == 200
        until(lambda: started.metric("solve_seconds_count", job="predator_prey.Optimum"))
        solved = started.metric("solve_seconds_count", job="seasonal.Optimum")
        assert ask_page(started, "")["status"] == "ready"
        assert started.metric("solve_seconds_count", job="seasonal.Optimum") == solved > 0
