"""`advise` from the command, Python and HTTP."""

import io
import json

import jsonschema
import pytest

import harvestlab
from app import server
from core.stocks.example import TEMPLATES
from harvestlab import InputError, Stock
from harvestlab.api.result import as_text
from harvestlab.cli import main
from tests.support import real_data

AUSTRALIAN = [
    "Geny_bla_CapeHoweManningTweed",
    "Geny_bla_BassianWBassianGAustrBightSAustrGulfsLeeuwin",
    "Hopl_atl_BassianWBassianGAustrBightSAustrGulfsLeeuwinCapeH",
    "Macro_nov_BassianWBassianGAustrBightSAustrGulfsLeeuwin",
    "Nema_mac_Australia",
    "Seri_pun_SouthAustralia",
]
SERIES = [
    ("namibian-hake", {}),
    ("south-atlantic-albacore", {}),
    ("pink-ling", {}),
    ("south-atlantic-swordfish", {}),
    ("north-atlantic-swordfish", {}),
    ("northeast-arctic-cod", {}),
    ("pacific-halibut", {}),
    ("pacific-halibut", {"catch": "Commercial,Bycatch,Sport,Personal", "index": "Ebio"}),
    ("georges-bank-cod", {}),
    ("georges-bank-cod", {"catch": "catch"}),
    *(("australian-stocks", {"stock": name}) for name in AUSTRALIAN),
]
OWN = {
    "rule": "hockey-stick,rate:0.15,rise:0.1",
    "interim_catch": "9000",
    "previous_quota": "8000",
    "catch_options": "5000,6000",
    "f_options": "0.1",
    "official_fmsy": "0.18",
    "blim": "20000",
}


@pytest.fixture
def file(tmp_path):
    (path := tmp_path / "ling.csv").write_bytes(TEMPLATES["catch-and-index.csv"])
    return path


@pytest.fixture
def run(capsys):
    return lambda *words: (main([*map(str, words)]), *capsys.readouterr())


def three_ways(paths, settings, run):
    """The result, or the reason for none, which all three must agree on."""
    words = [f"{name}={text}" for name, text in settings.items()]
    status, out, err = run("advise", *paths, *words, "--json")
    files = [(io.BytesIO(path.read_bytes()), path.name) for path in paths]
    reply = server.test_client().post("/api/v1/advise", data={"files": files, **settings})
    try:
        found = harvestlab.advise(*paths, **settings)
    except InputError as error:
        assert (status, err) == (2, f"harvestlab: {error}\n")
        assert reply.json["error"]["problems"] == error.problems
        return error
    assert json.loads(out) == reply.json == found
    return found


def test_every_way_of_asking_gives_one_advice_and_a_saved_stock_keeps_it(file, run, tmp_path):
    found = three_ways([file], OWN, run)
    assert found.answer == "Catches in 2026 should be no more than 8\u202f800 tonnes."
    assert (found.summary["advice"], found.withheld) == (pytest.approx(8800), [])
    assert [row["basis"] for row in found.options[-3:]] == ["own-catch", "own-catch", "own-f"]
    assert found.reference_points["given"] == ["blim", "fmsy"]
    Stock.read(file, **OWN, base_price=9, cost_share=0.7).save(saved := tmp_path / "ling.json")
    assert harvestlab.advise(saved) == harvestlab.advise(file, **found.params) == found
    described = server.test_client().get("/api/v1/openapi.json").json["paths"]["/advise"]["post"]
    jsonschema.validate(
        found, described["responses"]["200"]["content"]["application/json"]["schema"]
    )
    assert [*found.table("options")["catch"]] == [row["catch"] for row in found.options]
    assert all(len(found.table(name)) for name in found.tables)
    assessed = harvestlab.assess(file)
    assert set(assessed.warnings) <= set(found.warnings)
    assert set(harvestlab.read(file).notes) <= set(found.notes)


