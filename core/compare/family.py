"""The comparisons, as the frame sees them: each is its model's family, with other parameters."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from core.closed_loop.kernel_rules import kernel_rule, outputs
from core.closed_loop.trial import UNFISHED
from core.closed_loop.tuning import QUICK_RUNS
from core.compare.age_structured import AgeComparison
from core.compare.biomass import BiomassComparison
from core.compare.parameters import Comparison
from core.compare.report import QUANTITIES, report
from core.compare.summary import settle, summarise
from core.compare.tables import TABLES
from core.errors import InputError
from core.family import Family, at_most
from core.fields import quote
from core.jobs import Work
from core.models.age_structured.family import AGE_STRUCTURED
from core.models.age_structured.simple import PREVIEW_FUTURES
from core.models.biomass.family import BIOMASS, PREVIEW_GRID


def _comparison(
    model: Family[Any], params: type[Comparison], preview: Callable[[Any], Any]
) -> Family[Any]:
    def warm_up() -> None:
        small = preview(params(rules=(UNFISHED,)))
        report(small, Work.remembering())
        outputs(kernel_rule(UNFISHED, small.reference()), np.zeros(1))

    presets = [
        replace(preset, values={n: x for n, x in preset.values.items() if n not in params.unused})
        for preset in model.presets
        if any(name not in params.unused for name in preset.values) or not preset.values
    ]
    return replace(
        model,
        name=f"compare-{model.name}",
        title=f"Compare rules: {model.title.lower()}",
        tool="Compare rules: ",
        question="How much of the best possible value does a simple rule keep?",
        params=params,
        presets=tuple(presets),
        quantities=QUANTITIES,
        summarise=summarise,
        report=report,
        tables=TABLES,
        preview=preview,
        settle=settle,
        warm_up=warm_up,
    )


def _rough_ages(params: AgeComparison) -> AgeComparison:
    runs = PREVIEW_FUTURES if params.is_random else QUICK_RUNS
    return params.replace(search="quick", runs=min(params.runs, runs))


COMPARISONS = {
    "biomass": _comparison(BIOMASS, BiomassComparison, at_most(grid=PREVIEW_GRID, runs=QUICK_RUNS)),
    "age-structured": _comparison(AGE_STRUCTURED, AgeComparison, _rough_ages),
}


def comparison_named(model: object) -> Family[Any]:
    if not isinstance(model, str) or model not in COMPARISONS:
        problem = f"Rules can be compared for {' and '.join(COMPARISONS)}, not for {quote(model)}."
        raise InputError({"model": problem})
    return COMPARISONS[model]
