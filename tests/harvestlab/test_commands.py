import json
import pickle
import socket

import pytest

import harvestlab
from core.evidence import Check
from core.models.catalog import FAMILIES
from harvestlab.cli import main


@pytest.fixture
def run(capsys):
    def run(line):
        status = main(line.split())
        return status, *capsys.readouterr()

    return run


def test_the_command_and_python_give_the_same_record(run):
    status, out, err = run("solve seasonal discount=0.04 --json stock=1000,800")
    result = harvestlab.solve("seasonal", discount=0.04, stock=(1000, 800))
    assert (status, err) == (0, "")
    assert json.loads(out) == result == pickle.loads(pickle.dumps(result))
    assert list(result) == ["model", "version", "params", "summary", "accuracy", "warnings"]
    assert set(result.summary) >= {
        "value", "catch_first", "catch_second", "policy_second", "cycle_catch_first",
        "cycle_catch_second",
    }  # fmt: skip
    assert result.accuracy["converged"]
    assert result.accuracy["grid"] == 200
    assert "illustrative" in result.warnings[-1]
    assert harvestlab.solve("seasonal", **result.params) == result


@pytest.mark.parametrize(
    ("line", "names"),
    [
        (
            "predator-prey stock=2500,3000 price=12 prey_price=1 volatility=0.3 "
            "prey_volatility=0.2 predator_volatility=0.2 theta=1.8 plan=TH plan_threshold=0.5 "
            "box=wide grid=60",
            "value prey_catch predator_catch recovery_probability plan_gain plan_loss",
        ),
        (
            "biomass growth=logistic mortality=0.2 peak_recruitment=1 capacity=100 stock=40 msy=10 "
            "base_price=2 cost_share=0.2 stock_elasticity=1 effort_elasticity=1 fractions=0,0.2 "
            "period=3 selectivity=0.5 theta=0.01 volatility=0.1 price=2 discount=0.1",
            "value best_fraction best_cycle_value threshold collapse_risk",
        ),
        (
            "age-structured scenario=SC cost=11000 price_rule=constant gear=knife-edge horizon=30 "
            "mortality=by-age max_change=0.1 blim=1 discount=0.04 price=2 selectivity=1 "
            "volatility=0.5 futures=10",
            "value best_constant_f",
        ),
        (
            "continuous-age demand_slope=0.001 cost=5000 max_effort=1 juvenile_mortality=1.6 "
            "horizon=30 start=two-stage discount=0.05 price=12 selectivity=-1",
            "value critical_effort steady_effort",
        ),
        (
            "escapement recruitment=logistic a11=0.2 a21=1 a22=0.4 a31=0.05 a32=0.7 a33=0.6 b1=2 "
            "b2=0.1 stock=5,5,5 discount=0.04 price=2 volatility=0.05",
            "value adult_catch adult_escapement noise_shift",
        ),
        (
            "salmon productivity=80 early_share=0.4 discount=0.1 price=100 selectivity=0.5 "
            "stock=9000,4000,2000,400,100",
            "value young_fraction old_fraction spawning_stock revenue",
        ),
        (
            "moose manager=society code_of_conduct=true migration=0.2 trophy=5000 discount=0.03 "
            "price=100 theta=3 selectivity=1 stock=20000,50000,30000",
            "value net_benefit cows yearlings_shot",
        ),
    ],
)
def test_the_public_names(run, source, line, names):
    status, out, _ = run(f"solve {line} --json")
    record = json.loads(out)
    assert status == 0
    assert all(isinstance(record["summary"][name], float) for name in names.split())
    assert harvestlab.solve(record["model"], **record["params"]) == record
    family = FAMILIES[record["model"]]
    assert isinstance(record["summary"].get("regime"), str) == family.has_regimes
    assert [q["name"] for q in harvestlab.models(family.name)[0]["summary"]] == list(
        record["summary"]
    )
    answer = family.report(family.scenario(record["params"]), source).answer
    assert run(f"solve {line}")[1].split()[: len(answer.split())] == answer.split()


@pytest.mark.parametrize("model", FAMILIES)
def test_no_published_value_is_missed_without_a_reason(run, model):
    status, out, _ = run(f"verify {model}")
    assert status == 0
    assert "FAILED" not in out


def test_solve_speaks_plainly(run):
    status, out, _ = run("solve seasonal preset=impatient")
    assert status == 0
    assert out.startswith("Take ")
    assert "Warning: This optimum fishes the stock to extinction" in out


