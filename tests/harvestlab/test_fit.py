import json

import pytest

import harvestlab
from core.stocks.example import TEMPLATES
from harvestlab.cli import main
from tests.core.fitting import plain
from tests.support import real_data as real


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    catch, biomass = plain.simulate()
    for name, values in (("exact", biomass / 100), ("flat", [1] * 30), ("a=b", biomass)):
        rows = [f"{1990 + t},{taken},{values[t]}" for t, taken in enumerate(catch)]
        (tmp_path / f"{name}.csv").write_text("\n".join(["year,catch (t),cpue", *rows]))
    for name, content in TEMPLATES.items():
        (tmp_path / name).write_bytes(content)

    def run(line):
        status = main(["fit", *line.split()])
        return status, *capsys.readouterr()

    return run


def test_a_file_gives_the_true_parameters_as_json_and_in_python(run):
    status, out, err = run("exact.csv --json")
    result = json.loads(out)
    assert (status, err) == (0, "") and result == harvestlab.fit("exact.csv")
    assert {"model", "version", "params", "summary", "accuracy", "warnings"} <= result.keys()
    assert [result["summary"][n] for n in ("r", "K", "msy")] == pytest.approx([0.4, 1e3, 100], 1e-3)
    assert result["accuracy"]["supported"] and result["unit"] == "t"


def test_settings_are_flags_or_pairs_anywhere_on_the_line(run):
    flags = run("--growth fox a=b.csv --depletion estimate --refits 60 --json")
    assert flags == run("--json growth=fox a=b.csv depletion= --index cpue refits=60")
    params = json.loads(flags[1])["params"]
    assert (params["growth"], params["depletion"], params["refits"]) == ("fox", None, 60)


def test_the_text_leads_with_the_answer_or_its_absence(run):
    example, flat = run("catch-and-index.csv")[1], run("flat.csv")[1]
    assert example.startswith("The maximum sustainable yield is about")
    assert "not a stock assessment" in example
    assert flat.startswith("The data cannot support an estimate") and "(do not quote)" in flat
    assert "Mean squared error" in run("a=b.csv --growth ricker")[1]


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("", "file"),
        ("missing.csv", "missing.csv"),
        ("exact.csv --growth gompertz", "growth must be one of"),
        ("exact.csv grwth=fox", "Did you mean growth?"),
        ("exact.csv --seed 1 seed=2", "given twice"),
        ("exact.csv --depletion 50", "0.05 is 5%"),
        ("exact.csv --growth bh", "--units"),
        ("exact.csv --index none", "index"),
        ("at-age.csv", "tables by age"),
    ],
)
def test_bad_input_exits_2_with_one_message(line, words, run):
    status, out, err = run(line)
    assert (status, out) == (2, "") and words in err and err.count("\n") == 1


def test_python_names_a_wrong_option():
    with pytest.raises(harvestlab.InputError, match="Did you mean stock"):
        harvestlab.fit("any.csv", stok="cod")


@pytest.mark.parametrize(
    ("folder", "options", "nll"),
    [
        ("namibian-hake", {}, -15.941),
        ("south-atlantic-albacore", {"growth": "fox"}, -18.894),
        ("pink-ling", {"depletion": "estimate", "index": ["cpue"]}, -12.1288),
        ("north-atlantic-swordfish", {}, -1.008),
        ("south-atlantic-swordfish", {"weights": "equal"}, 24.033),
    ],
)
def test_real_files(folder, options, nll):
    result = harvestlab.fit(*sorted(real.path(folder).iterdir()), **options)
    assert result.summary["nll"] == pytest.approx(nll, abs=0.005)
    assert result.accuracy["supported"] == (folder != "south-atlantic-swordfish")
