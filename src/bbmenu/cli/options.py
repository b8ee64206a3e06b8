"""Options that several commands take."""

from typing import Annotated

import typer

REGIME_NAMES = "partition, canonical, closed-form, alpha-maxmin or crossed."
Decimals = Annotated[
    int | None,
    typer.Option(min=0, max=100, metavar="N", help="Show amounts to N places; ~ marks rounding."),
]
State = Annotated[str | None, typer.Option(metavar="NAME", help="A state that the menu lists.")]
Payments = Annotated[
    str | None,
    typer.Option(metavar="LIST", help="The original payments: 6,0,0 or a file with one a line."),
]
Bids = Annotated[
    str | None,
    typer.Option(metavar="LIST", help="An auction's bids: a list, a file of one a line, or CATS."),
]
Values = Annotated[
    str | None,
    typer.Option(metavar="LIST", help="With --payments: what the outcome is worth to each agent."),
]
Explain = Annotated[
    bool, typer.Option("--explain", help="Add the results, bounds and witnesses behind it.")
]
Plot = Annotated[str | None, typer.Option(metavar="FILE", help="Save a picture, as .svg or .png.")]
