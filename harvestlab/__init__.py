"""Optimal harvest policies, from Python.

>>> import harvestlab
>>> harvestlab.solve("seasonal", discount=0.04, stock=(1000, 1000)).summary["catch_first"]
>>> harvestlab.Stock.read("hake.csv", base_price=2).compare().table("rules")
"""

from core.errors import HarvestLabError, InputError
from core.version import VERSION
from harvestlab.api.models import compare, models, solve, verify
from harvestlab.api.result import Result
from harvestlab.api.stock import Stock, advise, assess, fit, read

__version__ = VERSION
__all__ = [
    "HarvestLabError",
    "InputError",
    "Result",
    "Stock",
    "advise",
    "assess",
    "compare",
    "fit",
    "models",
    "read",
    "solve",
    "verify",
]
