"""A column is used only on good evidence. Otherwise it is left out with a note, or asked about."""

import math
import os
import random

import pytest

import harvestlab
from core.errors import InputError
from core.reading.read import Question
from core.stocks.corrections import Correction, corrected
from harvestlab.cli.parser import main
from tests.support.saving import load, text

YEARS = range(2001, 2009)
CATCH = [410.0, 520.0, 660.0, 700.0, 640.0, 550.0, 480.0, 450.0]
INDEX = [4.2, 3.9, 3.3, 2.7, 2.4, 2.3, 2.5, 2.8]
EFFORT = [100.0, 130.0, 200.0, 250.0, 260.0, 240.0, 190.0, 160.0]
PRICES = [100.0, 102.5, 104.1, 109.0, 111.2, 115.0, 121.3, 124.0]


def times(factor, values=INDEX):
    return [factor * value for value in values]


def table(columns):
    return text(zip(YEARS, *columns.values(), strict=True), ("Year", *columns), sep=";")


def beside(columns):
    return table({"Catch": CATCH} | columns)


def used(series, role="index"):
    return {c.name: list(c.cells) for c in series.columns if c.role == role}


def said(series, code):
    return " ".join(note.text for note in series.notes if note.code == code)


def asked(saved, **answers):
    with pytest.raises(Question) as question:
        load(saved, **answers)
    return [answer for _, answer in question.value.options]


DECOYS = {
    **dict.fromkeys(["Survey year", "Année campagne", "cpue_yr"], YEARS),
    **dict.fromkeys(["StockKey", "Survey ID", "IndexKey", "Código índice"], (169075.0,) * 8),
    **dict.fromkeys(["Price index", "Indice des prix", "Prisindeks", "Price per catch"], PRICES),
    **dict.fromkeys(["Survey hauls", "Tokt stasjoner", "Lances campaña", "n_survey"], EFFORT),
    **dict.fromkeys(["Index_5", "CPUE lower", "cpue_2.5", "Survey min", "Index p05"], times(0.7)),
    **dict.fromkeys(["Index_95", "CPUE_UCI", "cpue_97.5", "Índice superior"], times(1.4)),
    **dict.fromkeys(["log CPUE", "ln(index)", "logcpue", "log SSB"], tuple(map(math.log, INDEX))),
    "log catch": [*map(math.log, CATCH)],
    "NAO index": [0.3, -1.2, 0.8, -0.4, 1.1, -0.7, 0.2, 0.5],
    "Survey no.": [float(n) for n in range(1, 9)],
    "Survey depth": PRICES,
    "Days at sea": EFFORT,
}


@pytest.mark.parametrize("seed", range(int(os.environ.get("FUZZ_ROUNDS", "3"))))
def test_decoys_in_any_order_never_change_the_series(seed):
    """Nor does the first option of any question, and each decoy is named in a note."""
    rng = random.Random(seed)

    def mixed(columns, decoys):
        pairs = [("Year", YEARS), *columns.items(), *((name, DECOYS[name]) for name in decoys)]
        rng.shuffle(pairs)
        return text(zip(*(v for _, v in pairs), strict=True), [n for n, _ in pairs], sep=";")

    for _ in range(40):
        decoys = rng.sample(list(DECOYS), rng.randint(1, 6))
        index = rng.choice(["CPUE", "Index", "Survey", "Abundancia", "SSB"])
        saved = {"hake.csv": mixed({rng.choice(["Catch", "Fangst"]): CATCH, index: INDEX}, decoys)}
        if rng.random() < 0.4:
            saved = {
                "catchX.csv": mixed({"Trawl": CATCH}, decoys[3:]),
                "cpueX.csv": mixed({rng.choice(["JPN", index]): INDEX}, decoys[:3]),
            }
        answers = {}
        for _ in range(4):
            try:
                series = load(saved, **answers)
                break
            except Question as question:
                answers |= question.options[0][1]
        assert [*used(series, "catch").values()] == [CATCH], saved
        assert [*used(series).values()] == [INDEX], saved
        assert series.years == tuple(YEARS)
        notes = " ".join(map(str, series.notes))
        assert all(name in notes for name in decoys), saved


@pytest.mark.parametrize(
    "names",
    [["CPUE"], ["IBTS Q1 survey", "CPUE_JPN_LL"], [f"Index_{n}" for n in range(1, 7)],
     ["Survey (kg per haul)", "CPUE kg/day"], ["CPUE log-normal", "Logbook CPUE"],
     ["Cod CPUE", "CPUE by year", "Survey n per haul"],
     ["CPUE area 5", "CPUE area 25"], ["Survey 25", "Survey 26"], ["CPUE traps", "Index value"]],
    ids=lambda names: names[0],
)  # fmt: skip
def test_plain_indices_need_no_question(names):
    assert len(used(load(beside(dict.fromkeys(names, EFFORT))))) == len(names)


