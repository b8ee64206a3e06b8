"""bbmenu frontier"""

from typing import Annotated

import typer

from bbmenu.cli.common import Format, FormatOption, print_json, screen, working
from bbmenu.cli.options import Payments


def frontier(
    n: Annotated[
        str | None, typer.Option("--n", metavar="N", help="How many agents, of whom one pays.")
    ] = None,
    eps: Annotated[str | None, typer.Option(metavar="E", help="The exposure, from 0 to 1.")] = None,
    surplus: Annotated[
        str | None, typer.Option(metavar="T", help="What that one agent pays; 1 by default.")
    ] = None,
    payments: Payments = None,
    reference: Annotated[
        str | None, typer.Option(metavar="LIST", help="The reference odds; uniform by default.")
    ] = None,
    sweep: Annotated[
        bool, typer.Option("--sweep", help="Give the least cap at exposures from 0.01 to 1.")
    ] = False,
    cap: Annotated[
        str | None, typer.Option(metavar="M", help="Find the least exposure at which M is enough.")
    ] = None,
    plot: Annotated[
        str | None, typer.Option(metavar="FILE", help="Save a picture, as .svg or .png.")
    ] = None,
    form: FormatOption = Format.table,
) -> None:
    """Show how much money must be able to move.

    Gives the least cap on every amount at which the payments can be balanced, and the corners of
    the exact curve of imbalance against cap below it.
    """
    from bbmenu.api.frontier import frontier

    with working(form == Format.json):
        found = frontier(
            n, eps, surplus=surplus, payments=payments, reference=reference, sweep=sweep, cap=cap
        )
    if plot is not None:
        from bbmenu.formats.output import require_not_an_input, write_file
        from bbmenu.report.picture import picture, picture_format

        require_not_an_input(plot, [payments, reference], "--plot")
        write_file(plot, picture(found, picture_format(plot)))
    if form == Format.json:
        print_json(found)
    else:
        from bbmenu.report.frontier import print_frontier

        print_frontier(screen(), found)
    if found.least_exposure is not None and found.least_exposure.exposure is None:
        raise typer.Exit(1)
