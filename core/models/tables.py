"""Parts of the tables that several families have."""

from collections.abc import Callable
from typing import Any

import numpy as np

from core.jobs import Source
from core.models.regimes import HasRegimes, RegimeSweep
from core.optimal_control.turnpike import SHOWN
from core.report import Regime
from core.tables import DataFrame, tidy

YEARS = (np.arange(SHOWN), "years from now")  # of a path's ledger


def regime_table(
    params: Any, source: Source, kind: type[HasRegimes], regime: Callable[[int], Regime]
) -> DataFrame:
    """The best regime over price and discount rate."""
    found = source.get(RegimeSweep.through(params, kind, ("price", "discount")))
    codes, places = np.unique(found.codes, return_inverse=True)
    names = np.array([regime(code).name for code in codes.tolist()])
    return tidy(
        price=(found.x[:, None], params.number("price").unit),
        discount=(found.y, params.number("discount").unit),
        regime=(names[places].reshape(found.codes.shape), ""),
    )
