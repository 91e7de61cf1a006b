"""A series that has been checked, as the fits take it."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Index:
    name: str
    values: tuple[float | None, ...]  # positive; from the first year to that after the last catch
    errors: tuple[float | None, ...] | None = None  # standard errors of their logs
    unit: str = ""
    times: tuple[float | None, ...] | None = None  # of each value, as a share of its year, if known


@dataclass(frozen=True)
class Observations:
    first_year: int
    catch: tuple[float, ...]  # every year's, with none missing or negative
    indices: tuple[Index, ...]
    unit: str = ""  # of the catch: a key of `MASSES`, or empty
