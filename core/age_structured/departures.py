"""Where this model does not follow its source to the letter."""

from core.evidence import erratum, substitute

DEPARTURES = (
    erratum(
        "Equation 1.4 puts the cost of fishing inside the sum over ages. We charge it once a year."
    ),
    erratum("Money is in NOK and not dollars, and weights are in kg and not tonnes."),
    erratum("Table 1.5 swaps its two infinite limits."),
    erratum(
        "The optimum is said to earn 43% more than history. It is history that earns 43% less "
        "than the optimum."
    ),
    substitute(
        "The thesis prints neither the starting stock, nor its weights, nor the historical "
        "fishing mortality. Ours are from the 2014 assessment by ICES."
    ),
    substitute(
        "The food index of footnote 1 can get stuck swinging between its bounds. Ours is "
        "reflected at them."
    ),
)
