import json
import re

import pandas as pd
import pytest

import harvestlab
from core.closed_loop.loop import Errors
from core.compare.family import COMPARISONS
from core.stocks.example import TEMPLATES
from harvestlab.cli import main


@pytest.fixture
def run(capsys):
    def run(line):
        status = main(line.split())
        return status, *capsys.readouterr()

    return run


@pytest.mark.parametrize("line", ["biomass runs=40", "age-structured horizon=20"])
def test_with_no_rules_the_standard_set_is_tuned_for_value(line, run):
    status, out, err = run(f"compare {line} --json")
    assert (status, err) == (0, "")
    rules = json.loads(out)["rules"]
    assert [rule["name"] for rule in rules][:5] == [
        "optimum", "constant-catch", "constant-fraction", "constant-escapement", "hockey-stick",
    ]  # fmt: skip
    assert rules[0]["share_of_optimum"] == 1
    for rule in rules:
        assert rule["share_of_optimum"] == pytest.approx(rule["npv"] / rules[0]["npv"])
        assert 0 < rule["share_of_optimum"] <= 1
        assert 0 <= rule["risk3"] <= 1


@pytest.mark.parametrize("model", ["biomass", "age-structured"])
def test_there_are_no_errors_lags_caps_or_risk_limit_unless_they_are_set(model):
    params = COMPARISONS[model].scenario(harvestlab.compare(model, runs=10).params)
    assert params.errors() == Errors()
    assert (params.cap, params.risk_limit, params.objective) == (None, None, "value")
    assert all(rule.tune and rule.rise is rule.fall is None for rule in params.rules)


@pytest.mark.parametrize(
    ("model", "settings"),
    [("biomass", "preset=cod risk_limit=0.1"), ("age-structured", "scenario=SR horizon=20")],
)
def test_the_records_params_give_the_same_record(model, settings, run):
    rules = "40-10,tune:yes,name:Þ%2C%3B:%25;drawn,points:1/0/3/0.1,rise:0.2,interval:2"
    line = f"compare {model} {settings} runs=10 information=typical rules={rules} --json"
    record = json.loads(run(line)[1])
    assert [rule["name"] for rule in record["rules"]][-2:] == ["Þ,;:%", "drawn"]
    assert harvestlab.compare(record["model"], **record["params"]) == record


def test_the_optimum_is_worth_what_solve_says():
    (optimum, _) = harvestlab.compare("biomass", rules="40-10").rules
    value = harvestlab.solve("biomass").summary["value"]
    assert optimum["npv"] == pytest.approx(value, abs=1.5 * optimum["npv_error"])
    assert optimum["npv_error"] < 0.005 * value


def test_the_table_has_a_row_for_each_rule(run):
    status, out, _ = run("compare biomass runs=10 lag=1 rules=constant-catch,catch:10,name:Mine")
    rows = [line.split() for line in out.split("\n\n")[1].splitlines()]
    assert status == 0
    assert [row[0] for row in rows] == ["Rule", "optimum", "optimum-with-errors", "Mine"]
    assert rows[-1][-4:] == ["quota", "10", "million", "lb"]


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("compare", "MODEL"),
        ("compare moose", "biomass and age-structured"),
        ("compare biomass runs=1e9", "runs must be"),
        ("compare biomass rules=hockey", "rule 1 of rules"),
        ("compare biomass risk_limit=5", "risk_limit must be"),
        ("compare biomass fractions=0.1", "no parameter 'fractions'"),
        ("compare age-structured max_change=0.1 --json", "no parameter 'max_change'"),
    ],
)
def test_bad_input_exits_2_with_one_message(line, words, run):
    status, out, err = run(line)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert words in err


def test_your_own_catch_options_are_in_the_record_the_table_and_the_print(run):
    found = harvestlab.compare("biomass", rules="40-10", runs=10, catch_options=[12, 17])
    own = [option for option in found["catch_options"] if option["basis"] == "own"]
    assert [option["catch"] for option in own] == pytest.approx([12, 17])
    assert [option["rate"] for option in own] == pytest.approx([12 / 170, 17 / 170])
    assert own[0]["stock"] > own[1]["stock"]
    assert list(found.table("catch_options").stock[:2]) == [option["stock"] for option in own]
    out = run("compare biomass rules=40-10 runs=10 catch_options=12,17")[1]
    assert re.search(r"Your option 1 +12\.0 .*\n *Your option 2 +17\.0 ", out)


def test_a_fitted_stock_has_the_lowest_survey_of_its_longest_index(tmp_path):
    (path := tmp_path / "stock.csv").write_bytes(TEMPLATES["catch-and-index.csv"])
    cpue = pd.read_csv(path, comment="#").iloc[:, 2]
    found = harvestlab.Stock.read(path).compare(rules="ices-rb", runs=10)
    lowest = found.reference_points["lowest_index"]
    assert lowest == pytest.approx(cpue.min() / cpue.iloc[-1], abs=0.001)
