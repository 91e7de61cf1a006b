import json
import pickle
import socket

import pytest

import harvestlab
from core.catalog import FAMILIES
from core.evidence import Check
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
    gap = next(c for c in json.loads(run("verify --json")[1]) if c["published"] == 57)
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
