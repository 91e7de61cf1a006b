"""The predator-prey answer in a manager's words, with its warnings."""

from collections.abc import Iterator
from functools import partial

from core.jobs import Source
from core.messages import Message, Wording
from core.models.grid_report import grid_report
from core.models.predator_prey.model import BOXES, HORIZON, RECOVERED
from core.models.predator_prey.parameters import PredatorPreyParams
from core.models.predator_prey.plans import Policy
from core.models.predator_prey.summary import LOW_VOLATILITY, has_low_volatility, summarise
from core.report import Amount, Figures, Quantity, Report, billions, chance

_catch = partial(Quantity, unit="kt a year")
QUANTITIES = (
    _catch("prey_catch", "Best capelin quota", headline=True),
    _catch("predator_catch", "Best cod quota", headline=True),
    Quantity("plan_gain", "Plan's gain in recovery", "points", finest=0.1, headline=True),
    Quantity("plan_loss", "Plan's loss of value", "%", finest=0.01, headline=True),
    billions("value", "Value of the fishery", currency="NOK"),
    chance("recovery_probability", "Chance that capelin recovers"),
    chance("collapse_probability", "Chance that capelin collapses"),
    chance("cod_low_probability", "Chance that cod ends too scarce to fish"),
    _catch("super_harvest", "Cod taken beyond the short-sighted catch"),
    _catch("plan_prey_catch", "Capelin quota under the plan"),
    _catch("plan_predator_catch", "Cod quota under the plan"),
    chance("plan_recovery_probability", "Chance of recovery under the plan"),
    chance("plan_collapse_probability", "Chance of collapse under the plan"),
    chance("plan_cod_low_probability", "Chance of scarce cod under the plan"),
    billions("plan_cost", "Plan's cost", currency="NOK"),
    Quantity("plan_elasticity", "Plan's gain per loss", "points per %", finest=0.1),
)
BY_NAME = {quantity.name: quantity for quantity in QUANTITIES}


class Say(Wording):
    BLURRED = (
        "Below a volatility of {limit:.0%} the maps are approximate: the grid blurs the line "
        "between recovery and collapse. The chances above come from {origin} instead."
    )
    SIMULATED = "simulated paths"
    NOISE_FREE = "the noise-free path"
    TOO_CLOSE = (
        "Today's stocks lie on the line between recovery and collapse: coarser grids disagree on "
        "the outcome, so do not quote the chances or the gain."
    )
    EXTINCT = "Capelin is extinct, and stays so."
    COLLAPSE = (
        "The most profitable policy lets capelin collapse, with a chance of {risk:.0%} in {years} "
        "years."
    )
    SCARCE_COD = (
        "Under {policy} there is a {risk:.0%} chance that cod ends too scarce to fish at a profit: "
        "capelin can recover because the cod are gone."
    )
    PLAN = "the plan"
    BEST = "the best policy"
    NOWHERE = "This plan applies nowhere, as {reason} at any stock that it covers."
    NO_SUPER_HARVEST = "there is no super-harvest"
    LIKELY = "recovery is likely"
    AT_WALL = "Today's stocks are at the wall of the solver's box, which bends the advice."
    RECOVERY = "Recovery means at least {stock:.0f} kt of capelin in year {year}."
    PAPER_BOX = (
        "As in the source paper, the solver holds capelin under 10 000 kt, which understates the "
        "worth of saving it. Largest stocks, under More parameters, lifts that wall."
    )
    OWN_VOLATILITY = "Volatility changes nothing: each stock has its own, under More parameters."
    SELDOM_ACTS = "From these stocks the plan hardly ever acts, so θ changes little or nothing."


def report(params: PredatorPreyParams, source: Source) -> Report:
    figures, plan = summarise(params, source), Policy.of(params)
    solution = source.get(plan.optimum)
    return grid_report(
        figures,
        BY_NAME,
        solution,
        grid=params.grid,
        grid_words="a {} × {} grid".format(*solution.value.shape),
        sampled=has_low_volatility(plan.optimum) and plan.optimum.is_noisy,
        answer=_answer(params, figures),
        warnings=_warnings(params, figures, plan, source),
        notes=_notes(params, figures),
    )


def _answer(params: PredatorPreyParams, figures: Figures) -> str:
    def show(name: str) -> Amount:
        return figures.amount(BY_NAME[name])

    def tonnes(name: str) -> str:
        return f"{BY_NAME[name].digits(figures[name], figures.errors[name])} kt"

    catches = {"prey_catch": "capelin", "predator_catch": "cod"}
    capelin, cod = (
        f"{tonnes(name)} of {fish}" if figures[name] >= 0.5 else f"no {fish}"
        for name, fish in catches.items()
    )
    advice = f"Take {capelin} and {cod} a year, for now. The fishery is worth {show('value')}"
    if _is_too_close(figures):
        return f"{advice}. Whether capelin recovers is too close to call."
    acts = any(figures[f"plan_{name}"] != figures[name] for name in catches)
    today = f"{tonnes('plan_predator_catch')} of cod and no capelin" if acts else "the same for now"
    return (
        f"{advice}, and capelin's chance of recovery is {show('recovery_probability')}. "
        f"Plan {params.plan} takes {today}, makes it {show('plan_recovery_probability')}, and "
        f"costs {show('plan_cost')} in all."
    )


def _is_too_close(figures: Figures) -> bool:
    return max(figures.errors[f"{p}recovery_probability"] for p in ("", "plan_")) > 0.1


def _warnings(
    params: PredatorPreyParams, figures: Figures, plan: Policy, source: Source
) -> Iterator[Message]:
    if has_low_volatility(plan.optimum):
        origin = Say.SIMULATED if plan.optimum.is_noisy else Say.NOISE_FREE
        yield Say.BLURRED(limit=LOW_VOLATILITY, origin=origin())
    if _is_too_close(figures):
        yield Say.TOO_CLOSE()
    if params.stock[0] == 0:
        yield Say.EXTINCT()
    elif (risk := figures["collapse_probability"]) > 0.5:
        yield Say.COLLAPSE(risk=risk, years=HORIZON)
    planned, best = figures["plan_cod_low_probability"], figures["cod_low_probability"]
    if (risk := max(planned, best)) > 0.1:
        yield Say.SCARCE_COD(policy=Say.PLAN() if planned >= best else Say.BEST(), risk=risk)
    if not source.get(plan).area.any():
        yield Say.NOWHERE(reason=Say.NO_SUPER_HARVEST() if params.plan == "TH" else Say.LIKELY())
    if any(fish > 0.9 * wall for fish, wall in zip(params.stock, BOXES[params.box], strict=True)):
        yield Say.AT_WALL()


def _notes(params: PredatorPreyParams, figures: Figures) -> Iterator[Message]:
    yield Say.RECOVERY(stock=RECOVERED, year=HORIZON)
    if params.box == "paper":
        yield Say.PAPER_BOX()
    if None not in (params.prey_volatility, params.predator_volatility):
        yield Say.OWN_VOLATILITY()
    if figures["plan_loss"] < 0.005 and abs(figures["plan_gain"]) < 0.05:
        yield Say.SELDOM_ACTS()
