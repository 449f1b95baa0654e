"""Options that several commands take."""

from typing import Annotated

import typer

Cases = Annotated[
    list[str] | None, typer.Option("--case", metavar="NAME", help="Only this case; may be repeated.")
]
Settings = Annotated[
    list[str] | None,
    typer.Option(
        "--set", metavar="KEY=VALUE", help='Change a key, as in "components.grid.price=90 EUR/MWh".'
    ),
]
SolverName = Annotated[
    str | None, typer.Option("--solver", metavar="NAME", help="cbc, highs, or another, such as glpk.")
]
AsJson = Annotated[bool, typer.Option("--json", help="Print results.json, and nothing else.")]
