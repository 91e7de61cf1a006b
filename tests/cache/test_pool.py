from concurrent.futures import ThreadPoolExecutor

import pytest

from cache.pool import OnlyCached, Pending, Pool, Visit
from tests.cache.jobs import Count, gate, runs, stops, until


@pytest.fixture
def pool(restart):
    gate.clear()
    return Pool(restart(), threads=2, grace=60)


def begin(pool, job, tab, turn=1):
    with pytest.raises(Pending):
        pool.ask(job, tab, turn, patience=0)
    until(lambda: runs[job.start])


def test_many_tabs_share_one_solve(pool):
    with ThreadPoolExecutor(40) as threads:
        answers = [threads.submit(pool.ask, Count(7), f"tab {n}", 1, 30) for n in range(40)]
        until(lambda: runs[7])
        gate.set()
    assert {answer.result().numbers[0] for answer in answers} == {7}
    assert runs[7] == 1


def test_progress_is_reported(pool):
    begin(pool, Count(7), "a")

    def fraction():
        with pytest.raises(Pending) as pending:
            pool.ask(Count(7), "a", 1, patience=0.01)
        return pending.value.fraction

    until(lambda: fraction() == 0.5)


def test_a_superseded_solve_stops_unless_another_tab_wants_it(pool):
    begin(pool, Count(1), "a")
    begin(pool, Count(2), "a", turn=2)
    until(lambda: stops[1])
    begin(pool, Count(2), "b")
    begin(pool, Count(3), "a", turn=3)
    gate.set()
    assert pool.ask(Count(2), "b", 2, patience=30).numbers[0] == 2
    assert (runs[2], stops[2]) == (1, 0)
    assert pool.results.peek(Count(1)) is None


def test_a_late_request_does_not_displace_a_newer_one(pool):
    begin(pool, Count(2), "a", turn=2)
    with pytest.raises(Pending):
        pool.ask(Count(1), "a", 1, patience=0)
    gate.set()
    assert pool.ask(Count(2), "a", 3, patience=30).numbers[0] == 2
    assert runs == {2: 1}


def test_an_abandoned_solve_stops_and_can_start_again(pool):
    begin(pool, Count(7), "a")
    pool.release("a", 2)
    until(lambda: stops[7])
    gate.set()
    assert pool.ask(Count(7), "a", 3, patience=30).numbers[0] == 7


def test_a_closed_tab_is_forgotten(restart):
    gate.clear()
    begin(Pool(restart(), grace=0.5), Count(7), "a")
    until(lambda: stops[7] == 1)


def test_slow_jobs_leave_room_for_quick_ones(pool):
    for start in (1, 2, 3):
        with pytest.raises(Pending):
            pool.ask(Count(start, is_slow=True), f"tab {start}", 1, patience=0)
    begin(pool, Count(7), "a")
    assert runs[2] == runs[3] == 0


def test_a_failure_reaches_the_tab_and_is_not_kept(pool):
    gate.set()
    for turn in (1, 2):
        with pytest.raises(ZeroDivisionError):
            pool.ask(Count(-1), "a", turn, patience=30)
    assert runs[-1] == 2


def test_a_drag_starts_no_slow_job(pool):
    gate.set()
    for source in (Visit(pool, "a", 1, 30, hurried=True), OnlyCached(pool.results)):
        with pytest.raises(Pending):
            source.get(Count(7, is_slow=True))
    assert not runs
