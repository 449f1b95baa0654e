"""Ratios that may have no meaning."""


def ratio(above: float, below: float) -> float | None:
    """None where there is nothing to divide by."""
    return float(above / below) if below > 1e-9 else None


def share(part: float, whole: float) -> float | None:
    """A ratio kept between 0 and 1, as losses in a store can take it a little past them."""
    fraction = ratio(part, whole)
    return None if fraction is None else min(max(fraction, 0.0), 1.0)
