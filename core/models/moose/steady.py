"""The best steady hunt, whether shooting the herd out pays more, and the regime that results."""

from dataclasses import dataclass, replace
from typing import Any, ClassVar

import numpy as np

from core.arrays import Floats
from core.jobs import Job, Work
from core.models.moose import anchored, kernels
from core.models.moose.kernels import BAG, COLUMNS, HERD, NET, WIDTH
from core.models.moose.model import MEAT, STAGES, SURVIVAL, ClosedForm, MooseModel
from core.models.regimes import Codes
from core.optimal_control.ascent import Box, Lagrangian, Tolerance, Workspace
from core.optimal_control.search import ROUGH, PathProblem, local_search
from core.optimal_control.turnpike import FIRST_STEP, Rollout
from core.report import Regime

# A regime's code is 0 for eradication. Otherwise it has a bit for each stage aimed at, and these.
ALL_BULLS, MAINLY, LASTING = 16, 32, 64
# Public names and their parts, which lessons and programs compare: never reword them.
REGIMES_WITH_NO_AIM = {0: "eradication", LASTING: "no hunt", LASTING + MAINLY: "all stages alike"}
REGIME_PARTS = ("mainly ", " and ", "all bulls")
SEARCHED = 1e-5  # the error of a hunt that has no closed form, as a share of the herd
TIGHT = Tolerance(gain=1e-16, move=1e-6, iterations=300)
ENDING = 15  # years in which a herd may be shot out
# Each pace of doing so is a peak of its own. The slower ones are tried if the first comes close.
WAITS, CLOSE = (0, 2, 4, 7, 14), 0.1
FIRST_ANCHOR = (0.4, 0.75, 0.4)  # shares of the capacity
FIRST_HUNT, FIRST_CALVES = (0.0, 0.0, 0.2, 0.4, 0.2), 0.35
EASING = ((0.0, 0.0), (0.7, 0.4), (0.93, 0.85), (1.0, 1.0))
PENALTY = 100  # on calves that the herd does not bear, in units of their worth


@dataclass(frozen=True, kw_only=True)
class Hunt:
    """All zeros if no herd is worth keeping."""

    herd: Floats  # by stage
    bag: Floats
    controls: Floats
    prices: Floats  # the shadow prices of the state
    net: float
    ending_gain: float  # what shooting this herd out gains over keeping it, at present value
    is_exact: bool
    converged: bool

    @property
    def rates(self) -> Floats:
        return np.divide(self.bag, self.herd, out=np.zeros(4), where=self.herd > 0)

    @property
    def is_ended(self) -> bool:
        return self.ending_gain > 0 or not self.herd.any()


def constants(model: MooseModel) -> kernels.Constants:
    return kernels.Constants(
        price=float(model.price),
        costs=tuple(model.costs.tolist()),
        trophy=model.trophy,
        trophy_market=model.trophy_market,
        calving_rate=model.calving_rate,
        capacity=model.capacity,
        theta=model.theta,
        meeting=model.mating / model.capacity,
        bycatch=1.0 - model.selectivity,
        has_code=model.code_of_conduct,
    )


def lowest(model: MooseModel) -> Floats:
    """A year's controls with no hunt. The highest are all 1."""
    return np.array([0, 0, 0, 0, model.selectivity == 1], float)


def _leftover_prices(model: MooseModel) -> Floats:
    """The code shields a cow that has no calf, and she browses until she dies."""
    return np.array([0, -model.code_of_conduct * model.costs[2] / (1 - model.factor * SURVIVAL), 0])


def _no_herd(model: MooseModel) -> Hunt:
    return Hunt(
        herd=np.zeros(4),
        bag=np.zeros(4),
        controls=np.ones(WIDTH),
        prices=_leftover_prices(model),
        net=0.0,
        ending_gain=0.0,
        is_exact=True,
        converged=True,
    )


def _ending_gain(model: MooseModel, herd: Floats, controls: Floats, net: float) -> float:
    if model.discount == 0:  # any lasting gain outweighs a single one
        return 0.0
    rho, ledger = float(model.factor), np.zeros((ENDING + 1, COLUMNS))
    rollout = Rollout(constants(model), herd[1:].copy(), rho, _leftover_prices(model), ledger)
    scaling = np.repeat(rho ** -np.arange(ENDING), WIDTH)
    box = Box(np.tile(lowest(model), ENDING), np.ones_like(scaling), scaling, FIRST_STEP)
    problem, kept = PathProblem(kernels.ascend, rollout, box), net / (1 - rho)
    gain, years = -np.inf, np.arange(ENDING)
    for wait in WAITS:
        start = np.where(years[:, None] < wait, controls, 1.0).ravel()
        gain = max(gain, local_search(problem, start, ROUGH).value - kept)
        if not -CLOSE * kept < gain <= 0:
            break
    return gain


