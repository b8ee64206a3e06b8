"""The commands that set a market's terms: `market new` and `market amend`."""

import sys
from collections.abc import Sequence
from typing import Annotated

import typer

from bbmenu.base.errors import InputError, listed, quoted
from bbmenu.cli.common import Format, FormatOption, working
from bbmenu.cli.market.common import Dir, report_status
from bbmenu.cli.options import (
    BidColumns,
    DecimalMark,
    Duplicates,
    NameColumn,
    Sheet,
)
from bbmenu.cli.settings import (
    KINDS,
    Agents,
    Benefit,
    Cost,
    Exposure,
    From,
    Items,
    Kind,
    MoreSettings,
    Options,
    Reserve,
    Sellers,
    Slots,
    Total,
    Units,
    auction_settings,
    text,
)
from bbmenu.present.render.screen import complain

_MOST_NAMES_SHOWN = 100

Every = Annotated[str | None, text("LENGTH", "The time between closes, as in 1w, 1mo or 12h.")]
EventName = Annotated[
    str | None, text("TEXT", "For a menu: its event in words. By default the rain.")
]


def _can_ask() -> bool:
    return sys.stdin.isatty() and sys.stderr.isatty()


def _ask(question: str) -> str:
    """An answer from the terminal. It is empty if none is typed."""
    return str(typer.prompt(question, default="", show_default=False, err=True)).strip()


def _confirm(members: Sequence[str], items: Sequence[str]) -> bool:
    """Ask whether the sheet was read rightly. An empty answer means yes."""
    for title, names in (("Members", members), ("They bid for", items)):
        if names:
            shown = listed(list(map(quoted, names)), _MOST_NAMES_SHOWN)
            complain(f"{title} ({len(names)})", shown)
    while (answer := _ask("Is that right? [Y/n]").lower()[:1]) not in ("", "y", "n"):
        complain("note", "Answer y or n.")
    return answer != "n"


def new(
    folder: Dir,
    auction: Kind = None,
    source: From = None,
    agents: Agents = None,
    units: Units = None,
    reserve: Reserve = None,
    slots: Slots = None,
    items: Items = None,
    total: Total = None,
    options: Options = None,
    cost: Cost = None,
    benefit: Benefit = None,
    sellers: Sellers = None,
    setting: MoreSettings = None,
    scheme: Annotated[
        str | None, text("NAME", "By default, what `compare` would recommend.")
    ] = None,
    unit: Annotated[
        str | None, text("AMOUNT", "The smallest amount paid, by default 0.01.")
    ] = None,
    title: Annotated[str | None, text("TEXT", "What members call the market.")] = None,
    currency: Annotated[str | None, text("CODE", "A sign or code to show, such as EUR.")] = None,
    timezone: Annotated[str, text("ZONE", "Whose clock counts, such as Europe/London.")] = "UTC",
    close: Annotated[
        str | None, text("TIME", "When the first bids close, like 2030-03-01T12:00.")
    ] = None,
    every: Every = None,
    periods: Annotated[str | None, text("N", "How many times, by default 52.")] = None,
    exposure: Exposure = None,
    event_name: EventName = None,
    outcomes: Annotated[
        str | None, text("NAMES", "That event's outcomes, if they are words.")
    ] = None,
    public_key: Annotated[
        str | None, text("KEY", "An outside recorder's key. By default one is made.")
    ] = None,
    chain: Annotated[str, text("NAME", "A beacon's chain, or the file of its info.")] = "quicknet",
    delay: Annotated[
        str | None, text("LENGTH", "From the close to the beacon's round; 10m by default.")
    ] = None,
    sealed: Annotated[
        bool, typer.Option("--sealed", help="Take bids that nobody can read before that round.")
    ] = False,
    keeper: Annotated[
        str | None, text("NAME", "An outsider who seals the label, in place of an event.")
    ] = None,
    sheet: Sheet = None,
    name_column: NameColumn = None,
    bid_column: BidColumns = None,
    decimal: DecimalMark = None,
    duplicates: Duplicates = None,
    form: FormatOption = Format.table,
) -> None:
    """Start a market.

    Chooses the scheme that suits the job, says why, commits to it, and writes a page that tells
    members the rules. In a terminal it asks for what is missing, and whether it has read the
    sheet's members and items rightly.
    """
    from bbmenu.api.market.new import MissingSetting, market_new

    settings = auction_settings(
        setting,
        units=units,
        reserve=reserve,
        slots=slots,
        items=items,
        total=total,
        options=options,
        cost=cost,
        benefit=benefit,
        sellers=sellers,
    )
    if auction is None and _can_ask():
        auction = _ask(f"Which auction? One of {KINDS.removesuffix('.')}")
        if (
            auction == "assignment"
            and "total" not in settings
            and (rent := _ask("The total rent, if any"))
        ):
            settings["total"] = rent
    if not auction:
        raise InputError("--auction", f"it is missing. Give one of: {KINDS}")
    if source is None and agents is None and _can_ask():
        answer = _ask("A sheet that names the members, or their names with commas between")
        source, agents = (None, answer) if "," in answer else (answer or None, None)
    while True:
        try:
            with working(form == Format.json):
                status = market_new(
                    folder,
                    auction=auction,
                    source=source,
                    agents=agents,
                    settings=settings,
                    scheme=scheme,
                    unit=unit,
                    title=title,
                    currency=currency or "",
                    timezone=timezone,
                    close=close,
                    every=every,
                    periods=periods,
                    exposure=exposure or 1,
                    event_name=event_name,
                    outcomes=outcomes,
                    public_key=public_key,
                    chain=chain,
                    delay=delay,
                    sealed=sealed,
                    keeper=keeper,
                    confirm=_confirm if _can_ask() else None,
                    sheet=sheet,
                    name_column=name_column,
                    bid_column=bid_column,
                    decimal=decimal,
                    duplicates=duplicates,
                )
            break
        except MissingSetting as missing:
            if not _can_ask() or not (answer := _ask(f"The auction's {missing.key}")):
                raise
            settings[missing.key] = answer
    report_status(status, form, f"Made the market in {folder}.")


