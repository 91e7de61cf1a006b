"""Forecast input tables for tests. The numbers are invented."""

HEADER = "Age,N,M,Mat,PF,PM,SWt,Sel,CWt"
FIRST = [
    "1,1000,0.2,0,0.1,0.25,0.1,0.05,0.12",
    "2,600,0.2,0.5,0.1,0.25,0.4,0.2,0.45",
    "3,500,0.2,1,0.1,0.25,1.0,0.3,1.1",
]
LATER = [
    "1,900,0.2,0,0.1,0.25,0.1,0.05,0.12",
    "2,-,0.2,0.5,0.1,0.25,0.4,0.2,0.45",
    "3,-,0.2,1,0.1,0.25,1.0,0.3,1.1",
]


def table(*blocks):
    """From 2024, as text."""
    years = enumerate(blocks or (FIRST, LATER, LATER), 2024)
    return "".join("\n".join([str(year), HEADER, *rows, "\n"]) for year, rows in years)
