"""bbmenu show"""

from enum import StrEnum
from typing import Annotated

import typer

from bbmenu.cli.common import FORMAT, print_bytes, screen, working
from bbmenu.cli.export import export, print_lines
from bbmenu.cli.options import Bids, Decimals, Payments, State, Values


class Format(StrEnum):
    table = "table"
    json = "json"
    csv = "csv"
    markdown = "markdown"
    latex = "latex"
    toml = "toml"


def show(
    menu: Annotated[str, typer.Argument(metavar="MENU", help="A menu file, or -.")],
    state: State = None,
    payments: Payments = None,
    bids: Bids = None,
    values: Values = None,
    decimals: Decimals = None,
    form: Annotated[Format, FORMAT] = Format.table,
) -> None:
    """Write a menu's rules out.

    Shows every listed state, or the one that is asked for. A formula that lists none is shown on
    an example. JSON and TOML give a written-out menu, which `verify` reads.
    """
    from bbmenu.api.show import select
    from bbmenu.codec.writing import json_bytes
    from bbmenu.formats.written_out import written_out_data
    from bbmenu.report import exports
    from bbmenu.report.rules import print_states
    from bbmenu.report.view import state_views

    with working(form == Format.json):
        found, chosen = select(menu, state, payments, bids, values)
    if form in (Format.json, Format.toml):
        data = written_out_data(found, chosen)
        print_bytes(json_bytes(data) if form == Format.json else exports.toml_bytes(data))
        return
    views = state_views(found, chosen)
    if form == Format.table:
        print_states(screen(), views, decimals)
    elif form == Format.csv:
        exports.rules_csv(export(), views, decimals)
    else:
        lines = exports.markdown if form == Format.markdown else exports.latex
        print_lines(lines(views, decimals), form)
