"""Advice from a forecast by age."""

import csv
import json
from math import log, sqrt

import numpy as np
import pytest
from pytest import approx

import harvestlab
from core.advice.forecast_report import Say
from core.errors import InputError
from core.stocks import forecast, forecast_inputs
from tests.support.forecasts import table
from tests.support.real_data import path

HALF = log(2)  # the mortality that half of the fish survive
FIGURES = ("f", "catch", "biomass", "biomass_after")


def block(*numbers, sel=0.4):
    rest = [(0, 1, 0, 1), (0.5, 2, sel, 3), (1, 4, sel, 5)]
    return [
        f"{age},{n},{HALF!r},{mat},0.5,0.5,{stock},{fished},{caught}"
        for age, n, (mat, stock, fished, caught) in zip((1, 2, 3), numbers, rest, strict=True)
    ]


FIRST, LATER = block(1000, 800, 400), block(600, "-", "-")


@pytest.fixture
def small(tmp_path):
    """At F = M = ln 2, a quarter survive, three eighths are caught, and half live to spawn.

    2024 then yields 3/8 (800·3 + 400·5) = 1650 from spawners of (800·1 + 400·4)/2 = 1200.
    2025 opens with 600, 500 and 300, and yields 1125 from 850. 2026 has 300 and 200, so 550.
    """

    def advise(*blocks, **settings):
        (tmp_path / "small.csv").write_text(table(*(blocks or (FIRST, LATER, LATER))))
        usual = {"fbar_ages": "2,3", "interim_catch": 1650}
        return harvestlab.advise(tmp_path / "small.csv", **usual | settings)

    return advise


def rows(result, basis):
    return [[row[name] for name in FIGURES] for row in result.options if row["basis"] == basis]


def says(result, code):
    """Whether a warning or a note has that message's longest fixed words."""
    fixed = max((part.rpartition("}")[2] for part in code.value.split("{")), key=len)
    return any(fixed in each for each in (*result.warnings, *result.notes))


def test_a_case_worked_by_hand(small):
    result = small(official_fmsy=HALF, catch_options=[1125, 0], f_options=[HALF])
    worked = approx([HALF, 1125, 850, 550])
    assert (result.summary["advice"], result.summary["advice_year"]) == (approx(1125), 2025)
    assert result.interim == [approx({"year": 2024, "f": HALF, "catch": 1650, "biomass": 1200})]
    closed = approx([0, 0, 1700 / sqrt(2), 1900 / sqrt(2)])
    for basis in ("rule", "fmsy", "present-f", "own-f"):
        assert rows(result, basis) == [worked]
    assert rows(result, "own-catch") == [worked, closed] and rows(result, "no-catch") == [closed]
    assert [rows(result, x)[0][1] for x in ("15%-less", "15%-more")] == approx([1402.5, 1897.5])
    assert result.options[0]["quota_change"] == approx(1125 / 1650 - 1)
    assert "risk" not in result.options[0] and says(result, Say.NO_RISK)
    assert result.table("options")["catch"].tolist() == [row["catch"] for row in result.options]


def test_the_interim_year_takes_an_f_or_the_present_one_and_may_be_left_out(small):
    by_f = small(interim_catch=None, interim_f=HALF, f_options=HALF, f_after=0)
    assert rows(by_f, "own-f") == [approx([HALF, 1125, 850, 1100 / sqrt(2)])]
    assert small(interim_catch=None).interim[0]["f"] == approx(0.4)
    at_once = small(advice_year=2024, official_fmsy=HALF)
    assert rows(at_once, "rule") == [approx([HALF, 1650, 1200, 850])]
    assert says(at_once, Say.NO_INTERIM_USED)


def test_the_ices_rule_solves_f_and_the_spawners_together(small):
    result = small(official_fmsy=2 * HALF, official_btrigger=1700)  # 850 is half of it
    assert rows(result, "rule") == [approx([HALF, 1125, 850, 550])] and says(result, Say.JOINT)


