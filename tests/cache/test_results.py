import os
import pickle
import shutil
import sqlite3
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from unittest.mock import Mock

import diskcache
import pytest

from cache import codec
from cache.codec import key_for
from cache.disk import DiskStore
from cache.results import Results
from core.version import digest_sources
from run import ROOT
from tests.cache.jobs import Count, gate, runs, until


def is_right(table, start=7):
    return table.converged is True and list(table.numbers) == list(range(start, start + 1000))


def sql(folder, statement, *values):
    with closing(sqlite3.connect(folder / "cache.db")) as database, database:
        return database.execute(statement, values).fetchall()


def test_a_result_outlives_its_process_and_cannot_be_altered(restart):
    restart().get(Count(7))
    table = restart().get(Count(7))
    assert is_right(table)
    assert runs[7] == 1
    with pytest.raises(ValueError, match="read-only"):
        table.numbers[0] = 1


def test_keys_change_with_the_job_and_with_the_solver(monkeypatch, tmp_path):
    key = key_for(Count(7))
    assert key == key_for(Count(7)) != key_for(Count(8))
    monkeypatch.setattr(codec, "solver_digest", lambda: "upgraded")
    assert key_for(Count(7)) != key

    before = digest_sources(tmp_path)
    (tmp_path / "family").mkdir()
    (tmp_path / "family/solver.py").write_text("SWEEPS = 41")
    assert digest_sources(tmp_path) != before


def test_callers_with_no_memory_in_common_run_a_job_once(restart):
    gate.clear()
    with ThreadPoolExecutor(8) as threads:
        tables = [threads.submit(restart().get, Count(7)) for _ in range(8)]
        until(lambda: runs[7])
        gate.set()
    assert all(is_right(table.result()) for table in tables)
    assert runs[7] == 1


def test_a_killed_process_frees_its_claim(restart, folder):
    script = (
        "import sys, pathlib; from cache.disk import DiskStore\n"
        "with DiskStore(pathlib.Path(sys.argv[1]), 1).claim(sys.argv[2], print):\n"
        "    print(flush=True); input()"
    )
    command = [sys.executable, "-c", script, folder, key_for(Count(7))]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen(command, cwd=ROOT, **pipes) as holder:
        holder.stdout.readline()
        with DiskStore(folder, 1).claim(key_for(Count(7)), while_waiting=holder.kill):
            assert holder.wait(30) != 0
    assert is_right(restart().get(Count(7)))


def test_the_size_limit_evicts_old_results(restart, folder):
    results = restart(size_limit=2**20)
    for start in range(60):
        results.get(Count(start, size=10_000))
    assert sql(folder, "SELECT SUM(LENGTH(value)) FROM Cache")[0][0] < 1.5 * 2**20
    assert restart().peek(Count(0, size=10_000)) is None


class Planted:
    def __init__(self, path):
        self.path = path

    def __reduce__(self):
        return self.path.touch, ()


@pytest.mark.parametrize("mode", [diskcache.core.MODE_PICKLE, diskcache.core.MODE_RAW])
def test_a_pickle_in_the_cache_is_never_loaded(restart, folder, mode):
    restart().get(Count(7))
    sql(folder, "UPDATE Cache SET mode = ?, value = ?", mode, pickle.dumps(Planted(folder / "ran")))
    assert is_right(restart().get(Count(7)))
    assert not (folder / "ran").exists()


def test_no_flipped_byte_becomes_a_wrong_number(restart, folder):
    restart().get(Count(7))
    ((good,),) = sql(folder, "SELECT value FROM Cache")
    for place in range(0, len(good), 97):
        damaged = bytearray(good)
        damaged[place] ^= 0x10
        sql(folder, "UPDATE Cache SET value = ?", bytes(damaged))
        assert is_right(restart().get(Count(7)))
    assert runs[7] > 50


def test_an_entry_under_the_wrong_key_is_a_miss(restart, folder):
    restart().get(Count(8))
    sql(folder, "UPDATE Cache SET key = ?", key_for(Count(7)))
    assert is_right(restart().get(Count(7)))


@pytest.mark.parametrize("content", [b"junk" * 5000, b"SQLite format 3\0" + bytes(90)])
def test_a_corrupt_database_is_replaced(restart, folder, content):
    folder.mkdir()
    (folder / "cache.db").write_bytes(content)
    assert is_right(restart().get(Count(7)))
    assert is_right(restart().peek(Count(7)))


def test_a_folder_deleted_while_in_use(restart, folder):
    results = restart()
    results.get(Count(8))
    shutil.rmtree(folder)
    with ThreadPoolExecutor(1) as other_thread:
        assert is_right(other_thread.submit(results.get, Count(7)).result())


def test_an_unwritable_folder(restart, folder):
    folder.write_text("a file in the way")
    results = restart()
    assert is_right(results.get(Count(7)))
    assert is_right(results.get(Count(7)))
    assert runs[7] == 1


def test_a_full_disk_still_gives_old_and_new_results(restart, folder, caplog):
    restart().get(Count(8))
    disk = DiskStore(folder, 2**26)
    disk._open()._sql("PRAGMA max_page_count = 1")  # SQLite then fails as on a full disk
    results = Results(disk)
    assert is_right(results.get(Count(7)))
    assert "full" in caplog.text
    assert is_right(results.peek(Count(8)), start=8)


def test_a_database_locked_by_another_program(restart, folder):
    results = restart()
    results.get(Count(8))
    with closing(sqlite3.connect(folder / "cache.db", isolation_level=None)) as other:
        other.execute("BEGIN EXCLUSIVE")
        assert is_right(results.get(Count(7)))


@pytest.fixture
def waits(monkeypatch):
    """Counts the times that diskcache, which would go on for 60 s, waits for a lock."""
    clock = Mock(time=time.time, sleep=Mock(side_effect=TimeoutError))
    monkeypatch.setattr(diskcache.core, "time", clock)
    return clock.sleep


@pytest.mark.parametrize("is_same_process", [True, False])
def test_a_database_emptied_while_in_use_is_a_miss_and_is_made_anew(
    restart, folder, waits, is_same_process
):
    first = restart()
    with ThreadPoolExecutor(1) as idle_thread:  # whose connection keeps its lock
        idle_thread.submit(first.get, Count(8)).result()
        os.truncate(folder / "cache.db", 0)
        assert is_right((first if is_same_process else restart()).get(Count(7)))
        assert not waits.called
        assert is_right(restart().peek(Count(7)))
        assert is_right(idle_thread.submit(first.get, Count(9)).result(), start=9)


def test_a_database_that_is_locked_at_the_start_is_a_miss_and_is_kept(
    restart, folder, waits, monkeypatch
):
    restart().get(Count(8))
    monkeypatch.setattr("cache.disk.LONGEST_WAIT", 0.1)
    with closing(sqlite3.connect(folder / "cache.db", isolation_level=None)) as other:
        other.execute("BEGIN EXCLUSIVE")
        assert is_right(restart().get(Count(7)))
    assert not waits.called
    assert is_right(restart().peek(Count(8)), start=8)
