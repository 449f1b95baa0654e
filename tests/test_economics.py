import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from h2supply.economics import Cost, Curve, Item, Replacement, Span, annuity_factor

YEAR = 8760


@pytest.mark.parametrize(
    ("rate", "years", "factor"),
    [
        (0.05, 10, 0.1295046),
        (0, 20, 0.05),
        (0.1, 1, 1.1),
        (0.21, 0.5, 2.31),
        (0.05, math.inf, 0.05),
        (0, math.inf, 0),
    ],
)
def test_annuity_factors(rate, years, factor):
    assert annuity_factor(rate, years) == pytest.approx(factor)


@settings(derandomize=True, deadline=None, max_examples=40)
@given(st.integers(0, 300), st.integers(1, 60))
def test_the_annuities_repay_the_investment(per_mille, years):
    rate = per_mille / 1000
    present = sum(annuity_factor(rate, years) / (1 + rate) ** year for year in range(1, years + 1))
    assert present == pytest.approx(1)


def test_a_curve_sums_its_terms_and_is_nothing_at_size_zero():
    curve = (Curve.linear(3) + Curve.lump(10) + Curve(((2, 0.5),))) * 2
    assert (curve(0), curve(4), curve.slope, curve.bends(4)) == (0, 52, 6, 28)
    assert not Curve.linear(0) and not curve * 0


@pytest.mark.parametrize(
    ("every", "hours", "years"),
    [
        (Span(10 * YEAR), 0, [10]),
        (Span(20 * YEAR), 0, []),
        (Span(40_000, in_operation=True), 5000, [8, 16]),
        (Span(40_000, in_operation=True), 4000, [10]),
        (Span(40_000, in_operation=True), 0, []),
    ],
)
def test_replacements_fall_due_before_the_end_of_life_only(every, hours, years):
    cost = Cost(rate=0.05, lifetime=Span(20 * YEAR), replacement=Replacement(every, 0.3))
    assert cost.replacement_years(hours) == years


def test_a_replacement_is_discounted_and_spread_like_capex():
    cost = Cost(
        rate=0.1,
        lifetime=Span(2 * YEAR),
        capex=Curve.linear(210),
        opex=Curve.linear(7),
        replacement=Replacement(Span(YEAR), 0.55),
    )
    expected = {Item.CAPITAL: 121, Item.REPLACEMENT: 60.5, Item.OPEX: 7}
    assert {item: curve(1) for item, curve in cost.annual(0)} == pytest.approx(expected)


def test_what_lasts_by_use_and_is_never_used_costs_its_interest():
    assert Cost(rate=0.05, lifetime=Span(50_000, in_operation=True)).capital_factor(0) == pytest.approx(0.05)
