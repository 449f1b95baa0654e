import pytest
from ruled_site import random_site, variant

from h2supply.optimise.engine import held, optimise
from h2supply.results.audit import audit
from h2supply.results.ledger import annual_cost
from h2supply.simulate import simulate


def test_any_site_passes_the_audit_and_gets_nothing_free_from_its_stores():
    simulated = 0
    for seed in range(100):
        steps = (4, 24, 72)[seed % 3]
        site = variant(steps, random_site(seed, steps))
        operation = simulate(site.plant, site.options)
        if not operation.status.has_figures:
            assert "standby" in operation.message, seed
            continue
        simulated += 1
        assert [check for check in audit(site.plant, operation) if not check.passed] == [], seed
        for store, end in operation.end_levels.items():
            assert end > operation.series[f"{store}.level"][0], seed
    assert simulated > 80


@pytest.mark.parametrize("first_seed", range(0, 800, 100))
def test_the_optimiser_is_never_dearer_than_rules_that_meet_the_demand_with_the_same_sizes(first_seed):
    sites = (variant(8, random_site(seed, 8)) for seed in range(first_seed, first_seed + 100))
    runs = ((site, simulate(site.plant, site.options)) for site in sites)
    site, ruled = next(
        (s, run) for s, run in runs if run.status.has_figures and not (run.unmet or run.end_levels)
    )
    optimal = optimise(held(site.plant, ruled), site.options.solver.model_copy(update={"gap": 1e-6}))
    ceiling = annual_cost(site.plant, ruled)
    assert annual_cost(site.plant, optimal) <= ceiling + 1e-5 * abs(ceiling)
