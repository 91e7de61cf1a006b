"""CasADi with IPOPT, as the peer of our path optimiser.

A model is written once, from its equations, as one step in CasADi's symbols. It is then posed in
four ways, each at several tolerances, and the peer's time is that of the fastest to reach our
objective. Building and differentiating the model are left out.
"""

import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import casadi
import numpy as np

from benchmarks.timing import measure
from core.arrays import Floats
from core.optimal_control.search import PRECISE, ROUGH, PathProblem, best, local_search

POSITIVE, KEPT = "states kept and positive, exact", "states kept, exact"
DENSE, LIMITED = "states eliminated, exact", "states eliminated, L-BFGS"
FORMS = (POSITIVE, KEPT, DENSE, LIMITED)
TOLERANCES = (1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-8)
PATIENCE = 5  # times the fastest so far, after which a setting is dropped


@dataclass(frozen=True, kw_only=True)
class PeerModel:
    """States and profits should be of order 1, as IPOPT works best then."""

    start: Floats
    weights: Floats  # of each step's profit
    most: float  # of a control; the least is 0
    money: float  # the unit of profit
    # From the step's number, state and controls: the next state, the profit, and terms that must
    # not be negative.
    step: Callable[[int, Any, Any], tuple[Any, Any, list[Any]]]
    width: int = 1  # controls in each step
    max_change: float | None = None


def _pose(model: PeerModel, form: str) -> tuple[dict[str, Any], dict[str, Any], Any]:
    """The programme, its bounds, and a function from a path of controls to its variables."""
    steps, keeps_states = len(model.weights), form in (KEPT, POSITIVE)
    # Our own scaling, wherever there is no exact Hessian to make it needless.
    scale = np.repeat(np.sqrt(model.weights / model.weights[0]), model.width) ** (form == LIMITED)
    scaled, kept = casadi.SX.sym("u", len(scale)), casadi.SX.sym("x", len(model.start), steps)
    controls = casadi.reshape(scaled / scale, model.width, steps)
    state, value, links, states = casadi.SX(model.start), 0, [], []
    limits: list[Any] = []
    for t in range(steps):
        state, profit, slack = model.step(t, state, controls[:, t])
        value, limits = value + model.weights[t] * profit, limits + slack
        if keeps_states:
            links.append(state - kept[:, t])
            state = kept[:, t]
    if (k := model.max_change) is not None:
        now, then = controls[0, :-1].T, controls[0, 1:].T
        limits += [then - (1 - k) * now, (1 + k) * now - then]
    state = casadi.SX(model.start)
    for t in range(steps * keeps_states):
        state = model.step(t, state, controls[:, t])[0]
        states.append(state)
    simulate = casadi.Function("guess", [scaled], [casadi.vertcat(scaled, *states)])
    equal, above = casadi.vertcat(*links), casadi.vertcat(*limits)
    free = np.full(kept.numel() * keeps_states, np.inf)
    variables = casadi.vertcat(scaled, casadi.vec(kept)) if keeps_states else scaled
    bounds = {
        "lbx": np.r_[0 * scale, np.zeros_like(free) if form == POSITIVE else -free],
        "ubx": np.r_[model.most * scale, free],
        "lbg": 0,
        "ubg": np.r_[np.zeros(equal.numel()), np.full(above.numel(), np.inf)],
    }
    programme = {"x": variables, "f": -value, "g": casadi.vertcat(equal, above)}
    return programme, bounds, lambda path: simulate(path * scale)


@dataclass(frozen=True)
class Timing:
    setting: str
    seconds: float
    value: float


def peer_timings(
    model: PeerModel, paths: Sequence[Floats], target: float, forms: Sequence[str] = FORMS
) -> Iterator[Timing]:
    """For each form, the loosest tolerance that reaches `target`, or else its last try."""
    fastest = np.inf
    for form in forms:
        programme, bounds, guess = _pose(model, form)
        guesses = [guess(path) for path in paths]
        derivatives: dict[str, Any] = {}
        for tolerance in TOLERANCES:
            ipopt = {"print_level": 0, "sb": "yes", "tol": tolerance, "mu_strategy": "adaptive"}
            ipopt["compl_inf_tol"] = tolerance  # or this would stop it no sooner than at 1e-4
            if form == LIMITED:
                ipopt |= {"hessian_approximation": "limited-memory", "max_iter": 500}
            options: dict[str, Any] = {"ipopt": ipopt, "print_time": False, "cache": derivatives}
            solver = casadi.nlpsol("peer", "ipopt", programme, options)
            derivatives = {name: solver.get_function(name) for name in solver.get_function()}
            seconds, values = 0.0, [-np.inf]
            for start in guesses:
                tries = []
                for _ in range(1 if len(paths) > 1 else 3):
                    began = time.perf_counter()
                    found = solver(x0=start, **bounds)
                    tries.append(time.perf_counter() - began)
                seconds += min(tries)
                if solver.stats()["success"]:
                    values.append(-float(found["f"]) * model.money)
                if seconds > PATIENCE * fastest:
                    break
            if max(values) >= target or seconds > PATIENCE * fastest:
                break
        if max(values) >= target:
            fastest = min(fastest, seconds)
        cut = ", cut short" * (seconds > PATIENCE * fastest)
        yield Timing(f"{form}, tolerance {tolerance:g}{cut}", seconds, max(values))


def our_timing(problem: PathProblem, starts: Sequence[Floats], precise: bool) -> Timing:
    def solve() -> float:
        top = best(local_search(problem, start, ROUGH) for start in starts)
        return (
            local_search(problem, top.controls, PRECISE, top.multipliers) if precise else top
        ).value

    solve()
    seconds, _, value = measure(solve, 1.5)
    return Timing("Harvest Lab", seconds, value)


def race(
    title: str,
    problem: PathProblem,
    starts: Sequence[Floats],
    model: PeerModel,
    paths: Sequence[Floats],
    within: float = 1e-5,
    forms: Sequence[str] = FORMS,
) -> None:
    """`starts` are ours, and `paths` the same in the peer's controls.

    Both must come `within` that share of our precise value.
    """
    target = (1 - within) * our_timing(problem, starts, precise=True).value
    ours = our_timing(problem, starts, precise=False)
    if ours.value < target:
        ours = our_timing(problem, starts, precise=True)
    timings = list(peer_timings(model, paths, target, forms))
    print(f"\n{title}: {len(starts)} starts, to within {within:g} of the best value")
    for timing in [ours, *timings]:
        print(f"  {timing.setting:58}{1000 * timing.seconds:10.2f} ms{timing.value:14.2f}")
    reached = [timing for timing in timings if timing.value >= target]
    peer = min(reached or timings, key=lambda timing: timing.seconds)
    short = "" if reached else " (IPOPT falls short of our value)"
    print(f"  {peer.seconds / ours.seconds:.0f} times faster{short}", flush=True)
