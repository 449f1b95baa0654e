"""Moving a series of another year onto the same calendar days of the horizon.

Days are counted on the site's clock of 1 January, without clock changes, so that each value is used
once and the sun keeps its time.
"""

from calendar import isleap
from dataclasses import dataclass, field

import numpy as np

from h2supply.errors import InputError
from h2supply.profiles.stamped import DAY, HOUR, Stamped, midnight, offsets, show_length, year_of

MOST_WRAPPED = 14 * HOUR  # the furthest that a zone is from UTC


@dataclass
class Calendar:
    """The horizon, in seconds since 1970 UTC, and what had to be assumed to cover it."""

    start: int
    end: int
    zone: str
    notes: list[str] = field(default_factory=list)
    shift: int = 0  # years from the horizon to the part of the series that is used

    def __post_init__(self) -> None:
        new_year = midnight(year_of(self.start + MOST_WRAPPED))
        self.offset = int(offsets(np.array([new_year]), self.zone)[0])
        self.years = range(self._year(self.start), self._year(self.end - 1) + 1)

    def move(self, series: Stamped, year: int | None) -> Stamped:
        """The valid part of the series in the horizon's years. `year` stands for the first of them."""
        valid = series.valid()
        sources = self._source_years(valid, year)
        self.shift = sources[0] - self.years[0]
        if series.typical:
            self.notes.append("the typical year is laid on the scenario's calendar days.")
        elif self.shift:
            used = ", ".join(map(str, dict.fromkeys(sources)))
            wanted = ", ".join(map(str, self.years))
            self.notes.append(f"values of {used} are laid on the same calendar days of {wanted}.")
        pairs = zip(sources, self.years, strict=True)
        return Stamped.joined([self._one_year(series, source, target) for source, target in pairs])

    def _year(self, second: int) -> int:
        return year_of(second + self.offset)

    def _day(self, year: int, month: int = 1) -> int:
        return midnight(year, month) - self.offset

    def _needs(self, start: int, end: int) -> bool:
        return start < self.end and end > self.start

    def _source_years(self, valid: Stamped, year: int | None) -> list[int]:
        spanned = range(self._year(valid.starts[0]), self._year(valid.ends[-1] - 1) + 1)
        covered = {y: valid.covered(self._day(y), self._day(y + 1)) for y in spanned}
        held = [y for y in spanned if covered[y] > MOST_WRAPPED] or [y for y in spanned if covered[y]]
        if valid.typical and year is not None:
            raise InputError("This is a typical year, with months from different years. Remove year.")
        if year is not None and year not in held:
            raise InputError(f"There are no values of {year}. Set year to {_listed(held)}.")
        own = self._cover(valid, self.years[0]) > min(MOST_WRAPPED, (self.end - self.start) / 2)
        if year is None and not valid.typical and (own or self.years[0] in held):
            return list(self.years)
        if len(held) == 1 and (valid.typical or held[0] not in self.years):
            return held * len(self.years)
        first = year or self._only_year(valid, held)
        return list(range(first, first + len(self.years)))

    def _cover(self, valid: Stamped, first: int) -> int:
        """About how much of the horizon has values if it starts in the year `first`."""
        shift = self._day(first) - self._day(self.years[0])
        return valid.covered(self.start + shift, self.end + shift)

    def _only_year(self, valid: Stamped, held: list[int]) -> int:
        cover = {year: self._cover(valid, year) for year in held}
        fitting = [year for year in held if cover[year] >= 0.9 * max(cover.values())]
        if len(fitting) > 1:
            raise InputError(
                f"There are values of several years, but none of {self.years[0]}. "
                f"Set year to {_listed(fitting)}."
            )
        return fitting[0]

    def _one_year(self, series: Stamped, source: int, target: int) -> Stamped:
        year = self._wrapped(self._with_leap_day(series, source, target).valid(), source, target)
        march, target_march = self._day(source, 3), self._day(target, 3)
        after_28th = march - DAY * isleap(source)
        parts = [
            year.between(self._day(source), after_28th, self._day(target) - self._day(source)),
            year.between(march, self._day(source + 1), target_march - march),
        ]
        if isleap(target):
            parts.append(year.between(march - DAY, march, target_march - march))
            if not isleap(source) and self._needs(target_march - DAY, target_march):
                self.notes.append("29 February is copied from the 28th.")
        elif isleap(source) and self._needs(target_march, target_march):
            self.notes.append("29 February is dropped.")
        return Stamped.joined(parts)

    def _with_leap_day(self, series: Stamped, source: int, target: int) -> Stamped:
        """Models often write 365 days under the dates of a leap year."""
        if not isleap(source):
            return series
        opens, closes = series.ends[:-1], series.starts[1:]
        holes = opens[(closes - opens == DAY) & (abs(opens - midnight(source, 2, 29)) <= MOST_WRAPPED)]
        if not len(holes):
            return series
        if isleap(target) and self._needs(self._day(target, 3) - DAY, self._day(target, 3)):
            self.notes.append("the file has no 29 February, so that day is copied from the 28th.")
        return Stamped.joined([series, series.between(holes[0] - DAY, holes[0], DAY)])

    def _wrapped(self, valid: Stamped, source: int, target: int) -> Stamped:
        """A whole year that is a few hours off gets the hours it lacks from its other end."""
        start, end = self._day(source), self._day(source + 1)
        late, early = int(valid.starts[0]) - start, end - int(valid.ends[-1])
        if 0 < late <= min(MOST_WRAPPED, -early) and self._needs(self._day(target), self._day(target) + late):
            self.notes.append(
                f"the series starts {show_length(late)} into the scenario's year, so it wraps round: "
                "the hours past the year's end are used at its start."
            )
            return Stamped.joined([valid, valid.between(end, end + late, start - end)])
        last = self._day(target + 1)
        if 0 < early <= min(MOST_WRAPPED, -late) and self._needs(last - early, last):
            self.notes.append(
                f"the series ends {show_length(early)} before the scenario's year, so it wraps round: "
                "the hours before the year's start are used at its end."
            )
            return Stamped.joined([valid, valid.between(start - early, start, end - start)])
        return valid


def _listed(years: list[int]) -> str:
    if len(years) > 6:
        return f"one from {years[0]} to {years[-1]}"
    return " or ".join(map(str, years))
