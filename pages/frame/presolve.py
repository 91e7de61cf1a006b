"""Solves what visitors open first, while the server has nothing else to do."""

import logging
import time
from collections.abc import Callable, Iterable
from typing import Any

from cache.pool import Client, Pending, Pool
from cache.scheduler import Rank
from cache.sources import Visit
from core.jobs import Source
from pages.frame.page import ModelPage, Panels, Scene
from pages.frame.state import State

log = logging.getLogger(__name__)
CLIENT = Client("presolve", rank=Rank.SPARE)


def opening_states(pages: Iterable[ModelPage[Any]]) -> list[State[Any]]:
    """Every page's defaults, and then their presets."""
    usual = [State.from_query(page, "") for page in pages]
    presets = [s.edit("preset", each.name) for s in usual for each in s.page.family.presets]
    return usual + presets


def solve_view(state: State[Any], source: Source) -> Panels:
    family = state.page.family
    params = family.settle(state.params, source)
    scene = Scene(
        family=family,
        params=params,
        report=state.page.report(params, source, state.view),
        baseline=None if state.baseline == params else state.baseline,
        options=state.chosen(),
        source=source,
    )
    return state.page.view(state.view).draw(scene)


def presolve(states: Iterable[State[Any]], pool: Pool, is_quiet: Callable[[], bool]) -> None:
    """Compiling cannot give way to a visitor, so each step waits for a quiet moment."""

    def is_done(state: State[Any]) -> bool:
        try:
            solve_view(state, Visit(pool, CLIENT, patience=2.0))
            if state.page.family.name not in warmed and is_quiet():
                warmed.add(state.page.family.name)
                state.page.family.warm_up()  # the kernels of its other views
        except Pending:
            return False
        except Exception:
            log.exception("A preset of %s could not be solved.", state.page.family.name)
        return True

    start = time.monotonic()
    warmed: set[str] = set()
    for state in states:
        while not (pool.is_closed or (is_quiet() and is_done(state))):
            time.sleep(0.1)
    if not pool.is_closed:
        pool.release(CLIENT)
        log.info("The presets are solved, %.0f s after the start.", time.monotonic() - start)