def amend(
    folder: Dir,
    from_period: Annotated[
        str | None, text("K", "The first period that changes. By default the next open one.")
    ] = None,
    add: Annotated[list[str] | None, text("NAME", "A new member. Repeat it for more.")] = None,
    remove: Annotated[
        list[str] | None, text("NAME", "A member who leaves. Repeat it for more.")
    ] = None,
    units: Units = None,
    reserve: Reserve = None,
    slots: Slots = None,
    items: Items = None,
    total: Total = None,
    options: Options = None,
    cost: Cost = None,
    benefit: Benefit = None,
    sellers: Sellers = None,
    setting: MoreSettings = None,
    scheme: Annotated[str | None, text("NAME", "Another scheme.")] = None,
    close: Annotated[
        str | None, text("TIME", "When that period closes. Later ones follow it.")
    ] = None,
    every: Every = None,
    periods: Annotated[str | None, text("N", "Another number for the last period.")] = None,
    event_name: EventName = None,
    keeper: Annotated[str | None, text("NAME", "Another keeper.")] = None,
    sheet: Sheet = None,
    name_column: NameColumn = None,
    bid_column: BidColumns = None,
    decimal: DecimalMark = None,
    duplicates: Duplicates = None,
    form: FormatOption = Format.table,
) -> None:
    """Change the members or the settings, from some period on.

    Publishes a new commitment that names the old one. Periods and totals run on across it. It never
    reaches a period whose bids are fixed.
    """
    from bbmenu.api.market.amend import market_amend

    settings = auction_settings(
        setting,
        units=units,
        reserve=reserve,
        slots=slots,
        items=items,
        total=total,
        options=options,
        cost=cost,
        benefit=benefit,
        sellers=sellers,
    )
    with working(form == Format.json):
        status = market_amend(
            folder,
            from_period=from_period,
            add=add,
            remove=remove,
            settings=settings,
            scheme=scheme,
            close=close,
            every=every,
            periods=periods,
            event_name=event_name,
            keeper=keeper,
            sheet=sheet,
            name_column=name_column,
            bid_column=bid_column,
            decimal=decimal,
            duplicates=duplicates,
        )
    report_status(status, form, "Amended.")
