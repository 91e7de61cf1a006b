"""The simulated stock, written in each format and each way of saving."""

import io

from openpyxl import Workbook

from core.reading.read import Answers, Upload, read
from core.stocks.checks import observations
from core.stocks.example import simulated_example

STOCK = simulated_example()
ROWS = list(zip(STOCK.years, *(column.cells for column in STOCK.columns), strict=True))
HEAD = ("Year", "Catch", "CPUE", "Survey")


def text(rows=ROWS, head=HEAD, sep=",", missing="", number="{:g}".format, end="\n"):
    def cell(value):
        if value is None:
            return missing
        return number(value) if isinstance(value, float) else str(value)

    return "".join(sep.join(map(cell, row)) + end for row in [head, *rows])


def workbook(**sheets):
    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def uploads(saved):
    files = saved if isinstance(saved, dict) else {"stock.csv": saved}
    return [Upload(n, d.encode() if isinstance(d, str) else d) for n, d in files.items()]


def load(saved, **answers):
    return read(uploads(saved), Answers(**answers))


def numbers(series):
    seen = observations(series)
    return seen.first_year, seen.catch, [index.values for index in seen.indices]


def grouped(thousands, point):
    return lambda value: f"{value:,g}".translate({44: thousands, 46: point})


def years(write):
    return text([(write(year), *rest) for year, *rest in ROWS])


def aspic(count):
    settings = ["FIT ## mode", '"Test"', *["1"] * 9, f"{count} ## series", *["1"] * 9, len(ROWS)]
    first = ['"Fleet"', "CC", *(f"{y} {i:E} {c:E}" for y, c, i, _ in ROWS)]
    second = ['"Survey"', "I0", *(f"{y} {s or -1}" for y, _, _, s in ROWS)]
    return "\n".join(map(str, settings + first + second * (count - 1)))


def spict(sep):
    rows = [(y, y + 1, 1, c) for y, c, _, _ in ROWS]
    rows += [(r[0], r[0], f, r[f]) for f in (2, 3) for r in ROWS if r[f]]
    head = ("time_start", "time_end", "fleet", "obs")
    return "# Simulated, 2025\n" + text(rows, head, sep).replace("\n1995", " # checked\n1995")


FRENCH = ("Année", "Captures (tonnes)", "PUE", "Indice d'abondance")
SPANISH = ("Año", "Capturas (toneladas)", "Captura por unidad de esfuerzo", "Índice")
NORWEGIAN = ("År", "Fangst i tonn", "CPUE", "Toktindeks")
ACROSS = list(zip(HEAD, *ROWS, strict=True))
TOTAL = ("Total", sum(row[1] for row in ROWS), None, None)
WAYS = {
    "clean": text(),
    **{f"separator {sep!r}": text(sep=sep, missing="NA") for sep in ("\t", ";", "|", "  ", ", ")},
    **{f"line end {end!r}": text(end=end) for end in ("\r\n", "\r", "\n\n", ",,\n")},
    **{
        f"{code} {head[0]}": text(head=head).encode(code)
        for code in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "mac_roman", "cp850")
        for head in (FRENCH, SPANISH, NORWEGIAN)
    },
    **{
        f"numbers {marks!r}": text(sep=";", number=grouped(*marks))
        for marks in (("", ","), ".,", " ,", "\xa0,", "\u202f,", ",.", "'.")
    },
    "quoted thousands": text(number='"{:,g}"'.format),
    **{f"missing {m}": text(missing=m) for m in ("NA", "n/a", "-", "..", "NaN", "#N/A", "-999")},
    "upper case": text().upper(),
    "title": "Cod in the bay, 1990-2024\nUpdated,2025\n\n# by the office\n" + text(),
    "commented header": "# " + text(),
    "units row": text([("", "t", "kg/h", "kg/tow"), *ROWS]),
    "total and footnotes": text([*ROWS, TOTAL])
    + "\n* provisional\n2024 provisional\nSource: the office, 2025\n",
    "bare total": text([*ROWS, (None, *TOTAL[1:])]),
    "empty columns": text([(None, y, None, *r) for y, *r in ROWS], ("", "Year", "", *HEAD[1:])),
    "row names": text([(n, *row) for n, row in enumerate(ROWS, 1)]),
    "descending": text(ROWS[::-1]),
    "across": text(ACROSS[1:], ACROSS[0]),
    "across, with no corner": text(ACROSS[1:], ("", *ACROSS[0][1:])),
    "marked": years(lambda year: f"{year}{'*¹'[year % 2]}"),
    "split": years(lambda year: f"{year}/{(year + 1) % 100:02}"),
    "xlsx": workbook(Data=[HEAD, *ROWS]),
    "later sheet": workbook(About=[["Cod", 2025]], Data=[["Cod"], [], HEAD, *ROWS, TOTAL]),
    "xlsx across": workbook(Data=ACROSS),
    "jabba": {
        "catchX.csv": text([row[:2] for row in ROWS], ("Yr", "Trawl")),
        "cpueX.csv": text([(y, *r) for y, _, *r in ROWS], ("Yr", "JPN", "BRA")),
        "seX.csv": text([(y, 0.2, s and 0.3) for y, _, _, s in ROWS], ("Yr", "JPN", "BRA")),
    },
    "spict": spict(" "),
    "spict csv": spict(","),
    "aspic": aspic(2),
    "a row for each value": text(
        [(r[0], HEAD[c], r[c]) for c in (1, 2, 3) for r in ROWS], ("Year", "Series", "Value")
    ),
}
TWO = [(name, y, c * k, i) for name, k in (("Other", 2), ("Cod", 1)) for y, c, i, _ in ROWS]
ONE_INDEX = {
    "cmsy": text(TWO, ("Stock", "yr", "ct", "bt")),
    "stray spaces": text(TWO, ("Stock", "yr", "ct", "bt")).replace("Cod,2000", "COD\xa0,2000"),
    "ram": text(
        [(n, y, c, "MT", c / 2, "MT", i, "E03MT") for n, y, c, i in TWO],
        ("stockid", "year", "TC", "unit", "TL", "unit", "SSB", "unit"),
    ),
    "ram by tsid": text(
        [(r[0], s, r[1], r[c]) for s, c in (("TC-MT", 2), ("TB-MT", 3)) for r in TWO],
        ("stockid", "tsid", "tsyear", "tsvalue"),
    ),
    "ices": text(
        [(n, 2025, y, i / 2, i, c / 2, c) for n, y, c, i in TWO],
        ("FishStock", "AssessmentYear", "Year", "Low_SSB", "SSB", "Landings", "Catches"),
    ),
    "aspic": aspic(1),
}
LOWESTOFT = "Weights (kg)\n1 4\n2001 2002\n1 3\n"
AT_AGE = {
    "wide": {"wstock.csv": "Year,1,2,3+\n2001,0.5,1,2\n2002,0.5,1,2\n"},
    "across": {"weight.csv": "Age;2001;2002;2003\n1;0,5;0,5;0,5\n2;1;1;1\n3+;2;2;2\n"},
    "lowestoft": {"a.dat": LOWESTOFT + "1\n0.5 1\t2\n0.5 1\n2\n"},
    "one row": {"a.dat": LOWESTOFT + "2\n0.5,1,2\n"},
    "sheets": workbook(
        Weight=[["Year", 1, 2, 3], [2001, 0.5, 1, 2], [2002, 0.5, 1, 2]],
        Maturity=[["Year", 1, 2, 3], [2001, 0, 0.5, 1]],
    ),
}
