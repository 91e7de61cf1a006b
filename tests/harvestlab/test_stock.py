"""One stock, from the page, the command, Python and HTTP."""

import base64
import csv
import io
import json
import pickle

import pandas as pd
import pytest
from IPython.core.formatters import DisplayFormatter

import harvestlab
from app import server
from cache.shared import shared_pool
from core.stocks.example import TEMPLATES
from harvestlab import InputError, Stock
from harvestlab.cli import main
from pages import site
from tests.support import real_data

QUICK = {"runs": 20, "rules": "constant-fraction,tune:yes;40-10", "grid": 200}
WORDS = [f"{name}={value}" for name, value in QUICK.items()]


@pytest.fixture
def file(tmp_path):
    (path := tmp_path / "ling.csv").write_bytes(TEMPLATES["catch-and-index.csv"])
    return path


@pytest.fixture
def frame(file):
    return pd.read_csv(file, comment="#")


@pytest.fixture
def run(capsys):
    return lambda *words: (main([*map(str, words)]), *capsys.readouterr())


def post(route, path, **fields):
    files = [(io.BytesIO(path.read_bytes()), path.name)]
    return server.test_client().post(route, data={"files": files, **fields})


def page(model, query, **more):
    request = {"model": model, "tab": "one stock", "turn": 1, "query": query, **more}
    while (reply := site.reply(request, shared_pool()))["status"] == "working":
        pass
    return reply


def rules_on_the_page(path):
    saved = post("/your-stock/read", path).json["saved"]
    fitted = page("stock-series", "view=fit", edits=[("base_price", "2")], stock=saved)
    saved |= fitted["stock"]["changes"]
    link = next(props["href"] for name, props in fitted["units"] if name == "next-compare")
    reply = page("compare-biomass", link.partition("?")[2], stock=saved, download="table.rules")
    return saved, base64.b64decode(reply["file"]["content"]).decode("utf-8-sig")


def cells(text):
    return list(csv.reader(text.splitlines()))


@pytest.mark.slow
@pytest.mark.parametrize("name", ["hake", "template"])
def test_the_page_the_command_python_and_http_give_one_rule_table(name, file, run, tmp_path):
    path = real_data.path("namibian-hake/NNH.csv") if name == "hake" else file
    saved, downloaded = rules_on_the_page(path)
    (kept := tmp_path / "kept.json").write_text(json.dumps(saved))
    printed = run("compare", path, "base_price=2", "risk_limit=0.05", "--table", "rules")[1]
    assert len(cells(printed)) == 1 + 2 + 8  # the headings, the two optima and the rules
    assert cells(printed) == cells(downloaded)
    assert cells(printed) == cells(run("compare", kept, "--table", "rules")[1])
    assert cells(printed) == cells(post("/api/v1/compare?table=rules", path, base_price=2).text)
    result = Stock.read(pd.read_csv(path, comment="#"), base_price=2).compare()
    assert result.rules == post("/api/v1/compare", kept).json["rules"]
    read_back = pd.read_csv(io.StringIO(printed))
    assert list(read_back.filter(like="npv").iloc[:, 0]) == pytest.approx(result.table("rules").npv)


FRAMES = {
    "as read": lambda frame: frame,
    "years as the index": lambda frame: frame.set_index("Year"),
    "an index with no name": lambda frame: frame.set_index("Year").rename_axis(None),
    "row numbers that look like years": lambda frame: frame.set_axis(frame.index + 1900),
    "dates": lambda frame: frame.assign(Year=pd.to_datetime(frame.Year.astype(str), format="%Y")),
    "periods": lambda frame: frame.set_index(
        pd.PeriodIndex(frame.pop("Year").astype(str), freq="Y")
    ),
    "nullable": lambda frame: frame.convert_dtypes(),
    "years as floats": lambda frame: frame.astype(float),
    "newest first": lambda frame: frame[::-1],
    "years across": lambda frame: frame.set_index("Year").T.rename_axis("Year"),
}


@pytest.mark.parametrize("shape", FRAMES)
def test_a_dataframe_is_read_as_its_file_is(shape, file, frame):
    found, known = harvestlab.read(FRAMES[shape](frame)), harvestlab.read(file)
    assert (found.years, found.catch, found.indices) == (known.years, known.catch, known.indices)


def test_a_dataframe_s_decimals_are_never_in_doubt():
    frame = pd.DataFrame({"year": range(2000, 2012), "catch": 1.234, "cpue": 12.345})
    assert harvestlab.read(frame).catch == [1.234] * 12


def test_a_dataframe_is_fitted(file, frame):
    known = harvestlab.fit(file, growth="fox", refits=50).summary
    assert harvestlab.fit(frame, growth="fox", refits=50).summary == known
    assert Stock.read(frame, refits=50).replace(growth="fox").fit().summary == known


@pytest.mark.parametrize(
    ("source", "mend"),
    [({"year": [1]}, "a path or a pandas DataFrame"), (["a.csv"], "got a list"), (None, "a path")],
)
def test_what_is_no_file_is_refused_with_the_mend(source, mend):
    with pytest.raises(InputError, match=mend):
        harvestlab.fit(source)


