"""Optimal harvest policies, from Python.

>>> import harvestlab
>>> result = harvestlab.solve("seasonal", discount=0.04, stock=(1000, 1000))
>>> result.summary["catch_first"]
"""

from core.errors import HarvestLabError, InputError
from core.version import VERSION
from harvestlab.api.fitting import fit
from harvestlab.api.functions import Result, compare, models, solve, verify
from harvestlab.api.reading import read

__version__ = VERSION
__all__ = [
    "HarvestLabError",
    "InputError",
    "Result",
    "compare",
    "fit",
    "models",
    "read",
    "solve",
    "verify",
]
