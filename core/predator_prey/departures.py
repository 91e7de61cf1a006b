"""Where this model does not follow its source to the letter."""

from core.evidence import erratum, substitute

DEPARTURES = (
    erratum("One exponent in equation 3.8 is never given. Equation 3.10 implies 1, which we use."),
    erratum(
        "Earlier papers on this model print capelin's growth coefficient as 0.0018. We use "
        "0.00018, after footnote 9."
    ),
    erratum("Gains that are written as per cent are percentage points."),
    substitute(
        "A recovery plan gives up once capelin is under 120 kt. With the paper's 0, its loss "
        "keeps changing as the grid is refined."
    ),
)
