"""Where this model does not follow its source to the letter."""

from core.evidence import erratum, substitute

DEPARTURES = (
    erratum(
        "The slides delay the calves by a year in one place and not in another. We do not delay "
        "them."
    ),
    erratum(
        "The yield table has two misprints: the calves at a hunt of 7%, and the biomass at 9%."
    ),
    erratum(
        "Their summary gives a biomass of 1480 t at a uniform hunt of 16%, against 1463 t in "
        "their own table."
    ),
    erratum(
        "The claim that yearlings are never shot fails under the code of conduct, once meat "
        "fetches over 115 NOK/kg."
    ),
    substitute(
        "The slides omit how calving depends on the bulls. That formula is ours, and so the "
        "optima are too."
    ),
    substitute("We charge traffic damage on the animals that are left after the hunt."),
)
