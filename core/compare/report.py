"""A comparison in a manager's words, with its warnings."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from core.closed_loop.rule_text import PARTS
from core.closed_loop.rules import KINDS, SURVEY_RULES, Rule
from core.compare.amounts import amount_warnings
from core.compare.options import Option, catch_options
from core.compare.parameters import Comparison
from core.compare.summary import AIMS, Row, Summary, compare_rules, records
from core.fields import Number
from core.jobs import Source
from core.messages import Message, Wording
from core.models.biomass.parameters import MONEY, STOCK
from core.report import Amount, Quantity, Report, chance, share

_amount = partial(Quantity, finest=1e-9)
QUANTITIES = (
    share("best_share", "Share that the best rule keeps", headline=True),
    replace(chance("best_risk3", "Its risk of being below Blim", headline=True), finest=0.001),
    _amount("best_catch", "Its mean yearly catch", STOCK, headline=True),
    _amount("optimum_value", "Value of the optimum", MONEY, headline=True),
    _amount("best_value", "Value of the best rule", MONEY),
)
COLUMNS = {
    quantity.name: quantity
    for quantity in (
        share("share_of_optimum", "Share of optimum"),
        _amount("npv", "Value", MONEY),
        _amount("loss", "Loss", MONEY),
        _amount("catch", "Mean catch", STOCK),
        share("catch_over_msy", "Catch over MSY", finest=0.01),
        share("aav", "Catch swings", finest=0.01),
        _amount("stock", "Mean stock", STOCK),
        *(share(f"risk{number}", f"Risk {number}") for number in (1, 2, 3)),
        share("green", "Kobe green", finest=0.01),
        share("closed", "Years closed", finest=0.01),
        share("limited", "Years at the fleet's limit", finest=0.01),
        Quantity("rebuilding", "Time to Bmsy", "years"),
    )
}


class Say(Wording):
    LIMIT_OUT_OF_REACH = (
        "No setting of {rules} meets the risk limit, so the safest is shown.{clause}"
    )
    ANY_RULE = "any of these rules"
    JUST_UNDER = " That is on the tuning draws; on these, the risk is just under it."
    BELOW_BLIM = (
        "Today's stock is below Blim. Risk counts from year {year}: to allow time for rebuilding, "
        "set a later year under More parameters."
    )
    MAY_BE_BELOW_BLIM = (
        "There is a {chance:.0%} chance that today's stock is already below Blim. Risk counts from "
        "year {year}: to allow time for rebuilding, set a later year under More parameters."
    )
    LAST_CATCH_ASSUMED = (
        "The cap starts from last year's catch, which is assumed to be {catch}. Type the real one "
        "under More parameters."
    )
    LOWEST_INDEX_ASSUMED = (
        "The safeguard of {rules} rests on the lowest survey so far, which is assumed to be "
        "{lowest:.0%} of today's. Type the real one under More parameters."
    )
    WITHIN_ERROR = "The best rule meets the risk limit by less than the sampling error."
    NO_LIMIT = "With no risk limit, the best rule's risk is {risk:.0%}."
    NOT_CONVERGED = "The optimum did not converge. Do not quote the shares."
    NO_BOUND = "No path meets the spawning floor, so there is no bound and no share of it."
    WORTHLESS = "The optimum is worth next to nothing, so losses stand in for shares of it."
    FMSY_PROXY = "Yield has no peak with this gear, so F0.1 stands in for Fmsy."
    BREAKS_FLOOR = "{rules} can pass the bound only by breaking its floor."
    PASSES_OPTIMUM = (
        "The optimum that was found earns less than {rules}, so the shares may be too high."
    )
    OTHER_DRAWS = "Tuning uses other draws than those reported."


def setting_field(params: Comparison, rule: Rule, name: str) -> Number:
    """A rule's setting, with its kind's label and this model's unit."""
    part = PARTS[name]
    assert isinstance(part, Number)
    if name == "rate":
        part = replace(params.rate_field, name=name, blank=part.blank)
    elif name in ("catch", "escapement", "low", "high"):
        part = replace(part, unit=params.unit_names()[STOCK])
    return replace(part, label=KINDS[rule.kind].settings.get(name, part.label))


