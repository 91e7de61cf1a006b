"""What advice on an assessed stock is asked for: its data, its settings, and what they assume."""

from dataclasses import dataclass
from functools import cached_property

from core.advice.draws import Draws
from core.advice.settings import MOST_YEARS_AHEAD, AdviceSettings
from core.advice.survey import Survey
from core.advice.working import Terms, start_of
from core.assessment.posterior import Posterior
from core.assessment.settings import AssessSettings
from core.closed_loop.rules import SURVEY_RULES
from core.data.observations import Observations


@dataclass(frozen=True)
class Case:
    """Settings that do not suit the data are refused at once."""

    observations: Observations
    assess: AssessSettings
    settings: AdviceSettings

    def __post_init__(self) -> None:
        settings, rule, last = self.settings, self.settings.rule, self.last_year
        if not last < self.year <= last + MOST_YEARS_AHEAD:
            problem = (
                "{advice_year} must be from {first} to {most}, as the last catch is from {last}; "
                "got {year}." + " For a later year, add the catches since." * (self.year > last)
            )
            years = {"first": last + 1, "most": last + MOST_YEARS_AHEAD, "year": self.year}
            raise settings.conflict(problem, "advice_year", last=last, **years)
        rates = {
            "f_options": settings.f_options,
            "official_fmsy": [settings.official_fmsy or 0.0],
            "rule": [rule.rate or 0.0, *(rate for _, rate in rule.points)] if rule else [],
        }
        for name, given in rates.items():
            if (rate := max(given, default=0.0)) > 1:
                problem = (
                    "A rate in {name} is the share of the stock that is taken, and so must be "
                    "from 0 to 1; got {rate:g}."
                )
                raise settings.conflict(problem, name, name=settings.fields()[name].term, rate=rate)
        if rule and self.terms.survey and rule.catch is None and not start_of(rule, self.terms):
            problem = (
                "This {rule} multiplies the last catch or quota, which is 0. Give it a catch to "
                "start from, like {kind},catch:100."
            )
            raise settings.conflict(problem, "rule", kind=rule.kind)

    @property
    def last_year(self) -> int:
        """Of the catches."""
        return self.observations.first_year + len(self.observations.catch) - 1

    @property
    def year(self) -> int:
        given = self.settings.advice_year
        return self.last_year + 2 if given is None else given

    def _or_last_catch(self, given: float | None) -> float:
        return self.observations.catch[-1] if given is None else given

    @property
    def interim(self) -> tuple[float, ...]:
        """The catch of each year between the data and the advice year."""
        catch = self._or_last_catch(self.settings.interim_catch)
        return (catch,) * (self.year - self.last_year - 1)

    @property
    def previous_quota(self) -> float:
        return self._or_last_catch(self.settings.previous_quota)

    @property
    def previous_advice(self) -> float:
        return self._or_last_catch(self.settings.previous_advice)

    @cached_property
    def terms(self) -> Terms:
        rule = self.settings.rule
        survey = Survey.of(self.observations) if rule and rule.kind in SURVEY_RULES else None
        return Terms(rule, self.observations.catch[-1], self.previous_quota, survey)

    def draws(self, found: Posterior) -> Draws:
        return Draws.of(found, self.assess.seed, self.interim, self.settings)
