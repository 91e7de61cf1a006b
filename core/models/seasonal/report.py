"""The seasonal fishery's answer in a manager's words, with its warnings."""

import numpy as np

from core.jobs import Source
from core.models.seasonal.model import CAP
from core.models.seasonal.parameters import SEASONS, SeasonalParams
from core.models.seasonal.paths import CLIFF
from core.models.seasonal.summary import SETTLED, YEARS, Summary, with_errors
from core.report import Convergence, Quantity, Report, accuracy_note

VALUE = Quantity(
    name="value",
    label="Value of the fishery",
    unit="million NOK",
    scale=0.001,
    shown_unit="billion NOK",
    headline=True,
)
CATCH = Quantity(name="catch_first", label="Spawning-season catch", unit="kt", headline=True)
QUANTITIES = (
    CATCH,
    Quantity(name="catch_second", label="Rest-of-year catch", unit="kt", headline=True),
    VALUE,
    Quantity(name="cycle_catch", label="Long-run yearly catch", unit="kt", headline=True),
    Quantity(name="cycle_catch_first", label="Long-run spawning-season catch", unit="kt"),
    Quantity(name="cycle_catch_second", label="Long-run rest-of-year catch", unit="kt"),
    Quantity(name="cycle_mature", label="Long-run mature stock", unit="kt"),
    Quantity(name="cycle_immature", label="Long-run immature stock", unit="kt"),
    Quantity(name="policy_second", label="Second catch if spawning were already over", unit="kt"),
)

# Shares of the unfished stock.
GONE, COLLAPSED, DEPLETED = 0.001, 0.01, 0.1
FAR_APART = [(200.0, 0.0), (CAP, CAP)]


def report(params: SeasonalParams, source: Source) -> Report:
    summary, errors = with_errors(params, source)
    solution = summary.policy.solution
    grid = f"a {params.grid} × {params.grid} grid"
    return Report(
        summary=summary.figures,
        errors=errors,
        converged=solution.converged,
        solver={
            "grid": params.grid,
            "iterations": solution.iterations,
            "iteration_error_bound": solution.error_bound,
        },
        accuracy_note=accuracy_note(solution.converged, grid, sampled=params.volatility > 0),
        answer=_answer(params, summary, errors),
        warnings=[
            *_numerical_warnings(params, summary, errors),
            *_stock_warnings(params, summary),
        ],
        notes=_notes(params, summary) if sum(params.stock) else [],
    )


def _answer(params: SeasonalParams, summary: Summary, errors: dict[str, float]) -> str:
    def amount(name: str) -> str:
        catch = summary.figures[name]
        if catch == 0:
            return "nothing"
        return "under 1 kt" if catch < 1 else CATCH.show(catch, errors[name])

    first, second = amount("catch_first"), amount("catch_second")
    if first == second == "nothing":
        advice = "Take nothing this year: keep both seasons closed"
    else:
        advice = f"Take {first} in the spawning season and {second} in the rest of the year"
    if params.closed != "none" and (first, second) != ("nothing", "nothing"):
        season = SEASONS[params.closed].lower()
        advice = advice.replace(season, f"{season} (closed by law)")
    if params.volatility and summary.runs.catch[:, 0, 1].any():
        advice += " if recruitment is average"
    return (
        f"{advice}. The fishery is worth {VALUE.show(summary.figures['value'], errors['value'])}."
    )


def _numerical_warnings(
    params: SeasonalParams, summary: Summary, errors: dict[str, float]
) -> list[str]:
    warnings = []
    solution = summary.policy.solution
    if not solution.converged:
        warnings.append(
            Convergence.SOLVER(
                iterations=solution.iterations, bound=solution.error_bound, unit="million NOK"
            )
        )
    if _beside_cliff(summary):
        warnings.append(
            "This stock is beside a cliff in the policy: a slightly different stock calls for a "
            "very different catch, of nearly the same value."
        )
    elif errors["value"] > 0.05 * summary.figures["value"] and errors["value"] > 1:
        warnings.append(
            "The grid is too coarse for this stock: the value is uncertain by more than 5%. "
            "A larger grid size, or graded spacing, will help."
        )
    if (summary.runs.stock[:, :, 1, 1] >= CAP).any(axis=1).mean() >= 0.25:
        warnings.append(
            f"The immature stock reaches the model's ceiling of {CAP:.0f} kt. Growth beyond it is "
            "thrown away, which shapes the advice for a stock this large."
        )
    return warnings


