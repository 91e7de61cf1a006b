import gc
from concurrent.futures import ThreadPoolExecutor

import pytest

from cache import scheduler as cores
from cache.pool import MOST_FOR_ONE_USER, Busy, Client, Pending, Pool
from cache.scheduler import Rank
from cache.sources import OnlyCached, Visit
from tests.cache.jobs import Count, gate, runs, scratch, stops, until


@pytest.fixture
def pool(restart, monkeypatch):
    gate.clear()
    # So that a slow test machine does not change who goes first.
    monkeypatch.setattr(cores, "QUICK_FOR", 600.0)
    monkeypatch.setattr(cores, "STARVED", 600.0)
    pool = Pool(restart(), cores=2, queue=16, grace=60)
    yield pool
    pool.close()


def begin(pool, job, tab, turn=1):
    with pytest.raises(Pending):
        pool.ask(job, Client(tab, turn), patience=0)
    until(lambda: runs[job.start])


def queue(pool, job, tab, **client):
    with pytest.raises(Pending) as pending:
        pool.ask(job, Client(tab, **client), patience=0)
    return "busy" if isinstance(pending.value, Busy) else "taken"


def test_many_tabs_share_one_solve(pool):
    with ThreadPoolExecutor(40) as threads:
        answers = [threads.submit(pool.ask, Count(7), Client(f"tab {n}"), 30) for n in range(40)]
        until(lambda: runs[7])
        gate.set()
    assert {answer.result().numbers[0] for answer in answers} == {7}
    assert runs[7] == 1


def test_progress_is_reported(pool):
    begin(pool, Count(7), "a")

    def fraction():
        with pytest.raises(Pending) as pending:
            pool.ask(Count(7), Client("a", 1), patience=0.01)
        return pending.value.fraction

    until(lambda: fraction() == 0.5)


def test_a_superseded_solve_stops_unless_another_tab_wants_it(pool):
    begin(pool, Count(1), "a")
    begin(pool, Count(2), "a", turn=2)
    until(lambda: stops[1])
    begin(pool, Count(2), "b")
    begin(pool, Count(3), "a", turn=3)
    gate.set()
    assert pool.ask(Count(2), Client("b", 2), patience=30).numbers[0] == 2
    assert (runs[2], stops[2]) == (1, 0)
    assert pool.results.peek(Count(1)) is None


def test_a_late_request_does_not_displace_a_newer_one(pool):
    begin(pool, Count(2), "a", turn=2)
    with pytest.raises(Pending):
        pool.ask(Count(1), Client("a", 1), patience=0)
    gate.set()
    assert pool.ask(Count(2), Client("a", 3), patience=30).numbers[0] == 2
    assert runs == {2: 1}


def test_an_abandoned_solve_stops_and_can_start_again(pool):
    begin(pool, Count(7), "a")
    pool.release(Client("a", 2))
    until(lambda: stops[7])
    gate.set()
    assert pool.ask(Count(7), Client("a", 3), patience=30).numbers[0] == 7


def test_a_closed_tab_is_forgotten(restart):
    gate.clear()
    begin(Pool(restart(), grace=0.5), Count(7), "a")
    until(lambda: stops[7] == 1)


def test_slow_jobs_leave_room_for_quick_ones(pool):
    for start in (1, 2, 3):
        queue(pool, Count(start, is_slow=True), f"tab {start}")
    until(lambda: runs)
    begin(pool, Count(7), "a")
    assert runs[1] + runs[2] + runs[3] == 1


def test_a_failure_reaches_the_tab_and_is_not_kept(pool):
    gate.set()
    for turn in (1, 2):
        with pytest.raises(ZeroDivisionError):
            pool.ask(Count(-1), Client("a", turn), patience=30)
    assert runs[-1] == 2


def test_a_drag_starts_no_slow_job(pool):
    gate.set()
    for source in (Visit(pool, Client("a", rank=Rank.PREVIEW), 30), OnlyCached(pool.results)):
        with pytest.raises(Pending):
            source.get(Count(7, is_slow=True))
    assert not runs


def test_a_preview_goes_past_jobs_that_hold_every_core(pool):
    begin(pool, Count(1), "a")
    begin(pool, Count(2), "b")
    queue(pool, Count(3), "c")
    queue(pool, Count(4), "d", rank=Rank.PREVIEW)
    until(lambda: runs[4])
    assert runs[3] == 0
    until(lambda: pool.is_crowded)