def describe(params: Comparison, rule: Rule) -> str:
    """A filled rule's settings."""

    def shown(name: str, value: float) -> str:
        return setting_field(params, rule, name).show(float(f"{value:.3g}")).replace(" %", "%")

    words = [
        f"{KINDS[rule.kind].settings[n].lower()} {shown(n, x)}" for n, x in rule.settings.items()
    ]
    words += [f"{shown('rate', y)} at {shown('low', x)}" for x, y in sorted(rule.points)]
    caps = [
        f"{sign}{100 * x:g}%" for sign, x in [("+", rule.rise), ("−", rule.fall)] if x is not None
    ]
    when = " above Btrigger" * rule.lift + " between open years" * bool(rule.closed)
    words += [f"cap {'/'.join(caps)}{when}"] * bool(caps)
    words += [f"carry-over {100 * rule.carry_over:g}%"] * bool(rule.carry_over)
    words += [f"set every {rule.interval} years"] * ((rule.interval or 1) > 1)
    return ", ".join(words)


def amount_figure(params: Comparison, name: str, label: str) -> Quantity:
    return _amount(name, label, params.unit_names()[STOCK])


def rate_figure(params: Comparison, name: str = "rate", label: str = "") -> Quantity:
    kind, label = params.rate_field, label or params.labels.rate
    return Quantity(name=name, label=label, unit=kind.page_unit, scale=kind.scale, finest=1e-4)


def option_columns(params: Comparison) -> list[Quantity]:
    return [
        amount_figure(params, "catch", "Catch"),
        share("catch_change", "Change from last year", finest=0.01),
        rate_figure(params),
        amount_figure(params, "stock", f"{params.labels.stock} a year on"),
        share("stock_change", "Its change"),
        share("risk", "Chance that it is below Blim"),
    ]


def option_label(option: Option) -> str:
    return option.title + " (more than the fleet can take)" * option.is_out_of_reach


def option_notes(params: Comparison, found: Summary) -> list[str]:
    world, counted = found.loop.world, "leaves out assessment error"
    if world != world.sure():
        counted = "has the uncertainty of the estimates, and no other error"
    if found.loop.is_own("blim"):
        counted = f"is against each run's own Blim, and {counted}"
    middle = "median" if world.has_own_points else "mean"
    notes = [
        f"Each catch is set on today's stock of {amount_figure(params, '', '').show(world.today)} "
        f"and is met. The chance {counted}. The stock a year on is the {middle} over the runs."
    ]
    if any(rule.kind in SURVEY_RULES for rule in params.rules):
        notes.append("A survey rule takes the survey to have been level for the last five years.")
    if params.last_catch is None:
        notes.append("Last year's catch is assumed. Type the real one under More parameters.")
    return notes


def _listed(rows: list[Row]) -> str:
    return ", ".join(row.title for row in rows)


def report(params: Comparison, source: Source) -> Report:
    found = compare_rules(params, source)
    figures = found.figures()
    runs = found.loop.distinct_runs
    options = [option.record() for option in catch_options(params, found, source)]
    note = (
        f"Every rule meets the same {runs} runs. ± is two standard errors, and the optimum's own."
    )
    return Report(
        summary={q.name: figures.values[q.name] for q in QUANTITIES},
        errors=figures.errors,
        converged=figures.converged,
        solver={"runs": runs, "years": found.loop.world.years},
        accuracy_note=note
        if runs > 1
        else "With no noise, one run stands for all. ± is the optimum's error.",
        answer=_answer(params, found),
        details=records(params, found) | {"catch_options": options},
        warnings=[
            *amount_warnings(params),
            *_limit_warnings(params, found),
            *_optimum_warnings(params, found),
        ],
        notes=[Say.OTHER_DRAWS(), *params.model_notes()],
    )


