"""The short-term forecast by age, as ICES groups compute it.

For a mean fishing mortality f, each age has F = f·Sel / mean(Sel over the chosen ages), and

    catch = Σ CWt·N·(F/Z)(1 − exp(−Z)), with Z = F + M
    SSB = Σ SWt·Mat·N·exp(−PF·F − PM·M)

Numbers are thousands and weights kg, so masses are tonnes.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple, Self

import numpy as np

from core.arrays import Floats
from core.messages import Message
from core.numerics.baranov import caught

MOST_F = 10.0


class Block(NamedTuple):
    """One year of the input table, by age."""

    numbers: Floats  # NaN where they are the survivors of the year before
    natural_mortality: Floats
    maturity: Floats
    f_before_spawning: Floats
    m_before_spawning: Floats
    stock_weight: Floats
    selection: Floats
    catch_weight: Floats


@dataclass(frozen=True, kw_only=True)
class ForecastInputs:
    first_year: int
    ages: range
    blocks: Sequence[Block]  # the last also serves for any year after it
    plus_group: bool = True
    is_read: bool = True  # or else built from tables by year and age
    catches: Mapping[int, float] = field(default_factory=dict)  # before the first year, if known
    notes: Sequence[Message] = ()
    warnings: Sequence[Message] = ()

    def block(self, year: int) -> Block:
        place = year - self.first_year
        block = self.blocks[min(place, len(self.blocks) - 1)]
        return block if place < len(self.blocks) else only_recruits(block)


def only_recruits(block: Block) -> Block:
    is_first = np.arange(len(block.numbers)) == 0
    return block._replace(numbers=np.where(is_first, block.numbers, np.nan))


@dataclass(frozen=True)
class Year:
    """The stock as a year opens, and what a mean F would do to it."""

    inputs: ForecastInputs
    fbar_ages: tuple[int, int]
    year: int
    block: Block  # with every number

    @classmethod
    def first(cls, inputs: ForecastInputs, fbar_ages: tuple[int, int]) -> Self:
        return cls(inputs, fbar_ages, inputs.first_year, inputs.blocks[0])

    @property
    def mean_selection(self) -> float:
        youngest, oldest = map(self.inputs.ages.index, self.fbar_ages)
        return float(self.block.selection[youngest : oldest + 1].mean())

    def fishing(self, f: float) -> Floats:
        return self.block.selection * (f / self.mean_selection)

    def catch(self, f: float) -> float:
        b = self.block
        return float(b.numbers * caught(self.fishing(f), b.natural_mortality) @ b.catch_weight)

    def spawners(self, f: float) -> float:
        b = self.block
        before = b.f_before_spawning * self.fishing(f) + b.m_before_spawning * b.natural_mortality
        return float(b.numbers * np.exp(-before) * b.maturity @ b.stock_weight)

    @property
    def is_fished_before_spawning(self) -> bool:
        return self.spawners(1.0) < self.spawners(0.0)

    def after(self, f: float, takes_given: bool = True) -> Self:
        """The next year. Unless it `takes_given` numbers, only its recruits are the table's."""
        left = self.block.numbers * np.exp(-self.fishing(f) - self.block.natural_mortality)
        older = np.roll(left, 1)
        older[-1] += left[-1] * self.inputs.plus_group
        block = self.inputs.block(self.year + 1)
        given = (block if takes_given else only_recruits(block)).numbers
        block = block._replace(numbers=np.where(np.isnan(given), older, given))
        return replace(self, year=self.year + 1, block=block)

    def f_for_catch(self, catch: float) -> float | None:
        return rising_root(lambda f: self.catch(f) - catch)


def rising_root(excess: Callable[[float], float], most: float = MOST_F) -> float | None:
    """The F from 0 to `most` at which a rising function crosses 0, or None if it does not.

    Bisection keeps to the side on which the excess is at most 0, also where the function jumps:
    a catch is never over its limit, nor a stock under its own.
    """
    if (at_zero := excess(0.0)) >= 0:
        return None if at_zero else 0.0
    if (at_most := excess(most)) <= 0:
        return None if at_most else most
    low, high = 0.0, most
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (middle, high) if excess(middle) <= 0 else (low, middle)
    return low


@dataclass(frozen=True)
class Outlook:
    """The advice year and the one after it."""

    now: Year
    f_after: float | None = None  # None for each option's own

    @property
    def is_fished_before_spawning_after(self) -> bool:
        return self.now.after(0.0).is_fished_before_spawning

    def _spawners_after(self, f: float, f_after: float) -> float:
        return self.now.after(f, takes_given=False).spawners(f_after)

    def spawners_after(self, f: float) -> float:
        """A closure is held."""
        return self._spawners_after(f, f if self.f_after is None or f == 0 else self.f_after)

    def f_for_spawners(self, target: float) -> float | None:
        """The F that leaves that spawning stock in the year after."""
        later = self.f_after
        return rising_root(
            lambda f: target - self._spawners_after(f, f if later is None else later)
        )
