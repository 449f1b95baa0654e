import numpy as np
import pandas as pd
import pytest

from h2supply.reports.page.series import HOUR, MOST_STEPS, Clock, duration_curve
from h2supply.timeline import Timeline


def vienna(start, steps, step=1.0):
    return Timeline(pd.Timestamp(start, tz="Europe/Vienna").tz_convert("UTC"), steps, step, "Europe/Vienna")


def test_the_hour_that_the_clock_skips_is_empty():
    """A plain reshape would put 2 at 02:00, and be an hour off until autumn."""
    cells = Clock(vienna("2024-03-31", 23)).by_day_and_hour(np.arange(23.0))
    np.testing.assert_allclose(cells[:, 0], [0, 1, np.nan, *range(2, 23)])


def test_the_hour_that_the_clock_repeats_is_the_mean_of_both():
    cells = Clock(vienna("2024-10-27", 25)).by_day_and_hour(np.arange(25.0))
    np.testing.assert_allclose(cells[:, 0], [0, 1, 2.5, *range(4, 25)])


@pytest.mark.parametrize(
    ("start", "step", "values", "hours"),
    [
        ("00:00", 0.25, [0, 0, 0, 100], [25]),
        ("00:00", 1 / 3, [30, 0, 0, 60], [10, 60]),
        ("00:00", 1.5, [10, 30], [10, 20, 30]),
        ("00:00", 3.0, [10], [10, 10, 10]),
        ("00:50", 1.0, [60, 0], [60, 50, 0]),
    ],
)
def test_a_cell_is_the_mean_over_its_hour_at_any_step(start, step, values, hours):
    cells = Clock(vienna(f"2024-01-01 {start}", len(values), step)).by_day_and_hour(np.array(values, float))
    np.testing.assert_allclose(cells[:, 0], hours + [np.nan] * (24 - len(hours)), atol=1e-9)


def test_times_are_on_the_sites_clock_and_end_with_the_horizon():
    assert list(Clock(vienna("2024-03-31", 3)).times / HOUR % 24) == [0, 1, 3, 4]


@pytest.mark.parametrize("steps", [MOST_STEPS, MOST_STEPS + 1, 200_003])
def test_thinning_keeps_every_peak_near_its_time(steps):
    clock = Clock(vienna("2024-01-01", steps, 1 / 60))
    values = np.random.default_rng(steps).random(steps)
    values[[1001, steps - 1]] = 9, -9
    thinned = clock.thinned(values)
    assert len(thinned) == len(clock.times) <= MOST_STEPS + 1
    assert (thinned.max(), thinned.min()) == (9, -9)
    assert abs(clock.times[thinned.argmax()] - clock.edges[1001]) <= clock.bundle * 60_000


def test_a_duration_curve_is_scaled_to_a_year():
    hours, values = duration_curve(np.array([1.0, 4.0, 2.0, 3.0]), vienna("2024-01-01", 4))
    assert list(hours) == [0, 2190, 4380, 6570, 8760]
    assert list(values) == [4, 3, 2, 1, 1]
