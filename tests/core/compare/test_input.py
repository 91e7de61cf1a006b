"""Rules as text, and the limits of a request."""

import itertools
import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.closed_loop.rules import KINDS, titles
from core.compare.biomass import BiomassComparison
from core.errors import InputError
from tests.core.compare.scenarios import filled, scenario

RULES = BiomassComparison.fields()["rules"]


def assert_round_trips(rules):
    assert RULES.read(RULES.write(rules)) == rules
    assert RULES.read(json.loads(json.dumps(RULES.record(rules)))) == rules


@pytest.mark.parametrize("name", ["a,b;c", "50% : 50%", "%2C%25", "Þorskur 鱈 🐟", "a/b=c&d+e"])
def test_a_name_survives_a_link(name):
    rules = RULES.read([{"kind": "40-10", "name": name}, "constant-catch"])
    assert rules[0].name == name
    assert_round_trips(rules)


@given(
    st.text(st.characters(exclude_categories=("C",)), max_size=40),
    st.floats(0, 1),
    st.lists(st.tuples(st.floats(0, 1e13), st.floats(0, 10)), max_size=8),
    st.integers(0, 11),
)
def test_any_rule_survives_a_link(name, share, points, colour):
    drawn = {"kind": "drawn", "name": name, "points": points, "fall": share, "colour": colour}
    other = {"kind": "40-10", "rate": share, "carry_over": share - 0.5, "lift": True, "tune": True}
    assert_round_trips(RULES.read([drawn, other]))


@pytest.mark.parametrize(
    ("model", "values"),
    [("biomass", {"preset": "salmon"}), ("age-structured", {"selectivity": 4})],
)
@pytest.mark.parametrize("kind", [*KINDS, "periodic-closure,closed:19"])
def test_a_rules_usual_settings_can_be_typed(model, values, kind):
    params = scenario(model, rules=kind, cap=0.1, **values)
    (rule,), (typed,) = filled(params), params.replace(rules=filled(params)).rules
    assert typed.settings == pytest.approx(rule.settings)


def test_no_two_rows_share_a_name():
    rules = RULES.read("40-10;40-10;40-10,name:40-10 2;drawn,name:Optimum")
    assert titles(rules) == ["40-10", "40-10 2", "40-10 2 2", "Optimum 2"]


def drawn(points):
    return [{"kind": "drawn", "points": points}]


@pytest.mark.parametrize(
    ("model", "field", "value", "words"),
    [
        ("biomass", "runs", 10_001, "10000"),
        ("age-structured", "runs", 2001, "2000"),
        ("biomass", "horizon", 101, "100"),
        ("age-structured", "horizon", 10**9, "100"),
        ("biomass", "risk_from", 51, "horizon"),
        ("biomass", "lag", 6, "5"),
        ("biomass", "catch_options", range(9), "8"),
        ("biomass", "official_fmsy", 1.5, "from 0 to 1"),
        ("biomass", "rules", ";".join(["40-10"] * 13), "12"),
        ("biomass", "rules", itertools.repeat("40-10"), "12"),
        ("biomass", "rules", "", "12"),
        ("biomass", "rules", "40-10,name:" + "x" * 41, "40 characters"),
        ("biomass", "rules", "40-10,name:a%00", "plain text"),
        ("biomass", "rules", "drawn,points:" + "/".join(["1/0.1"] * 9), "8 pairs"),
        ("biomass", "rules", drawn(itertools.repeat((1, 0.1))), "8 pairs"),
        ("biomass", "rules", drawn([(1, 0.1, 2), (0.2, 3, 0.3)]), "8 pairs"),
        ("biomass", "rules", drawn(["10", "20"]), "8 pairs"),
        ("biomass", "rules", "drawn,points:1/0.1/2", "8 pairs"),
        ("biomass", "rules", "40-10,rate:1.5", "from 0 to 1"),
        ("biomass", "rules", "40-10,rate:nan", "rate"),
        ("biomass", "rules", "40-10,catch:3", "has no catch"),
        ("biomass", "rules", "hockey-stik", "Did you mean hockey-stick"),
        ("biomass", "rules", "hockey-stick,low:3,high:2", "at most high"),
        ("biomass", "rules", "periodic-closure,period:3,closed:3", "fewer years"),
    ],
)
def test_a_request_past_a_limit_is_refused_by_name(model, field, value, words):
    with pytest.raises(InputError, match=words) as refusal:
        scenario(model, **{field: value})
    assert list(refusal.value.problems) == [field]
    assert field in str(refusal.value)