def test_the_ices_rule_leaves_blim_or_closes(small):
    result = small(official_fmsy=2 * HALF, official_btrigger=600, blim=550)
    assert rows(result, "rule") == rows(result, "blim") == [approx([HALF, 1125, 850, 550])]
    result = small(official_fmsy=HALF, blim=1344)  # a closure leaves 1343.5
    assert result.summary["advice"] == 0 and not rows(result, "blim")
    assert says(result, Say.UNREACHED) and says(result, Say.BTRIGGER_FOLLOWS)
    assert small(official_fmsy=HALF, blim=1343).summary["advice"] > 0


def test_with_no_fmsy_there_are_options_and_no_advice(small):
    result = small(override="We need a number")
    assert (result.summary["advice"], result.withheld) == (None, ["no_fmsy"])
    assert "official_fmsy" in result.answer and not rows(result, "rule") + rows(result, "fmsy")
    assert rows(result, "no-catch")


def test_a_catch_that_no_f_takes_keeps_its_row_and_says_so(small):
    result = small(catch_options=[3000, 1125])
    assert rows(result, "own-catch") == [[None, 3000, None, None], approx([HALF, 1125, 850, 550])]
    assert says(result, Say.UNTAKEN)


@pytest.mark.parametrize(
    ("rule", "catch"),
    [
        (f"constant-fraction,rate:{HALF}", 1125),
        (f"hockey-stick,rate:{2 * HALF},low:700,high:1000", 1125),
        (f"drawn,points:800/0/900/{2 * HALF}", 1125),
        ("hockey-stick-catch,catch:2250,low:0,high:1700", 1125),
        ("constant-catch", 1650),
        ("constant-catch,catch:100,fall:0.2", 1320),
        ("constant-fraction,rate:5,rise:0.1", 1815),
    ],
)
def test_other_rules(small, rule, catch):
    result = small(rule=rule, catch_options=catch)
    assert result.summary["advice"] == approx(catch)
    assert rows(result, "rule")[0] == approx(rows(result, "own-catch")[0])


def test_advice_of_over_twice_the_last_catch_needs_a_reason(small):
    assert small(rule="constant-catch,catch:200", interim_catch=100).summary["advice"] == 200
    large = {"rule": "constant-catch,catch:201", "interim_catch": 100}
    assert small(**large).withheld == ["large_increase"]
    assert small(**large, override="It has been closed").summary["advice"] == 201


def test_a_dash_repeats_and_given_numbers_never_hide_an_options_effect(small):
    dashes = [f"{age},-,-,-,-,-,-,-,-" for age in (1, 2, 3)]
    for blocks in [(FIRST, LATER, dashes), (FIRST, LATER), (FIRST, LATER, block(600, 9, 9))]:
        assert rows(small(*blocks, f_options=HALF), "own-f") == [approx([HALF, 1125, 850, 550])]
    result = small(FIRST, block(600, 1000, "-"), LATER, f_options=HALF)
    assert rows(result, "own-f")[0][2] == approx(1100) and says(result, Say.GIVEN_NUMBERS)


def test_a_later_years_own_weights_and_selection_are_used(small):
    heavier = [row.replace(",4,", ",8,") for row in block(600, "-", "-", sel=0.1)]
    result = small(FIRST, LATER, heavier, f_options=HALF)
    assert rows(result, "own-f") == [approx([HALF, 1125, 850, (300 + 200 * 8) / 2])]


@pytest.mark.parametrize(
    ("settings", "name"),
    [
        ({"fbar_ages": None}, "fbar_ages"),
        ({"fbar_ages": "2,4"}, "fbar_ages"),
        ({"fbar_ages": "1,1"}, "fbar_ages"),
        ({"interim_f": 0.2}, "interim_f"),
        ({"interim_catch": 4400}, "interim_catch"),
        ({"resilience": "low"}, "resilience"),
        ({"advice_year": 2023}, "advice_year"),
        ({"rule": "index-ratio"}, "rule"),
        ({"rule": "40-10,rate:0.2"}, "rule"),
        ({"rule": "hockey-stick,rate:0.2"}, "rule"),
        ({"rule": "constant-catch,catch:3000"}, "rule"),
    ],
)
def test_a_setting_that_does_not_suit_is_named(small, settings, name):
    with pytest.raises(InputError) as error:
        small(**settings)
    assert name in error.value.problems


