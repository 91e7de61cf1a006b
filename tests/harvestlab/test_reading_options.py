"""Each of the reader's flags is also a keyword and an HTTP option, with the same values."""

import argparse
import io
import re
from typing import get_args

import pytest

import harvestlab
from core.errors import InputError
from core.reading.request import Answers, Held
from core.stocks import opening
from harvestlab.cli import main
from harvestlab.cli.arguments import add_arguments
from harvestlab.web.openapi import READING

add_arguments(PARSER := argparse.ArgumentParser())
FLAGS = {action.dest: action for action in PARSER._actions}
EXAMPLES = {"quantity": [f"a.csv={held}" for held in get_args(Held)], "index": ["A,B", "none"]}


def values(name):
    """All that a flag offers; for one that takes any name, what its help shows."""
    flag = FLAGS[name]
    return EXAMPLES.get(name) or flag.choices or re.sub(r",?\.\.\.", "", flag.metavar).split("|")


def test_the_flags_and_the_documented_options_are_the_readers():
    assert FLAGS.keys() - {"help", "files", "table"} == Answers.model_fields.keys() == set(READING)


@pytest.mark.parametrize("name", Answers.model_fields)
def test_every_value_reaches_the_reader_the_same_way(name, tmp_path, monkeypatch):
    from app import server

    def read(files, answers):
        given.append(answers)
        raise InputError({"file": "Read no further."})

    monkeypatch.setattr(opening, "read", read)
    (path := tmp_path / "a.csv").write_text("Year")
    for value in values(name):
        given = []
        main(["read", str(path), FLAGS[name].option_strings[0], value])
        for function in (harvestlab.read, harvestlab.fit, harvestlab.Stock.read):
            with pytest.raises(InputError, match="no further"):
                function(path, **{name: value})
        for route in ("fit", "solve", "compare"):
            form = {"files": (io.BytesIO(b"Year"), "a.csv"), name: value}
            server.test_client().post(f"/api/v1/{route}", data=form)
        assert given == [given[0]] * 7
        assert given[0].model_dump(exclude_defaults=True).keys() == {name}


def test_what_is_read_has_attributes(tmp_path):
    (path := tmp_path / "a.csv").write_text("Year;1;2\n2001;1.250;2.500\n")
    result = harvestlab.read(path, quantity="a.csv=stock_weight", decimal="point")
    assert (result.years, result.at_age) == ([2001], {"stock_weight": [[1.25, 2.5]]})
    assert all(getattr(result, key) == value for key, value in result.items())
