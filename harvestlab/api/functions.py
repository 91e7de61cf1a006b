"""The public functions. Each returns what its command prints with `--json`."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from cache.shared import shared_pool
from core.compare.family import COMPARISONS, comparison_named
from core.compare.parameters import Comparison
from core.family import REGIME, Family
from core.fields import Choice, Cycle, Field, Number, Numbers
from core.models.catalog import FAMILIES, family_named


class Result(dict[str, Any]):
    """A solved scenario: a plain dict, ready for `json.dumps`, whose keys are also attributes."""

    model: str
    version: str
    params: dict[str, Any]
    summary: dict[str, Any]
    accuracy: dict[str, Any]
    warnings: list[str]

    def __getattr__(self, name: str) -> Any:
        try:
            return self[name]
        except KeyError:
            raise AttributeError(name) from None


def solve(model: str, /, **params: object) -> Result:
    """Solve a scenario at full resolution. Rates are fractions; `preset` names a starting case.

    Raises `InputError`, a `ValueError`, naming each parameter that is wrong and what is allowed.
    """
    family = family_named(model)
    scenario = family.scenario(params)
    return Result(family.record(scenario, family.report(scenario, shared_pool().results)))


def compare(model: str, /, **params: object) -> Result:
    """Harvest rules beside the optimum, for "biomass" or "age-structured". See its `rules`.

    With no `rules`, the standard set is tuned. There is no risk limit unless one is given.
    """
    family, scenario = comparison(model, params)
    return Result(family.record(scenario, family.report(scenario, shared_pool().results)))


def comparison(model: str, params: Mapping[str, object]) -> tuple[Family[Any], Comparison]:
    family = comparison_named(model)
    return family, family.scenario({"risk_limit": None, **params})


def models(model: str | None = None) -> list[dict[str, Any]]:
    """The parameters, presets and summary figures of one model, or of all."""
    return [
        {
            "model": family.name,
            "title": family.title,
            "question": family.question,
            "parameters": [_describe(kind) for kind in family.params.fields().values()],
            "presets": [asdict(preset) for preset in family.presets],
            "departures": [each._asdict() for each in family.departures],
            "summary": [
                *({"name": q.name, "label": q.label, "unit": q.unit} for q in family.quantities),
                *[{"name": "regime", "label": REGIME, "unit": ""}] * family.has_regimes,
            ],
        }
        for family in chosen_families(model)
    ]


def verify(model: str | None = None) -> list[dict[str, Any]]:
    """Each published value or claim beside ours. `verdict` is "reproduced", "not reproduced" (a
    known gap, with its `reason`) or "FAILED" (a fault)."""
    return [
        {"model": family.name, **finding.record()}
        for family in chosen_families(model)
        for finding in shared_pool().results.get(family.evidence).findings
    ]


def chosen_families(model: str | None) -> list[Family[Any]]:
    """One model, or all. `compare-MODEL` is a model with the parameters of a comparison."""
    named = [family for family in COMPARISONS.values() if family.name == model]
    return list(FAMILIES.values()) if model is None else named or [family_named(model)]


def _describe(kind: Field) -> dict[str, Any]:
    description = {
        "name": kind.name,
        "label": kind.label,
        "default": kind.record(kind.default),
        "allowed": kind.allowed(),
        "help": kind.help,
        "source": kind.source,
    }
    if isinstance(kind, Number):
        description |= {"unit": kind.unit, "low": kind.low, "high": kind.high}
    elif isinstance(kind, Numbers):
        description["parts"] = [
            {"label": p.label, "unit": p.unit, "low": p.low, "high": p.high} for p in kind.parts
        ]
    elif isinstance(kind, Cycle):
        part = kind.part
        description |= {"unit": part.unit, "low": part.low, "high": part.high, "most": kind.longest}
    elif isinstance(kind, Choice):
        description["options"] = list(kind.options)
    return description
