"""The advice that a forecast by age gives, and its options, as numbers."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from core.advice.checks import Check, Code, large_increase
from core.advice.forecast import MOST_F, ForecastInputs, Outlook, Year
from core.advice.forecast_rules import Points, by_ices, by_rule
from core.advice.forecast_settings import ForecastSettings
from core.advice.option import STEPS, Basis, Option, change, changes
from core.advice.settings import MOST_YEARS_AHEAD
from core.advice.working import Working
from core.closed_loop.world import BPA
from core.errors import InputError


class Interim(NamedTuple):
    year: int
    f: float
    catch: float
    biomass: float


@dataclass(frozen=True)
class ForecastAdvice:
    inputs: ForecastInputs
    settings: ForecastSettings
    interim: Sequence[Interim]
    outlook: Outlook
    points: Points
    catches: Mapping[int, float]  # the last that are known; failing those, the interim ones
    previous_quota: float | None
    previous_advice: float | None
    working: Working | None  # None if the rule lacks its Fmsy
    options: tuple[Option, ...]  # the rule's is the first, if it has one
    unreached: tuple[Basis, ...]  # the spawning stocks that no F leaves
    checks: tuple[Check, ...]

    @property
    def year(self) -> int:
        return self.outlook.now.year

    @property
    def objections(self) -> list[Code]:
        return [each.code for each in self.checks if each.is_tripped]

    @property
    def withheld(self) -> list[Code]:
        if self.working is None:
            return [Code.NO_FMSY]
        return [] if self.settings.override else self.objections

    @property
    def quota(self) -> float | None:
        return None if self.withheld or self.working is None else self.working.quota


def _first_year(inputs: ForecastInputs, settings: ForecastSettings) -> Year:
    ages, chosen = inputs.ages, tuple(map(int, settings.fbar_ages))
    if not chosen or not set(chosen) <= set(ages):
        problem = (
            "Give {fbar_ages}: the youngest and the oldest age over which this stock's F is "
            "averaged, from {first} to {last}, with a comma between them. The official advice "
            "states them beside Fmsy. They cannot be told from the tables."
        )
        raise settings.conflict(problem, "fbar_ages", first=ages[0], last=ages[-1])
    rows = slice(ages.index(chosen[0]), ages.index(chosen[1]) + 1)
    if not all(block.selection[rows].mean() > 1e-9 for block in inputs.blocks):
        problem = "The tables have no fishing at the ages of {fbar_ages}. Check those ages."
        raise settings.conflict(problem, "fbar_ages")
    return Year.first(inputs, (chosen[0], chosen[1]))


def _recent_f(first: Year) -> float | None:
    """None if the table's Sel is only a pattern, as one that is scaled to 1 must be."""
    scales = [first.mean_selection, first.block.selection.max()]
    is_pattern = first.inputs.is_read and np.isclose(scales, 1, atol=0.002).any()
    return None if is_pattern or first.mean_selection > MOST_F else first.mean_selection


def _interim_f(now: Year, settings: ForecastSettings, recent: float | None) -> float:
    if (catch := settings.interim_catch) is None:
        if (f := recent if settings.interim_f is None else settings.interim_f) is None:
            problem = (
                "The table's Sel is only a pattern, so it does not give the F of {year}. Give "
                "{interim_catch} or {interim_f}."
            )
            raise settings.conflict(problem, "interim_catch", "interim_f", year=now.year)
        return f
    if settings.interim_f is not None:
        problem = "Give {interim_catch} or {interim_f}, and not both."
        raise settings.conflict(problem, "interim_catch", "interim_f")
    if (f := now.f_for_catch(catch)) is None:
        problem = (
            "No F up to {top:g} takes the {interim_catch} of {catch:,.0f} t in {year}: the most is "
            "{most:,.0f} t. Give it in tonnes, and check the tables' units."
        )
        figures = {"top": MOST_F, "catch": catch, "most": now.catch(MOST_F), "year": now.year}
        raise settings.conflict(problem, "interim_catch", **figures)
    return f


