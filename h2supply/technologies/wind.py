"""Wind power."""

from h2supply.technologies.renewable import Renewable


class Wind(Renewable):
    """A wind farm, which may be curtailed. Its size is its rated power."""

    type_name = "wind"