@pytest.mark.parametrize("model", FAMILIES)
def test_models_lists_every_parameter_and_preset(run, model):
    family, out = FAMILIES[model], run(f"models {model}")[1]
    assert all(name in out for name in [*family.params.fields(), *(p.name for p in family.presets)])
    (record,) = json.loads(run(f"models {model} --json")[1])
    defaults = {parameter["name"]: parameter["default"] for parameter in record["parameters"]}
    assert family.scenario(defaults) == family.params()


def test_verify_owns_up_to_what_is_not_reproduced(run):
    status, out, _ = run("verify seasonal")
    assert status == 0
    assert "not reproduced" in next(line for line in out.splitlines() if " 57 " in line)
    gap = next(c for c in json.loads(run("verify seasonal --json")[1]) if c["published"] == 57)
    assert "optimum is very flat" in gap["reason"]


def test_verify_fails_on_an_unexplained_miss(run, monkeypatch):
    monkeypatch.setattr(Check, "reproduced", False)
    status, out, _ = run("verify seasonal")
    assert status == 1
    assert "FAILED" in out


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("solve seasonal price=abc", "price must be a number from 0.3 to 2"),
        ("solve seasonal discount=nan --json", "discount must be"),
        ("solve seasonal grid=100000", "grid must be a whole number from 50 to 500"),
        ("solve seasonal prise=1", "Did you mean price?"),
        ("solve seasonal price", "name=value"),
        ("solve seasonal price=1 price=2", "given twice"),
        ("solve seasonal preset=none", "no preset"),
        ("solve predator-prey plan=XH", "plan must be one of SH"),
        ("solve predator-prey selectivity=0.5", "no parameter 'selectivity'"),
        ("solve predator-prey stock=15000,3000", "stock must be at most 10000 kt"),
        ("solve predator-prey discount=0", "discount must be a number from 0.01"),
        ("solve predator-prey prey_volatility=nan", "prey_volatility must be"),
        (
            "solve biomass peak_recruitment=0.1",
            "peak_recruitment (0.1) must be at least 1.05 times mortality",
        ),
        (
            "solve biomass mortality=0.5",
            "peak_recruitment (0.3625) must be at least 1.05 times mortality",
        ),
        ("solve biomass peak_recruitment=0.01", "mortality"),
        ("solve biomass fractions=0.1,2", "fractions must be 1 to 4 numbers"),
        ("solve biomass fractions=0,0,0,0,0", "fractions must be 1 to 4 numbers"),
        ("solve biomass theta=0.1", "unless growth is logistic"),
        ("solve biomass capacity=1", "at most 10 times capacity"),
        ("solve biomass grid=1e6", "grid must be a whole number"),
        (
            "solve age-structured max_change=0",
            "from 0.02 to 0.5 (a fraction: 0.05 is 5%), or empty",
        ),
        ("solve age-structured scenario=XX", "scenario must be one of DF"),
        ("solve age-structured horizon=100000", "horizon must be a whole number from 20 to 100"),
        ("solve age-structured futures=1e9", "futures must be a whole number"),
        ("solve age-structured stock=1,2", "13 numbers with commas between them (age 0 to age 12)"),
        ("solve continuous-age volatility=1", "no parameter 'volatility'"),
        (
            "solve continuous-age juvenile_mortality=16",
            "juvenile_mortality must be a number from 1",
        ),
        ("solve escapement a33=1", "a33 must be a number from 0.3 to 0.9"),
        ("solve escapement selectivity=1", "no parameter 'selectivity'"),
        ("solve salmon stock=1,2,3", "5 numbers with commas between them (age 1 to age 5)"),
        ("solve moose code_of_conduct=maybe", "code_of_conduct must be one of no"),
        ("solve moose code_of_conduct=yes selectivity=0.5", "set selectivity to 1"),
        ("solve seasons", "Did you mean seasonal?"),
        ("verify cod", "no model"),
        ("solve", "MODEL"),
        ("slove seasonal", "invalid choice"),
        ("--port 99999", "--port must be a whole number"),
    ],
)
def test_bad_input_exits_2_with_one_message(run, line, words):
    status, out, err = run(line)
    assert (status, out) == (2, "")
    assert words in err
    assert err.count("\n") == 1


def test_a_port_in_use_is_named(run):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        status, _, err = run(f"serve --port {taken.getsockname()[1]}")
    assert status == 2
    assert "Cannot listen" in err


def test_python_raises_a_value_error_with_every_problem():
    with pytest.raises(ValueError, match=r"price must be .* theta must be") as error:
        harvestlab.solve("seasonal", price=9, theta=0)
    assert isinstance(error.value, harvestlab.InputError)
