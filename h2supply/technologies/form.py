"""An electrolyser's efficiency as a function of load."""

from h2supply.keys.section import Section
from h2supply.technologies.site import Site
from h2supply.timeline import Array


class Form(Section):
    """An efficiency given as a function of load."""

    def yields(self, site: Site, heating_value: float) -> tuple[Array, Array]:
        """A dense table: loads, and the kg of hydrogen per kWh at each."""
        raise NotImplementedError
