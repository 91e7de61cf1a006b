"""Where this model does not follow its source to the letter."""

from core.evidence import erratum, substitute

DEPARTURES = (
    erratum(
        "In our copy of the slides, the condition for collapse (slide 10) lacks a factor, and the "
        "equilibria (slide 15) their square roots. We derive both."
    ),
    erratum(
        "Natural mortality is a continuous rate in one formula and a yearly share in the "
        "dynamics. We use the share."
    ),
    erratum(
        "Slide 40's test for extinction fails under an Allee effect, where it would condemn every "
        "stock. We simulate the risk instead."
    ),
    erratum("Slide 32 divides a sum over 33 years by 32. We divide by the number of transitions."),
    substitute(
        "Our copy lacks the fitted values. The halibut and cod presets are our own fits to later "
        "data, and their costs are illustrative."
    ),
)
