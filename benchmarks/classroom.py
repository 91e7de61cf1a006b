"""Load on `harvestlab serve` (gunicorn), over loopback, with a browser's own requests.

lesson    100 users open a lesson within two seconds, and go through its steps together
sliders   30 users each drag their own sliders every 4 to 6 s, while another runs sweeps; set
          beside their first eight moves made alone. A first picture is the first complete reply.

The users run on the server's machine, and so take some of its processor.
"""

import argparse
import itertools
import random
import tempfile
import threading
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from benchmarks.traffic import DRAG_STEP, Recording, Tab, record
from core.fields import Number
from core.models.catalog import FAMILIES
from core.parameters import STANDARD_SLIDERS
from pages.teaching.lessons.library import library
from tests.support.harness import Server, empty_cache, machine, server, stored_keys

LESSON = "closed-season"


@contextmanager
def new_server() -> Iterator[tuple[Server, Path]]:
    with tempfile.TemporaryDirectory() as folder, server(settings=empty_cache(folder)) as started:
        yield started, Path(folder)


def follow_lesson(started: Server, recording: Recording, users: int) -> list[list[float]]:
    """Each user's wait for the sharp picture of each step, and of each guess."""
    together, lesson = threading.Barrier(users, timeout=300), library().lessons[LESSON]
    opening = f"{lesson.state(1).to_query()}&lesson={LESSON}&step=1"
    steps = range(1, len(lesson.step) + 1)
    actions = [action for n in steps for action in (f"lesson.step.{n}", "lesson.guess.1")]

    def follow(user: int) -> list[float]:
        waits, draws = [], random.Random(user)
        with closing(Tab(started.address, recording, "seasonal", opening)) as tab:
            for action in [None, *actions[1:]]:
                together.wait()
                time.sleep(draws.uniform(0, 2))
                start = time.monotonic()
                if action:
                    tab.edit("action", action)
                else:
                    tab.load("seasonal", f"lesson={LESSON}")
                assert tab.settle()
                waits.append(time.monotonic() - start)
        return waits

    with ThreadPoolExecutor(users) as threads:
        return list(threads.map(follow, range(users)))


def lesson(recording: Recording) -> None:
    with new_server() as (started, folder):
        _warm(started, recording, ["seasonal"])
        waits = np.array(follow_lesson(started, recording, 100))
        solves, keys = started.metric("cache_misses_total"), stored_keys(folder)
        print(f"Lesson, 100 users: no error; {solves:.0f} solves for {keys} cache keys")
        for name, part in (("first visit", waits[:, 0]), ("later steps", waits[:, 1:])):
            print(f"  {name}: {_spread(part.ravel())}")
        print(f"  memory {started.megabytes():.0f} MB")


@dataclass
class Waits:
    first: list[float] = field(default_factory=list)
    last: list[float] = field(default_factory=list)  # from the release, cut off at the next move
    sharp: list[float] = field(default_factory=list)
    refusals: int = 0


def _positions(model: str) -> dict[str, list[str]]:
    """Of each standard slider, as the page shows them."""
    found = {}
    for name, kind in FAMILIES[model].params().shown_fields().items():
        if name in STANDARD_SLIDERS and isinstance(kind, Number) and not kind.idle:
            low, high = (end * kind.scale for end in kind.span)
            found[name] = [f"{at:.6g}" for at in np.arange(low, high, kind.step)]
    return found


def _scatter(tab: Tab, model: str, draws: random.Random) -> None:
    """Every slider anywhere, as after a while of play."""
    for name, positions in _positions(model).items():
        tab.edit(name, draws.choice(positions))


def _move(tab: Tab, model: str, draws: random.Random, waits: Waits, gap: float) -> None:
    name, positions = draws.choice(list(_positions(model).items()))
    start = time.monotonic()
    waits.first.append(tab.drag(name, draws.sample(positions, 3)))
    release = start + 3 * DRAG_STEP
    if tab.settle(start + gap - time.monotonic()):
        waits.sharp.append(max(0.0, time.monotonic() - release))
    waits.last.append(max(0.0, (tab.pictured or time.monotonic()) - release))


