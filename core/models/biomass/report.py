"""The biomass answer in a manager's words, with its warnings."""

from core.jobs import Source
from core.models.biomass import equilibria
from core.models.biomass.model import COLLAPSE, RISK_YEARS
from core.models.biomass.parameters import MONEY, STOCK, BiomassParams
from core.models.biomass.presets import PRESETS
from core.models.biomass.summary import YEARS_OF_CYCLE, summarise
from core.report import Convergence, Figures, Quantity, Report, accuracy_note, chance, share


def _amount(name: str, label: str, unit: str, headline: bool = False) -> Quantity:
    return Quantity(name=name, label=label, unit=unit, finest=1e-12, headline=headline)


def _fraction(name: str, label: str, headline: bool = False) -> Quantity:
    return share(name, label, headline, finest=1e-4)


QUANTITIES = (
    _amount("catch", "Best catch this year", STOCK, headline=True),
    _amount("value", "Value under the best rule", MONEY, headline=True),
    _fraction("best_fraction", "Best constant share, without noise", headline=True),
    chance("collapse_risk", "Collapse risk of your harvest", headline=True),
    _amount("own_value", "Value of your harvest", MONEY),
    _amount("threshold", "Tipping point under your harvest", STOCK),
    chance("feedback_collapse_risk", "Collapse risk of the best rule"),
    _amount("best_fraction_value", "Value of the best constant share, without noise", MONEY),
    _amount("best_cycle_value", "Value of the best cycle, without noise", MONEY),
    *(_fraction(f"best_cycle_{year}", f"Best cycle's {year} share") for year in YEARS_OF_CYCLE),
    _fraction("critical_fraction", "Largest share that any stock can bear"),
    _amount("msy", "Maximum sustainable yield", STOCK),
    _fraction("msy_fraction", "Share that takes that yield"),
)
BY_NAME = {quantity.name: quantity for quantity in QUANTITIES}
BIOLOGY = ("mortality", "peak_recruitment", "capacity")


def percentages(fractions: tuple[float, ...]) -> str:
    return ", ".join(f"{100 * fraction:.3g}%" for fraction in fractions)


def report(params: BiomassParams, source: Source) -> Report:
    figures, solution = summarise(params, source), source.get(params.feedback())
    bound, money = solution.error_bound * params.money, params.unit_names()[MONEY]
    unfished = equilibria.threshold(params.biology(), (0.0,)) or 0.0
    warnings = _stock_warnings(params, figures, unfished)
    warnings += _optimum_warnings(params, figures, unfished, source)
    if not solution.converged:
        warnings.insert(
            0, Convergence.SOLVER(iterations=solution.iterations, bound=bound, unit=money)
        )
    return Report(
        summary={name: figures.values[name] for name in BY_NAME},
        errors=figures.errors,
        converged=solution.converged,
        solver={
            "grid": params.grid,
            "iterations": solution.iterations,
            "iteration_error_bound": bound,
        },
        accuracy_note=accuracy_note(
            solution.converged, f"{params.grid} nodes", params.volatility > 0
        ),
        answer=_answer(params, figures),
        warnings=warnings,
        notes=_notes(params, figures),
    )


def _show(params: BiomassParams, figures: Figures, name: str) -> str:
    return figures.show(params.in_units(BY_NAME[name])).replace(" %", "%")


def _answer(params: BiomassParams, figures: Figures) -> str:
    catch, value, own, risk = (
        _show(params, figures, name) for name in ("catch", "value", "own_value", "collapse_risk")
    )
    shares = percentages(params.held_fractions)
    habit = f"{shares} a year" if len(params.fractions) == 1 else f"{shares} in turn"
    return (
        f"Take {catch if figures['catch'] else 'nothing'} this year. Under the best rule, all "
        f"future profit is worth {value}. Taking {habit} makes it {own}, with a collapse risk of "
        f"{risk} in {RISK_YEARS} years."
    )


def _stock_warnings(params: BiomassParams, figures: Figures, unfished: float) -> list[str]:
    """`unfished` is the tipping point with no fishing."""
    warnings, threshold = [], figures.values["threshold"]
    if params.held_fractions != params.fractions:
        warnings.append(
            f"Your harvest fraction is above the gear's reach (selectivity), so it is held to "
            f"{params.selectivity:.0%}."
        )
    if figures["own_value"] < 0:
        warnings.append(
            "Your harvest runs at a loss: costs climb as the catch grows and as fewer fish are "
            "within the gear's reach."
        )
    if params.msy is not None and not params.uses_msy:
        warnings.append("msy is ignored: only the logistic growth form uses it.")
    if params.share < COLLAPSE:
        warnings.append(
            "Today's stock is under 1% of the unfished stock: it has collapsed, for good."
        )
    elif params.share < unfished:
        warnings.append(
            f"Today's stock is below its tipping point even with no fishing "
            f"({unfished * params.capacity:.3g} {params.unit_names()[STOCK]}): only luck can save "
            "it."
        )
    elif threshold is None:
        limit = _show(params, figures, "critical_fraction")
        warnings.append(f"No stock can bear your harvest. The largest constant share is {limit}.")
    elif params.stock < threshold:
        point = _show(params, figures, "threshold")
        warnings.append(f"Under your harvest today's stock is below the tipping point of {point}.")
    return warnings


def _optimum_warnings(
    params: BiomassParams, figures: Figures, unfished: float, source: Source
) -> list[str]:
    warnings = []
    if params.share >= max(COLLAPSE, unfished):
        if figures["catch"] > 0.99 * params.stock and figures["feedback_collapse_risk"] > 0.5:
            warnings.append("This optimum takes the whole stock at once, to extinction.")
        elif (risk := figures["feedback_collapse_risk"]) > 0.05:
            warnings.append(
                f"This optimum risks extinction: the stock collapses within {RISK_YEARS} years in "
                f"{risk:.0%} of futures."
            )
        constant = source.get(params.best_cycle(1)).fractions
        if (risk := source.get(params.trial(constant, risk_only=True)).risk) > 0.05:
            warnings.append(
                f"The best constant share is not safe: its collapse risk is {risk:.0%}."
            )
    if source.get(params.best_cycle(1)).is_rough:
        warnings.append(
            "This stock is chaotic, so value jumps about with the share taken. The best constant "
            "share and cycle are the best found; others may be worth a little more."
        )
    if figures["value"] < 1e-6 * params.money and params.share >= COLLAPSE:
        warnings.append("Fishing hardly pays, if at all, at these prices and costs.")
    elif figures.errors["value"] > 0.02 * figures["value"]:
        warnings.append(
            "The value is uncertain by more than 2%: it is very steep near a tipping point. A "
            "larger grid size will help."
        )
    return warnings


def _notes(params: BiomassParams, figures: Figures) -> list[str]:
    notes = []
    for preset in PRESETS:
        usual = BiomassParams.parse(preset.values)
        if all(getattr(usual, name) == getattr(params, name) for name in BIOLOGY):
            notes.append(f"{preset.label}. {preset.source}")
            if params.growth != usual.growth:
                notes.append("Its numbers are kept here, not fitted again to this growth form.")
    if params.biology().curve().peak_at:
        notes.append("The tipping point is an assumption: such data do not establish one.")
    if figures["catch"] == 0 and figures["value"] > 1e-6 * params.money:
        notes.insert(0, "The best rule lets the stock grow first; a constant share cannot wait.")
    if params.cost_share == 0:
        notes.append("With no costs, price scales the value and changes no catch.")
    return [" ".join(notes)] if notes else []