def _beside_cliff(summary: Summary) -> bool:
    """Whether either of this year's catches jumps within 2% of the stock that it is set for."""
    for season in (0, 1):
        nearby = np.minimum(summary.average_path.stock[0, 0, season] * [[0.98], [1.02]], CAP)
        catches = summary.policy.decide(season, nearby)[0]
        if np.ptp(catches) > CLIFF + 0.05 * catches.max():
            return True
    return False


def _unfished_stock(summary: Summary) -> float:
    return float(summary.policy.unfished((CAP, CAP), YEARS).stock[0, -1, 0].sum())


def _stock_warnings(params: SeasonalParams, summary: Summary) -> list[str]:
    if sum(params.stock) == 0:
        return ["There are no fish: set today's stock above zero."]
    share = summary.runs.stock[:, :, 0].sum(axis=2).mean(axis=0) / _unfished_stock(summary)
    warnings = []
    if share[-1] < GONE and share[-1] <= share[SETTLED]:
        year = int(np.argmax(share < COLLAPSED))
        when = f": it is below 1% of its unfished size after {year} years" if year else ""
        warnings.append(
            f"This optimum fishes the stock to extinction{when}. "
            "At this discount rate, money grows faster than fish."
        )
    elif (level := share[SETTLED:].mean()) < DEPLETED:
        kept = f"only {level:.0%}" if level >= COLLAPSED else "under 1%"
        warnings.append(f"This optimum holds the stock at {kept} of its unfished size.")
    if not summary.runs.catch.any() and summary.figures["value"] < 1:
        warnings.append("Fishing never pays at these prices and costs, so the stock is left alone.")
    mature = params.stock[0]
    if mature >= 1 and (taken := summary.figures["catch_first"] / mature) > 0.8:
        warnings.append(f"This year's first catch takes {taken:.0%} of the mature stock at once.")
    return warnings


def _notes(params: SeasonalParams, summary: Summary) -> list[str]:
    notes = []
    catch, settled = summary.runs.catch, summary.runs.catch[:, SETTLED:]
    alive = settled.mean() > 0.1
    if params.closed == "second":
        notes.append("Selectivity changes nothing: the rest of the year is closed by law.")
    elif not catch[..., 1].any():
        notes.append(
            "From this stock the rest of the year never opens, so a small change in selectivity "
            "changes nothing."
        )
    if params.volatility and alive:
        low, high = np.percentile(settled.sum(axis=2), [5, 95])
        notes.append(
            f"In the long run the yearly catch lies between {low:.0f} and {high:.0f} kt in nine "
            "years of ten."
        )
    elif alive and np.ptp(yearly := settled.sum(axis=2)) > max(5, 0.2 * yearly.mean()):
        notes.append(
            f"The long-run catch is an average: it comes in pulses of {yearly.min():.0f} to "
            f"{yearly.max():.0f} kt."
        )
    elif alive and not settled[..., 1].any():
        notes.append(
            "In the long run only the spawning season opens. While that is so, its catch depends "
            "on the discount rate and the biology, not on price, selectivity or season length."
        )
    elif alive and params.closed == "none":
        which = "both seasons open" if settled[..., 0].any() else "only the rest of the year opens"
        notes.append(f"In the long run {which}.")
    small, large = summary.policy.follow(FAR_APART, YEARS).stock[:, SETTLED:, 0].mean(axis=1).sum(1)
    if large > 1.25 * small + 50:
        poor = f"settles near {round(small, -1):.0f} kt" if small > 5 else "is fished out"
        notes.append(
            f"The long run depends on the start: a small stock {poor}, and a large one settles "
            f"near {round(large, -1):.0f} kt."
        )
    return notes