def test_a_first_picture_goes_past_later_previews(pool):
    for start in (1, 2):
        queue(pool, Count(start), f"tab {start}", rank=Rank.PREVIEW)
    until(lambda: len(runs) == 2)
    assert pool.ask(Count(3, is_held=False), Client("c", rank=Rank.FIRST), 30).numbers[0] == 3


def test_a_quick_job_takes_the_only_core_from_a_sweep(restart):
    gate.clear()
    pool = Pool(restart(), cores=1, grace=60)
    begin(pool, Count(1, is_slow=True), "a")
    assert pool.ask(Count(2, is_held=False), Client("b"), patience=30).numbers[0] == 2
    gate.set()
    assert pool.ask(Count(1, is_slow=True), Client("a", 2), patience=30).numbers[0] == 1
    assert runs == {1: 1, 2: 1}


def test_a_job_that_waits_for_a_paused_one_lets_it_run(restart):
    gate.clear()
    pool = Pool(restart(), cores=1, grace=60)
    begin(pool, Count(1, is_slow=True), "a")
    outer = Count(2, needs=Count(1, is_slow=True))
    begin(pool, outer, "b")
    gate.set()
    assert pool.ask(outer, Client("b", 2), patience=30).numbers[0] == 2
    assert runs == {1: 1, 2: 1}


def test_one_user_cannot_hold_every_core_or_the_whole_queue(pool):
    fates = [queue(pool, Count(n), f"tab {n}", user="greedy") for n in range(10, 20)]
    assert fates == ["taken"] * MOST_FOR_ONE_USER + ["busy"] * 2
    until(lambda: runs)
    begin(pool, Count(7), "another")
    assert runs.total() == 2


def test_a_full_queue_refuses_sweeps_then_fine_solves_then_previews(pool):
    def fill(first, **how):
        jobs = [Count(n, is_slow=how.get("rank") == Rank.SLOW) for n in range(first, first + 20)]
        return [queue(pool, job, f"tab {job.start}", **how) for job in jobs].count("taken")

    assert [fill(100, rank=Rank.SLOW), fill(200), fill(300, rank=Rank.PREVIEW)] == [8, 4, 4]
    assert queue(pool, Count(100, is_slow=True), "joins one that is under way") == "taken"
    assert queue(pool, Count(400), "tab 300", turn=2, rank=Rank.PREVIEW) == "taken"  # in its place
    gate.set()
    until(lambda: pool.results.peek(Count(400)) and pool.results.peek(Count(203)))
    assert pool.ask(Count(500), Client("late"), patience=30).numbers[0] == 500


def test_slow_jobs_are_not_starved(pool, monkeypatch):
    begin(pool, Count(1), "a")
    begin(pool, Count(2), "b")
    monkeypatch.setattr(cores, "STARVED", 0.05)
    assert pool.ask(Count(3, is_slow=True, is_held=False), Client("c"), 30).numbers[0] == 3


def test_a_job_that_outlasts_its_word_gives_way(pool, monkeypatch):
    begin(pool, Count(1), "a")
    begin(pool, Count(2), "b")
    monkeypatch.setattr(cores, "QUICK_FOR", 0.1)
    assert pool.ask(Count(3, is_held=False), Client("c"), 30).numbers[0] == 3


def test_closing_stops_jobs_and_turns_away_who_waits(pool):
    with ThreadPoolExecutor() as threads:
        answer = threads.submit(Visit(pool, Client("a"), 60).get, Count(7))
        until(lambda: runs[7])
        pool.close()
    assert isinstance(answer.exception(), Busy)
    until(lambda: stops[7])


def test_an_overtaken_request_ends_at_once(pool, monkeypatch):
    begin(pool, Count(2), "a", turn=2)
    asked, ask = [], pool.ask
    monkeypatch.setattr(pool, "ask", lambda *words: asked.append(words) or ask(*words))
    with pytest.raises(Pending):
        Visit(pool, Client("a", 1), patience=3).get(Count(1))
    assert len(asked) == 1


def test_a_stopped_job_frees_its_memory_without_the_collector(pool):
    gc.disable()
    try:
        begin(pool, Count(77), "a")
        assert 77 in scratch
        pool.release(Client("a", 2))
        until(lambda: 77 not in scratch)
    finally:
        gc.enable()
