"""The worked example, as a page and as a notebook, quotes what the product computes."""

import re
import shlex
import shutil
from dataclasses import replace

import nbformat
import pytest
from IPython.core.formatters import DisplayFormatter

import harvestlab
from core.stocks.example import CAPACITY, GROWTH, TEMPLATES
from harvestlab.cli import main
from pages.catalog import PAGES
from pages.frame.presolve import solve_view
from pages.frame.state import State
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
        state = State.from_query(PAGES["compare-biomass"], f"view={view}")
        table = solve_view(replace(state, params=stock._stock.comparison(source)), source)[-1]
        cells = next(cells for cells in table.rows if cells[0].endswith(row))
        text = cells[[each.startswith(column) for each in table.headings].index(True)]
        return float(text.partition(" ±")[0].replace("\u202f", "").replace("−", "-"))

    return cell


def test_the_file_is_the_template():
    assert FILE.read_bytes().splitlines() == TEMPLATES[FILE.name].splitlines()
    assert block("csv") in FILE.read_text(encoding="utf-8")


def test_every_figure_on_the_page_is_the_products(stock, cell):
    years, assessed = harvestlab.read(FILE).years, stock.assess()
    own, best, found = assessed.summary, stock.solve().summary, stock.compare()
    params, points = found.params, found.reference_points
    rules = {rule["name"]: rule for rule in found.rules}
    stick, true_msy = rules["hockey-stick"]["settings"], GROWTH * CAPACITY / 4

    def scores(name):
        return f"| {rules[name]['share_of_optimum']:.0%} | {rules[name]['risk3']:.0%} |"

    def option(column):
        return cell("options", "Index slope", column)

    def no_cpue(rule):
        return cell("wrong-model", "Without CPUE", rule)

    slope = found.table("rules").set_index("name").settings["index-slope"]
    crept = stock.compare(rules=slope, effort_creep=0.02).rules[-1]
    quoted = [
        "lifts the CPUE by 2% a year",
        f"its is {crept['risk3']:.0%}",
        f"from {years[0]} to {years[-1]}",
        f"**Price** of {params['base_price']:g} per kg",
        f"a {own['chance_below_bmsy']:.0%} chance that the stock is below",
        f"is about {about(own['msy'])} t",
        f"95% range is {about(own['msy_low'])} to {about(own['msy_high'])} t",
        f"true MSY of {about(true_msy)} t",
        f"biomass is {about(own['biomass'])} t, which is {own['b_over_bmsy']:.2f} times",
        f"discounted at {params['discount']:.0%}",
        f"takes {about(best['catch'])} t this year",
        f"worth ${about(best['value'] / 1000)} million",
        f"the same {params['runs']:,} futures",
        f"{about(points['blim'])} t, or {points['blim'] / points['unfished']:.0%} of",
        f"At most {params['risk_limit']:.0%}",
        f"as if it were exact {scores('optimum-with-errors')}",
        f"Takes {about(rules['constant-catch']['settings']['catch'])} t",
        f"whatever happens {scores('constant-catch')}",
        f"Takes {stick['rate']:.1%} of the estimate",
        f"Btrigger of {about(stick['high'])} t {scores('hockey-stick')}",
        f"Starts from {about(rules['index-slope']['settings']['catch'])} t",
        f"trend of the index {scores('index-slope')}",
        f"{no_cpue('Constant catch'):g}% for the constant catch",
        f"{no_cpue('Hockey stick'):g}% for the hockey stick",
        f"a quota of about {about(option('Catch'))} t",
        f"{-option('Change'):g}% less than last year's",
        f"leaves about {about(option('Stock'))} t",
    ]
    rest = " ".join(re.sub(r"(?s)```.*?```|## \d|[Rr]isk 3", "", PAGE).split())
    assert [phrase for phrase in quoted if phrase not in rest] == []
    for phrase in quoted:
        rest = rest.replace(phrase, "")
    assert re.findall(r".{0,20}\d.{0,20}", rest) == []

    assert (assessed.accuracy["grade"], assessed.warnings) == ("good", [])
    assert own["msy_low"] < true_msy < own["msy_high"] and own["msy"] < option("Catch")
    assert max(found.rules[2:], key=lambda rule: rule["npv"])["name"] == "index-slope"
    risks = [*map(no_cpue, ("Index slope", "Constant catch", "Hockey stick"))]
    assert risks[0] < 100 * params["risk_limit"] < min(risks[1:])
    survey = next(each for each in assessed.readings if each["label"] == "Without CPUE")
    assert survey["K"] > own["K"] and survey["r"] < own["r"]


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
    for name in ("assessment", "comparison"):
        assert "<table" in DisplayFormatter().format(names[name])[0]["text/html"]
    assert about(names["quota"]) == about(cell("options", "Index slope", "Catch"))
    assert harvestlab.Stock.read("example.harvestlab.json").settings == names["stock"].settings
