"""The clam, salmon and moose paths against CasADi with IPOPT, and their pages' times."""

import argparse
import time
from collections.abc import Callable, Sequence
from importlib.metadata import version
from typing import Any

import casadi
import numpy as np

from benchmarks.ipopt import DENSE, FORMS, PeerModel, race
from benchmarks.timing import alone
from core.arrays import Floats
from core.jobs import Work
from core.models.catalog import FAMILIES
from core.models.escapement import solver as clam
from core.models.escapement.feedback import Feedback
from core.models.escapement.parameters import EscapementParams
from core.models.moose import solver as moose
from core.models.moose.model import MEAT
from core.models.moose.parameters import MooseParams
from core.models.moose.steady import best_hunt
from core.models.salmon import solver as salmon
from core.models.salmon.parameters import SalmonParams
from core.optimal_control.turnpike import Turnpike
from pages.catalog import MODEL_PAGES
from pages.frame.page import Scene
from tests.support.harness import machine

Year = Callable[[Any, Any], tuple[Any, Any]]  # from stock and controls: the next stock, the profit


def _race(
    title: str,
    turnpike: Turnpike,
    start: Sequence[float],
    tries: list[Floats],
    year: Year,
    width: int,
) -> None:
    """The peer gets the same horizon and terminal prices, and the first `width` controls a year."""
    size, money = np.maximum(turnpike.stock, start), abs(turnpike.profit)

    def step(t: int, x: Any, u: Any) -> tuple[Any, Any, list[Any]]:
        after, profit = year(size * x, u)
        profit += (
            turnpike.factor * casadi.dot(turnpike.prices, after) if t == turnpike.years - 1 else 0
        )
        return after / size, profit / money, []

    weights = turnpike.factor ** np.arange(turnpike.years, dtype=float)
    peer = PeerModel(
        start=start / size, weights=weights, most=1, money=money, step=step, width=width
    )
    starts, paths = [t.ravel() for t in tries], [t[:, :width].ravel() for t in tries]
    # A dense Hessian of a moose path takes minutes to build, and is then the slowest by far.
    forms = [form for form in FORMS if width < 4 or form != DENSE]
    problem, within = (
        turnpike.problem(turnpike.rollout(start)),
        1e-5 if turnpike.is_concave else 1e-4,
    )
    race(title, problem, starts, peer, paths, within, forms)


def race_clam(title: str, changes: dict[str, Any]) -> None:
    p = EscapementParams.parse(changes)
    model = p.model().calm()

    def year(b: Any, u: Any) -> tuple[Any, Any]:
        s, adults = (1 - u[0]) * b[1], (1 - u[1]) * b[2]
        after = casadi.vertcat(
            p.b1 * adults / (1 + p.b2 * adults) + p.a11 * b[0],
            p.a21 * b[0] + p.a22 * s,
            p.a31 * b[0] + p.a32 * s + p.a33 * adults,
        )
        return after, p.price * u[0] * b[1] + p.adult_price * u[1] * b[2]

    turnpike = clam.turnpike_for(model)
    _race(
        title,
        turnpike,
        p.stock,
        clam.tries(turnpike, Feedback.of(model).run(p.stock).ledgers[0]),
        year,
        2,
    )


def race_salmon(title: str, changes: dict[str, Any]) -> None:
    p = SalmonParams.parse(changes)

    def year(n: Any, u: Any) -> tuple[Any, Any]:
        """Old fish come first in every case here."""
        f5, f4 = u[0], (1 - p.selectivity) * u[0] + p.selectivity * u[-1]
        young, (s1, s2, s3, s4) = p.early_share * n[3], p.survival
        eggs = p.fecundity[0] * young * (1 - f4) + p.fecundity[1] * n[4] * (1 - f5)
        recruits = p.productivity * eggs / (1 + eggs / p.capacity)
        after = casadi.vertcat(recruits, s1 * n[0], s2 * n[1], s3 * n[2], s4 * (n[3] - young))
        return after, p.young_price * young * f4 + p.price * n[4] * f5

    turnpike = salmon.turnpike_for(p.model())
    _race(title, turnpike, p.start, salmon.tries(turnpike, "full"), year, 1 + (p.selectivity > 0))


