"""Where this model does not follow its source to the letter."""

from core.evidence import erratum, substitute

DEPARTURES = (
    erratum(
        "Table A1 prints the price's slope α as negative, although the price equation already has "
        "the minus sign. We use +0.002."
    ),
    erratum(
        "Section 2.2.2 gives both seasons one price curve, and section 2.3.2 gives each its own. "
        "Only the second reproduces the results."
    ),
    erratum(
        "The prose spreads fishing through a season, while the equations put it at the end. We "
        "follow the equations."
    ),
    substitute(
        "The paper has only the two ends of selectivity. The catch limit between them is ours."
    ),
)
