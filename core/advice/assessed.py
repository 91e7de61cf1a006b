"""The advice on an assessed stock, and its options, as numbers."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from core.advice.case import Case
from core.advice.checks import Check, Code, checks
from core.advice.draws import Draws
from core.advice.option import STEPS, Basis, Option, changes
from core.advice.working import Doubt, Working, sampling_doubt, worked
from core.assessment.projection import Project, Projection
from core.assessment.solver import assessment
from core.jobs import Source
from core.numerics.accuracy import chance_error
from core.report import Figures

POINTS = ("blim", "btrigger", "bmsy", "fmsy", "msy")
MATRIX_YEARS = 11  # the advice year, and ten more
MATRIX_CHANCES = {"healthy": "chance_above_bmsy", "gentle": "chance_below_fmsy"}
MATRIX_CHANCES |= {"green": "chance_green", "collapsed": "collapse_risk"}


@dataclass(frozen=True)
class Advice:
    case: Case
    state: Figures  # as the advice year opens
    points: Figures
    working: Working
    doubt: Doubt
    options: tuple[Option, ...]  # the rule's is the first
    matrix: Projection  # for each different catch among the options, the smallest first
    checks: tuple[Check, ...]
    worth: int  # of the draws, as independent ones

    @property
    def objections(self) -> list[Code]:
        """The checks that stand against the quota. None stands against a closure."""
        return [each.code for each in self.checks if each.is_tripped and self.working.quota]

    @property
    def withheld(self) -> list[Code]:
        return [] if self.case.settings.override else self.objections

    @property
    def quota(self) -> float | None:
        return None if self.withheld else self.working.quota

    def matrix_rows(self) -> Iterator[dict[str, float]]:
        """By catch and year."""
        matrix = self.matrix
        for row, column in np.ndindex(matrix.green.shape):
            cell = {"catch": matrix.quotas[row], "year": matrix.first_year + column}
            for held, name in MATRIX_CHANCES.items():
                cell[name] = chance = float(getattr(matrix, held)[row, column])
                cell[f"{name}_error"] = chance_error(chance, self.worth)
            yield cell


def _option(case: Case, draws: Draws, basis: Basis, catch: float, error: float) -> Option:
    """Every figure but the catch has the error that it would have if that catch were exact."""
    state, (after, fails) = draws.state, draws.after(catch)
    amounts = {
        "f": catch / state.biomass,
        "f_over_fmsy": catch / state.biomass / state.fmsy,
        "biomass": state.biomass,
        "biomass_after": after,
        "b_over_bmsy_after": after / state.bmsy,
        "biomass_change": after / state.biomass - 1,
    }
    found = draws.figures(amounts, {"risk": after < state.blim, "collapse_risk": fails})
    before = case.previous_quota, case.previous_advice
    moves = changes(catch, *before)
    errors = {name: error / old for name, old in zip(moves, before, strict=True) if old}
    values = {"catch": catch, **found.values, **moves}
    return Option(basis, values, {"catch": error, **found.errors, **errors})


def _catches(case: Case, draws: Draws) -> Iterator[tuple[Basis, float, float]]:
    """Each row after the rule's, with its error. A rate's catch has that rate as its median."""
    state, found = draws.state, draws.found
    present = found.last_catch / (found.paths[:, -2] * found.K)
    yield Basis.FMSY, *draws.median(state.fmsy * state.biomass)
    yield Basis.NO_CATCH, 0.0, 0.0
    yield Basis.PRESENT_F, *draws.median(present * state.biomass)
    for basis, step in STEPS.items():
        yield basis, step * case.previous_quota, 0.0
    for basis in (Basis.BLIM, Basis.BTRIGGER, Basis.BMSY):
        catch, error = draws.median(draws.catch_leaving(getattr(state, basis)))
        if catch >= 0:
            yield basis, catch, error
    for catch in case.settings.catch_options:
        yield Basis.OWN_CATCH, catch, 0.0
    for rate in case.settings.f_options:
        yield Basis.OWN_F, *draws.median(rate * state.biomass)


def _state(draws: Draws) -> Figures:
    state = draws.state
    return draws.figures(
        {"biomass": state.biomass, "b_over_bmsy": state.biomass / state.bmsy},
        {
            "chance_below_blim": state.biomass < state.blim,
            "chance_below_bmsy": state.biomass < state.bmsy,
            "interim_collapse_risk": draws.collapsed,
        },
    )


def advice(case: Case, source: Source) -> Advice | None:
    """None if the assessment has no figures."""
    job, settings = assessment(case.observations, case.assess), case.settings
    if not (found := source.get(job)).has_figures:
        return None
    for name in ("blim", "official_btrigger"):
        if (getattr(settings, name) or 0.0) >= found.median("K"):
            problem = "{name} must be below the unfished stock of {K:,.0f}. Check its unit."
            term = settings.fields()[name].term
            raise settings.conflict(problem, name, name=term, K=found.median("K"))
    draws = case.draws(found)
    working, doubt = worked(draws.state, case.terms), sampling_doubt(draws, case.terms, job.seed)
    rows = [(Basis.RULE, working.quota, doubt.error), *_catches(case, draws)]
    quotas = tuple(sorted({catch for _, catch, _ in rows}))
    return Advice(
        case=case,
        state=_state(draws),
        points=draws.figures({name: getattr(draws.state, name) for name in POINTS}),
        working=working,
        doubt=doubt,
        options=tuple(_option(case, draws, *row) for row in rows),
        matrix=source.get(Project(job, quotas, MATRIX_YEARS, case.interim, settings.official_fmsy)),
        checks=tuple(checks(case, found, working.quota, source)),
        worth=found.worth,
    )
