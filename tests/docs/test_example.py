"""The worked example, as a page and as a notebook, quotes what the product computes."""

import re
import shlex
import shutil

import nbformat
import pytest
from IPython.core.formatters import DisplayFormatter

import harvestlab
from core.stocks.example import CAPACITY, GROWTH, TEMPLATES
from harvestlab.cli import main
from pages.catalog import PAGES
from pages.frame.presolve import solve_view
from pages.frame.state import State
from pages.stock.links import comparison_link
from run import ROOT

GUIDE = ROOT / "docs/guide"
FILE = GUIDE / "catch-and-index.csv"
PAGE = (GUIDE / "example.md").read_text(encoding="utf-8")


def block(kind):
    return re.search(f"(?s)```{kind}\n(.*?)```", PAGE)[1]


def about(number):
    return f"{float(f'{number:.3g}'):,.0f}"


@pytest.fixture(scope="module")
def stock():
    return harvestlab.Stock.read(FILE, base_price=2)


@pytest.fixture(scope="module")
def cell(stock, source):
    """A figure of the last table on one of the comparison's tabs."""

    def cell(view, row, column):
        query = comparison_link(stock._stock, source).partition("?")[2] + f"&view={view}"
        table = solve_view(State.from_query(PAGES["compare-biomass"], query), source)[-1]
        cells = next(cells for cells in table.rows if cells[0].endswith(row))
        text = cells[[each.startswith(column) for each in table.headings].index(True)]
        return float(text.partition(" ±")[0].replace("\u202f", "").replace("−", "-"))

    return cell


def test_the_file_is_the_template():
    assert FILE.read_bytes().splitlines() == TEMPLATES[FILE.name].splitlines()
    assert block("csv") in FILE.read_text(encoding="utf-8")


def test_every_figure_on_the_page_is_the_products(stock, cell):
    years, fit = harvestlab.read(FILE).years, stock.fit()
    fitted, best, found = fit.summary, stock.solve().summary, stock.compare()
    params, points = found.params, found.reference_points
    rules = {rule["name"]: rule for rule in found.rules}
    stick, true_msy = rules["hockey-stick"]["settings"], GROWTH * CAPACITY / 4

    def scores(name):
        return f"| {rules[name]['share_of_optimum']:.0%} | {rules[name]['risk3']:.0%} |"

    def option(column):
        return cell("options", "Hockey stick", column)

    def poor(rule):
        return cell("wrong-model", rule, "Poor recruitment")

    quoted = [
        f"from {years[0]} to {years[-1]}",
        f"**Price** of {params['base_price']:g} per kg",
        f"is about {about(fitted['msy'])} t",
        f"95% range is {about(fitted['msy_low'])} to {about(fitted['msy_high'])} t",
        f"true MSY of {about(true_msy)} t",
        f"biomass is {about(fitted['biomass'])} t, which is {fitted['b_over_bmsy']:.2f} times",
        f"discounted at {params['discount']:.0%}",
        f"takes {about(best['catch'])} t this year",
        f"worth ${about(best['value'] / 1000)} million",
        f"today's stock is {about(params['stock'])} t",
        f"the same {params['runs']:,} futures",
        f"{about(points['blim'])} t, or {points['blim'] / points['unfished']:.0%} of",
        f"At most {params['risk_limit']:.0%}",
        f"as if it were exact {scores('optimum-with-errors')}",
        f"Takes {about(rules['constant-catch']['settings']['catch'])} t",
        f"whatever happens {scores('constant-catch')}",
        f"Takes {stick['rate']:.1%} of the estimate",
        f"Btrigger of {about(stick['high'])} t {scores('hockey-stick')}",
        f"{poor('Constant catch'):g}% for the constant catch",
        f"{poor('Hockey stick'):g}% for the hockey stick",
        f"{stick['rate']:.1%} of {about(params['stock'])} t",
        f"a quota of about {about(option('Catch'))} t",
        f"{-option('Change'):g}% less than last year's",
        f"leaves about {about(option('Stock'))} t",
    ]
    rest = " ".join(re.sub(r"(?s)```.*?```|## \d|[Rr]isk 3", "", PAGE).split())
    for phrase in quoted:
        assert phrase in rest
        rest = rest.replace(phrase, "")
    assert re.findall(r".{0,20}\d.{0,20}", rest) == []

    assert fit.accuracy["supported"]
    assert fitted["msy_low"] < true_msy < fitted["msy_high"] < option("Catch")
    assert params["stock"] > 2 * stick["high"]


def test_the_commands_give_the_same_figures(monkeypatch, capsys):
    monkeypatch.chdir(GUIDE)
    for command in block("sh").splitlines():
        assert main(shlex.split(command)[1:]) == 0
    printed = capsys.readouterr().out
    assert re.search(r"about ([\d,]+) t\.", PAGE)[1] in printed.replace("\u202f", ",")
    assert re.search(r"Takes (\S+%)", PAGE)[1] in printed


def test_the_notebook_runs_to_the_same_quota(cell, tmp_path, monkeypatch):
    notebook = nbformat.read(GUIDE / "example.ipynb", as_version=4)
    nbformat.validate(notebook)
    shutil.copy(FILE, tmp_path)
    monkeypatch.chdir(tmp_path)
    names = {}
    for each in notebook.cells:
        if each.cell_type == "code":
            assert (each.outputs, each.execution_count) == ([], None)
            exec(each.source, names)
    for name in ("fit", "comparison"):
        assert "<table" in DisplayFormatter().format(names[name])[0]["text/html"]
    assert about(names["quota"]) == about(cell("options", "Hockey stick", "Catch"))
    assert harvestlab.Stock.read("example.harvestlab.json").settings == names["stock"].settings
