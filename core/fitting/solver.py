"""The jobs: a fit with its intervals, the retrospective check, and the four forms side by side."""

from dataclasses import dataclass

import numpy as np

from core.arrays import Floats
from core.data.indices import without_last
from core.data.observations import Observations
from core.errors import InputError
from core.fitting import inputs
from core.fitting.fitter import FIGURES, Fits, Fitter
from core.fitting.forms import Form
from core.fitting.profile import Profile, profile
from core.fitting.settings import FORMS, FitSettings, Model
from core.fitting.surplus import Surplus
from core.jobs import Job, Source, Work

TAILS = (0.025, 0.975)
PEELS, BATCH, CURVE_POINTS = 5, 50, 200


def fitter_for(observations: Observations, model: Model) -> Fitter:
    inputs.check(observations, model)
    return (Form if model.growth in FORMS else Surplus)(observations, model)


@dataclass(frozen=True)
class Estimate:
    """Years run to the one after the last catch. NaN is a year with no value."""

    figures: dict[str, float]
    converged: bool
    bounds: tuple[str, ...]  # keys of `Fitter.on_bounds`
    count: int
    unknowns: int
    biomass: Floats
    fitted: Floats  # [usable index, year]
    residuals: Floats
    profile: Floats  # [MSY, -log likelihood]
    ranges: dict[str, tuple[float, float]]  # of "msy" and "K", by profile likelihood
    open_ends: dict[str, tuple[bool, bool]]  # where the search's limits end a range, not the data
    draws: Floats  # [valid refit, `FIGURES`]
    band: Floats  # [low and high, year], of the biomass
    failed: int  # refits
    bounded: int  # valid refits that ended on a bound

    def drawn(self, name: str) -> Floats:
        return self.draws[:, FIGURES.index(name)]

    def interval(self, name: str) -> tuple[float, float] | None:
        """The middle 95% of the refits."""
        if not len(self.draws):
            return None
        low, high = np.quantile(self.drawn(name), TAILS)
        return float(low), float(high)


def _improvement(best: Fits, profiles: dict[str, Profile]) -> float:
    """By how much a profile beats the best fit."""
    return best.figure("nll") - min(float(each.nll.min()) for each in profiles.values())


def _profiled(fitter: Fitter, work: Work) -> tuple[Fits, dict[str, Profile]]:
    """A profile is also a wide search: if one finds a better fit, all starts again from there."""
    best = fitter.best(work.part(0.0, 0.1))
    for attempt in range(3):
        rest = work.part(1 - 0.9 / 8**attempt, 1 - 0.9 / 8 ** (attempt + 1))
        found = {name: profile(fitter, best, name, part) for name, part in rest.split(("msy", "K"))}
        more_starts = np.array([each.points[each.nll.argmin()] for each in found.values()])
        if attempt == 2 or _improvement(best, found) < 1e-4:
            break
        best = fitter.best(rest.part(1.0, 1.0), more_starts)
    return best, found


def _open_ends(fitter: Fitter, found: Profile) -> tuple[bool, bool]:
    low, high = (
        row in (0, len(found.levels) - 1)
        or bool({"r", "K", "crowding"} & set(fitter.bounds_met(found.points[row])))
        for row in found.inside()
    )
    return low, high


def bootstrap_samples(count: int, refits: int, seed: int) -> Floats:
    return np.random.default_rng(seed).integers(count, size=(refits, count)).astype(float)