def test_a_dataframe_past_the_limits_is_refused():
    with pytest.raises(InputError, match="limit"):
        Stock.read(pd.DataFrame({"year": range(600_000)}))


def test_a_saved_stock_gives_what_the_stock_did(file, tmp_path, run):
    stock = Stock.read(file, base_price=2, resilience="medium", model_seed=4, **QUICK)
    stock.save(path := tmp_path / "ling.json")
    assert Stock.read(path) == stock == Stock.read(file).replace(**stock.settings)
    assert json.loads(run("solve", path, "discount=0.1", "--json")[1]) == stock.solve(discount=0.1)
    assert post("/api/v1/solve", path).json == stock.solve() != stock.solve(discount=0.1)
    with pytest.raises(InputError, match="cannot be written"):
        stock.save(tmp_path)
    assert not [*tmp_path.parent.glob("*.tmp")]


def test_typed_estimates_and_tables_by_age_are_solved(tmp_path):
    typed = Stock.read(r=0.4, capacity=1000, stock=500, grid=200)
    assert typed.solve().summary["msy"] == pytest.approx(100, rel=1e-4)
    (path := tmp_path / "ages.csv").write_bytes(TEMPLATES["at-age.csv"])
    result = Stock.read(path, year=2023, horizon=20, search="quick").solve()
    assert (result.model, result.params["first_year"]) == ("age-structured", 2023)
    assert any("not an official Blim" in warning for warning in result.warnings)


def test_a_weak_fit_s_warnings_follow_its_figures_everywhere(tmp_path, run):
    rows = [f"{2000 + n},{100 + n % 3},{1 + 0.02 * (-1) ** n}" for n in range(20)]
    (path := tmp_path / "flat.csv").write_text("\n".join(["year,catch,cpue", *rows]))
    stock = Stock.read(path, method="fit", **QUICK)
    first, *_ = own = stock.fit().warnings
    assert own == stock.compare().warnings[: len(own)] == stock.solve().warnings[: len(own)]
    assert first in stock.solve().table("policy").attrs["warnings"]
    assert first in run("compare", path, "method=fit", *WORDS, "--table", "rules")[2]
    headers = post("/api/v1/solve?table=policy", path, method="fit", **QUICK).headers
    assert json.loads(headers["Harvestlab-Warnings"])[0] == first


@pytest.mark.parametrize(
    ("words", "mend"),
    [
        ("solve", "Give a MODEL or a FILE"),
        ("solve hake.csv", "hake.csv: it cannot be opened"),
        ("solve seasonl", "Did you mean seasonal?"),
        ("solve biomass --catch a", "--catch is for reading a file"),
        ("solve biomass grid=200 --table polcy", "Did you mean policy?"),
        ("solve biomass --table policy --json", "--table prints CSV"),
        ("compare FILE base_prize=2", "Did you mean base_price?"),
        ("compare FILE cap=0.1 cap=0.2", "given twice"),
    ],
)
def test_a_slip_on_the_command_line_is_named(words, mend, file, run):
    status, out, err = run(*(file if word == "FILE" else word for word in words.split()))
    assert (status, out) == (2, "") and mend in err


def every_table(result):
    result = pickle.loads(pickle.dumps(result))
    for name in result.tables:
        table = result.table(name)
        assert len(table) and list(table.attrs["units"]) == list(table.columns), name
    return result.tables


@pytest.mark.parametrize("model", [each["model"] for each in harvestlab.models()])
def test_every_model_has_its_policy_as_a_table(model):
    result = harvestlab.solve(model)
    assert {"summary", "policy", "paths"} <= set(every_table(result))
    figures = result.table("summary").set_index("figure").value.dropna().to_dict()
    assert figures == {n: x for n, x in result.summary.items() if isinstance(x, int | float)}
    sent = server.test_client().get(f"/api/v1/solve/{model}?table=policy")
    assert pd.read_csv(io.StringIO(sent.text)).shape == result.table("policy").shape


def test_a_stock_s_results_have_their_tables(file):
    stock = Stock.read(file, refits=50, **QUICK)
    assert {"fitted", "indices", "data"} <= set(every_table(stock.fit()))
    assert {"rules", "indicators", "paths", "policy"} <= set(every_table(stock.compare()))
    data = harvestlab.read(file).table("data")
    assert list(data.value[data.role == "catch"]) == harvestlab.read(file).catch


def test_a_notebook_shows_the_answer_and_a_table_and_names_stay_text(file):
    result = Stock.read(file, **QUICK).compare(rules="40-10,name:<i>Plan</i>")
    shown = DisplayFormatter().format(result)[0]
    for text in (shown["text/plain"], shown["text/html"]):
        assert "Share of optimum" in text and "'params'" not in text
    assert "<table>" in shown["text/html"] and "&lt;i&gt;Plan" in shown["text/html"]
    assert "<i>" not in shown["text/html"]
