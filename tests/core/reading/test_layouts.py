"""Exports of FAO, ICES and DLMtool, a row for each value, and tables below one another."""

import random

import pytest

from core.errors import InputError
from core.reading.read import Question, Upload
from core.stocks.checks import observations, problems
from tests.core.reading.test_fuzz import ROUNDS, answered, damaged
from tests.core.reading.test_parts import BY_MONTH, RATES, codes
from tests.core.reading.test_times import SPICT
from tests.support.saving import load, numbers, text, workbook

ROWS = [(2001, 40, 3.5), (2002, 55, 2.5), (2003, 60, 2.25), (2004, 45, 3.25)]
READ = (2001, (40, 55, 60, 45), [(3.5, 2.5, 2.25, 3.25, None)])
PLAIN = text(ROWS, ("Year", "Catch", "CPUE"))
CATCH = text([row[:2] for row in ROWS], ("Year", "Catch"))
FISHSTAT = """\
Country (Name),ASFIS species (Name),FAO major fishing area (Name),Unit (Name),\
[2000],S,[2001],S,[2002],S,[2003],S,[2004],S
Aland,Hake,"Sea, North",Tonnes - live weight,0,...,30,,55,E,20,,44.875,
Bland,Hake,"Sea, North",Tonnes - live weight,0.0,...,10,,0,N,40,,0.125,
Bland,Ling,"Sea, North",Tonnes - live weight,1,,2,,3,,4,,5,
Bland,Ling,"Sea, South",Tonnes - live weight,1,,6,,7,,8,,9,
Totals - Tonnes - live weight,,,,2,,48,,65,,72,,59,
FAO. 2025. Fishery and Aquaculture Statistics.
"""
DLMTOOL = """Name,Data
Name,Bay hake
Units,thousand tonnes
,
Length at first capture,31
Time-Series,
Year,2001,2002,2003,2004
Catch,40,55,60,45
CV Catch,0.1,0.1,0.2,0.2
Abundance index,3.5,2.5,2.25,3.25
CV Abundance index,0.2,0.3,0.2,0.1
Recruitment index,5,9,2,4
CAA 2003,1,8,4,2,1,1,1
Current stock abundance,900
Index Reference,3
"""


def ices(*runs, more=""):
    """Only the last run has the right catches."""
    rows = [
        (700 + n, made, "hke.1", purpose, year, index, catch + len(runs) - n)
        for n, (made, purpose) in enumerate(runs, 1)
        for year, catch, index in ROWS
    ]
    head = "AssessmentKey,AssessmentYear,FishStock,Purpose,Year,StockSize,Catches"
    return text(rows, [head]) + more


def long(head, names):
    rows = [(y, "a", name, x) for y, *xs in ROWS for name, x in zip(names, xs, strict=True)]
    return text(rows, [head])