def _from_formula(model: MooseModel, herd: Floats, bag: Floats, prices: Floats) -> Hunt:
    controls, net = np.append(bag / herd, 1.0), float(model.net(herd, bag))
    if model.code_of_conduct:
        controls[[0, 2]] = 0.0, bag[2] / herd[0]
    return Hunt(
        herd=herd,
        bag=bag,
        controls=controls,
        prices=prices,
        net=net,
        ending_gain=_ending_gain(model, herd, controls, net),
        is_exact=True,
        converged=True,
    )


def searched(model: MooseModel) -> Hunt:
    """Without the closed form."""
    anchor, ledger = model.capacity * np.array(FIRST_ANCHOR), np.zeros((2, COLUMNS))
    rollout = Rollout(constants(model), anchor, float(model.factor), np.zeros(3), ledger)
    high = np.append(np.ones(WIDTH), model.calving_rate)
    box = Box(np.append(lowest(model), 0), high, np.ones_like(high), FIRST_STEP)
    space = Workspace.of_size(len(high))
    worth = model.capacity * (model.price * MEAT[2] + model.costs[2] + model.trophy / 2)
    terms = Lagrangian(*np.array([[0.8 * worth], [PENALTY * worth], [0.0], [0.0]]))
    x = np.maximum([*FIRST_HUNT, FIRST_CALVES], box.low)
    # Having no herd is a peak too, and a poor first hunt would head for it. So the search starts
    # with no damage and no discounting, and follows that herd as both grow.
    for damage, impatience in EASING:
        eased = rollout._replace(
            constants=rollout.constants._replace(costs=tuple((damage * model.costs).tolist())),
            factor=1 / (1 + impatience * float(model.discount)),
        )
        tolerance = TIGHT if impatience == 1 else ROUGH
        lasts, converged = anchored.settle(eased, box, terms, tolerance, x, space)
        if not lasts:
            break
    herd, net = ledger[0, HERD], float(ledger[0, NET])
    if not lasts or (net <= 0 and model.discount == 0):
        return _no_herd(model)
    # Under the code, a herd that loses money can still cost less than its cows would without it.
    if (gain := _ending_gain(model, herd, x[:WIDTH], net)) >= 0 and net <= 0:
        return _no_herd(model)
    return Hunt(
        herd=herd,
        bag=ledger[0, BAG:NET],
        controls=x[:WIDTH],
        prices=rollout.terminal,
        net=net,
        ending_gain=gain,
        is_exact=False,
        converged=converged,
    )


def best_hunt(model: MooseModel, closed_form: ClosedForm | None = None) -> Hunt:
    holds, herd, bag, prices, _ = closed_form or model.closed_form()
    return _from_formula(model, herd, bag, prices) if holds else searched(model)


@dataclass(frozen=True)
class SteadyHunt(Job[Hunt]):
    model: MooseModel

    def run(self, work: Work) -> Hunt:
        return best_hunt(self.model)


def regime_code(model: MooseModel, hunt: Hunt) -> int:
    if hunt.is_ended:
        return 0
    rates, bycatch = hunt.rates, 1 - model.selectivity
    aimed = rates > bycatch * rates.max() + 10 * SEARCHED
    flags = ALL_BULLS * (rates[3] > 1 - SEARCHED) + MAINLY * (bycatch > 0) + LASTING
    return int(flags + aimed @ (1, 2, 4, 8))


def regime(code: int) -> Regime:
    stages = [stage for place, stage in enumerate(STAGES) if code >> place & 1]
    if not stages:
        return Regime(code, REGIMES_WITH_NO_AIM[code & ~ALL_BULLS])
    (*others, last), (mainly, conjunction, all_bulls) = stages, REGIME_PARTS
    first = mainly * bool(code & MAINLY) + ", ".join(others) + conjunction * bool(others)
    return Regime(code, first + (all_bulls if code & ALL_BULLS else last))


@dataclass(frozen=True, kw_only=True)
class MappedModel(MooseModel):
    """The model, as a regime map over price and discount rate takes it."""

    is_costly: ClassVar[bool] = True

    def regimes(self, **points: Any) -> Codes:
        closed_form, codes = replace(self, **points).closed_form(), []
        for at, price in enumerate(points["price"]):
            model = replace(self, price=price, discount=points["discount"][at])
            here = ClosedForm(*(part[..., at] for part in closed_form))
            codes.append(regime_code(model, best_hunt(model, here)))
        return np.array(codes, np.int64)


@dataclass(frozen=True)
class NetCurve:
    points: Floats
    net: Floats
    converged: bool


@dataclass(frozen=True)
class NetSweep(Job[NetCurve]):
    """The best steady hunt's net benefit, as one setting runs from 0 to `high`."""

    model: MooseModel
    name: str
    high: float

    def run(self, work: Work) -> NetCurve:
        points = np.linspace(0, self.high, 21)
        hunts = [best_hunt(replace(self.model, **{self.name: x})) for x in points.tolist()]
        nets = np.array([hunt.net for hunt in hunts])
        return NetCurve(points, nets, all(hunt.converged for hunt in hunts))