@dataclass(frozen=True)
class Fit(Job[Estimate]):
    observations: Observations
    model: Model
    refits: int
    seed: int
    slow = True

    def run(self, work: Work) -> Estimate:
        fitter = fitter_for(self.observations, self.model)
        best, profiles = _profiled(fitter, work.part(0.0, 0.6))
        # From the best fit alone, the refits would miss another minimum and look too sure.
        msy = profiles["msy"]
        starts = np.vstack([best.points, msy.points[list(msy.inside())]])
        samples = bootstrap_samples(fitter.count, self.refits, self.seed)
        batches = work.part(0.6, 1.0).split(np.array_split(samples, -(-self.refits // BATCH)))
        refits = [fitter.refit(best, batch, starts) for batch, _ in batches]
        draws = np.vstack(
            [np.column_stack([f.figures[n][f.valid] for n in FIGURES]) for f in refits]
        )
        paths = np.vstack([each.biomass[each.valid] for each in refits])
        points = np.vstack([each.points[each.valid] for each in refits])
        fitted, residuals = fitter.fitted(best)
        return Estimate(
            figures={name: best.figure(name) for name in FIGURES},
            converged=bool(best.valid[0]) and _improvement(best, profiles) < 0.01,
            bounds=fitter.bounds_met(best.points[0]),
            count=fitter.count,
            unknowns=fitter.unknowns,
            biomass=best.biomass[0],
            fitted=fitted,
            residuals=residuals,
            profile=np.array([msy.levels, msy.nll]),
            ranges={name: found.ends() for name, found in profiles.items()},
            open_ends={name: _open_ends(fitter, found) for name, found in profiles.items()},
            draws=draws,
            band=np.quantile(paths if len(paths) else best.biomass * np.nan, TAILS, axis=0),
            failed=self.refits - len(draws),
            bounded=int(np.any(list(fitter.on_bounds(points).values()), axis=0).sum()),
        )


@dataclass(frozen=True)
class Peels:
    """The first row is the whole fit. A peel that could not be fitted has no row."""

    dropped: tuple[int, ...]  # years
    biomass: Floats  # [peel, year], NaN past its end
    b_over_bmsy: Floats
    msy: Floats
    rho: dict[str, float]  # Mohn's, of "biomass", "b_over_bmsy" and "msy"; empty with no peels


@dataclass(frozen=True)
class Retrospective(Job[Peels]):
    fit: Fit
    slow = True

    def run(self, work: Work) -> Peels:
        whole, observations = work.part(0.0, 0.5).get(self.fit), self.fit.observations
        rows = {0: (whole.biomass, whole.figures["bmsy"], whole.figures["msy"])}
        for years, part in work.part(0.5, 1.0).split(range(1, PEELS + 1)):
            try:
                fitter = fitter_for(without_last(observations, years), self.fit.model)
            except InputError:  # too little is left
                break
            if (best := fitter.best(part)).valid[0]:
                path = np.append(best.biomass[0], np.full(years, np.nan))
                rows[years] = path, best.figure("bmsy"), best.figure("msy")
        biomass, bmsy, msy = map(np.array, zip(*rows.values(), strict=True))
        status, rho = biomass / bmsy[:, None], {}
        if len(rows) > 1:
            peels = np.arange(1, len(rows))
            last = [np.flatnonzero(np.isfinite(path))[-1] for path in biomass[1:]]
            for name, series in (("biomass", biomass), ("b_over_bmsy", status)):
                rho[name] = float(np.mean(series[peels, last] / series[0, last]) - 1)
            rho["msy"] = float(msy[1:].mean() / msy[0] - 1)
        return Peels(tuple(rows), biomass, status, msy, rho)


@dataclass(frozen=True)
class FormRow:
    growth: str
    alpha: float
    beta: float
    peak_recruitment: float  # G
    capacity: float | None  # None unless viable
    msy: float | None
    mean_squared_error: float
    nll: float
    viable: bool
    on_bound: bool  # the data do not settle beta, and so neither K nor MSY


@dataclass(frozen=True)
class FormComparison:
    rows: tuple[FormRow, ...]
    left: Floats  # stocks after the catch
    production: Floats  # [form, left]: next year's stock less that
    seen_left: Floats
    seen_production: Floats


@dataclass(frozen=True)
class FourForms(Job[FormComparison]):
    observations: Observations
    mortality: float
    slow = True

    def run(self, work: Work) -> FormComparison:
        rows, curves = [], []
        for growth, part in work.split(list(FORMS)):
            form = Form(self.observations, Model(growth, mortality=self.mortality))
            best = form.best(part)
            lives, left = bool(best.valid[0]), np.linspace(0, 1.25 * form.scale, CURVE_POINTS)
            row = FormRow(
                growth,
                *form.coefficients(best),
                peak_recruitment=best.figure("r") + self.mortality,
                capacity=best.figure("K") if lives else None,
                msy=best.figure("msy") if lives else None,
                mean_squared_error=best.figure("sigma") ** 2,
                nll=best.figure("nll"),
                viable=lives,
                on_bound=bool(form.bounds_met(best.points[0])),
            )
            rows.append(row)
            curves.append(form.production(best, left))
        seen = form.left * form.scale
        gained = form.stock[form.years + 1] - seen
        return FormComparison(tuple(rows), left, np.array(curves), seen, gained)


def four_forms(observations: Observations, settings: FitSettings, source: Source) -> FormComparison:
    """Raises `InputError` if the index cannot be the biomass."""
    inputs.check(observations, Model("bh"))
    return source.get(FourForms(observations, settings.mortality))


def _job(observations: Observations, settings: FitSettings, source: Source) -> Fit:
    """Bad data are refused here, so that no job has to raise."""
    inputs.check(observations, settings.model())
    if settings.takes_biomass:
        row = four_forms(observations, settings, source).rows[list(FORMS).index(settings.growth)]
        if not row.viable:
            raise settings.conflict(
                "Under this form no stock can live: peak recruitment ({peak}) is not above natural "
                "mortality ({mortality_value}), as the biomass falls by more than the catches "
                "explain. Check that all removals are counted and that the units are right "
                "(--units), try another form, or {mend}.",
                "growth",
                peak=settings.value_term("mortality", round(row.peak_recruitment, 3)),
                mend=inputs.AS_INDEX,
            )
    return Fit(observations, settings.model(), settings.refits, settings.seed)


def estimate(observations: Observations, settings: FitSettings, source: Source) -> Estimate:
    return source.get(_job(observations, settings, source))


def retrospective(observations: Observations, settings: FitSettings, source: Source) -> Peels:
    return source.get(Retrospective(_job(observations, settings, source)))
