"""The thesis's results beside ours."""

import math
from dataclasses import dataclass

import numpy as np

from core.evidence import Check, Claim, Evidence, erratum, substitute
from core.jobs import Job, Work
from core.models.age_structured.model import long_run, pick
from core.models.age_structured.parameters import HISTORICAL, AgeStructuredParams
from core.models.age_structured.simple import BestConstant
from core.models.age_structured.summary import historical_runs, optimum_figures, run_figures
from core.optimal_control.pulses import Rhythm
from core.report import Figures

# Each figure's label and unit, and its tolerance as a share and as an amount.
COLUMNS = {
    "value": ("value", "million NOK", 0.03, 0.0),
    "fishing_cost": ("costs", "million NOK", 0.02, 0.0),
    "value_sd": ("s.d. of value", "million NOK", 0.15, 0.0),
    "mean_catch": ("mean catch", "Mt", 0.0, 0.02),
    "mean_biomass": ("mean biomass", "Mt", 0.015, 0.0),
    "mean_recruits": ("mean recruits", "million", 0.015, 0.0),
}
TABLE_3 = {
    "DF": (12504, 29817, None, 0.2, 5.17, 4500),
    "DC": (8761, 23733, None, 0.1, 4.15, 3308),
    "DR": (14222, 30843, 1497, 0.22, 5.16, 4509),
    "SF": (12955, 29954, 2228, 0.19, 5.19, 4500),
    "SC": (9491, 24442, 1851, 0.13, 4.14, 3290),
    "SR": (14596, 30821, 2811, 0.23, 5.16, 4498),
}
HISTORY_ROW = (15944, 47309, 4080, 0.44, 2.76, 4369)
OPTIMAL_ROW = (28216, 31067, 2769, 0.28, 3.63, 3778)
TABLE_5 = {None: (29332, 2903), 0.1: (27934, 2748), 0.05: (27512, 2825), 0.02: (26894, 2942)}
THESIS_FUTURES = 1000
PULSE_YEARS = {"DF": 9, "DC": 14}
TOLERANCES = (
    "3% on value (5% as fished), 2% on costs, 1.5% on biomass and recruits, 0.02 Mt on catch and "
    "15% on a standard deviation. They allow for our substitutes for the starting stock and the "
    "historical fishing mortality. Under noise, those on means grow by our sampling error, and on "
    "value by the thesis's too, at two standard errors. “43% lower” is allowed 5 points, and "
    "“favours pulses” needs the variability to double."
)


def _row(
    case: str, printed: tuple[float | None, ...], ours: Figures, table: str, leeway: float = 0.0
) -> list[Check]:
    """`leeway` is a further share allowed in the value."""
    checks, row = [], dict(zip(COLUMNS, printed, strict=False))
    for name, value in row.items():
        if value is None:
            continue
        label, unit, share, amount = COLUMNS[name]
        share += leeway * (name == "value")
        if ours.values["value_sd"] is not None and name != "value_sd":
            theirs = 2 * (row.get("value_sd") or 0) / math.sqrt(THESIS_FUTURES) * (name == "value")
            amount += math.hypot(ours.errors[name], theirs)
        checks.append(
            Check(
                quantity=f"{case}: {label}",
                published=value,
                computed=ours[name],
                tolerance=value * share + amount,
                unit=unit,
                source=f"Table {table}",
            )
        )
    return checks


def _scenario(**changes: object) -> AgeStructuredParams:
    params = AgeStructuredParams.parse(changes)
    return params.replace(search="quick") if params.is_random else params


def _scenario_checks(work: Work) -> list[Check]:
    checks = []
    for scenario, part in work.split(list(TABLE_3)):
        optimum = _scenario(scenario=scenario).optimum()
        checks += _row(scenario, TABLE_3[scenario], optimum_figures(optimum, part), "1.3")
        checks.append(
            Check(
                quantity=f"{scenario}: best constant fishing mortality",
                published=0.06,
                computed=part.get(BestConstant(optimum.setting)).f or 0.0,
                tolerance=0.01,
                source="Figure 1.5",
            )
        )
        if scenario in PULSE_YEARS:
            f = pick(part.get(optimum).series, "f")[:, long_run(optimum.setting.horizon)]
            checks.append(
                Check(
                    quantity=f"{scenario}: time between pulses",
                    published=PULSE_YEARS[scenario],
                    computed=Rhythm.of(f).period or 0.0,
                    tolerance=1,
                    unit="years",
                    source="Section 1.4.2, said of the same recruits under random food",
                )
            )
    return checks


