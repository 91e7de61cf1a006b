"""A comparison in a manager's words, with its warnings."""

from dataclasses import replace

from core.closed_loop.rule_text import PARTS
from core.closed_loop.rules import KINDS, Rule
from core.compare.parameters import AgeComparison, BiomassComparison, Comparison
from core.compare.summary import Row, Summary, compare_rules, records
from core.fields import Number
from core.jobs import Source
from core.models.biomass.equilibria import threshold
from core.models.biomass.parameters import MONEY, STOCK
from core.origins import PRESET
from core.report import Quantity, Report, chance, share


def _amount(name: str, label: str, unit: str, headline: bool = False) -> Quantity:
    return Quantity(name=name, label=label, unit=unit, finest=1e-9, headline=headline)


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
        Quantity(name="rebuilding", label="Time to Bmsy", unit="years"),
    )
}


def setting_field(params: Comparison, kind: str, name: str) -> Number:
    """A rule's setting, with its kind's label and this model's unit."""
    part = PARTS[name]
    assert isinstance(part, Number)
    if name == "rate":
        part = replace(params.rate_field, name=name, blank=part.blank)
    elif name in ("catch", "escapement", "low", "high"):
        part = replace(part, unit=params.unit_names()[STOCK])
    return replace(part, label=KINDS[kind].settings.get(name, part.label))


def describe(params: Comparison, rule: Rule) -> str:
    """A filled rule's settings."""

    def shown(name: str, value: float) -> str:
        return setting_field(params, rule.kind, name).show(float(f"{value:.3g}")).replace(" %", "%")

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


def _listed(rows: list[Row]) -> str:
    return ", ".join(row.title for row in rows)


def report(params: Comparison, source: Source) -> Report:
    found = compare_rules(params, source)
    figures = found.figures()
    runs = found.loop.distinct_runs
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
        details=records(params, found),
        warnings=_limit_warnings(params, found) + _model_warnings(params, found),
        notes=[_notes(params, found)],
    )


def _answer(params: Comparison, found: Summary) -> str:
    best, figures, limit = found.best, found.best.figures(), params.risk_limit
    assert best.rule is not None
    rule = f"{best.title} ({describe(params, best.rule)})"
    whole = "the optimum's value" if params.model == "biomass" else "the bound"
    keeps = f"is worth {figures.show(params.in_units(COLUMNS['npv']))}"
    if (kept := figures.values["share_of_optimum"]) is not None and kept >= 0:
        keeps = f"keeps {figures.show(COLUMNS['share_of_optimum']).replace(' %', '%')} of {whole}"
    if not best.meets(limit) or best.cannot_meet_limit:
        meets = "clearly meets" if best.meets(limit) else "meets"
        return f"No rule {meets} the risk limit. The safest is {rule}, which {keeps}."
    if figures["catch"] == 0 and figures["npv"] <= 0:
        return "No rule here earns anything: the best of them does not fish."
    within = " within the risk limit" * (limit is not None)
    aim = "npv" if params.objective == "value" else "catch"
    close = sum(
        row is not best and row.meets(limit) and row.figures()[aim] >= 0.995 * figures[aim] > 0
        for row in found.rules
    )
    rivals = f" {close} {'others are' if close > 1 else 'other is'} within 0.5% of it." * bool(
        close
    )
    return f"The best rule for {params.objective}{within} is {rule}. It {keeps}.{rivals}"


def _limit_warnings(params: Comparison, found: Summary) -> list[str]:
    warnings, limit, loop = [], params.risk_limit, found.loop
    if hopeless := [row for row in found.rules if row.cannot_meet_limit]:
        which = (
            "any of these rules" if hopeless == found.rules and hopeless[1:] else _listed(hopeless)
        )
        warnings.append(f"No setting of {which} meets the risk limit, so the safest is shown.")
        if any(row.meets(limit) for row in hopeless):
            warnings[-1] += " That is on the tuning draws; on these, the risk is just under it."
    if limit is not None and loop.world.today < loop.reference.blim:
        warnings.append(
            f"Today's stock is below Blim. Risk counts from year {loop.risk_from}: to allow time "
            "for rebuilding, set a later year under More parameters."
        )
    is_capped = any(r.rule and (r.rule.rise, r.rule.fall) != (None, None) for r in found.rules)
    if is_capped and params.last_catch is None:
        last = params.in_units(COLUMNS["catch"]).show(loop.last_catch)
        warnings.append(
            f"The cap starts from last year's catch, which is assumed to be {last}. Type the real "
            "one under More parameters."
        )
    best = found.best.figures()
    if limit and 0 <= limit - best["risk3"] < best.errors["risk3"]:
        warnings.append("The best rule meets the risk limit by less than the sampling error.")
    if limit is None and best["risk3"] > 0.05:
        warnings.append(f"With no risk limit, the best rule's risk is {best['risk3']:.0%}.")
    return warnings


def _model_warnings(params: Comparison, found: Summary) -> list[str]:
    warnings, ref = [], found.loop.reference
    if not found.scores.converged:
        warnings.append("The optimum did not converge. Do not quote the shares.")
    if found.optimum is None:
        warnings.append(
            "No path meets the spawning floor, so there is no bound and no share of it."
        )
    elif found.optimum.figures().values["share_of_optimum"] is None:
        warnings.append(
            "The optimum is worth next to nothing, so losses stand in for shares of it."
        )
    if ref.is_proxy and "fmsy" not in params.official():
        warnings.append("Yield has no peak with this gear, so F0.1 stands in for Fmsy.")
    if isinstance(params, BiomassComparison):
        tipping = (threshold(params.biology(), (0.0,)) or 0.0) * params.capacity
        if ref.blim < tipping:
            warnings.append(
                f"Blim is below the tipping point of {tipping:.3g}, so it protects nothing."
            )
    if isinstance(params, AgeComparison) and params.origin != PRESET:
        lacks = "ignore the spawning stock" if params.scenario[1] != "C" else "never vary by chance"
        warnings.append(f"In this scenario recruits {lacks}, so the risks read too low.")
    return warnings + _passing_warnings(params, found)


def _passing_warnings(params: Comparison, found: Summary) -> list[str]:
    if found.optimum is None:
        return []
    is_bound, rounding = (
        isinstance(params, AgeComparison),
        1e-9 * abs(found.optimum.figures()["npv"]),
    )
    has_floor = isinstance(params, AgeComparison) and params.blim > 0
    breaking: list[Row] = []
    passing: list[Row] = []
    for row in found.rules:
        figures = row.figures()
        # A bound holds in each run, so sampling is no excuse for passing it.
        if -figures["loss"] > rounding + (0.0 if is_bound else figures.errors["loss"]):
            (breaking if has_floor and found.scores.ends_low[row.place] else passing).append(row)
    warnings = []
    if breaking:
        warnings.append(f"{_listed(breaking)} can pass the bound only by breaking its floor.")
    if passing:
        warnings.append(
            f"The optimum that was found earns less than {_listed(passing)}, so the shares may be "
            "too high."
        )
    return warnings


def _notes(params: Comparison, found: Summary) -> str:
    words = "Tuning uses other draws than those reported. "
    if isinstance(params, BiomassComparison):
        words += params.is_uncertain * (
            "Each run draws its own stock from the fit's uncertainty. The optimum knows it; "
            "the optimum with errors, the rules and Blim keep to the estimates. "
        )
        return words + "Values count all future years, not only those shown."
    return (
        words
        + "The bound knows each future, fishes in pulses and strips the last years, as no rule can."
    )
