"""The predator-prey answer in a manager's words, with its warnings."""

from core.jobs import Source
from core.models.predator_prey.model import BOXES, HORIZON, RECOVERED
from core.models.predator_prey.parameters import PredatorPreyParams
from core.models.predator_prey.plans import Policy
from core.models.predator_prey.summary import CALM, is_calm, summarise
from core.report import Convergence, Figures, Quantity, Report, accuracy_note, chance


def _catch(name: str, label: str, headline: bool = False) -> Quantity:
    return Quantity(name=name, label=label, unit="kt a year", headline=headline)


def _money(name: str, label: str) -> Quantity:
    return Quantity(
        name=name, label=label, unit="million NOK", scale=1e-3, shown_unit="billion NOK"
    )


QUANTITIES = (
    _catch("prey_catch", "Best capelin quota", headline=True),
    _catch("predator_catch", "Best cod quota", headline=True),
    Quantity(name="plan_gain", label="Plan's gain in recovery", unit="points", finest=0.1,
             headline=True),
    Quantity(name="plan_loss", label="Plan's loss of value", unit="%", finest=0.01, headline=True),
    _money("value", "Value of the fishery"),
    chance("recovery_probability", "Chance that capelin recovers"),
    chance("collapse_probability", "Chance that capelin collapses"),
    chance("cod_low_probability", "Chance that cod ends too scarce to fish"),
    _catch("super_harvest", "Cod taken beyond the short-sighted catch"),
    _catch("plan_prey_catch", "Capelin quota under the plan"),
    _catch("plan_predator_catch", "Cod quota under the plan"),
    chance("plan_recovery_probability", "Chance of recovery under the plan"),
    chance("plan_collapse_probability", "Chance of collapse under the plan"),
    chance("plan_cod_low_probability", "Chance of scarce cod under the plan"),
    _money("plan_cost", "Plan's cost"),
    Quantity(name="plan_elasticity", label="Plan's gain per loss", unit="points per %", finest=0.1),
)  # fmt: skip
BY_NAME = {quantity.name: quantity for quantity in QUANTITIES}


def report(params: PredatorPreyParams, source: Source) -> Report:
    figures, plan = summarise(params, source), Policy.of(params)
    solution, is_idle = source.get(plan.optimum), not source.get(plan).area.any()
    rows, columns = solution.value.shape
    warnings = _warnings(params, figures, is_idle)
    if not solution.converged:
        warnings.insert(
            0,
            Convergence.SOLVER(
                iterations=solution.iterations, bound=solution.error_bound, unit="million NOK"
            ),
        )
    return Report(
        summary={name: figures.values[name] for name in BY_NAME},
        errors=figures.errors,
        converged=solution.converged,
        solver={
            "grid": params.grid,
            "iterations": solution.iterations,
            "iteration_error_bound": solution.error_bound,
        },
        accuracy_note=accuracy_note(
            solution.converged,
            f"a {rows} × {columns} grid",
            is_calm(plan.optimum) and plan.optimum.is_noisy,
        ),
        answer=_answer(params, figures),
        warnings=warnings,
        notes=_notes(params, figures),
    )


def _answer(params: PredatorPreyParams, figures: Figures) -> str:
    def show(name: str) -> str:
        return figures.show(BY_NAME[name]).removesuffix(" a year").replace(" %", "%")

    capelin, cod = (
        f"{show(name)} of {fish}" if figures[name] >= 0.5 else f"no {fish}"
        for name, fish in [("prey_catch", "capelin"), ("predator_catch", "cod")]
    )
    advice = f"Take {capelin} and {cod} a year, for now. The fishery is worth {show('value')}"
    if _is_too_close(figures):
        return f"{advice}. Whether capelin recovers is too close to call."
    acts = (figures["plan_prey_catch"], figures["plan_predator_catch"]) != (
        figures["prey_catch"],
        figures["predator_catch"],
    )
    today = f"{show('plan_predator_catch')} of cod and no capelin" if acts else "the same for now"
    return (
        f"{advice}, and capelin's chance of recovery is {show('recovery_probability')}. "
        f"Plan {params.plan} takes {today}, makes it {show('plan_recovery_probability')}, and "
        f"costs {show('plan_cost')} in all."
    )


def _is_too_close(figures: Figures) -> bool:
    return max(figures.errors[f"{p}recovery_probability"] for p in ("", "plan_")) > 0.1


def _warnings(params: PredatorPreyParams, figures: Figures, is_idle: bool) -> list[str]:
    warnings, problem = [], Policy.of(params).optimum
    if is_calm(problem):
        origin = "simulated paths" if problem.is_noisy else "the noise-free path"
        warnings.append(
            f"Below a volatility of {CALM:.0%} the maps are approximate: the grid blurs the line "
            f"between recovery and collapse. The chances above come from {origin} instead."
        )
    if _is_too_close(figures):
        warnings.append(
            "Today's stocks lie on the line between recovery and collapse: coarser grids "
            "disagree on the outcome, so do not quote the chances or the gain."
        )
    if params.stock[0] == 0:
        warnings.append("Capelin is extinct, and stays so.")
    elif (risk := figures["collapse_probability"]) > 0.5:
        warnings.append(
            f"The most profitable policy lets capelin collapse, with a chance of {risk:.0%} in "
            f"{HORIZON} years."
        )
    risks = {"the plan": "plan_cod_low_probability", "the best policy": "cod_low_probability"}
    policy = max(risks, key=lambda name: figures[risks[name]])
    if (risk := figures[risks[policy]]) > 0.1:
        warnings.append(
            f"Under {policy} there is a {risk:.0%} chance that cod ends too scarce to fish at a "
            "profit: capelin can recover because the cod are gone."
        )
    if is_idle:
        reason = "there is no super-harvest" if params.plan == "TH" else "recovery is likely"
        warnings.append(f"This plan applies nowhere, as {reason} at any stock that it covers.")
    if any(fish > 0.9 * wall for fish, wall in zip(params.stock, BOXES[params.box], strict=True)):
        warnings.append(
            "Today's stocks are at the wall of the solver's box, which bends the advice."
        )
    return warnings


def _notes(params: PredatorPreyParams, figures: Figures) -> list[str]:
    notes = [f"Recovery means at least {RECOVERED:.0f} kt of capelin in year {HORIZON}."]
    if params.box == "paper":
        notes[0] += (
            " As in the source paper, the solver holds capelin under 10 000 kt, which understates "
            "the worth of saving it. Largest stocks, under More parameters, lifts that wall."
        )
    if None not in (params.prey_volatility, params.predator_volatility):
        notes.append("Volatility changes nothing: each stock has its own, under More parameters.")
    if figures["plan_loss"] < 0.005 and abs(figures["plan_gain"]) < 0.05:
        notes.append("From these stocks the plan hardly ever acts, so θ changes little or nothing.")
    return notes
