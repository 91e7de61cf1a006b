"""Seeded random walks through the pages. `WALKS` and `WALK_STEPS` make them more and longer."""

import json
import os

import pytest

from core.stocks.example import simulated_example
from core.stocks.saved import to_json
from core.stocks.stock import stock_of
from tests.browser.walk import Walk

WALKS, STEPS = int(os.environ.get("WALKS", 1)), int(os.environ.get("WALK_STEPS", 16))
QUICK = {"runs": 20, "rules": "constant-catch;hockey-stick", "grid": 200, "effective_draws": 1000}
OTHERS = [
    "escapement?view=policy",
    "biomass?preset=cod&grid=200",
    "compare?model=biomass&runs=20&grid=200&rules=constant-fraction&stock_id=colleague",
]


@pytest.mark.parametrize("seed", range(WALKS))
def test_the_screen_the_address_and_the_kept_stock_agree_after_every_step(seed, visit, address):
    stock = stock_of(simulated_example()).with_settings(QUICK | {"stock_name": "Ling"})
    store = [{"name": "harvestlab-stock", "value": json.dumps(to_json(stock))}]
    board = visit(
        "your-stock", storage_state={"origins": [{"origin": address, "localStorage": store}]}
    )
    walk = Walk(board.page, seed, [f"{address}/{link}" for link in OTHERS])
    walk.take(STEPS)
    print(dict(walk.counts))
    assert walk.counts.total() == STEPS
