"""The reference points, the model's own beside those in use."""

from dataclasses import replace
from functools import partial

from core.closed_loop.world import Reference
from core.compare.parameters import Comparison
from core.compare.report import amount_figure, rate_figure
from core.report import Quantity, share
from pages.compare.common import CompareScene, column
from pages.frame.page import Panels, Table


def _points(params: Comparison, own: Reference) -> list[tuple[Quantity, str]]:
    amount, rate = partial(amount_figure, params), partial(rate_figure, params)
    points = [
        (amount("unfished", "Unfished stock"), "Where the stock settles with no fishing"),
        (amount("msy", "MSY"), "The largest lasting catch"),
        (amount("bmsy", "Bmsy"), "The stock that gives it, before the year's catch"),
        (rate("fmsy", "Fmsy"), f"The {params.labels.rate.lower()} that gives it"),
        (amount("blim", "Blim"), params.labels.blim),
        (amount("btrigger", "Btrigger"), "Half of Bmsy, and at least 1.39 times Blim"),
        (
            replace(column(params, "npv"), name="mey", label="MEY"),
            "The largest lasting yearly profit. It ignores discounting, so it is not the optimum",
        ),
        (amount("bmey", "Bmey"), "The stock that gives it"),
        (rate("fmey", "Fmey"), f"The {params.labels.rate.lower()} that gives it"),
    ]
    per_recruit = [
        (rate("fmax", "Fmax"), "Gives the most catch per recruit; none if that has no peak"),
        (rate("f01", "F0.1"), "Where catch per recruit rises a tenth as fast as at first"),
        (rate("f40", "F40%"), "Leaves 40% of the unfished spawners per recruit"),
        (share("spr_at_fmsy", "SPR at Fmsy"), "The share of those spawners that Fmsy leaves"),
    ]
    return points + per_recruit * (own.spr_at_fmsy is not None)


def draw(scene: CompareScene) -> Panels:
    own, used = scene.params.world().reference().shown(), scene.params.reference().shown()
    rows = [
        [
            quantity.label,
            *(quantity.cells(getattr(each, quantity.name), 0.0)[0] for each in (own, used)),
            meaning,
        ]
        for quantity, meaning in _points(scene.params, own)
    ]
    note = (
        "The model's points are for a stock without noise, and are right to the digits shown. To "
        "use official ones in the indicators and rules, type them under More parameters."
    )
    drawn = (
        "These are the estimates, which the rules follow. Each run is judged against its own MSY, "
        "Bmsy, Fmsy and Blim, except for any that you type."
    )
    notes = [drawn] * scene.params.world().has_own_points + [note]
    return [Table("Reference points", ["Point", "The model's", "In use", "Meaning"], rows, notes)]
