"""Each case in ../shared/cases reads to its right values, from the command as on the page."""

import io
import json

import flask
import pytest

from core.data.records import Series
from core.stocks.checks import problems, total_catch
from harvestlab.cli.parser import main
from pages.stock.routes import routes
from tests.support.real_data import ABSENT, SHARED

CASES = SHARED / "cases"
ENTRIES = (
    json.loads((CASES / "manifest.json").read_text())
    if SHARED.is_dir()
    else [pytest.param({"kind": "none"}, marks=pytest.mark.skip(ABSENT))]
)
DESCRIPTIONS = {"file", "kind", "expect", "with", "options", "why", "also_ok", "got"}
NOTED = {"stock-flag-ignored": "no_stocks"}  # read with this note, as their entries allow


def on_the_page(paths, options):
    server = flask.Flask(__name__)
    server.register_blueprint(routes)
    files = [(io.BytesIO(path.read_bytes()), path.name) for path in paths]
    form = {"files": files, "answers": json.dumps(options)}
    return server.test_client().post("/your-stock/read", data=form).json


def figures(read):
    """By the manifest's names."""
    indices = [
        {year: value for year, value in zip(read["years"], cells, strict=True) if value is not None}
        for cells in read["indices"].values()
    ]
    years = sorted(year for index in indices for year in index)
    return {
        "years": [read["years"][0], read["years"][-1]],
        "catch_sum": pytest.approx(sum(filter(None, read["catch"]))),
        "index_count": len(years),
        "index_years": years[:1] + years[-1:],
        "indices_fall": bool(indices) and all(i[max(i)] < i[min(i)] for i in indices),
        "se_count": len(read["standard_errors"]),
    }


@pytest.mark.parametrize("entry", ENTRIES, ids=lambda entry: entry["kind"])
def test_a_case_reads_rightly_or_asks(entry, capsys):
    paths = [CASES / name for name in (entry["file"], *entry.get("with", ()))]
    options = entry.get("options", {})
    flags = [f"--{name}={value}" for name, value in options.items()]
    status = main(["read", *map(str, paths), *flags, "--json"])
    printed, reply = capsys.readouterr(), on_the_page(paths, options)
    if entry["expect"] == "refuse" and entry["kind"] not in NOTED:
        assert status == 2
        assert reply["options"]
        assert reply["problem"] in " ".join(printed.err.split())
        return
    assert status == 0, printed.err
    read, series = json.loads(printed.out), Series(**reply["saved"]["data"])
    assert not problems(series)
    assert read["years"] == list(series.years)
    assert read["catch"] == total_catch(series)
    assert read["indices"] == {c.name: list(c.cells) for c in series.columns if c.role == "index"}
    assert (read["official"], read["notes"]) == (series.official, [*map(str, series.notes)])
    if entry["kind"] in NOTED:
        assert NOTED[entry["kind"]] in [note.code for note in series.notes]
    for name in entry.keys() - DESCRIPTIONS:
        if name == "official_fmsy":
            assert read["official"].get("fmsy") in entry[name]
        else:
            assert figures(read)[name] == entry[name], name
