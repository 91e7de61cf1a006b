"""exp and log for loops over many runs. The library's own are calls, which stop a loop vectorising.

Both are right to about 1e-14.
"""

import math
from typing import Any

import numpy as np

from core.numerics.compiled import inner

LN2 = math.log(2)
ROOT_HALF = int(np.float64(math.sqrt(0.5)).view(np.int64))
EXP_SERIES = tuple(1 / math.factorial(k) for k in reversed(range(12)))
LOG_SERIES = tuple(2 / (2 * k + 1) for k in reversed(range(9)))
TINY = 1e-300


@inner
def exp(x: float) -> float:
    """As at ±700 beyond that."""
    x = min(max(x, -700.0), 700.0)
    twos = np.floor(x * (1 / LN2) + 0.5)
    rest, total = x - twos * LN2, 0.0
    for term in EXP_SERIES:
        total = total * rest + term
    power: Any = np.int64((np.int64(np.int32(twos)) + 1023) << 52)
    return float(total * power.view(np.float64))


@inner
def log(x: float) -> float:
    """As at `TINY` below that."""
    bits: Any = np.float64(max(x, TINY)).view(np.int64)
    twos = (bits - ROOT_HALF) >> 52
    mantissa: Any = np.int64(bits - (twos << 52)).view(np.float64)
    z, total = (mantissa - 1) / (mantissa + 1), 0.0
    for term in LOG_SERIES:
        total = total * (z * z) + term
    return float(np.int32(twos) * LN2 + z * total)