LAYOUTS = {
    "dlmtool": DLMTOOL,
    "dlmtool workbook": workbook(Data=[line.split(",") for line in DLMTOOL.splitlines()]),
    "metric": long("Year,Type,Metric,Value", ("Catch", "Abundance")),
    "mesure": long("Année,Source,Mesure,Valeur", ("Captures", "Indice")),
    "mengde": long("År,Kilde,Hva,Mengde", ("Fangst", "Toktindeks")),
    "replaced": ices((2005, "Replaced"), (2005, "Advice")),
    "index below": CATCH + "\nSurvey\n" + text([(y, i) for y, _, i in ROWS], ("Year", "Index")),
    "shifted below": CATCH + text([(i, y) for y, _, i in ROWS], ("CPUE", "Año")),
    "across below": "Year,2001,2002,2003,2004\nCatch,40,55,60,45\n\n"
    "Year,2000,2001,2002,2003,2004\nCPUE,,3.5,2.5,2.25,3.25",
    "ages below": PLAIN + "\nNumbers at age\nYear,1,2,3\n2001,9,5,2\n2002,8,4,1",
    "no header below": PLAIN + "\nLengths\n10,20,30,cm\n2001,9,5\n2002,8,4",
    "settings below": PLAIN + "\nParameter,Value\nr,0.3\nK,900",
    "header on each page": PLAIN.replace("2003", "\nYear,Catch,CPUE\n2003"),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_gives_the_same_series(layout):
    series = load(LAYOUTS[layout])
    assert numbers(series) == READ
    assert bool(codes(series) & {"next_table", "other_table"}) == layout.endswith("below")


def test_like_tables_below_one_another_are_told_apart_by_their_titles():
    with pytest.raises(Question, match=r"Catch \(Trawl\), Catch \(Line\)"):
        load(f"Trawl\n{CATCH}\nLine\n{CATCH}")


def test_dlmtool_gives_a_name_a_unit_and_errors():
    seen = observations(series := load(DLMTOOL))
    assert (series.name, seen.unit, seen.indices[0].errors[1]) == ("Bay hake", "kt", 0.3)
    with pytest.raises(InputError, match="row 7 does not start with a year"):
        load(DLMTOOL.replace("2001,2002,2003,2004", "1,2,3,4"))


def test_fishstat_adds_countries_but_not_species_or_areas():
    with pytest.raises(Question) as asked:
        load(FISHSTAT)
    names = [name for name, _ in asked.value.options]
    assert names == ["Hake", "Ling (Sea, North)", "Ling (Sea, South)"]
    hake = load(FISHSTAT, stock="hake")
    assert (hake.name, observations(hake).unit, numbers(hake)) == ("Hake", "t", (*READ[:2], []))
    assert numbers(load(FISHSTAT, stock=names[2]))[1] == (1, 6, 7, 8, 9)


def test_fishstat_with_flags_in_its_cells_and_farmed_fish():
    saved = (
        "Pays (Nom);Espèce ASFIS (Nom);Source (Nom);Unité (Nom);2000;2001;2002;2003\n"
        "A;Merlu;Captures;Tonnes - poids vif;...;40 F;-;60\n"
        "A;Merlu;Aquaculture;Tonnes - poids vif;5;5;5;5\n"
    )
    assert numbers(load(saved)) == (2001, (40, 0, 60), [])
    with pytest.raises(InputError, match="'USD 1000', which is not a catch"):
        load(saved.replace("Tonnes - poids vif", "USD 1000"))


def test_assessments_are_named_by_stock_year_and_status():
    saved = ices((2005, "Replaced"), (2004, "Advice"), (2005, "Advice"))
    with pytest.raises(Question) as asked:
        load(saved)
    names = [name for name, _ in asked.value.options]
    assert names == ["hke.1 (2005, Advice)", "hke.1 (2005, Replaced)", "hke.1 (2004, Advice)"]
    found = [load(saved, stock=name) for name in [*names, "702"]]
    assert [(s.name, numbers(s)[1][0]) for s in found] == [("hke.1", c) for c in (40, 42, 41, 41)]
    with pytest.raises(Question, match=r"2 stocks: hke\.1, lin\.2\."):
        load(ices((2005, "Replaced"), (2005, "Advice"), more="9,2005,lin.2,Advice,2001,5,6"))


def test_landings_stand_in_for_missing_catches():
    saved = (
        "FishStock,Year,Landings,Discards,Catches\n"
        "a,2001,40,,\na,2002,44,11,55\na,2003,50,10,\na,2004,36,9,45"
    )
    series = load(saved)
    assert numbers(series)[:2] == READ[:2]
    assert any("2001, 2003" in note.text and "80%" in note.text for note in series.notes)
    assert numbers(load(saved, catch="Landings"))[1] == (40, 44, 50, 36)


@pytest.mark.parametrize(
    ("cells", "kept"),
    [
        ("SSB,tonnes,F,Year-1,0.3,500", {"fmsy": 0.3, "btrigger": 500}),
        ("SSB,t,Harvest rate,ratio,0.2,500", {"fmsy": 0.2, "btrigger": 500}),
        ("Abundance,millions,Harvest rate,percent,12.5,500", {"fmsy": 0.125}),
        ("SSB,tonnes,Harvest rate,%,2,500", {"fmsy": 0.02, "btrigger": 500}),
        ("B/Bmsy,,F/FMSY,,1,0.5", {}),
        ("Biomass relative to Bmsy,NA,Fishing pressure,ratio,1,0.5", {}),
        ("Biomass index,kg/h,,,12.5,40", {}),
    ],
)
def test_reference_points_are_kept_only_as_masses_and_rates(cells, kept):
    head = "Year,Catches,StockSize,StockSizeDescription,StockSizeUnits,"
    head += "FishingPressureDescription,FishingPressureUnits,FMSY,MSYBtrigger"
    series = load(text([(*row, cells) for row in ROWS], [head]))
    assert series.official == kept
    assert len(kept) + len([n for n in series.notes if n.code.startswith("point_")]) >= 2


@pytest.mark.parametrize(
    ("above", "name"),
    [
        ("Bay hake,,\n\n", "Bay hake"),
        ("Exported 2025\nTable 3. Merlu du golfe\n", "Merlu du golfe"),
        ("Annual catches (tonnes)\n", "stock"),
        (",Fishery,Science\n", "stock"),
        ("", "stock"),
    ],
)
def test_a_title_names_the_stock(above, name):
    assert load(above + PLAIN).name == name
    assert (
        load(above + text([("Ling", *row) for row in ROWS], ["Stock,Year,Catch,CPUE"])).name
        == "Ling"
    )


@pytest.mark.parametrize(
    ("saved", "limit"),
    [
        (CATCH + "Year,CPUE\n2001,1\nYear,Index\n2001,2\n" * 10, "20 tables"),
        (FISHSTAT + 'C,Hake,"Sea, North",Tonnes,1\n' * 6000, "30,000 values"),
    ],
    ids=["tables", "fishstat"],
)
def test_limits(saved, limit):
    with pytest.raises(InputError, match=limit):
        load(saved, stock="Hake")


@pytest.mark.parametrize("seed", range(ROUNDS))
def test_a_damaged_layout_gives_data_or_a_named_error(seed):
    beside = "timeC,obsC,timeI,obsI\n2001,4,2002.5,3\n2002,5,2003.5,2\n2003,6,,"
    samples = [FISHSTAT, RATES, BY_MONTH, beside, SPICT + "2001 2002 999 4\n2002.5 2002.5 2 1"]
    samples += [saved for saved in LAYOUTS.values() if isinstance(saved, str)]
    rng, usable = random.Random(seed), 0
    for saved in samples * 4:
        series = answered([Upload("stock.csv", damaged(saved.encode(), rng))], rng)
        if series and series.kind == "series" and not problems(series):
            usable += bool(observations(series).catch)
    assert usable > len(samples) / 2
