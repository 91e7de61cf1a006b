"""Small comparisons, and ways to run them."""

from dataclasses import replace

from core.closed_loop.kernel_rules import kernel_rule
from core.closed_loop.loop import Simulator
from core.compare.family import COMPARISONS

MODELS = tuple(COMPARISONS)
FEW = "constant-catch;constant-fraction;constant-escapement;hockey-stick;periodic-closure;ices-rb"
SMALL = {"biomass": {"grid": 200}, "age-structured": {"horizon": 30, "search": "quick"}}


def scenario(model="biomass", **values):
    usual = {"rules": FEW, "runs": 40, "risk_limit": None, **SMALL[model]}
    return COMPARISONS[model].scenario(usual | values)


def filled(params):
    loop = params.loop()
    rules = (loop.filled(rule, params.cap) for rule in params.rules)
    return tuple(replace(rule.nameless(), tune=False) for rule in rules)


def run_all(params):
    simulator = Simulator(params.loop())
    return [simulator.run(kernel_rule(rule, params.reference())) for rule in filled(params)]


def run_one(rule, model="biomass", **values):
    (runs,) = run_all(scenario(model, rules=rule, **values))
    return runs
