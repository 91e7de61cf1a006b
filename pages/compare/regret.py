"""If the model is wrong: what each rule loses, and risks, in other worlds."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from core.closed_loop.regret import Regrets, WrongModel
from core.compare.summary import known
from core.report import Figures, share
from pages.compare.common import CompareScene, found_in, swatch
from pages.compare.quilt import shade
from pages.frame.page import Panels, Table

PER_CENT = share("share", "")
WORLDS = {"assumed": "As assumed", "poor": "Poor recruitment"}  # that every model has


def _cell(value: float, error: float = 0.0) -> str:
    return Figures({"share": known(value)}, {"share": known(error) or 0.0}, True).cell(PER_CENT)


def _notes(scene: CompareScene, regrets: Regrets, labels: Mapping[str, str]) -> list[str]:
    failed = "; ".join(labels[code] for code in regrets.left_out)
    return [
        *["Warning: some optima did not converge. Do not quote this."] * (not regrets.converged),
        *[f"Left out, because the assessment failed: {failed}."] * bool(failed),
        f"Regret is the share of that world's own {scene.params.labels.optimum_noun} that a rule "
        f"loses, on {regrets.runs} runs. Each rule keeps the settings and reference points that it "
        "has now. The most robust has the smallest worst regret. A dash is a world where fishing "
        "does not pay.",
    ]


def _turned(table: Table) -> Table:
    """With a row for each world."""
    headings, *rows = map(list, zip(table.headings, *table.rows, strict=True))
    shades = np.transpose(table.shades).tolist()
    return replace(table, headings=["World", *headings[1:]], rows=rows, shades=shades, swatches=())


def draw(scene: CompareScene) -> Panels:
    found = found_in(scene)
    others = scene.params.other_worlds(found.loop)
    regrets = scene.source.get(WrongModel(found.loop, found.trial_rules, others.worlds))
    names = {**WORLDS, **others.labels}
    worlds = [names[code] for code in regrets.worlds]
    swatches, labels = [swatch(row) for row in found.rules], [row.title for row in found.rules]
    table = np.c_[regrets.regret, regrets.worst]
    is_worst = regrets.regret == regrets.worst[:, None]
    errors = np.c_[regrets.error, regrets.error.max(axis=1, where=is_worst, initial=0)]
    mark = " (most robust)"
    losses = Table(
        "Regret, if this is how the stock really grows (%)",
        ["Rule", *worlds, "Worst"],
        [
            [label + mark * (at == regrets.most_robust), *map(_cell, table[at], errors[at])]
            for at, label in enumerate(labels)
        ],
        [*_notes(scene, regrets, names), others.note],
        [[shade(known(x), 0.5, 0.0) for x in row] for row in table],
        swatches,
    )
    errors = regrets.risk_error
    own_blim = " Each run is judged against its own Blim." * found.loop.is_own("blim")
    risks = Table(
        "Risk 3 in the same worlds (%)",
        ["Rule", *worlds],
        [[label, *map(_cell, regrets.risk[at], errors[at])] for at, label in enumerate(labels)],
        ["Bluer is better. The most robust rule need not be the safest." + own_blim],
        [[shade(risk, 0.2, 0.0) for risk in row] for row in regrets.risk],
        swatches,
    )
    # Readings can be many, and have long names.
    return [_turned(losses), _turned(risks)] if others.worlds else [losses, risks]
