import json

import pytest

import harvestlab
from core.stocks.example import TEMPLATES
from harvestlab.cli import main


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.csv").write_text("Year,Trawl,Line\n2001,5,1\n2002,6,2\n")
    (tmp_path / "b.csv").write_text("Year,CPUE\n2002,1.5\n2003,2.5\n")
    (tmp_path / "bad.csv").write_text("Year,Catch\n2001,5\n2002,-6\n")
    (tmp_path / "ages.csv").write_bytes(TEMPLATES["at-age.csv"])


@pytest.mark.parametrize(
    "line",
    [
        "a.csv b.csv --catch trawl,LINE --json",
        "--json --catch Trawl a.csv --catch=Line b.csv",
        "a.csv --index cpue --json b.csv --catch Trawl,Line --year year",
    ],
)
def test_flags_go_anywhere(line, capsys):
    assert main(["read", *line.split()]) == 0
    record = json.loads(capsys.readouterr().out)
    assert record["years"] == [2001, 2002, 2003]
    assert record["catch"] == [6, 8, None]
    assert record["indices"] == {"CPUE": [None, 1.5, 2.5]}
    assert record == harvestlab.read("a.csv", "b.csv", catch=["Trawl", "Line"])


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("a.csv", "--catch"),
        ("bad.csv", "row 3: Catch in 2002 is -6"),
        ("absent.csv", "cannot be opened"),
        ("a.csv --cath Trawl", "--cath"),
        ("ages.csv --quantity ages.csv=length", "quantity"),
        ("", "at least one file"),
    ],
)
def test_bad_input_exits_2(line, message, capsys):
    assert main(["read", *line.split()]) == 2
    printed = capsys.readouterr()
    assert message in printed.err
    assert not printed.out


def test_text_and_ages(capsys):
    assert main(["read", "a.csv", "--catch", "Trawl", "--units", "Trawl=tonnes"]) == 0
    assert main(["read", "ages.csv"]) == 0
    printed = capsys.readouterr().out
    assert "not used: Line" in printed
    assert "ages 1-8+" in printed
    assert harvestlab.read("ages.csv")["at_age"]["natural_mortality"] == [[0.2] * 8] * 3
