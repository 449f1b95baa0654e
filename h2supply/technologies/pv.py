"""Photovoltaics."""

from h2supply.technologies.renewable import Renewable


class Pv(Renewable):
    """A PV plant, which may be curtailed. Its size is its peak power."""

    type_name = "pv"
