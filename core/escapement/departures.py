"""Where this model does not follow its source to the letter."""

from core.evidence import substitute

DEPARTURES = (
    substitute(
        "Our copy of the paper stops before its data, so every parameter is ours. They were "
        "chosen to show its claims about the hard clam, which are therefore no independent test."
    ),
    substitute("The form of the noise is ours: one uniform shock a year, after the catch."),
)
