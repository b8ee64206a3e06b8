"""bbmenu settle"""

from enum import StrEnum
from typing import Annotated

import typer

from bbmenu.cli.common import FORMAT, print_bytes, screen, working
from bbmenu.cli.export import export
from bbmenu.cli.options import Bids, Payments, State, Values


class Format(StrEnum):
    table = "table"
    json = "json"
    csv = "csv"


def settle(
    menu: Annotated[str, typer.Argument(metavar="MENU", help="The published menu file, or -.")],
    state: State = None,
    payments: Payments = None,
    bids: Bids = None,
    values: Values = None,
    beacon: Annotated[
        str | None, typer.Option(metavar="FILE", help="The committed drand round, as JSON.")
    ] = None,
    event: Annotated[
        str | None, typer.Option(metavar="FILE", help="The outside event's record, as JSON.")
    ] = None,
    signature: Annotated[
        str | None, typer.Option(metavar="FILE", help="The record's Ed25519 signature, in hex.")
    ] = None,
    label: Annotated[
        str | None, typer.Option(metavar="L", help="Choose the label by hand, for a dry run.")
    ] = None,
    output: Annotated[
        str | None,
        typer.Option("--output", "-o", metavar="RECEIPT", help="Write the receipt here."),
    ] = None,
    form: Annotated[Format, FORMAT] = Format.table,
) -> None:
    """Draw the label and work out who pays what.

    Checks the menu and the evidence offline, and settles one state. Anybody can redo it with
    `verify RECEIPT --against MENU`.
    """
    from bbmenu.api.settle import settle
    from bbmenu.formats.output import require_not_an_input

    require_not_an_input(output, [menu, payments, bids, values, beacon, event, signature], "-o")
    as_json = form == Format.json or output == "-"
    with working(as_json):
        result = settle(
            menu,
            state=state,
            payments=payments,
            bids=bids,
            values=values,
            label=label,
            beacon=beacon,
            event=event,
            signature=signature,
        )
        if output is not None and output != "-":
            result.save(output)
    if as_json:
        print_bytes(result.content)
    elif form == Format.csv:
        from bbmenu.report.exports import ledger_csv

        ledger_csv(export(), result.receipt)
    else:
        from bbmenu.report.settlement import print_settlement

        print_settlement(screen(), result.receipt, result.caveats, output)
