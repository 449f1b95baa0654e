"""The keys of a scenario, outside its components."""

from typing import Annotated, Any

from pydantic import AfterValidator, Field, model_validator

from h2supply.errors import suggestion
from h2supply.keys.measure import Count, Measure, Text
from h2supply.keys.moment import Moment, TimeZone, has_year, to_utc
from h2supply.keys.section import KeyFault, Section, key
from h2supply.scenario.options import Options
from h2supply.scenario.study import Studies
from h2supply.technologies.limits import Limits
from h2supply.technologies.site import Finance
from h2supply.timeline import MAX_STEPS, Timeline
from h2supply.units import CURRENCIES, currency_of

FORMAT = 1
MAX_COMPONENTS = 200
LAST_YEAR = 2200
STEP = Measure("h", "a length of time", "15 min", above_low=True, high=8784)


class Time(Section):
    year: Annotated[Count, Field(ge=1900, le=LAST_YEAR)] | None = key("A whole calendar year", None)
    start: Moment | None = key("The first step's start, in place of year", None)
    steps: Annotated[Count, Field(le=MAX_STEPS)] | None = key("The number of steps from start", None)
    step: Annotated[float, STEP] = key("The length of a step", "1 h")
    timezone: TimeZone = key("The site's clock, such as Europe/Vienna", "UTC")

    @model_validator(mode="after")
    def _is_one_horizon(self) -> "Time":
        self.at_most_one("year", "start")
        self.at_most_one("year", "steps")
        seconds = self.step * 3600
        if round(seconds) < 1 or abs(seconds - round(seconds)) > 1e-3:
            raise KeyFault("step", 'must be a whole number of seconds, such as "20 min"')
        if self.year is not None:
            hours = Timeline.of_year(self.year, 1.0, self.timezone).hours
            if hours * 3600 % round(seconds):
                raise KeyFault(
                    "step", f"does not divide the year's {hours:g} h; change it, or give start and steps"
                )
            if hours / self.step > MAX_STEPS:
                raise KeyFault("step", f"makes more than {MAX_STEPS} steps; choose a longer one")
        elif self.start is None or self.steps is None:
            raise KeyFault("steps" if self.start else "year", "is missing; give year, or start and steps")
        elif not has_year(self.start):
            raise KeyFault("start", "needs a year")
        elif self.steps * self.step > 100 * 8784:
            raise KeyFault("steps", "make a horizon of more than 100 years; give fewer")
        return self

    def timeline(self) -> Timeline:
        step = round(self.step * 3600) / 3600
        if self.start is None or self.steps is None:
            return Timeline.of_year(self.year or 0, step, self.timezone)
        return Timeline(to_utc(self.start, self.timezone), self.steps, step, self.timezone)


def _known_currency(name: str) -> str:
    if (code := currency_of(name)) is None or len(name) > 5:
        raise ValueError(f"it needs a currency's code. {suggestion(name, sorted(CURRENCIES))}")
    return code


def _known_format(number: int) -> int:
    if number > FORMAT:
        raise ValueError(f"this h2supply reads format {FORMAT}; a newer one is needed")
    return number


class Settings(Options):
    format: Annotated[Count, AfterValidator(_known_format)] = key("The version of this format", FORMAT)
    name: Text | None = key("By default the file's name", None)
    description: Text | None = key("Shown in the results", None)
    currency: Annotated[Text, AfterValidator(_known_currency)] = key("Of all money in the scenario", "EUR")
    time: Time = key("The horizon and its steps")
    finance: Finance = key("The terms on which investments become annual costs", {})
    components: dict[str, Any] = key(
        "The plant: each component by its name", min_length=1, max_length=MAX_COMPONENTS
    )
    limits: Limits = key("Limits on the site as a whole", {})
    cases: dict[str, Any] = key("Named sets of overrides by dotted key; null removes", {})
    study: Studies = key("Many runs around each case", {})

    @model_validator(mode="after")
    def _knows_its_reference(self) -> "Settings":
        if self.cash_flow:
            self.cash_flow.check_reference(self.cases)
        return self

    @property
    def options(self) -> Options:
        return Options.model_construct(**{name: getattr(self, name) for name in Options.model_fields})
