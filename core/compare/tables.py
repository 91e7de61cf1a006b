"""The numbers behind a comparison's charts. Year 1 is today, and rules are named as in the JSON."""

from collections.abc import Iterable

import numpy as np

from core.arrays import Floats
from core.closed_loop.indicators import RANKS
from core.closed_loop.kernel_rules import kernel_rule, outputs
from core.closed_loop.rules import OPTIMUM, Rule
from core.closed_loop.trial import SERIES
from core.closed_loop.world import World
from core.compare import options
from core.compare.parameters import RATE, Comparison
from core.compare.report import COLUMNS
from core.compare.summary import WORTH, Row, Summary, compare_rules, records
from core.jobs import Source
from core.models.biomass.parameters import MONEY, STOCK
from core.numerics.accuracy import chance_error
from core.tables import DataFrame, tidy

ZONES = ("green", "overfished", "overfishing", "red")  # in the order of `Scores.zones`
POINT_UNITS = {
    **dict.fromkeys(("unfished", "msy", "bmsy", "blim", "btrigger", "bmey"), STOCK),
    **dict.fromkeys(("fmsy", "fmey", "fmax", "f01", "f40"), RATE),
    "mey": MONEY,
    "spr_at_fmsy": "share",
}


def _unit(params: Comparison, column: str) -> str:
    return params.in_units(COLUMNS[column]).unit


def rules(params: Comparison, source: Source) -> DataFrame:
    """`settings` is the rule as it was run, in the form that the `rules` parameter takes."""
    found = compare_rules(params, source)
    rows, write = records(params, found)["rules"], params.fields()["rules"].write
    units = {
        name + end: _unit(params, name) for name in (*WORTH, "risk3") for end in ("", "_error")
    }
    return tidy(
        **{name: ([row[name] for row in rows], "") for name in ("name", "kind")},
        **{name: (np.array([row[name] for row in rows], float), units[name]) for name in units},
        meets_limit=([row["meets_limit"] for row in rows], ""),
        years_to_rebuild=(found.scores.rebuilding, "years"),
        settings=([write((row.rule.nameless(),)) if row.rule else "" for row in found.rows], ""),
    )


def indicators(params: Comparison, source: Source) -> DataFrame:
    rows = records(params, compare_rules(params, source))["indicators"]
    labels = ("rule", "term", "first_year", "last_year", "indicator")
    figures = ("value", "error", "p5", "p95")
    return tidy(
        **{name: ([row[name] for row in rows], "") for name in labels},
        **{name: (np.array([row[name] for row in rows], float), "") for name in figures},
        unit=([_unit(params, row["indicator"]) for row in rows], ""),
    )


def paths(params: Comparison, source: Source) -> DataFrame:
    found, units = compare_rules(params, source), params.unit_names()
    bands = dict(zip(SERIES, found.scores.bands.transpose(1, 0, 3, 2), strict=True))
    return tidy(
        rule=([[[row.name]] for row in found.rows], ""),
        year=(np.arange(1, found.loop.world.horizon + 1)[:, None], ""),
        percentile=(RANKS, ""),
        stock=(bands["stock"], units[STOCK]),
        catch=(bands["catch"], units[STOCK]),
        rate=(bands["rate"], units[RATE]),
    )


def status(params: Comparison, source: Source) -> DataFrame:
    """The shares of the runs that are below Blim, and in each zone of the Kobe plot."""
    found = compare_rules(params, source)
    return tidy(
        rule=([[row.name] for row in found.rows], ""),
        year=(np.arange(1, found.loop.world.horizon + 1), ""),
        below_blim=(found.scores.risk, "share"),
        below_blim_error=(chance_error(found.scores.risk, found.loop.distinct_runs), "share"),
        **{f"kobe_{zone}": (found.scores.zones[:, at], "share") for at, zone in enumerate(ZONES)},
    )


def stock_range(found: Summary, shown: Iterable[Rule]) -> Floats:
    """Estimated stocks up to beyond the reference points and these rules' corners."""
    ref, corners = found.loop.reference, [found.loop.world.today]
    for rule in shown:
        corners += [rule.high or 0.0, rule.escapement or 0.0, *(x for x, _ in rule.points)]
    return np.linspace(0, 1.15 * max(ref.unfished, ref.bmsy, ref.blim, *corners) or 1.0, 401)


def _with_rates(world: World, catch: Floats, stocks: Floats) -> tuple[Floats, Floats]:
    rates = world.max_rate * np.linspace(0, 1, 200) ** 2
    per_stock = world.catch_at(rates, np.ones_like(rates))
    return np.interp(catch / np.maximum(stocks, 1e-100), per_stock, rates), catch


def rule_curves(found: Summary, row: Row, stocks: Floats) -> tuple[Floats, Floats] | None:
    """The rate and the quota at each stock; None for a rule that reads the survey."""
    assert row.rule is not None
    rule, world = kernel_rule(row.rule, found.loop.reference), found.loop.world
    if (levels := outputs(rule, stocks)) is None:
        return None
    if rule.is_rate:
        return levels, world.catch_at(levels, stocks)
    return _with_rates(world, levels, stocks)


def policy(params: Comparison, source: Source) -> DataFrame:
    """Before any cap or closure. Rules that read the survey have no rows, nor has a bound."""
    found, units = compare_rules(params, source), params.unit_names()
    stocks = stock_range(found, found.trial_rules)
    best = params.optimal_catch(stocks, source)
    curves = {} if best is None else {OPTIMUM: _with_rates(found.loop.world, best, stocks)}
    curves |= {row.name: each for row in found.rules if (each := rule_curves(found, row, stocks))}
    levels = np.reshape([*curves.values()], (-1, 2, len(stocks)))
    return tidy(
        rule=(np.array([*curves], str)[:, None], ""),
        estimated_stock=(stocks, units[STOCK]),
        rate=(levels[:, 0], units[RATE]),
        quota=(levels[:, 1], units[STOCK]),
    )


def reference_points(params: Comparison, source: Source) -> DataFrame:
    """`value` is the one in use, which is the official one if that is given."""
    own, units = vars(params.world().reference().shown()), params.unit_names()
    used = vars(params.reference().shown())
    names = [name for name in own if name in POINT_UNITS and used[name] is not None]
    return tidy(
        point=(names, ""),
        value=([used[name] for name in names], ""),
        model_value=([own[name] for name in names], ""),
        unit=([units.get(POINT_UNITS[name], POINT_UNITS[name]) for name in names], ""),
    )


def catch_options(params: Comparison, source: Source) -> DataFrame:
    """The coming year's. `stock` and `risk` are the year after's."""
    found, own = compare_rules(params, source), params.unit_names()
    rows = [option.record() for option in options.catch_options(params, found, source)]
    units = dict.fromkeys(("quota", "catch", "stock", "stock_error"), own[STOCK])
    units["rate"], labels = own[RATE], ("name", "basis")
    return tidy(
        **{name: ([row[name] for row in rows], "") for name in labels},
        **{
            name: (np.array([row[name] for row in rows], float), units.get(name, "share"))
            for name in rows[0]
            if name not in labels
        },
    )


TABLES = {
    table.__name__: table
    for table in (rules, indicators, paths, status, policy, reference_points, catch_options)
}
