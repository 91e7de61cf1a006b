"""Where this model does not follow its source to the letter."""

from core.evidence import erratum, substitute

DEPARTURES = (
    substitute(
        "With the printed juvenile mortality of 16 the stock dies out unfished. We use 2.15, "
        "which puts the catch where the paper's prices imply."
    ),
    substitute(
        "The paper names no units and no horizon. We read catches as kt and money as millions, "
        "and infer 50 years from its grid."
    ),
    erratum(
        "The steep demand curve is printed as starting from 10 but said to reach 11. We use 11."
    ),
    erratum(
        "The appendix's straight-line survival turns negative for young fish. We integrate "
        "mortality exactly."
    ),
)
