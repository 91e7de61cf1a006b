"""The Compare rules page, as the server draws it."""

import base64
import io
import json
from urllib.parse import parse_qs, parse_qsl, urlencode

import openpyxl
import plotly.graph_objects as go
import pytest
from plotly.io.json import to_json_plotly

import harvestlab
from core.closed_loop.rules import KINDS, MOST_RULES
from pages.catalog import MODEL_PAGES
from pages.charts import theme
from pages.compare.page import COMPARE_PAGES
from pages.frame.state import State
from pages.site import SITE
from tests.core.compare.scenarios import scenario
from tests.support.replies import figures, text_of, trace, words

BIOMASS = COMPARE_PAGES["biomass"]
QUICK = {"biomass": "runs=20&grid=200", "age-structured": "runs=10&search=quick&horizon=20"}
ALL_KINDS = "rules=" + ";".join(list(KINDS)[1:])
SCENARIOS = [
    ("biomass", f"{ALL_KINDS}&information=typical&cap=0.2&catch_options=0,1e6&pinned.lag=3"),
    ("biomass", "rules=constant-catch,catch:1e9;drawn&stock=0&pinned.horizon=6&volatility=0"),
    ("biomass", "rules=ices-msy;index-ratio&price=0.25&cost_share=1&selectivity=0.1&last_catch=0"),
    ("biomass", "rules=40-10;constant-escapement&preset=salmon&blim=100&official_bmsy=0.001"),
    ("age-structured", f"{ALL_KINDS}&scenario=SC&information=typical&pinned.discount=0.1"),
    ("age-structured", f"rules=drawn;index-slope&stock=0{',0' * 12}&scenario=DC&blim=0"),
    ("age-structured", "rules=constant-catch,tune:yes&blim=5&mortality=by-age&cost=50000"),
]


@pytest.mark.parametrize(("model", "query"), SCENARIOS)
def test_every_view_is_valid_however_odd_the_fishery(ask, model, query):
    page, query = COMPARE_PAGES[model], f"{query}&{QUICK[model]}"
    assert State.from_link(page, parse_qs(query))[1] == []
    for view in page.views:
        reply = ask(f"{query}&view={view.name}&view.edit=12&view.year=100", page.family.name)
        assert reply["status"] == "ready", view.name
        assert not {"nan", "inf", "None"} & set(words(reply).replace(".", " ").split())
        for figure in figures(reply):
            layout = go.Figure(json.loads(to_json_plotly(figure))).layout
            assert layout.xaxis.title.text.endswith(")")
            assert layout.yaxis.title.text.endswith(")")


def edited(query, *edits):
    state = State.from_query(BIOMASS, query)
    for key, text in edits:
        state = state.edit(key, text)
    return state


def test_a_rule_keeps_its_colour_when_others_come_and_go():
    state = edited("rules=constant-catch;40-10;ices-msy&view.edit=2", ("action", "rule.remove"))
    assert [(r.kind, r.colour) for r in state.params.rules] == [
        ("constant-catch", 0),
        ("ices-msy", 2),
    ]
    state = state.edit("action", "rule.add").edit("rule.rate", "12")
    assert (state.params.rules[2].colour, state.params.rules[2].rate) == (1, 0.12)
    assert State.from_query(BIOMASS, state.to_query()).params == state.params


def test_a_click_moves_a_near_point_and_adds_a_far_one():
    clicks = [("rule.point-stock", "105"), ("rule.point-rate", "2")]
    clicks += [("rule.point-stock", "600"), ("rule.point-rate", "30")]
    (rule,) = edited("rules=drawn,points:100/0/300/0.1,gain:2", *clicks).params.rules
    assert (sorted(rule.points), rule.gain) == ([(105, 0.02), (300, 0.2), (600, 0.3)], None)


@pytest.mark.parametrize(
    ("edit", "problem"),
    [
        (("rule.low", "900"), "'Closed below' (900) must be at most 'Full from' (400)"),
        (("rule.rate", "101"), "Full rate must be a number from 0 to 100 (%)"),
        (("rule.name", "x" * 41), "may have 40 characters"),
        (("rule.points", "1;2"), "pairs of stock: rate"),
        (("rule.gain", "1"), "hockey-stick has no gain"),
        (("action", "rule.fly"), "no action"),
    ],
)
def test_a_refused_edit_names_the_mend_and_changes_nothing(ask, edit, problem):
    query = f"rules=hockey-stick,high:400&{QUICK['biomass']}"
    reply = ask(query, "compare-biomass", edits=[edit])
    assert problem in "".join(reply["problems"].values())
    assert reply["query"] == ask(query, "compare-biomass")["query"]


def test_an_edit_that_would_outgrow_a_link_is_refused(ask):
    query = urlencode({"rules": ";".join([f"40-10,name:{'🐟' * 40}"] * 12)})
    edits = [("action", "pin"), ("rule.rate", "5")]
    reply = ask(query, "compare-biomass", edits=edits, wants="nothing")
    assert "too long" in reply["problems"]["rule.rate"]


