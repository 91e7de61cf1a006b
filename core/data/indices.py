"""The indices of a checked series, as tables by year."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from core.arrays import Floats
from core.data.observations import Index, Observations

RECENT = 3  # years within which an index must end, to stand for today's level


def by_year(observations: Observations, values: tuple[float | None, ...] | None) -> Floats:
    """To the year after the last catch, with NaN where there is no value."""
    row = np.full(len(observations.catch) + 1, np.nan)
    given = np.array(values or (), dtype=float)[: len(row)]
    row[: len(given)] = given
    return row


def usable(observations: Observations) -> tuple[Index, ...]:
    """A lone value says nothing of a trend: it only sets its own q."""
    return tuple(
        index
        for index in observations.indices
        if np.isfinite(by_year(observations, index.values)).sum() > 1
    )


def longest(indices: Sequence[Index]) -> Index | None:
    return max(indices, key=lambda index: sum(map(bool, index.values)), default=None)


def kept_up(observations: Observations) -> Index | None:
    """The index that survey rules go on reading: the longest that is still kept up."""
    start = max(len(observations.catch) - RECENT, 0)
    return longest([each for each in observations.indices if any(each.values[start:])])


def index_table(observations: Observations) -> Floats:
    """[usable index, year]"""
    rows = [by_year(observations, index.values) for index in usable(observations)]
    return np.reshape(rows, (-1, len(observations.catch) + 1))


def without_last(observations: Observations, years: int) -> Observations:
    """The data as they stood some years ago."""
    catch = observations.catch[:-years]
    # An index that ends with the catches must do so in the past too, or it would see a year ahead.
    end = len(catch) + int(np.isfinite(index_table(observations)[:, -1]).any())
    indices = tuple(
        replace(
            index,
            values=index.values[:end],
            errors=index.errors and index.errors[:end],
            times=index.times and index.times[:end],
        )
        for index in observations.indices
    )
    return replace(observations, catch=catch, indices=indices)
