"""`h2supply check`."""

from h2supply.cli.options import Cases, Scenarios, Settings, SolverName, expanded


def check(
    scenarios: Scenarios,
    cases: Cases = None,
    settings: Settings = None,
    solver: SolverName = None,
) -> None:
    """Validate and summarise scenarios, without solving. It covers all their cases and studies."""
    from h2supply.cli.overview import show_plan
    from h2supply.cli.progress import progress_shown
    from h2supply.cli.settings import read_scenarios
    from h2supply.studies.plan import checked_plans

    with progress_shown() as tally:
        plans = checked_plans(read_scenarios(expanded(scenarios), cases or (), settings or (), solver), tally)
    for plan in plans:
        show_plan(plan)