@pytest.mark.parametrize("name", ["Price index", "Survey hauls", "log CPUE", "IndexKey"])
def test_a_decoy_alone_is_no_index_unless_chosen(name):
    saved = beside({name: DECOYS[name]})
    assert not used(load(saved))
    assert name in said(load(saved), "no_index")
    assert list(used(load(saved, index=name))) == [name]


def test_years_under_an_index_name_are_no_index():
    assert not used(load(beside({"CPUE": [year + 0.5 for year in YEARS]})))


@pytest.mark.parametrize(
    ("columns", "guess"),
    [
        ({"Index_5": times(0.7), "Index_50": INDEX, "Index_95": times(1.4)}, ["Index_50"]),
        ({"index": [float(n) for n in range(8)], "CPUE": INDEX}, ["CPUE"]),
        ({"CPUE cod": INDEX, "CPUE haddock": PRICES}, ["CPUE cod"]),
        ({"Recruitment index": INDEX}, []),
        ({"Stock": [7.0] * 8}, []),
        ({"Temp": PRICES, "Boats": EFFORT}, ["Boats"]),
    ],
)
def test_a_doubt_is_asked_with_the_best_guess_first(columns, guess):
    assert asked(beside(columns))[0] == {"index": guess}


def test_an_index_of_something_unknown_is_noted():
    series = load(beside({"CPUE": INDEX, "Spring index": PRICES}))
    assert said(series, "named_index").startswith("Spring index")


def test_a_known_layout_without_its_index_takes_no_key_for_one():
    keys = dict.fromkeys(("AssessmentYear", "StockKey", "stockkey"), DECOYS["StockKey"])
    assert not used(load(beside(keys | {"Price index": PRICES})))


@pytest.mark.parametrize(
    ("names", "guess"),
    [(["Landings", "Catch"], ["Catch"]), (["Trawl", "Line", "Total"], ["Total"]),
     (["Landings", "Discards"], ["Landings", "Discards"]), (["Hake", "Monk"], ["Hake"])],
)  # fmt: skip
def test_the_likeliest_catch_is_offered_first(names, guess):
    assert asked(table(dict.fromkeys(names, CATCH)))[0] == {"catch": guess}


def jabba(catches, indices):
    return {"catch_x.csv": table(catches), "cpue_high.csv": table(indices)}


@pytest.mark.parametrize(
    "names",
    [
        ("Chalut", "Palangre"),
        ("JPN_LL", "Spain"),
        ("Fleet1", "B2"),
        ("Traps", "Pots"),
        ("CHTP", "JPLL"),
    ],
)
def test_fleets_are_added_up_and_days_at_sea_are_not(names):
    fleets = dict(zip(names, (CATCH, PRICES), strict=True))
    series = load(jabba(fleets | {"Days at sea": EFFORT}, dict.fromkeys(names, INDEX)))
    assert [*used(series, "catch").values()] == [CATCH, PRICES]
    assert len(used(series)) == 2


@pytest.mark.parametrize("name", ["Rec", "TAC", "Boats"])
def test_what_may_be_a_catch_is_neither_added_nor_dropped_unasked(name):
    options = asked(jabba({name: EFFORT, "Trawl": CATCH}, {"JPN": INDEX}))
    assert options == [{"catch": names} for names in (["Trawl"], [name], [name, "Trawl"])]


def test_a_fleet_may_be_named_like_an_effort():
    assert used(load(jabba({"Catch Key West": CATCH}, {"Hooks": INDEX}))) == {"Hooks": INDEX}


@pytest.mark.parametrize("names", [("Kingklip", "Monk"), ("YFT", "BET"), ("Torsk", "Hyse")])
def test_species_are_not_added_up_and_each_keeps_its_own_index(names):
    catches, indices = (dict(zip(names, (PRICES, x), strict=True)) for x in (CATCH, INDEX))
    options = asked(saved := jabba(catches, indices))
    assert len(options[0]["catch"]) == 1
    for answer in (options[1], {"catch": names[1]}):
        series = load(saved, **answer)
        assert [*used(series, "catch").values(), *used(series).values()] == [CATCH, INDEX]