def _history_checks(work: Work) -> list[Check]:
    params = _scenario(scenario="SC", **HISTORICAL)
    setting, optimum = params.setting(), params.optimum()
    past = run_figures(setting, historical_runs(params, work))
    best = optimum_figures(optimum, work.part(0, 0.3))
    checks = _row("1980 to 2013, as fished", HISTORY_ROW, past, "1.4", leeway=0.02)
    checks += _row("1980 to 2013, optimal", OPTIMAL_ROW, best, "1.4")
    for limit, part in work.part(0.3, 1).split(list(TABLE_5)):
        ours = optimum_figures(params.replace(max_change=limit).optimum(), part)
        case = f"change limit {limit:.0%}" if limit else "no change limit"
        value, spread = TABLE_5[limit]
        checks += _row(f"1980 to 2013, {case}", (value, None, spread), ours, "1.5")
    for case, printed, runs in [
        ("as fished", 396, historical_runs(params, work)),
        ("optimal", 388, work.get(optimum).series),
    ]:
        costs = setting.cost * pick(runs, "f") @ setting.weights
        checks.append(
            Check(
                quantity=f"1980 to 2013, {case}: s.d. of costs",
                published=printed,
                computed=round(float(costs.std()), 6),
                tolerance=0.15 * printed,
                unit="million NOK",
                source="Table 1.4",
                known_gap="Costs depend on fishing mortality alone, so history's cannot vary "
                "between futures. We do not know what the printed row measures.",
            )
        )
    return checks


def _claims(work: Work) -> list[Claim]:
    def swing(**changes: object) -> float:
        f = pick(work.get(_scenario(**changes).optimum()).series, "f")
        return Rhythm.of(f[:, long_run(f.shape[1])]).variability

    smooth = swing(price_rule="constant")
    rough = {
        "A price by weight": swing(),
        "Knife-edge gear": swing(price_rule="constant", gear="knife-edge"),
    }
    params = _scenario(scenario="SC", **HISTORICAL)
    best = optimum_figures(params.optimum(), work)["value"]
    past = run_figures(params.setting(), historical_runs(params, work))["value"]
    return [
        *(
            Claim(
                quantity=name,
                published="favours pulses",
                computed=f"variability {smooth:.2f} becomes {pulsed:.2f}",
                holds=bool(pulsed > 2 * smooth),
                source="Section 1.3.2",
            )
            for name, pulsed in rough.items()
        ),
        Claim(
            quantity="History's profit against the optimum's",
            published="43% lower",
            computed=f"{1 - past / best:.0%} lower",
            holds=bool(np.isclose(1 - past / best, 0.43, atol=0.05)),
            source="Section 1.6; the abstract's '43% higher' has the ratio the wrong way round",
        ),
    ]


@dataclass(frozen=True)
class Published(Job[Evidence]):
    slow = True

    def run(self, work: Work) -> Evidence:
        checks = (*_scenario_checks(work.part(0, 0.6)), *_history_checks(work.part(0.6, 0.95)))
        return Evidence(checks, tuple(_claims(work.part(0.95, 1))), TOLERANCES)


DEPARTURES = (
    erratum(
        "Equation 1.4 puts the cost of fishing inside the sum over ages. We charge it once a year."
    ),
    erratum("Money is in NOK and not dollars, and weights are in kg and not tonnes."),
    erratum("Table 1.5 swaps its two infinite limits."),
    erratum(
        "The optimum is said to earn 43% more than history. It is history that earns 43% less "
        "than the optimum."
    ),
    substitute(
        "The thesis prints neither the starting stock, nor its weights, nor the historical "
        "fishing mortality. Ours are from the 2014 assessment by ICES."
    ),
    substitute(
        "The food index of footnote 1 can get stuck swinging between its bounds. Ours is "
        "reflected at them."
    ),
)