def _warm(started: Server, recording: Recording, models: Sequence[str]) -> None:
    for model in models:
        with closing(Tab(started.address, recording, model, "discount=0.0777")) as tab:
            _move(tab, model, random.Random(0), Waits(), 60)


def alone(recording: Recording, models: Sequence[str]) -> Waits:
    waits = Waits()
    with new_server() as (started, _):
        _warm(started, recording, models)
        for user, model in zip(range(30), itertools.cycle(models)):
            with closing(Tab(started.address, recording, model)) as tab:
                draws = random.Random(user + 1)
                _scatter(tab, model, draws)
                for _ in range(8):
                    _move(tab, model, draws, waits, 5)
    return waits


def crowd(
    recording: Recording, models: Sequence[str], users: int, seconds: float
) -> tuple[Waits, list[float]]:
    waits, memory = Waits(), []

    def play(user: int) -> None:
        model, draws, gaps = (
            models[user % len(models)],
            random.Random(user + 1),
            random.Random(-user),
        )
        with closing(Tab(started.address, recording, model)) as tab:
            _scatter(tab, model, draws)
            time.sleep(gaps.uniform(0, 5))
            while (start := time.monotonic()) < end:
                _move(tab, model, draws, waits, gap := gaps.uniform(4, 6))
                time.sleep(max(0.0, start + gap - time.monotonic()))
            waits.refusals += tab.refusals

    def sweep() -> None:
        for volatility in itertools.count(20):
            query = f"view=sensitivity&view.and=price&volatility={volatility / 100}"
            with closing(Tab(started.address, recording, "seasonal", query)) as tab:
                if not tab.settle(end - time.monotonic()):
                    return print(f"  {volatility - 20} sweeps of 81 solves ended meanwhile")

    with new_server() as (started, _), ThreadPoolExecutor(users + 1) as threads:
        _warm(started, recording, models)
        end = time.monotonic() + seconds
        playing = [threads.submit(sweep), *(threads.submit(play, user) for user in range(users))]
        while time.monotonic() < end:
            time.sleep(2)
            memory.append(started.megabytes())
        for each in playing:
            each.result()
    return waits, memory


def _spread(seconds: Sequence[float] | np.ndarray) -> str:
    middle, high = 1000 * np.percentile(seconds, [50, 95])
    return f"median {middle:.0f} ms, 95th percentile {high:.0f} ms, of {len(seconds)}"


def sliders(recording: Recording, models: Sequence[str], users: int, seconds: float) -> None:
    print(f"Sliders on {', '.join(models)}")
    lone = alone(recording, models)
    many, memory = crowd(recording, models, users, seconds)
    for name, waits in (("alone", lone), (f"{users} users", many)):
        print(f"  {name}: first picture {_spread(waits.first)}")
        print(f"    picture of the last position: {_spread(waits.last)}")
        print(f"    sharp before the next move: {_spread(waits.sharp)}")
    ratio = np.percentile(many.first, 95) / np.percentile(lone.first, 95)
    print(f"  ratio of 95th percentiles {ratio:.1f}; no error; {many.refusals} busy replies")
    fifths = " ".join(f"{part.mean():.0f}" for part in np.array_split(np.array(memory), 5))
    print(f"  memory in each fifth of {seconds:.0f} s: {fifths} MB; peak {max(memory):.0f} MB")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=["lesson", "sliders"])
    parser.add_argument("--models", nargs="+", choices=FAMILIES, default=list(FAMILIES))
    parser.add_argument("--users", type=int, choices=range(1, 121), default=30, metavar="N")
    parser.add_argument("--minutes", type=int, choices=range(1, 31), default=10, metavar="N")
    args = parser.parse_args()
    with new_server() as (started, _):
        recording = record(started.address)
    print(machine())
    if args.part == "lesson":
        lesson(recording)
    else:
        sliders(recording, args.models, args.users, 60 * args.minutes)


if __name__ == "__main__":
    main()
