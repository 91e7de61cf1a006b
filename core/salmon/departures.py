"""Where this model does not follow its source to the letter."""

from core.evidence import erratum, substitute

DEPARTURES = (
    erratum(
        "The slides count the fish before fishing in one place and after it in another. We count "
        "before."
    ),
    erratum("The share taken is bounded by 0 at both ends. We read the upper bound as 1."),
    erratum(
        "One line gives the old fish priority when the young fetch more per egg. We reverse it."
    ),
    substitute("The sources give no numbers, so every parameter is ours."),
)