def test_no_price_or_cost_moves_the_advice_and_a_cap_of_the_comparison_is_named(file):
    stock = Stock.read(file)
    usual = stock.advise()
    assert stock.advise(base_price=50, cost_share=0.9, discount=0.2) == usual
    assert any("20% of the unfished stock" in note for note in usual.notes)
    capped = stock.advise(cap=0.01)
    assert capped.summary == usual.summary and capped.warnings[-1].endswith(": cap.")


def test_withheld_advice_is_marked_everywhere_until_a_reason_is_given_and_printed(file):
    stock = Stock.read(file, rule="constant-catch,catch:30000")
    found = stock.advise()
    assert (found.summary["advice"], found.withheld) == (None, ["large_increase"])
    assert found.warnings[0] == found.answer and found.why[-1]["value"] is None
    assert "(not advice)" in as_text(found) and not found.table("options")["is_advice"].any()
    given = stock.advise(override="A <b>survey</b> {saw} them")
    assert (given.summary["advice"], given.withheld) == (30000, [])
    assert "A <b>survey</b> {saw} them" in given.warnings[0]
    assert "A &lt;b&gt;survey" in given._repr_html_()


def test_priors_that_the_catches_rule_out_give_a_reason_and_no_figure(file):
    found = harvestlab.advise(file, K_range=(10, 20), override="It is needed")
    assert (found.summary["advice"], found.withheld, found.options) == (None, ["failed"], [])
    assert "K" in found.warnings[1] and found.warnings[1][:40] in as_text(found)


@pytest.mark.parametrize(
    ("words", "mend"),
    [
        ("advise method=fit", "Give method=assessment"),
        ("advise growth=ricker", "Give growth=schaefer"),
        ("advise advice_year=2024", "from 2025 to 2034"),
        ("advise rule=hockey-stick,tune:yes", "never tunes"),
        ("advise rule=40-10;ices-msy", "one rule"),
        ("advise rule=hockey", "kind of rule"),
        ("advise f_options=20", "f_options"),
        ("advise official_fmsy=2", "from 0 to 1"),
        ("advise blim=1e9", "Check its unit"),
        ("advise override=no", "a reason in words"),
        ("advise base_price=2", "There is no option"),
        ("compare rule=40-10", "Did you mean rules?"),
    ],
)
def test_a_slip_is_named(words, mend, file, run):
    status, out, err = run(*words.split(), file)
    assert (status, out) == (2, "") and mend in err


def test_typed_estimates_are_refused_with_the_mend():
    with pytest.raises(InputError, match="Give a file of catches"):
        Stock.read(capacity=1000, msy=100, stock=500).advise(advice_year=2030)


@pytest.mark.thorough
def test_a_rule_that_a_comparison_tuned_gives_the_quota_that_it_gave_there(file):
    stock = Stock.read(file, runs=50, grid=200, blim=20_000, advice_year=2025)
    rules = "hockey-stick,tune:yes;40-10-catch;constant-escapement,tune:yes,rise:0.1,fall:0.1"
    compared = stock.compare(rules=rules)
    written = [text for text in compared.table("rules")["settings"] if text]
    quotas = compared.table("catch_options").query("basis == 'rule'")["quota"]
    advised = [stock.advise(rule=text).why[2]["value"] for text in written]
    assert advised == pytest.approx([*quotas], rel=0.005) and len(advised) == 3


@pytest.mark.thorough
def test_albacore_s_sentence():
    settings = {"resilience": "medium", "start_range": "0.8,1.1", "interim_catch": 20}
    found = harvestlab.advise(real_data.path("south-atlantic-albacore"), units="kt", **settings)
    quota = found.summary["advice"]
    assert abs(quota - 10.0) < found.accuracy["errors"]["advice"] < 0.3
    assert found.answer == f"Catches in 1991 should be no more than {quota:.1f} thousand tonnes."


@pytest.mark.thorough
@pytest.mark.parametrize(("folder", "settings"), SERIES)
def test_every_real_series_has_one_advice_or_one_reason_for_none(folder, settings, run):
    found = three_ways(sorted(real_data.path(folder).iterdir()), settings, run)
    if not isinstance(found, InputError):
        assert (found.summary["advice"] is None) == bool(found.withheld)