def test_a_pattern_is_no_present_f_and_a_share_over_one_is_refused(small):
    with pytest.raises(InputError, match="only a pattern"):
        small(block(1000, 800, 400, sel=1), LATER, interim_catch=None)
    with pytest.raises(InputError, match="PF is 50 for age 1 in 2025"):
        small(FIRST, [LATER[0].replace("0.5", "50"), *LATER[1:]])


def test_an_amount_that_seems_to_be_in_thousands_is_doubted(small):
    assert says(small(blim=0.55), Say.SMALL) and not says(small(blim=550), Say.SMALL)


@pytest.mark.parametrize("seed", range(6))
def test_random_stocks_keep_the_rule_and_invert(small, seed):
    rng = np.random.default_rng(seed)
    count = int(rng.integers(3, 15))
    cells = rng.uniform(
        [100, 0.05, 0, 0, 0, 0.5, 0.01, 0.5], [1e4, 1, 1, 1, 1, 2, 0.9, 2], (count, 8)
    )
    first = [",".join(map(str, [age, *row])) for age, row in enumerate(cells, 1)]
    later = [f"{age},-,-,-,-,-,-,-,-" for age in range(1, count + 1)]
    rates = sorted(rng.uniform(0, 2, 4))
    given = {"interim_catch": None, "interim_f": 0.3, "f_after": 0.2 if seed % 2 else None}
    by_f = np.array(rows(small(first, later, later, f_options=rates, **given), "own-f"))
    assert (np.sign(np.diff(by_f, axis=0)) == [1, 1, -1, -1]).all()
    trigger, blim = by_f[0, 2] * rng.uniform(0.5, 2), by_f[rng.integers(4), 3]
    points = {"official_fmsy": rates[2], "official_btrigger": trigger, "blim": blim}
    result = small(first, later, later, catch_options=[*by_f[:, 1]], **points, **given)
    assert np.array(rows(result, "own-catch")) == approx(by_f, rel=1e-8)
    ((f, _, spawners, after),) = rows(result, "rule")
    slack = [rates[2] * min(1, spawners / trigger) - f, after / blim - 1]
    assert min(slack) == approx(0, abs=1e-9)  # neither limit is passed, and one is met


@pytest.mark.parametrize(
    ("name", "settings"),
    [
        ("western-baltic-2011", {"fbar_ages": "3,6", "interim_catch": 61820}),
        ("celtic-sea-2016", {"fbar_ages": "2,5", "interim_catch": 18590, "f_after": 0.15425}),
    ],
)
def test_every_entry_of_a_working_groups_options(name, settings):
    folder = path("../models/advice")
    _, *lines = csv.reader((folder / f"{name}-options.csv").read_text().splitlines())
    by_catch, by_f = ([x for x in lines if x[0].startswith(word)] for word in ("Catch", "Fbar"))
    assert len(by_catch + by_f) == len(lines) >= 8
    result = harvestlab.advise(
        folder / f"{name}-input.csv",
        catch_options=[round(float(line[5]), 6) for line in by_catch],
        f_options=[line[4] for line in by_f],
        **settings,
    )
    interim = [result.interim[0][each] for each in FIGURES[:3]]
    found = [interim + row for row in rows(result, "own-catch") + rows(result, "own-f")]
    official = np.array([line[1:] for line in by_catch + by_f], float)
    assert np.array(found) == approx(official, rel=1e-10, abs=1e-20)


WIDE = {
    "natage.csv": ["400,1,1", "900,1,1", "600,500,400", "NA,800,400"],
    "fatage.csv": ["9,9,9", f"0,{HALF - 0.1},{HALF}", f"0,{HALF},{HALF}", f"0,{HALF + 0.1},{HALF}"],
    "natmort.csv": [f"{HALF},{HALF},{HALF}"] * 4,
    "maturity.csv": ["0,0.5,1"] * 4,
    "stock_weight.csv": ["1,9,9", "1,1,4", "1,2,4", "1,3,4"],
    "catch_weight.csv": ["1,3,5"] * 4,
    "pf.csv": ["0.5,0.5,0.5"] * 4,
    "pm.csv": ["0.5,0.5,0.5"] * 4,
}


