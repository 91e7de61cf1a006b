"""ASPIC's other kinds of series, under the settings of both versions."""

import pytest

from core.reading.read import Answers, Upload, read
from core.stocks.checks import total_catch

SERIES = [
    *['"Trawl"', "CE", "2000 10 50", "2001 -1 60", "2002 20 70"],
    *['"Autumn survey"', "I2", "2000 4d0", "2001 3", "2002 -1"],
    *['"Biomass"', "B2", "2000 900", "2001 800", "2002 700"],
]
SETTINGS = {
    5: ["FIT", '"Test"', *["1"] * 9, "3", *["1"] * 9, "3"],
    7: ["ASPIC-V7", '"Test"', "FIT 102", "LOGISTIC YLD SSE", "3 3", "0 30000", "DATA"],
}


@pytest.mark.parametrize("version", SETTINGS)
def test_effort_becomes_a_catch_rate_and_a_years_end_is_the_next_years_start(version):
    text = "\n".join([*SETTINGS[version], *SERIES])
    series = read([Upload("test.inp", text.encode())], Answers())
    assert (series.name, series.years) == ("Test", (2000, 2001, 2002, 2003))
    assert total_catch(series) == [50, 60, 70, None]
    assert {c.name: c.cells for c in series.columns if c.role == "index"} == {
        "Trawl": (5, None, 3.5, None),
        "Autumn survey": (None, 4, 3, None),
        "Biomass": (None, 900, 800, 700),
    }
