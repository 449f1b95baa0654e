"""What the weather keys of PV and wind have in common."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from h2supply.keys.time_file import TimeFile
from h2supply.profiles.align import lay_on
from h2supply.profiles.epw import read_epw
from h2supply.profiles.stamped import Stamped
from h2supply.profiles.weather import WeatherTable
from h2supply.technologies.site import Site
from h2supply.timeline import Array


class WeatherFile(TimeFile):
    """Its methods take the site at the key `weather`."""

    @contextmanager
    def reading(self, site: Site) -> Iterator[None]:
        with site.reading(""), self.named():
            yield

    def table(self, site: Site) -> WeatherTable:
        is_epw = Path(self.file).suffix.casefold() == ".epw"
        for name in self.given("sheet", "decimal", "dates", "stamps", "step") if is_epw else ():
            site.refuse(name, "has no effect on an EPW file; remove it")
        with self.reading(site):
            return read_epw(Path(self.file), self.timezone) if is_epw else self.read(site.timeline.timezone)

    def tell(self, site: Site, notes: Iterable[str]) -> None:
        for note in notes:
            site.note(f"{site.label()}: {Path(self.file).name}: {note}")

    def laid(self, site: Site, output: Stamped) -> Array:
        """Output is found for the file's own rows and averaged last, since the models are not linear."""
        with self.reading(site):
            values, notes = lay_on(site.timeline, output, year=self.year, fill=self.fill)
        self.tell(site, notes)
        return values
