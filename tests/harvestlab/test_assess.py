"""`assess` from the command, Python and HTTP, and the results that rest on it."""

import io
import json

import jsonschema
import pandas as pd
import pytest

import harvestlab
from app import server
from core.assessment.solver import Assess, Posterior
from core.origins import CAVEATS
from core.stocks.example import CAPACITY, GROWTH, TEMPLATES
from harvestlab import InputError, Stock
from harvestlab.api import stock as api
from harvestlab.cli import main

QUICK = {"runs": 20, "rules": "40-10", "grid": 200}
FIGURES = [
    "msy",
    "K",
    "r",
    "bmsy",
    "fmsy",
    "biomass",
    "b_over_bmsy",
    "f_over_fmsy",
    "process_error",
]
ALONE = {"index": "none", "depletion_range": (0.4, 0.8)}


@pytest.fixture
def file(tmp_path):
    (path := tmp_path / "ling.csv").write_bytes(TEMPLATES["catch-and-index.csv"])
    return path


@pytest.fixture
def run(capsys):
    return lambda *words: (main([*map(str, words)]), *capsys.readouterr())


def post(route, path, **fields):
    files = [(io.BytesIO(path.read_bytes()), path.name)]
    return server.test_client().post(f"/api/v1/{route}", data={"files": files, **fields})


def test_the_ranges_hold_the_simulation_s_truth(file, run):
    found = harvestlab.assess(file)
    summary = found.summary
    for name in FIGURES:
        assert summary[f"{name}_low"] < summary[name] < summary[f"{name}_high"]
    for name, truth in {"r": GROWTH, "K": CAPACITY, "msy": GROWTH * CAPACITY / 4}.items():
        assert summary[f"{name}_low"] < truth < summary[f"{name}_high"]
    assert found.accuracy["grade"] == "good"
    assert found.accuracy["effective_draws"] >= 2000
    assert Stock.read(file, method="fit").assess() == found
    assert "95% range" in run("assess", file)[1]
    assert all(len(found.table(name)) for name in found.tables)
    draws = pd.read_csv(io.StringIO(run("assess", file, "--table", "draws")[1]))
    assert draws.filter(regex="^msy").iloc[:, 0].median() == pytest.approx(summary["msy"], rel=0.01)


def test_catches_alone_give_one_result_however_the_range_is_written(file, run, tmp_path):
    found = json.loads(json.dumps(harvestlab.assess(file, **ALONE)))
    assert found["params"]["depletion_range"] == [0.4, 0.8]
    Stock.read(file, **ALONE).save(saved := tmp_path / "ling.json")
    for words in (
        [file, "--index", "none", "depletion_range=0.4,0.8"],
        [file, "--index", "none", "--depletion-range", "0.4,0.8"],
        [saved],
    ):
        assert json.loads(run("assess", *words, "--json")[1]) == found
    assert post("assess", file, index="none", depletion_range="0.4,0.8").json == found
    described = server.test_client().get("/api/v1/openapi.json").json["paths"]["/assess"]["post"]
    content = described["responses"]["200"]["content"]
    jsonschema.validate(found, content["application/json"]["schema"])


def test_solve_and_compare_rest_on_the_assessment_and_carry_its_warnings(file):
    stock = Stock.read(file, **ALONE, **QUICK)
    own, solved, compared = stock.assess(), stock.solve(), stock.compare()
    assert solved.summary["msy"] == pytest.approx(own.summary["msy"], rel=1e-4)
    assert compared.reference_points["bmsy"] == pytest.approx(own.summary["bmsy"], rel=1e-4)
    fmsy = [f"{each['fmsy'] * 100:.1f}%" for each in (compared.reference_points, own.summary)]
    assert any(all(x in note for x in fmsy) for note in own.notes) == (fmsy[0] != fmsy[1])
    assert own.warnings
    for result in (solved, compared):
        assert result.warnings[: len(own.warnings)] == own.warnings
        assert result.warnings[-1] == CAVEATS["assessed"]
    assert "catch_only" in compared.params["stock_warnings"]


@pytest.mark.parametrize(
    ("words", "mend"),
    [
        ("assess --index none", "give depletion_range"),
        ("compare --index none", "give depletion_range"),
        ("assess r_range=0.8,0.2", "the low end first"),
        ("assess depletion=0.5", "give start_range"),
        ("assess growth=ricker", "one of schaefer"),
        ("assess resiliance=low", "Did you mean resilience?"),
        ("assess --table profile", "There is no table"),
        ("fit resilience=low", "There is no option"),
    ],
)
def test_a_slip_is_named(words, mend, file, run):
    status, out, err = run(*words.split(), file)
    assert (status, out) == (2, "") and mend in err


def test_a_setting_of_the_other_method_is_never_ignored_in_silence(file):
    def ignored(result):
        return [each.split()[0] for each in result.warnings if " is ignored" in each]

    stock = Stock.read(file, refits=50, **QUICK)
    assert ignored(stock.solve()) == ignored(stock.assess()) == ["refits"]
    assert ignored(stock.solve(method="fit", resilience="low")) == ["resilience"]


class Failing:
    """Every assessment fails its self-check."""

    def __init__(self, source):
        self.source = source

    def get(self, job):
        found = self.source.get(job)
        if not isinstance(job, Assess):
            return found
        names = ("theta", "first_year", "indices", "survival", "drawn")
        return Posterior("failed", 90.0, 1.2, **{name: getattr(found, name) for name in names})


@pytest.mark.parametrize("grade", ["failed", "refused"])
def test_nothing_has_figures_after_a_failed_or_refused_assessment(grade, file, source, monkeypatch):
    stock = Stock.read(file, **QUICK)
    if grade == "failed":
        monkeypatch.setattr(api, "_source", lambda: Failing(source))
    else:
        stock = stock.replace(K_range=(10, 20))
    found = stock.assess()
    assert (found.accuracy["grade"], set(found.summary.values())) == (grade, {None})
    assert found.answer == found.warnings[0]
    assert grade == "failed" or "K" in found.warnings[1]
    for result in (stock.solve, stock.compare):
        with pytest.raises(InputError) as error:
            result()
        assert str(error.value) == " ".join(found.warnings)