def _answer(params: Comparison, found: Summary) -> str:
    best, figures, limit = found.best, found.best.figures(), params.risk_limit
    assert best.rule is not None
    rule = f"{best.title} ({describe(params, best.rule)})"
    keeps = f"is worth {figures.show(params.in_units(COLUMNS['npv']))}"
    if (kept := figures.values["share_of_optimum"]) is not None and kept >= 0:
        keeps = (
            f"keeps {figures.amount(COLUMNS['share_of_optimum'])} of {params.labels.optimum_value}"
        )
    if not best.meets(limit) or best.cannot_meet_limit:
        meets = "clearly meets" if best.meets(limit) else "meets"
        return f"No rule {meets} the risk limit. The safest is {rule}, which {keeps}."
    if figures["catch"] == 0 and figures["npv"] <= 0:
        return "No rule here earns anything: the best of them does not fish."
    within = " within the risk limit" * (limit is not None)
    aim = AIMS[params.objective]
    close = sum(
        row is not best and row.meets(limit) and row.figures()[aim] >= 0.995 * figures[aim] > 0
        for row in found.rules
    )
    others = f" {close} {'others are' if close > 1 else 'other is'} within 0.5% of it."
    answer = f"The best rule for {params.objective}{within} is {rule}. It {keeps}."
    return answer + others if close else answer


def _limit_warnings(params: Comparison, found: Summary) -> Iterator[Message]:
    limit, loop = params.risk_limit, found.loop
    if failing := [row for row in found.rules if row.cannot_meet_limit]:
        yield Say.LIMIT_OUT_OF_REACH(
            rules=Say.ANY_RULE() if len(failing) == len(found.rules) > 1 else _listed(failing),
            clause=Say.JUST_UNDER() if any(row.meets(limit) for row in failing) else "",
        )
    if loop.world.has_own_points and (already := float(found.scores.risk[0, 0])) < 0.99:
        if limit is not None and already > max(limit, 0.01):
            yield Say.MAY_BE_BELOW_BLIM(chance=already, year=loop.risk_from)
    elif limit is not None and loop.world.today < loop.reference.blim:
        yield Say.BELOW_BLIM(year=loop.risk_from)
    is_capped = any((rule.rise, rule.fall) != (None, None) for rule in found.trial_rules)
    if is_capped and params.last_catch is None:
        last = Amount(params.in_units(COLUMNS["catch"]), loop.last_catch)
        yield Say.LAST_CATCH_ASSUMED(catch=last)
    guarded = [row for row in found.rows if row.rule and row.rule.kind == "ices-rb"]
    if guarded and params.lowest_index is None:
        yield Say.LOWEST_INDEX_ASSUMED(rules=_listed(guarded), lowest=loop.reference.lowest_index)
    best = found.best.figures()
    if limit and 0 <= limit - best["risk3"] < best.errors["risk3"]:
        yield Say.WITHIN_ERROR()
    if limit is None and best["risk3"] > 0.05:
        yield Say.NO_LIMIT(risk=best["risk3"])


def _optimum_warnings(params: Comparison, found: Summary) -> Iterator[Message]:
    if not found.scores.converged:
        yield Say.NOT_CONVERGED()
    if found.optimum is None:
        yield Say.NO_BOUND()
    elif found.optimum.figures().values["share_of_optimum"] is None:
        yield Say.WORTHLESS()
    if found.loop.reference.is_proxy and "fmsy" not in params.official():
        yield Say.FMSY_PROXY()
    yield from params.model_warnings()
    if found.optimum is None:
        return
    rounding = 1e-9 * abs(found.optimum.figures()["npv"])
    passing: dict[Say, list[Row]] = {Say.BREAKS_FLOOR: [], Say.PASSES_OPTIMUM: []}
    for row in found.rules:
        figures, breaks = row.figures(), params.has_floor and found.scores.risk[row.place, -1]
        # A bound holds in each run, so sampling is no excuse for passing it.
        if -figures["loss"] > rounding + (0.0 if params.has_foresight else figures.errors["loss"]):
            passing[Say.BREAKS_FLOOR if breaks else Say.PASSES_OPTIMUM].append(row)
    yield from (code(rules=_listed(rows)) for code, rows in passing.items() if rows)