def wide(folder, **changes):
    for name, lines in WIDE.items():
        (folder / name).unlink(missing_ok=True)
        if lines := changes.get(name.removesuffix(".csv"), lines):
            years = (f"{year},{line}" for year, line in enumerate(lines, 2021))
            (folder / name).write_text("\n".join(["Year,1,2,3+", *years]))
    return harvestlab.advise(folder, fbar_ages="2,3", official_fmsy=HALF)


def test_the_table_is_built_from_three_years_means_and_the_geometric_mean_of_recruits(tmp_path):
    result = wide(tmp_path)
    built = result.table("forecast_inputs").set_index(["year", "age"])
    assert built.loc[2024, "numbers"].tolist() == approx([600, 800, 400])
    assert built.loc[(2026, 1), "numbers"] == approx(600) and np.isnan(built.numbers[2026, 2])
    assert built.loc[(2025, 2)].tolist()[1:] == approx([HALF, 0.5, 0.5, 0.5, 2, HALF, 3])
    # 2025 opens with 600, 300 and 300.
    assert rows(result, "rule") == [approx([HALF, 900, 750, 450])]
    assert result.options[0]["quota_change"] == approx(900 / (3 / 8 * 3500) - 1)


def test_without_shares_before_spawning_the_spawners_are_counted_in_january(tmp_path):
    result = wide(tmp_path, pf=None, pm=None)
    assert rows(result, "rule") == [approx([HALF, 900, 1500, 900])]
    assert says(result, forecast_inputs.Say.NONE_BEFORE)
    with pytest.raises(InputError, match=r"pf\.csv has no value for age 3"):
        wide(tmp_path, pf=["0.5,0.5,NA"] * 4)


def test_arctic_cods_fmsy_is_a_mean_over_its_ages():
    stock = harvestlab.Stock.read(path("northeast-arctic-cod-at-age"), fbar_ages="5,10")
    assert stock.advise().summary["advice_year"] == 2019
    # To within the recruits, which the tables lack for 2018.
    at_once = stock.advise(official_fmsy=0.4, advice_year=2018)
    assert at_once.summary["advice"] == approx(633_000, rel=0.002)


def test_a_saved_stock_keeps_its_settings_and_a_pages_kilotonnes_are_converted(tmp_path):
    (tmp_path / "small.csv").write_text(table(FIRST, LATER, LATER))
    given = {"fbar_ages": (2, 3), "interim_f": HALF, "official_fmsy": 2 * HALF}
    stock = harvestlab.Stock.read(tmp_path / "small.csv", official_btrigger=1700, **given)
    stock.save(file := tmp_path / "kept.json")
    assert harvestlab.advise(file).summary["advice"] == approx(1125)
    saved = json.loads(file.read_text())
    saved["overrides"]["official_btrigger"] = "1.7"
    saved["set_for"] = {"official_btrigger": {"unfished": 5, "unit": "kt"}}
    file.write_text(json.dumps(saved))
    assert harvestlab.advise(file).summary["advice"] == approx(1125)
    assert harvestlab.advise(file, official_btrigger=1700).summary["advice"] == approx(1125)


def test_catch_numbers_alone_give_no_advice():
    typed = {"fishing_mortality": 0.3, "selection_age": 3, "official_fmsy": 0.22}
    with pytest.raises(InputError, match="stock numbers at age"):
        harvestlab.advise(path("northeast-atlantic-mackerel"), fbar_ages="4,8", **typed)


def test_an_fmsy_that_may_be_compare_rules_own_is_warned_of(small, tmp_path):
    doubt = str(forecast.Say.PEAK_FMSY())
    assert doubt not in small(official_fmsy=0.5).warnings
    stock = harvestlab.Stock.read(tmp_path / "small.csv", official_fmsy=0.5, rules="hockey-stick")
    assert doubt in stock.advise(fbar_ages="2,3", interim_catch=1650).warnings
