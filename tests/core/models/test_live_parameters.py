"""Every control does something. `Job.of` would ignore a parameter that a job forgot to list."""

from contextlib import suppress

import pytest

from cache.codec import key_for
from core.compare.family import COMPARISONS
from core.errors import InputError
from core.fields import Choice, Cycle, Number, Numbers
from core.jobs import Job
from core.models.catalog import FAMILIES

ALL = {family.name: family for family in (*FAMILIES.values(), *COMPARISONS.values())}
OWN = {
    "numbers": (900, 500, 300, 200),
    "weight_at_age": (0.2, 0.5, 0.9, 1.4),
    "maturity": (0.1, 0.5, 1, 1),
    "natural_mortality": (0.3, 0.2, 0.2, 0.2),
    "selection": (0.2, 0.6, 1, 1),
    "recruits": 900,
    "price_per_kg": 2,
    "cost": 500,
    "blim": 0.1,
    "currency": "EUR",
    "horizon": 20,
}
OWN_STOCKS = [
    OWN | {"scenario": "DC", "ricker_slope": 3000, "ricker_peak": 2, "first_age": 2},
    OWN | {"scenario": "DR", "recruits_sd": 100},
]
# Scenarios for parameters that count in no preset.
SCENARIOS = {
    "predator-prey": [{"volatility": 0.01}],  # where chances are simulated, from the seed
    "biomass": [{"growth": "logistic", "capacity": 2800, "msy": 260, "stock": 1500}],
    "compare-biomass": [{"growth": "logistic", "rules": "constant-fraction"}],
    "age-structured": OWN_STOCKS,
    "compare-age-structured": [each | {"rules": "constant-fraction"} for each in OWN_STOCKS],
}
# Other values of the parameters that are neither numbers nor choices.
TEXTS = {"rules": ["hockey-stick"]}
# Parameters that rightly change no job and no figure of the summary.
LABELS = dict.fromkeys(["stock_name", "currency", "units"], "a label: no number is converted")
LABELS |= {"origin": "picks the caveat", "stock_warnings": "picks the warnings"}
AGE_LABELS = LABELS | {"first_year": "labels the years"}
OPTIONS = {"catch_options": "they are tried beside the summary"}
SHOWN_ONLY = {
    "biomass": LABELS | {"uncertainty": "only carried to the comparison"},
    "age-structured": AGE_LABELS,
    "compare-biomass": LABELS | OPTIONS,
    "compare-age-structured": AGE_LABELS | OPTIONS | {"recent_f": "words the cost as a share"},
}


class NewJobError(Exception):
    pass


class Recorder:
    """Notes the keys that are asked for. At one beyond `expected` it stops, and solves nothing."""

    def __init__(self, source, expected=None):
        self.source, self.expected, self.keys = source, expected, set()

    def get(self, job):
        self.keys.add(key := key_for(job))
        if self.expected is not None and key not in self.expected:
            raise NewJobError
        return self.source.get(job)


def other_values(kind, value):
    if isinstance(kind, Number):
        low, high = kind.span
        middle = round((low + high) / 2) if kind.whole else (low + high) / 2
        near = [] if value is None else [value + 1, value - 1] if kind.whole else [value * 0.9]
        return [*near, middle, low, high]
    if isinstance(kind, Numbers):
        return [(other, *value[1:]) for other in other_values(kind.parts[0], value[0])]
    if isinstance(kind, Cycle):
        first, *rest = value or [None]
        return [(other, *rest) for other in other_values(kind.part, first)]
    return list(kind.options) if isinstance(kind, Choice) else TEXTS.get(kind.name, ["other"])


def variants(params, name):
    for value in other_values(params.shown_fields()[name], getattr(params, name)):
        with suppress(InputError):
            if (changed := params.replace(**{name: value})) != params:
                yield changed


def dead_parameters(family, source):
    """Those that change nothing in any of the scenarios, or that are idle in all."""
    dead = set(family.params.fields())
    for values in [{}, *SCENARIOS.get(family.name, ()), *(p.values for p in family.presets)]:
        params = family.preview(family.scenario(values))
        if not (live := [name for name in dead if not params.shown_fields()[name].idle]):
            continue
        figures = family.summarise(params, base := Recorder(source))

        def differs(changed, figures=figures, keys=base.keys):
            try:
                return family.summarise(changed, Recorder(source, keys)).values != figures.values
            except NewJobError:
                return True

        dead -= {name for name in live if any(map(differs, variants(params, name)))}
    return dead


@pytest.mark.parametrize("name", ALL)
def test_every_live_parameter_changes_a_key_or_a_figure(name, source):
    assert dead_parameters(ALL[name], source) == set(SHOWN_ONLY.get(name, ()))


@pytest.mark.parametrize("dropped", ["discount", "price"])
def test_a_field_that_the_jobs_drop_is_noticed(dropped, source, monkeypatch):
    family, of = ALL["predator-prey"], Job.of.__func__
    default = {dropped: family.params.fields()[dropped].default}

    def forgetful(kind, params, **changes):
        return of(kind, params.replace(**default), **changes)

    monkeypatch.setattr(Job, "of", classmethod(forgetful))
    assert dead_parameters(family, source) == {dropped}