def race_moose(title: str, changes: dict[str, Any]) -> None:
    p = MooseParams.parse(changes)
    model, hunt = p.model(), best_hunt(p.model())

    def year(x: Any, u: Any) -> tuple[Any, Any]:
        population = casadi.vertcat(model.calves(x[1], x[2]), x)
        bag = population * (u if p.selectivity == 1 else u[4] * (1 - p.selectivity * (1 - u[:4])))
        if p.code_of_conduct:
            bag[2] = u[2] * population[0]
            bag[0] = bag[2] + u[0] * (population[0] - bag[2])
        left = population - bag
        after = casadi.vertcat(0.9 * left[0], 0.475 * left[1] + 0.95 * left[2:])
        return after, p.price * casadi.dot(np.array(MEAT), bag) - casadi.dot(model.costs, left)

    turnpike = moose.turnpike_for(model, hunt)
    # Not from shooting the herd out, which leaves an interior-point method no interior.
    tries = [
        each for each in moose.tries(model, hunt, turnpike, p.stock, "full") if each[-1].min() < 1
    ]
    _race(title, turnpike, p.stock, tries, year, 4 + (p.selectivity < 1))


PAGES = [
    ("escapement", {}),
    ("escapement", {"volatility": 0.3}),
    ("salmon", {}),
    ("salmon", {"selectivity": 0.5}),
    ("moose", {}),
    ("moose", {"selectivity": 0.5}),
]


def _milliseconds(model: str, params: Any, view: str | None) -> float:
    """Of the answer, with nothing cached; or of a view, with only the answer cached."""
    family, page = FAMILIES[model], MODEL_PAGES[model]
    options = {name: option.default for name, option in page.options().items()}

    def seconds() -> float:
        source, start = Work.remembering(), time.perf_counter()
        report = family.report(params, source)
        if view:
            shown: dict[str, Any] = {"baseline": None, "options": options, "source": source}
            start = time.perf_counter()
            page.view(view).draw(Scene(family=family, params=params, report=report, **shown))
        return time.perf_counter() - start

    return 1000 * min(seconds() for _ in range(5))


def pages() -> None:
    print(f"\n{'ms, preview / full':36}{'answer':>14}{'regime maps':>14}{'value map':>14}")
    for model, changes in PAGES:
        family = FAMILIES[model]
        family.warm_up()
        both = family.preview(family.scenario(changes)), family.scenario(changes)
        cells = [
            " / ".join(f"{_milliseconds(model, params, view):.0f}" for params in both)
            for view in (None, "policy", "value")
        ]
        print(
            f"{model + ' ' + str(changes or ''):36}" + "".join(f"{c:>14}" for c in cells),
            flush=True,
        )


CASES: dict[str, tuple[Any, ...]] = {
    "clam": (race_clam, "Clam, from the unfished bed", {"stock": (12.892, 30.942, 62.743)}),
    "salmon": (race_salmon, "Salmon", {}),
    "pulses": (race_salmon, "Salmon, pulses", {"productivity": 25, "price": 240, "selectivity": 0}),
    "moose": (race_moose, "Moose at 5%", {"discount": 0.05}),
    "undiscounted": (race_moose, "Moose, undiscounted", {}),
    "code": (race_moose, "Moose at 5%, with the code", {"discount": 0.05, "code_of_conduct": True}),
    "blunt": (race_moose, "Moose at 5%, selectivity 0.5", {"discount": 0.05, "selectivity": 0.5}),
    "pages": (pages,),
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", default=list(CASES), help=", ".join(CASES))
    print(machine(), "CasADi", version("casadi"), flush=True)
    for case in parser.parse_args().cases:
        alone(*CASES[case])
