"""The simple rules, against closed forms and plain simulations that share no code with them."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.optimize import minimize_scalar

from core.models.continuous_age import simple as cod
from core.models.continuous_age.parameters import ContinuousAgeParams
from core.models.continuous_age.solver import follow
from core.models.continuous_age.summary import summarise as cod_summary
from core.models.escapement import simple as clam
from core.models.escapement.parameters import EscapementParams
from core.models.moose import simple as moose
from core.models.moose.parameters import MooseParams
from core.models.predator_prey import simple as prey
from core.models.predator_prey.parameters import PredatorPreyParams
from core.models.predator_prey.summary import summarise as prey_summary
from core.models.salmon import simple as salmon
from core.models.salmon.parameters import SalmonParams
from core.models.seasonal import simple as seasonal
from core.models.seasonal.parameters import SeasonalParams
from core.models.seasonal.solver import Optimum
from core.models.simple_rules import (
    CONSTANT,
    MYOPIC,
    OPTIMUM,
    Policy,
    RuleTable,
    best_shares,
    lattice,
)
from core.report import Quantity
from tests.core.models.moose import plain as plain_moose
from tests.core.models.seasonal import plain as plain_seasonal

# Each family's module, a coarse scenario, and the sliders that are drawn at random.
FAMILIES = {
    "seasonal": (seasonal, SeasonalParams(grid=50), "selectivity theta volatility"),
    "prey": (prey, PredatorPreyParams(grid=50), "prey_price theta volatility predation"),
    "cod": (cod, ContinuousAgeParams(search="quick", horizon=25), "cost selectivity demand_slope"),
    "clam": (clam, EscapementParams(search="quick"), "volatility a31 b1"),
    "salmon": (salmon, SalmonParams(), "selectivity productivity stock_share"),
    "moose": (moose, MooseParams(search="quick"), "selectivity theta trophy migration"),
}


def compared(family, source, **changes):
    module, params, _ = FAMILIES[family]
    params = params.replace(**changes)
    rule_table = module.compare(params, source)
    return params, rule_table, {rule.name: rule for rule in rule_table.rules}


def kept(rule_table, rule):
    figures = rule_table.figures(rule)
    return figures.values["share"], figures.errors["share"]


def made_up(*scores):
    rules = [
        Policy(name=str(value), setting="", value=value, error=error) for value, error in scores
    ]
    return RuleTable(Quantity(name="value", label="Value", unit="EUR"), rules)


def test_a_share_s_error_covers_both_ends_of_both_values():
    rule_table = made_up((100, 10), (50, 4))
    share, error = kept(rule_table, rule_table.rules[1])
    assert (share, share + error) == pytest.approx((0.5, 54 / 90))
    assert kept(rule_table, rule_table.rules[0]) == (1, 0)


@pytest.mark.parametrize("optimum", [(0, 0), (-50, 0), (0.5, 0), (100, 60)])
def test_an_optimum_that_is_not_clearly_positive_gives_no_shares(optimum):
    rule_table = made_up(optimum, (-60, 0))
    assert [kept(rule_table, rule)[0] for rule in rule_table.rules] == [None, None]


def test_only_a_rule_beyond_both_errors_is_above_the_optimum():
    rule_table = made_up((1000, 10), (1014, 5), (1020, 5), (None, 0))
    assert [rule.value for rule in rule_table.above_optimum()] == [1020]


def test_the_search_finds_a_peak_on_a_bound():
    found = best_shares(lambda x: -np.sum((x - [0.3, -0.2, 1.5]) ** 2), lattice(3, 3))
    assert found == pytest.approx([0.3, 0, 1], abs=1e-3)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("family", FAMILIES)
def test_no_rule_beats_the_optimum(source, family, seed):
    _, params, names = FAMILIES[family]
    random, kinds = np.random.default_rng(seed), params.fields()
    drawn = {n: random.uniform(*kinds[n].span) for n in ["discount", "price", *names.split()]}
    if seed == 0 and kinds["discount"].low == 0:
        drawn["discount"] = 0
    _, rule_table, rules = compared(family, source, **drawn)
    assert rule_table.rules[0].name == OPTIMUM
    assert rule_table.above_optimum() == []
    for name in rules.keys() & {"Both alike", "Young spared", "Uniform hunt", "Steady effort"}:
        assert rules[name].value - rules[name].error <= rules[CONSTANT].value * (1 + 1e-6) + 1e-6


@pytest.mark.parametrize(
    ("family", "changes"),
    [
        ("seasonal", {"stock": (0, 0)}),
        ("prey", {"stock": (0, 0)}),
        ("cod", {"cost": 40_000, "price": 2}),
        ("clam", {"stock": (0, 0, 0)}),
        ("salmon", {"stock": (0,) * 5}),
        ("salmon", {"stock": (0,) * 5, "discount": 0}),
        ("moose", {"stock": (0, 0, 0), "discount": 0.05}),
        ("moose", {"stock": (0, 60_000, 0)}),  # with no bull, the herd is lost
        ("moose", {"price": 10, "manager": "society"}),
    ],
    ids=str,
)
def test_a_worthless_fishery_has_no_shares(source, family, changes):
    _, rule_table, rules = compared(family, source, **changes)
    assert not rule_table.has_shares
    assert [rules[name].value for name in (OPTIMUM, CONSTANT, MYOPIC)] == pytest.approx(
        [0, 0, 0], abs=1e-6
    )


def seasonal_value(p, choose, runs=1):
    """The mean and its error. `choose` takes the season, its limit and its outcome by catch."""
    (x, y), random = (np.full((runs, 1), fish) for fish in p.stock), np.random.default_rng(5)
    value = 0.0
    for year in range(150):
        shock = random.lognormal(-(p.volatility**2) / 2, p.volatility, (runs, 1))
        seasons = (
            lambda h: plain_seasonal.first_season(p, x, y, h, shock),  # noqa: B023
            lambda h: plain_seasonal.second_season(p, x, y, h),  # noqa: B023
        )
        for season, step in enumerate(seasons):
            limit = plain_seasonal.catch_limit(p, season, x, y).clip(0)
            profit, x, y = step(choose(season, limit, step))
            value += profit / (1 + p.discount) ** (year + [p.theta, 1][season])
    return value.mean(), 3 * value.std() / runs**0.5


@pytest.mark.parametrize(
    "changes", [{}, {"selectivity": 0.4, "cost_first": 14}, {"volatility": 0.6}], ids=str
)
def test_seasonal_constant_shares_earn_what_they_claim_and_are_best(source, changes):
    p, _, rules = compared("seasonal", source, discount=0.1, **changes)
    job = seasonal.SimulatedRules(Optimum.of(p, grid=0, spacing=""), p.stock, p.seed)
    shares, rule, runs = source.get(job).settings[0], rules[CONSTANT], 2000 if p.volatility else 1

    def value(shares):
        return seasonal_value(p, lambda season, limit, _: shares[season] * limit, runs)

    best, noise = value(shares)
    assert rule.value == pytest.approx(best, abs=noise + rule.error, rel=1e-5)
    # Under noise the shares are chosen on a sample, which may cost a part of the ±.
    for move in [(0.02, 0), (-0.02, 0), (0, 0.02), (0, -0.02)]:
        assert value((shares + move).clip(0, 1))[0] <= best + rule.error / 4


@pytest.mark.parametrize("changes", [{}, {"cost_first": 10.5, "selectivity": 0.5}], ids=str)
def test_seasonal_myopic_rule_is_the_best_of_all_catches(source, changes):
    p, _, rules = compared("seasonal", source, discount=0.1, **changes)

    def greediest(season, limit, step):
        catches = limit * np.linspace(0, 1, 4001)
        return catches[:, [step(catches)[0].argmax()]]

    assert rules[MYOPIC].value == pytest.approx(seasonal_value(p, greediest)[0], rel=1e-3)


def test_seasonal_rules_obey_a_closed_season(source):
    _, rule_table, rules = compared("seasonal", source, closed="first")
    assert rules[CONSTANT].setting.startswith("0% in the spawning season")
    assert kept(rule_table, rules["Spawning season closed"]) == (1, 0)
    assert rules["Rest of the year closed"].value == 0
    assert rule_table.above_optimum() == []


def test_predator_prey_rules_match_the_noise_free_equations(source):
    p, _, rules = compared("prey", source, volatility=0, grid=100, stock=(6000, 2000), discount=0.1)

    def value(catches):
        def change(t, state):
            x, y = np.maximum(state[:2], 1e-9)
            u, v = catches(x, y)
            dx = 1.8e-4 * x**2 - 1.19e-8 * x**3 - 2.1e-4 * x * y - u
            dy = 2.2e-4 * y**2 - 3.49e-11 * y**4 + 1.82e-5 * x * y - v
            profit = u - 0.07 * u**1.4 + (12.65 - 0.00893 * v - 5848.1 / y) * v
            return [min(dx, 10 * (10_000 - x)), dy, profit * np.exp(-0.1 * t)]

        return solve_ivp(change, (0, 120), [*p.stock, 0], "LSODA", rtol=1e-7).y[2, -1]

    f, g = source.get(prey.BestMortalities(prey.Optimum.of(p).coarser(), p.stock)).rates
    plain = {
        CONSTANT: value(lambda x, y: (f * x, g * y)),
        MYOPIC: value(lambda x, y: (332.6 * min(x, 1), max(12.65 - 5848.1 / y, 0) / 0.01786)),
    }
    for name, expected in plain.items():
        assert abs(rules[name].value - expected) <= rules[name].error < 0.05 * expected


def test_predator_prey_plan_and_closure_agree_with_the_page(source):
    p, rule_table, rules = compared("prey", source)
    loss = prey_summary(p, source)["plan_loss"]
    assert kept(rule_table, rules["Recovery plan"])[0] == pytest.approx(1 - loss / 100)
    # The closure is a solve at a capelin price of 0, so that solve must catch no capelin.
    problem = prey.Optimum.of(p)
    cod_alone = source.get(prey.Optimum.of(p, prey_price=0.0)).catch * [[[0]], [[1]]]
    banned = problem.table(prey.evaluate(problem, cod_alone)).at(*p.stock)
    assert rules["Capelin closed"].value == pytest.approx(banned, abs=0.2)


def test_cod_myopic_effort_earns_most_in_its_own_step(source):
    p, rule_table, rules = compared("cod", source, start="unfished")
    *_, closed_first, myopic = source.get(cod.SimplePaths(p.optimum())).paths
    fishery = p.setting().fishery(source.get(p.optimum()).density[0])
    for step in (0, 7, 30):
        paths = np.tile(myopic, (202, 1))
        paths[1:, step] = np.linspace(0, p.max_effort, 201)
        profit = p.market().profit(follow(fishery, paths)[1][:, step], paths[:, step])
        assert profit[0] >= profit.max() - 1e-6
    assert (closed_first > 0).tolist() == [False] * 10 + [True] * 40
    headline = cod_summary(p, source)["constant_share"]
    assert kept(rule_table, rules[CONSTANT])[0] == pytest.approx(headline)


def test_cod_that_dies_out_has_no_steady_effort(source):
    assert compared("cod", source, juvenile_mortality=3)[2]["Steady effort"].value is None


@pytest.mark.parametrize(
    "changes", [{"volatility": 0}, {"volatility": 0.3}, {"recruitment": "logistic"}], ids=str
)
def test_clam_rules_match_a_plain_simulation(source, changes):
    p, _, rules = compared("clam", source, discount=0.1, **changes)
    held = source.get(clam.ConstantShares(p.model(), p.stock, p.search, p.seed))
    for name, (young, old) in zip([CONSTANT, "Adults only", MYOPIC], held.settings, strict=True):
        (j, i, a), value, random = p.stock, np.zeros(4000), np.random.default_rng(3)
        for year in range(220):
            value += (p.price * young * i + p.adult_price * old * a) / 1.1**year
            i, a = (1 - young) * i, (1 - old) * a
            born = p.b1 * a / (1 + p.b2 * a)
            if p.recruitment == "logistic":
                born = np.maximum(p.b1 * a * (1 - p.b2 * a), 0)
            z = 1 + 3**0.5 * p.volatility * random.uniform(-1, 1, len(value))
            grown = born + p.a11 * j, p.a21 * j + p.a22 * i, p.a31 * j + p.a32 * i + p.a33 * a
            j, i, a = (z * stage for stage in grown)
        noise = 3 * value.std() / len(value) ** 0.5 + 1.5 * rules[name].error
        assert rules[name].value == pytest.approx(value.mean(), abs=noise, rel=1e-7)


def test_salmon_rules_match_a_plain_simulation_and_keep_to_the_bycatch(source):
    p, _, rules = compared("salmon", source, selectivity=0.7, price=60)

    def value(young, old):
        n, total = p.start, 0.0
        for year in range(500):
            total += (30 * young * n[3] / 2 + 60 * old * n[4]) / 1.05**year
            eggs = (1 - young) * n[3] / 2 + 3 * (1 - old) * n[4]
            n = [60 * eggs / (1 + eggs / 2000), n[0] / 2, n[1] / 2, n[2] / 5, n[3] / 4]
        return total

    held = source.get(salmon.ConstantShares(p.model(), p.start))
    assert held.values == pytest.approx([value(*shares) for shares in held.settings])
    assert (held.settings.min(axis=1) >= 0.3 * held.settings.max(axis=1) - 1e-12).all()
    allowed = [shares for shares in lattice(2, 15) if shares.min() >= 0.3 * shares.max()]
    assert rules[CONSTANT].value >= max(value(*shares) for shares in allowed)
    assert rules["Fish down"].value == pytest.approx(source.get(p.simple_rule()).value)


def test_salmon_without_discounting_compares_steady_revenues(source):
    _, rule_table, rules = compared("salmon", source, discount=0)
    # For each recruit 0.025 young and 0.0125 old fish return, with 0.0625 eggs, worth 2.25 EUR.
    alike = minimize_scalar(
        lambda f: -2.25 * f * 2000 * (60 - 1 / (0.0625 * (1 - f))), bounds=(0, 0.9)
    )
    assert rules["Both alike"].value == pytest.approx(-alike.fun)
    shares = [kept(rule_table, rules[name])[0] for name in ("Fish down", CONSTANT, MYOPIC)]
    assert shares == pytest.approx([1, 1, 0], abs=1e-6)
    assert rule_table.measure.unit == "EUR a year"


def test_salmon_pulses_raise_the_undiscounted_optimum_above_any_constant(source):
    changes = {"discount": 0, "productivity": 25, "price": 240, "selectivity": 0}
    _, rule_table, rules = compared("salmon", source, **changes)
    share, error = kept(rule_table, rules[CONSTANT])
    assert share + error < 1


@pytest.mark.parametrize("changes", [{}, {"selectivity": 0.6, "trophy": 9000}], ids=str)
def test_moose_rules_match_a_plain_simulation_and_are_allowed(source, changes):
    p, _, _ = compared("moose", source, discount=0.08, **changes)
    held = source.get(moose.ConstantRates(p.model(), p.stock, p.search))
    for rates, value in zip(held.settings, held.values, strict=True):
        assert value == pytest.approx(plain_moose.value(p, p.stock, np.tile(rates, (300, 1))))
        assert plain_moose.rules(p, rates, np.zeros(4)).min() > -1e-12
    assert held.settings[0] == pytest.approx(source.get(p.steady()).rates)
    assert held.values.argmax() == 1


def test_moose_without_discounting_reach_the_steady_optima(source):
    _, rule_table, rules = compared("moose", source)
    uniform = source.get(MooseParams(selectivity=0).steady()).net / 1e6
    assert rules["Uniform hunt"].value == pytest.approx(uniform, rel=1e-5)
    assert kept(rule_table, rules["Steady rates"])[0] == pytest.approx(1)
    assert rules[MYOPIC].value == 0


def test_the_moose_code_rules_out_a_uniform_hunt_and_shields_cows(source):
    _, rule_table, rules = compared("moose", source, code_of_conduct=True, discount=0.05)
    _, _, free = compared("moose", source, discount=0.05)
    assert rules["Uniform hunt"].value is None
    assert rules[MYOPIC].value < free[MYOPIC].value
    assert rule_table.above_optimum() == []


def test_a_hunt_s_setting_names_only_the_stages_that_are_shot(source):
    _, _, free = compared("moose", source)
    _, _, coded = compared("moose", source, code_of_conduct=True)
    _, _, blunt = compared("moose", source, selectivity=0.5)
    assert free["Steady rates"].setting == "22.5% of cows, 49.2% of bulls"
    assert (
        coded["Steady rates"].setting == "25.1 cows with their calf per 100 calves, 39.5% of bulls"
    )
    assert "of cows (by mistake)" in blunt["Cows spared"].setting
