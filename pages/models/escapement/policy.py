"""The Policy tab: which stage is fished, over price, discount rate and early maturing."""

from collections.abc import Sequence

from core.models.escapement.model import ClamModel, regime
from core.models.escapement.parameters import EscapementParams
from pages.charts import theme
from pages.frame.page import Panel, Scene, View
from pages.views.regimes import regime_chart

ClamScene = Scene[EscapementParams]
JUVENILE, IMMATURE, ADULT = theme.GREEN, theme.ORANGE, theme.BLUE
COLOURS = [theme.DEPLETED, theme.PALE_BLUES[1], *theme.PALE_ORANGES]


def _draw(scene: ClamScene) -> Sequence[Panel]:
    words = {
        "discount": "Immatures are fished once they fetch more than the adults they would become.",
        "a31": "If enough skip the immature stage, every immature can be taken.",
    }
    return [regime_chart(scene, ClamModel, up, regime, COLOURS, words[up]) for up in words]


POLICY = View("policy", "Policy", _draw)
