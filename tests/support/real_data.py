"""The real data sets, read without the product's readers. They are not in the repository."""

import numpy as np
import pandas as pd
import pytest

from core.data.observations import Index, Observations
from run import ROOT

SHARED = ROOT.parent / "shared"
DATA = SHARED / "data"
ABSENT = "the real data sets are not in ../shared"


def path(name):
    """The one way to a real file or folder. The run's last lines count the tests that it skips."""
    if not SHARED.is_dir():
        pytest.skip(ABSENT)
    assert (DATA / name).exists(), f"{SHARED} is there, but data/{name} is not"
    return DATA / name


def table(name, **options):
    return pd.read_csv(path(name), index_col=0, **options)


def observed(catch, indices, errors=None, unit="", index_unit=""):
    def cells(frame, name):
        return tuple(None if np.isnan(x) else float(x) for x in frame[name].reindex(catch.index))

    series = tuple(
        Index(
            name, cells(indices, name), None if errors is None else cells(errors, name), index_unit
        )
        for name in indices
    )
    return Observations(int(catch.index[0]), tuple(map(float, catch)), series, unit)


def simple(name):
    frame = table(name)
    return observed(frame["catch"], frame[["cpue"]])


def hake():
    return simple("namibian-hake/NNH.csv")


def albacore():
    return simple("south-atlantic-albacore/SAA.csv")


def ling():
    return simple("pink-ling/dataspm.csv")


def north_swordfish():
    name = "north-atlantic-swordfish/swon.inp"
    frame = table(name, skiprows=24, sep=r"\s+", names=["year", "cpue", "catch"], nrows=62)
    return observed(frame["catch"], frame[["cpue"]].where(frame[["cpue"]] > 0))


def south_swordfish():
    catch, cpue, errors = (
        table(f"south-atlantic-swordfish/{kind}SWO_SA.csv") for kind in ("Catch", "cpue", "se")
    )
    return observed(catch["Catch"], cpue, errors, "t")


def halibut():
    stock, removals = (
        table(f"pacific-halibut/Halibut{kind}.dat", sep="\t") for kind in ("Assessment", "Landings")
    )
    return observed(removals.sum(axis=1) / 1000, stock[["Ebio"]], unit="Mlb", index_unit="Mlb")


def cod():
    catch, stock = (table(f"georges-bank-cod/{kind}.csv") for kind in ("landings", "SSB"))
    return observed(catch["catch"] / 1000, stock, unit="kt", index_unit="t")
