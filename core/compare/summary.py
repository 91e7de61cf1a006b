"""A comparison's rows: the optimum and each rule as it is run, with every figure and its error."""

import math
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from core.closed_loop.indicators import INDICATORS, TERMS, terms
from core.closed_loop.loop import Loop
from core.closed_loop.rules import OPTIMUM, OPTIMUM_WITH_ERRORS, Rule, titles
from core.closed_loop.trial import Scores, Trial
from core.closed_loop.tuning import Tuned, Tuning
from core.compare.parameters import Comparison
from core.jobs import Source
from core.report import Figures

C = TypeVar("C", bound=Comparison)
WORTH = ("npv", "share_of_optimum", "loss")
AIMS = {"value": "npv", "catch": "catch"}  # the figure that each objective maximises
OF_BEST_RULE = {
    "best_share": "share_of_optimum",
    "best_risk3": "risk3",
    "best_catch": "catch",
    "best_value": "npv",
}


def known(number: float) -> float | None:
    return None if math.isnan(number) else float(number)


@dataclass(frozen=True)
class Row:
    place: int  # in the tables of `scores`
    name: str  # in JSON
    title: str
    rule: Rule | None  # filled and tuned; None for an optimum
    cannot_meet_limit: bool  # tuning found no setting within it
    scores: Scores

    def figures(self, term: str = "all") -> Figures:
        by_term = self.scores.by_term[self.place, TERMS.index(term)]
        pairs = dict(
            zip((*WORTH, *INDICATORS), [*self.scores.worth[self.place], *by_term], strict=True)
        )
        values = {name: known(figure[0]) for name, figure in pairs.items()}
        values["rebuilding"] = known(self.scores.rebuilding[self.place])
        errors = {name: known(figure[1]) or 0.0 for name, figure in pairs.items()}
        return Figures(values, errors, self.scores.converged)

    def meets(self, limit: float | None) -> bool:
        return limit is None or self.figures()["risk3"] <= limit + 1e-12


@dataclass(frozen=True)
class Summary:
    loop: Loop
    rows: list[Row]
    scores: Scores
    best: Row  # of the rules: the best within the limit, or else the safest

    @property
    def rules(self) -> list[Row]:
        return [row for row in self.rows if row.rule]

    @property
    def optimum(self) -> Row | None:
        return self.rows[0] if self.scores.optima else None

    @property
    def trial_rules(self) -> tuple[Rule, ...]:
        return tuple(row.rule.nameless() for row in self.rows if row.rule)

    def figures(self) -> Figures:
        """Those of the best rule, and the optimum's value."""
        best, top = self.best.figures(), self.optimum and self.optimum.figures()
        values = {ours: best.values[name] for ours, name in OF_BEST_RULE.items()}
        errors = {ours: best.errors[name] for ours, name in OF_BEST_RULE.items()}
        values["optimum_value"] = top["npv"] if top else None
        errors["optimum_value"] = top.errors["npv"] if top else 0.0
        return Figures(values, errors, self.scores.converged)


def _tuned(params: Comparison, loop: Loop, source: Source) -> list[tuple[Rule, Tuned | None]]:
    rules = [loop.filled(rule, params.cap) for rule in params.rules]
    jobs = (Tuning.around(loop, rule, params.objective, params.risk_limit) for rule in rules)
    return [
        (rule, source.get(job) if rule.tune else None)
        for rule, job in zip(rules, jobs, strict=True)
    ]


def settle(params: C, source: Source) -> C:
    """With the tuned settings written in. A rule that cannot meet the limit stays to be tuned."""
    if not any(rule.tune for rule in params.rules):
        return params
    found = zip(params.rules, _tuned(params, params.loop(), source), strict=True)
    return params.replace(
        rules=[
            replace(tuned.applied(rule), tune=not tuned.meets_limit) if tuned else rule
            for rule, (_, tuned) in found
        ]
    )


def compare_rules(params: Comparison, source: Source) -> Summary:
    loop = params.loop()
    found = _tuned(params, loop, source)
    rules = [replace(tuned.applied(rule) if tuned else rule, tune=False) for rule, tuned in found]
    scores = source.get(Trial(loop, tuple(rule.nameless() for rule in rules)))
    optima = {
        OPTIMUM: params.labels.optimum,
        OPTIMUM_WITH_ERRORS: "Optimum, with errors",
    }
    entries: list[tuple[Any, ...]] = [(name, optima[name], None, False) for name in scores.optima]
    misses = [tuned is not None and not tuned.meets_limit for _, tuned in found]
    entries += zip(
        titles(params.rules, plain=True), titles(params.rules), rules, misses, strict=True
    )
    rows = [Row(place, *entry, scores=scores) for place, entry in enumerate(entries)]  # type: ignore[misc]

    def merit(row: Row) -> tuple[float, float, float]:
        figures, aim = row.figures(), AIMS[params.objective]
        if row.meets(params.risk_limit):
            return 0.0, 0.0, figures[aim]
        # From below Blim, every rule can have the same worst year.
        return -figures["risk3"], -figures["risk1"], figures[aim]

    return Summary(loop, rows, scores, max(rows[len(scores.optima) :], key=merit))


def summarise(params: Comparison, source: Source) -> Figures:
    return compare_rules(params, source).figures()


def records(params: Comparison, found: Summary) -> dict[str, Any]:
    """For JSON and spreadsheets. An error is two standard errors."""
    rules, indicators = [], []
    for row in found.rows:
        figures = row.figures()
        record: dict[str, Any] = {"name": row.name, "kind": row.rule.kind if row.rule else row.name}
        for name in (*WORTH, "risk3"):
            record |= {name: figures.values[name], f"{name}_error": figures.errors[name]}
        record |= {
            "meets_limit": row.meets(params.risk_limit),
            "years_to_rebuild": figures.values["rebuilding"],
        }
        rules.append(record | {"settings": row.rule.settings if row.rule else {}})
        tables = zip(
            terms(found.loop.world.horizon).items(), found.scores.by_term[row.place], strict=True
        )
        indicators += [
            {"rule": row.name, "term": term, "first_year": years.start + 1, "last_year": years.stop}
            | {"indicator": name}
            | dict(zip(("value", "error", "p5", "p95"), map(known, figure), strict=True))
            for (term, years), table in tables
            for name, figure in zip(INDICATORS, table, strict=True)
        ]
    points = {**vars(found.loop.reference), "last_catch": found.loop.last_catch}
    return {
        "model": params.model,
        "rules": rules,
        "reference_points": points,
        "indicators": indicators,
    }
