"""The numbers behind an assessment's charts, in the data's units.

If it failed or was refused, all but `checks` raise `InputError`.
"""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from core.assessment import diagnostics, summary
from core.assessment import retrospective as refits
from core.assessment.learning import learnt
from core.assessment.phrases import SHARES
from core.assessment.readings import compared
from core.assessment.report import check_rows, quantities
from core.assessment.settings import AssessSettings
from core.data.observations import Observations
from core.data.units import mass_label
from core.jobs import Source
from core.report import PROBABILITY
from core.tables import DataFrame, tidy


def _units(observations: Observations) -> dict[str, str]:
    units = {each.name: each.unit for each in quantities(observations)}
    return units | dict.fromkeys(SHARES, "share") | {"b_over_bmsy": "", "f_over_fmsy": ""}


def _of_rows(rows: Sequence[Mapping[str, Any]], units: Mapping[str, str]) -> DataFrame:
    def column(name: str) -> tuple[list[Any], str]:
        unit = units.get(name.removesuffix("_low").removesuffix("_high"), "")
        return [np.nan if row[name] is None else row[name] for row in rows], unit

    return tidy(**{name: column(name) for name in rows[0]})


def draws(observations: Observations, settings: AssessSettings, source: Source) -> DataFrame:
    """Each row is one whole stock, and all weigh the same. Indices are numbered from 1."""
    found, units = summary.trusted(observations, settings, source), _units(observations)
    each, columns = found.figures(), {}
    for row in range(len(found.indices)):
        columns[f"q_{row + 1}"] = np.exp(found.log_q[:, row]), f"index units per {units['K']}"
        columns[f"tau_{row + 1}"] = found.tau[:, row], "log units"
    return tidy(
        draw=(np.arange(len(found.r)) + 1, ""),
        **{name: (each[name], units[name]) for name in (*summary.FIGURES, "start")},
        **columns,
    )


def intervals(observations: Observations, settings: AssessSettings, source: Source) -> DataFrame:
    """Medians and 95% ranges, each with its sampling error."""
    summary.trusted(observations, settings, source)
    found, units = summary.summarise(observations, settings, source), _units(observations)
    ends = {"estimate": "", "low": "_low", "high": "_high"}
    rows = [
        {"figure": name}
        | {key: found[name + end] for key, end in ends.items()}
        | {f"{key}_error": found.errors[name + end] for key, end in ends.items()}
        | {"unit": units[name]}
        for name in summary.FIGURES
    ]
    return _of_rows(rows, {})


def fitted(observations: Observations, settings: AssessSettings, source: Source) -> DataFrame:
    """The stock as each year opens, and that year's fishing, with their 95% bands."""
    series, mass = summary.series(observations, settings, source), mass_label(observations.unit)
    units, columns = {"biomass": mass, "harvest_rate": "share"}, {}
    for name in ("biomass", "harvest_rate", "b_over_bmsy", "f_over_fmsy"):
        low, median, high = getattr(series, name)
        for end, values in zip(summary.ENDS, (median, low, high), strict=True):
            columns[name + end] = values, units.get(name, "")
    return tidy(year=(series.years.astype(int), ""), catch=(series.catch, mass), **columns)


def indices(observations: Observations, settings: AssessSettings, source: Source) -> DataFrame:
    """Each index is in its own unit. With catches alone there are no rows."""
    series = summary.series(observations, settings, source)

    def of(name: str) -> Any:
        return np.reshape([getattr(fit, name) for fit in series.indices], (-1, len(series.years)))

    return tidy(
        index=(np.array([fit.name for fit in series.indices], object)[:, None], ""),
        year=(series.years.astype(int), ""),
        observed=(of("observed"), "index units"),
        fitted=(of("fitted"), "index units"),
        fitted_low=(of("low"), "index units"),
        fitted_high=(of("high"), "index units"),
        residual=(of("residuals"), "log units"),
    )


def learning(observations: Observations, settings: AssessSettings, source: Source) -> DataFrame:
    """What was believed, what the catches make of that, and what the indices then add."""
    units, rows = _units(observations), learnt(observations, settings, source)
    return _of_rows([row.record() | {"unit": units[row.figure]} for row in rows], {})


def checks(observations: Observations, settings: AssessSettings, source: Source) -> DataFrame:
    return _of_rows(check_rows(diagnostics.checks(observations, settings, source)), {})


def readings(observations: Observations, settings: AssessSettings, source: Source) -> DataFrame:
    rows = [outcome.record() for outcome in compared(observations, settings, source)]
    return _of_rows(rows, _units(observations))


def kobe(observations: Observations, settings: AssessSettings, source: Source) -> DataFrame:
    """The chance of each quarter, for today's stock and the last year's fishing."""
    summary.trusted(observations, settings, source)
    found = summary.summarise(observations, settings, source)
    names, places = [f"chance_{each}" for each in summary.QUARTERS], np.arange(4)
    return tidy(
        quarter=(summary.QUARTERS, ""),
        below_bmsy=(places % 2 == 1, ""),
        above_fmsy=(places >= 2, ""),
        chance=([found[name] for name in names], PROBABILITY),
        error=([found.errors[name] for name in names], PROBABILITY),
    )


def retrospective(
    observations: Observations, settings: AssessSettings, source: Source
) -> DataFrame:
    """The medians again, without the last years."""
    peels = refits.retrospective(observations, settings, source)
    table = tidy(
        years_dropped=(np.array(peels.dropped)[:, None], "years"),
        year=(observations.first_year + np.arange(peels.b_over_bmsy.shape[1]), ""),
        b_over_bmsy=(peels.b_over_bmsy, ""),
        f_over_fmsy=(peels.f_over_fmsy, ""),
    )
    return table.dropna(subset="b_over_bmsy", ignore_index=True)


TABLES = {
    table.__name__: table
    for table in (
        draws,
        intervals,
        fitted,
        indices,
        learning,
        checks,
        readings,
        kobe,
        retrospective,
    )
}