def test_a_preset_keeps_the_managers_side_and_tunes_its_rules_again():
    state = edited("rules=40-10,rate:0.1,name:Mine&information=typical&last_catch=30")
    assert state.preset() == "halibut"
    params = state.edit("preset", "cod").params
    assert (params.capacity, params.information, params.last_catch) == (97, "typical", None)
    assert [(rule.name, rule.tune) for rule in params.rules] == [("Mine", True)]


def test_a_preset_scales_a_drawn_rule_to_its_own_stock():
    (rule,) = edited("rules=drawn,points:82/0/410/0.2", ("preset", "cod")).params.rules
    assert rule.points == ((9.7, 0), (48.5, 0.2))


@pytest.mark.parametrize("model", COMPARE_PAGES)
def test_the_links_carry_every_shared_setting(model):
    page = MODEL_PAGES[model]
    for preset in page.family.presets:
        params = page.family.scenario(preset.values)
        query = parse_qs(page.links[0].link(params).partition("?")[2], keep_blank_values=True)
        there, problems = State.from_link(COMPARE_PAGES[model], query)
        back = State.from_query(page, there.page.links[0].link(there.params).partition("?")[2])
        assert problems == []
        assert set(back.params.differences(params)) <= set(there.params.unused)


def test_a_model_with_no_comparison_is_named():
    assert "not for 'moose'" in text_of(SITE["compare"][1](model="moose"))


def test_the_link_holds_the_tuned_settings_and_gives_the_same_numbers(ask):
    reply = ask(f"rules=hockey-stick,tune:yes&{QUICK['biomass']}", "compare-biomass")
    settled = dict(parse_qsl(reply["query"]))["rules"]
    assert "tune" not in settled
    quick = {"runs": 20, "grid": 200, "risk_limit": 0.05}
    both = (
        harvestlab.compare("biomass", rules=r, **quick) for r in (settled, "hockey-stick,tune:yes")
    )
    assert next(both).rules == next(both).rules


def test_the_shapes_and_the_steps_are_the_rules_own(ask):
    query = "rules=hockey-stick,rate:0.2,low:100,high:300,fall:0.1&last_catch=20&volatility=0"
    shapes = figures(ask(f"{query}&view=rules", "compare-biomass"))
    stocks, rates = trace(shapes[0], "Hockey stick")
    assert rates == pytest.approx(20 * ((stocks - 100) / 200).clip(0, 1), abs=1e-4)
    steps = words(ask(f"{query}&view=steps", "compare-biomass"))
    assert "output 11.9 3. Quota, after the cap 18.0" in steps  # 7% of 170, and 90% of 20
    options = words(ask(f"{query}&view=options&catch_options=17", "compare-biomass"))
    assert "Your option 1 17.0 −15 10.0" in options


@pytest.mark.parametrize("name", ["{=1+1}", "<r>x</r>", "=HYPERLINK(1)", "http://x.test"])
def test_no_name_is_more_than_text_in_a_workbook(ask, name):
    query = urlencode({"rules": f"40-10,name:{name}", "runs": 20, "grid": 200})
    file = ask(query, "compare-biomass", download="workbook")["file"]
    cell = openpyxl.load_workbook(io.BytesIO(base64.b64decode(file["content"])))["Rules"]["A3"]
    assert (cell.value.strip(), cell.data_type, cell.hyperlink) == (name, "s", None)


@pytest.mark.parametrize("view", ["kobe", "trade-offs", "over-time", "rules"])
def test_in_grey_each_rule_has_a_symbol_of_its_own(ask, view):
    rules = [{"kind": "40-10", "rate": n / 50, "name": f"Plan {n}"} for n in range(MOST_RULES)]
    query = BIOMASS.family.params.fields()["rules"].write(scenario(rules=rules).rules)
    reply = ask(f"{urlencode({'rules': query})}&view={view}&{QUICK['biomass']}", "compare-biomass")
    charts = [
        [t for t in f["data"] if t.get("name", "").startswith("Plan")] for f in figures(reply)
    ]
    with_all = [traces for traces in charts if len(traces) == MOST_RULES]
    assert with_all
    for traces in with_all:
        assert all("markers" in each["mode"] for each in traces)
        symbols = {each["name"]: each["marker"]["symbol"] for each in traces}
        assert symbols == {f"Plan {n}": name for n, name in enumerate(theme.RULE_SYMBOLS)}


def test_in_grey_the_kobe_zones_are_hatched_apart(ask):
    _, by_year = figures(ask(f"rules=40-10&view=kobe&{QUICK['biomass']}", "compare-biomass"))
    assert len({each["fillpattern"]["shape"] for each in by_year["data"]}) == 4