def _to_advice_year(first: Year, settings: ForecastSettings) -> tuple[list[Interim], Year]:
    year = first.year + 1 if settings.advice_year is None else settings.advice_year
    last = first.year + MOST_YEARS_AHEAD - 1
    if not first.year <= year <= last:
        problem = (
            "{advice_year} must be from {first}, the year of the numbers at age, to {last}; "
            "got {year}."
        )
        raise settings.conflict(problem, "advice_year", first=first.year, last=last, year=year)
    now, interim = first, []
    while now.year < year:
        f = _interim_f(now, settings, _recent_f(first))
        catch = now.catch(f) if settings.interim_catch is None else settings.interim_catch
        interim.append(Interim(now.year, f, catch, now.spawners(f)))
        now = now.after(f)
    return interim, now


def _rule_f(now: Year, working: Working) -> float:
    rate = working.steps.get("rate_for_blim", working.steps["rate"])
    if (f := rate if now.catch(rate) == working.quota else now.f_for_catch(working.quota)) is None:
        problem = (
            f"The rule gives {working.quota:,.0f} t in {now.year}, and no F up to {MOST_F:g} takes "
            f"more than {now.catch(MOST_F):,.0f} t. Lower its catch, or let its quota fall further."
        )
        raise InputError({"rule": problem})
    return f


Row = tuple[Basis, float | None, float | None]  # its F, and its catch if that is what sets it


def _rows(
    outlook: Outlook,
    settings: ForecastSettings,
    points: Points,
    present_f: float | None,
    previous: float | None,
) -> Iterator[Row]:
    """After the rule's. One whose F is None cannot be met."""
    now = outlook.now
    rates = {Basis.FMSY: points.fmsy, Basis.NO_CATCH: 0.0, Basis.PRESENT_F: present_f}
    yield from ((basis, f, None) for basis, f in rates.items() if f is not None)
    if previous is not None:
        for basis, step in STEPS.items():
            yield basis, now.f_for_catch(step * previous), step * previous
    for basis, target in ((Basis.BLIM, points.blim), (Basis.BTRIGGER, points.btrigger)):
        if target:
            yield basis, outlook.f_for_spawners(target), None
    yield from ((Basis.OWN_CATCH, now.f_for_catch(x), x) for x in settings.catch_options)
    yield from ((Basis.OWN_F, f, None) for f in settings.f_options)


def _option(outlook: Outlook, row: Row, quota: float | None, advice: float | None) -> Option:
    basis, f, catch = row
    catch = outlook.now.catch(f or 0.0) if catch is None else catch
    stock: dict[str, float | None] = dict.fromkeys(("biomass", "biomass_after", "biomass_change"))
    if f is not None:
        before, after = outlook.now.spawners(f), outlook.spawners_after(f)
        stock = {"biomass": before, "biomass_after": after, "biomass_change": change(after, before)}
    return Option(basis, {"catch": catch, "f": f, **stock, **changes(catch, quota, advice)})


def forecast_advice(inputs: ForecastInputs, settings: ForecastSettings) -> ForecastAdvice:
    """Raises `InputError` for settings that do not suit the tables."""
    first = _first_year(inputs, settings)
    interim, now = _to_advice_year(first, settings)
    outlook, blim = Outlook(now, settings.f_after), settings.blim
    # Btrigger follows Blim, as it does in a comparison.
    btrigger = settings.official_btrigger or (blim and BPA * blim)
    points = Points(settings.official_fmsy, btrigger, blim)
    present_f = interim[-1].f if interim else _recent_f(first)
    by_year = inputs.catches or {each.year: each.catch for each in interim}
    catches = [*by_year.values()]
    last_catch = catches[-1] if catches else None
    quota, advised = (
        last_catch if given is None else given
        for given in (settings.previous_quota, settings.previous_advice)
    )
    working: Working | None = None
    if settings.rule:
        working = by_rule(now, settings.rule, points, quota)
    elif points.fmsy is not None:
        working = by_ices(outlook, points.fmsy, points)
    rows = [*_rows(outlook, settings, points, present_f, quota)]
    if working:
        rows.insert(0, (Basis.RULE, _rule_f(now, working), working.quota))
    if not inputs.catches and settings.previous_quota is not None:
        catches.append(settings.previous_quota)
    unreached = tuple(basis for basis, f, catch in rows if f is None and catch is None)
    return ForecastAdvice(
        inputs=inputs,
        settings=settings,
        interim=interim,
        outlook=outlook,
        points=points,
        catches=by_year,
        previous_quota=quota,
        previous_advice=advised,
        working=working,
        options=tuple(_option(outlook, r, quota, advised) for r in rows if r[0] not in unreached),
        unreached=unreached,
        checks=(large_increase(catches, working.quota),) if working and catches else (),
    )
