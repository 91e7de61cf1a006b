"""The biomass answer in a manager's words, with its warnings."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from core.jobs import Source
from core.messages import Message, Wording
from core.models.biomass import equilibria
from core.models.biomass.model import COLLAPSE, RISK_YEARS, msy_stock
from core.models.biomass.parameters import MONEY, PRESETS, STOCK, BiomassParams
from core.models.biomass.summary import YEARS_OF_CYCLE, summarise
from core.models.biomass.wording import USUAL_YIELD
from core.models.grid_report import grid_report
from core.report import Amount, Figures, Quantity, Report, Rounded, chance, share

_amount = partial(Quantity, finest=1e-12)
_fraction = partial(share, finest=1e-4)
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
_UP_TO_K = np.linspace(0, 1, 101)


class Say(Wording):
    OUT_OF_REACH = (
        "Your harvest fraction is above the gear's reach (selectivity), so it is held to "
        "{reach:.0%}."
    )
    AT_A_LOSS = (
        "Your harvest runs at a loss: costs climb as the catch grows and as fewer fish are within "
        "the gear's reach."
    )
    MSY_IGNORED = "msy is ignored: only the logistic growth form uses it."
    COLLAPSED = "Today's stock is under 1% of the unfished stock: it has collapsed, for good."
    BELOW_UNFISHED_THRESHOLD = (
        "Today's stock is below its tipping point even with no fishing ({threshold:.3g} {unit}): "
        "only luck can save it."
    )
    UNBEARABLE = "No stock can bear your harvest. The largest constant share is {limit}."
    BELOW_THRESHOLD = "Under your harvest today's stock is below the tipping point of {threshold}."
    TAKES_ALL = "This optimum takes the whole stock at once, to extinction."
    RISKY_OPTIMUM = (
        "This optimum risks extinction: the stock collapses within {years} years in {risk:.0%} of "
        "futures."
    )
    RISKY_CONSTANT = "The best constant share is not safe: its collapse risk is {risk:.0%}."
    CHAOTIC = (
        "This stock is chaotic, so value jumps about with the share taken. The best constant share "
        "and cycle are the best found; others may be worth a little more."
    )
    HARDLY_PAYS = "Fishing hardly pays, if at all, at these prices and costs."
    COARSE = (
        "The value is uncertain by more than 2%: it is very steep near a tipping point. A larger "
        "grid size will help."
    )
    WAITS = "The best rule lets the stock grow first; a constant share cannot wait."
    PRESET = "{label}. {source}"
    NOT_REFITTED = "Its numbers are kept here, not fitted again to this growth form."
    ASSUMED_THRESHOLD = "The tipping point is an assumption: such data do not establish one."
    NO_COSTS = "With no costs, price scales the value and changes no catch."
    OVERCROWDED = (
        "With this growth curve, a stock above {stock} {unit} dies of crowding within a year, and "
        "this one can get there. Such crashes count as collapses, though real stocks hardly do so."
    )
    MSY_OUT_OF_REACH = (
        "MSY needs a catch of {share} of the opening stock, and no more than 100% is allowed here."
    )
    AS_ASSESSED = (
        "As in an assessment, the stock is the biomass as a year opens, and a share is the year's "
        "catch over it. Bmsy is {bmsy} {unit} and Fmsy is {fmsy}."
    )
    USUAL_YIELD = (
        "No MSY is set, so it is taken as {share:.0%} of the unfished stock: illustrative."
    )
    TAKEN_AS_KNOWN = (
        "These figures take the stock's size and growth as known, so they understate its risks. "
        "Compare rules counts that uncertainty too."
    )
    NO_PART = "Natural mortality and peak recruitment play no part here: MSY sets the growth."


def percentages(fractions: tuple[float, ...]) -> str:
    return ", ".join(f"{100 * fraction:.3g}%" for fraction in fractions)


def report(params: BiomassParams, source: Source) -> Report:
    figures = summarise(params, source)
    return grid_report(
        figures,
        BY_NAME,
        source.get(params.feedback()),
        grid=params.grid,
        grid_words=f"{params.grid} nodes",
        sampled=params.volatility > 0,
        money=(params.money, params.unit_names()[MONEY]),
        answer=_answer(params, figures),
        warnings=_warnings(params, figures, source),
        notes=_notes(params, figures),
    )


def _show(params: BiomassParams, figures: Figures, name: str) -> Amount:
    return figures.amount(params.in_units(BY_NAME[name]))


def _answer(params: BiomassParams, figures: Figures) -> str:
    catch, value, own, risk = (
        _show(params, figures, name) for name in ("catch", "value", "own_value", "collapse_risk")
    )
    shares = percentages(params.held_fractions)
    harvest = f"{shares} a year" if len(params.fractions) == 1 else f"{shares} in turn"
    return (
        f"Take {catch if figures['catch'] else 'nothing'} this year. Under the best rule, all "
        f"future profit is worth {value}. Taking {harvest} makes it {own}, with a collapse risk of "
        f"{risk} in {RISK_YEARS} years."
    )


def _warnings(params: BiomassParams, figures: Figures, source: Source) -> Iterator[Message]:
    unfished = equilibria.threshold(params.biology(), (0.0,)) or 0.0  # with no fishing
    threshold, constant = figures.values["threshold"], source.get(params.best_cycle(1))
    if params.held_fractions != params.fractions:
        yield Say.OUT_OF_REACH(reach=params.selectivity)
    if figures["own_value"] < 0:
        yield Say.AT_A_LOSS()
    if params.msy is not None and not params.uses_msy:
        yield Say.MSY_IGNORED()
    if params.year_start:
        yield from _fast_growth(params, figures)
    if params.share < COLLAPSE:
        yield Say.COLLAPSED()
    elif params.share < unfished:
        unit = params.unit_names()[STOCK]
        yield Say.BELOW_UNFISHED_THRESHOLD(threshold=unfished * params.capacity, unit=unit)
    else:
        if threshold is None:
            yield Say.UNBEARABLE(limit=_show(params, figures, "critical_fraction"))
        elif params.stock < threshold:
            yield Say.BELOW_THRESHOLD(threshold=_show(params, figures, "threshold"))
        risk = figures["feedback_collapse_risk"]
        (whole,) = params.capacity * equilibria.supplies(params.biology(), np.array([params.share]))
        if risk > 0.5 and figures["catch"] > 0.99 * whole:
            yield Say.TAKES_ALL()
        elif risk > 0.05:
            yield Say.RISKY_OPTIMUM(years=RISK_YEARS, risk=risk)
        if (risk := source.get(params.trial(constant.fractions, risk_only=True)).risk) > 0.05:
            yield Say.RISKY_CONSTANT(risk=risk)
    if constant.is_rough:
        yield Say.CHAOTIC()
    if figures["value"] < 1e-6 * params.money and params.share >= COLLAPSE:
        yield Say.HARDLY_PAYS()
    elif figures.errors["value"] > 0.02 * figures["value"]:
        yield Say.COARSE()


def _fast_growth(params: BiomassParams, figures: Figures) -> Iterator[Message]:
    biology = params.biology()
    end, grown = equilibria.overcrowded(biology), equilibria.after(biology, (0.0,), _UP_TO_K)
    if max(params.share, grown.max() * math.exp(3 * params.volatility)) >= end:
        yield Say.OVERCROWDED(stock=Rounded(end * params.capacity), unit=params.unit_names()[STOCK])
    if figures["msy_fraction"] > 1:
        yield Say.MSY_OUT_OF_REACH(share=_show(params, figures, "msy_fraction"))


def _assessment_notes(params: BiomassParams, figures: Figures) -> Iterator[Message]:
    yield Say.AS_ASSESSED(
        bmsy=Rounded(msy_stock(params.theta) * params.capacity),
        unit=params.unit_names()[STOCK],
        fmsy=_show(params, figures, "msy_fraction"),
    )
    if any(params.uncertainty[:3]):
        yield Say.TAKEN_AS_KNOWN()
    if params.msy is None:
        yield Say.USUAL_YIELD(share=USUAL_YIELD)
    unused = ("mortality", "peak_recruitment")
    if any(getattr(params, name) != params.fields()[name].default for name in unused):
        yield Say.NO_PART()


def _preset_notes(params: BiomassParams) -> Iterator[Message]:
    for preset in PRESETS:
        usual = BiomassParams.parse(preset.values)
        if all(getattr(usual, name) == getattr(params, name) for name in BIOLOGY):
            yield Say.PRESET(label=preset.label, source=preset.source)
            if params.growth != usual.growth:
                yield Say.NOT_REFITTED()


def _notes(params: BiomassParams, figures: Figures) -> Iterator[Message]:
    if figures["catch"] == 0 and figures["value"] > 1e-6 * params.money:
        yield Say.WAITS()
    yield from _assessment_notes(params, figures) if params.year_start else _preset_notes(params)
    if params.biology().curve().peak_at:
        yield Say.ASSUMED_THRESHOLD()
    if params.cost_share == 0:
        yield Say.NO_COSTS()