@pytest.mark.parametrize(
    ("header", "cv", "expected"),
    [
        ("Catch;CV;CPUE", 0.2, None), ("CPUE;Landings;SE", 0.2, None),
        ("Catch;CPUE;SSB;CV", 0.2, None), ("Catch;CPUE;Catch CV", 0.2, None),
        ("CPUE;Catch;CPUE CV", 0.2, 0.2), ("Catch;CPUE;Hauls;CV", 0.2, 0.2),
        ("Catch;CPUE;CV (%)", 2.0, 0.02), ("Catch;CPUE;cpue_cv_pct", 20.0, 0.2),
        ("Catch;CPUE;CV", 20.0, 0.2), ("Catch;CPUE;SE", 20.0, None),
    ],
)  # fmt: skip
def test_an_error_goes_to_its_own_index_as_a_fraction(header, cv, expected):
    names = header.split(";")
    series = load(table({n: [cv] * 8 if "cv" in n.lower() or n == "SE" else CATCH for n in names}))
    assert [cells[0] for cells in used(series, "se").values()] == [expected] * bool(expected)
    assert bool(said(series, "per_cent")) == (expected not in (None, cv))


def test_of_two_cvs_the_index_takes_the_one_that_follows_it():
    series = load("Year,Catch,CV,CPUE,CV\n2001,5,0.05,3,0.3\n2002,6,0.05,2,0.4")
    assert [*used(series, "se").values()] == [[0.3, 0.4]]


def test_a_stock_that_no_column_names_is_noted():
    assert "Lobster" in said(load(beside({}), stock="Lobster"), "no_stocks")
    assert not said(load("Stock,Year,Catch\nLobster,2001,5", stock="lobster"), "no_stocks")


@pytest.mark.parametrize("name", ["Effort (1000 hooks)", "Jours de mer", "Esfuerzo", "Innsats"])
def test_catch_and_effort_give_catch_per_effort(name):
    saved = table({name: [0.0, None, *EFFORT[2:]], "Landings": CATCH})
    series, index = load(saved), f"Catch per {name}"
    assert used(series) == {
        index: [None, None, 3.3, 2.8, *map(float.__truediv__, CATCH[4:], EFFORT[4:])]
    }
    assert "same share of the stock" in said(series, "catch_per_effort")
    assert "2001" in said(series, "no_rate")
    assert used(load(saved, index=name)) == used(load(saved, index=index)) == used(series)
    assert not used(load(saved, index="none"))


def test_catch_per_effort_follows_a_corrected_catch_or_effort():
    series = load(table({"Catch": CATCH, "Effort": EFFORT}))
    for column, typed, rate in [(0, "500", 5.0), (1, "250", 2.0), (0, "", None), (0, "750", 3.0)]:
        series = corrected(series, Correction(what="cell", column=column, row=0, text=typed))
        assert used(series)["Catch per Effort"][:2] == [rate, 4.0]


def test_an_index_of_effort_or_of_a_market_is_not_one_of_abundance():
    assert list(used(load(beside({"Effort index": EFFORT})))) == ["Catch per Effort index"]
    assert asked(beside({"Market index": PRICES}))[0] == {"index": []}


def test_effort_gives_way_to_an_index_and_keeps_to_its_own_fleet():
    assert list(used(load(beside({"Effort": EFFORT, "CPUE": INDEX})))) == ["CPUE"]
    assert asked(beside({"Trawl effort": EFFORT}))[0] == {"index": ["Trawl effort"]}
    saved = table({"Line catch": PRICES, "Trawl catch": CATCH, "Trawl effort": EFFORT})
    assert used(load(saved, catch="Line catch,Trawl catch"))["Catch per Trawl effort"][0] == 4.1


def test_zeros_are_asked_about_and_settled_by_a_keyword_or_a_flag(tmp_path, capsys):
    saved = table({"Catch": [0.0, *CATCH[1:7], 0.0], "Survey": [*INDEX[:2], 0.0, *INDEX[3:]]})
    assert asked(saved) == [{"final_zero": "missing"}, {"final_zero": "keep"}]
    assert asked(saved, final_zero="keep")[0] == {"index_zeros": "missing"}
    (path := tmp_path / "a.csv").write_text(saved)
    for final, last in (("missing", None), ("keep", 0)):
        result = harvestlab.read(path, final_zero=final, index_zeros="missing")
        assert result["catch"] == [0, *CATCH[1:7], last]
        assert result["indices"]["Survey"][1:4] == [3.9, None, 2.7]
    with pytest.raises(InputError, match="Survey in 2003 is 0, but"):
        harvestlab.read(path, final_zero="keep", index_zeros="keep")
    assert main(["read", str(path), "--final-zero", "missing", "--index-zeros", "missing"]) == 0
    assert "Survey is 0 in 2003" in capsys.readouterr().out


@pytest.mark.parametrize(("place", "factor"), [(0, 10), (3, 10), (7, 10), (5, 0.1), (3, 3)])
def test_an_index_value_ten_times_its_neighbours_is_noted(place, factor):
    values = [
        None if n in (2, 4) else v * (factor if n == place else 1) for n, v in enumerate(INDEX)
    ]
    notes = [n.text for n in load(beside({"CPUE": values})).notes if n.code == "outlier"]
    assert [f"in {YEARS[place]}" in note for note in notes] == [True] * (factor != 3)
