"""What cannot be assessed. Each is refused before any sampling."""

from core.assessment.settings import AssessSettings
from core.data.indices import usable
from core.data.observations import Observations
from core.data.records import MOST_YEARS
from core.errors import InputError

FEWEST_YEARS, MOST_INDICES = 5, 20
MOST_DRAW_YEARS = 1_000_000  # effective draws times years, which bounds the paths held in memory


def most_draws(observations: Observations) -> int:
    """The longest run that is allowed for these data."""
    most = AssessSettings.number("effective_draws").high
    return int(min(most, MOST_DRAW_YEARS // len(observations.catch)))


def _check_data(observations: Observations) -> None:
    if not any(observations.catch):
        problem = (
            "There is no catch above zero, and without one nothing shows the size of the stock. "
            "Add the catches, or name their column (--catch)."
        )
        raise InputError({"catch": problem})
    if not FEWEST_YEARS <= (years := len(observations.catch)) <= MOST_YEARS:
        mend = "Add more years; a useful one takes 15 or more." if years < FEWEST_YEARS else ""
        problem = (
            f"An assessment takes {FEWEST_YEARS} to {MOST_YEARS} years of catches, and these data "
            f"have {years}. {mend or 'Leave out the earliest.'}"
        )
        raise InputError({"catch": problem})
    if (count := len(usable(observations))) > MOST_INDICES:
        problem = (
            f"An assessment takes at most {MOST_INDICES} indices, and these data have {count}. "
            "Keep those that best follow the stock (--index)."
        )
        raise InputError({"index": problem})


def check(observations: Observations, settings: AssessSettings) -> None:
    _check_data(observations)
    if not settings.depletion_belief and not usable(observations):
        problem = (
            "Catches alone cannot show how much of the stock is left. Answer {depletion_level} or "
            "give {depletion_range}, such as {example}; or add an index with two values or more."
        )
        example = settings.value_term("depletion_range", (0.2, 0.6))
        raise settings.conflict(problem, "depletion_level", "depletion_range", example=example)
    first, year = observations.first_year, settings.depletion_year
    last = first + len(observations.catch)
    if settings.depletion_belief and year is not None and not first <= year <= last:
        problem = "{depletion_year} must be from {first} to {last} for these catches; got {year}."
        raise settings.conflict(problem, "depletion_year", first=first, last=last, year=year)
    if settings.effective_draws > (most := most_draws(observations)):
        problem = "{effective_draws} can be at most {most} for {years} years of catches."
        raise settings.conflict(problem, "effective_draws", most=most, years=last - first)
