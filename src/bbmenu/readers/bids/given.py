"""One auction's bids as a caller gives them: a sheet, `ann=90,bob=61`, a list, or Python data."""

import os
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from bbmenu.auctions.assignment import Assignment
from bbmenu.auctions.auction import Auction
from bbmenu.auctions.bids import BidForm, BundleBids, NumberBids
from bbmenu.auctions.direct import DirectAuction
from bbmenu.auctions.double import Double
from bbmenu.base.errors import InputError, in_file, listed, option, quoted, suggest
from bbmenu.base.exact import Exact, concatenate
from bbmenu.base.numerals import NumberError
from bbmenu.readers.bids.bundle_sheet import read_bundle_sheet
from bbmenu.readers.bids.bundles import read_bundles
from bbmenu.readers.bids.forms import inline_bids
from bbmenu.readers.bids.from_data import read_bids, require_allowed
from bbmenu.readers.bids.options import SheetKeywords, SheetOptions
from bbmenu.readers.bids.roster import Roster
from bbmenu.readers.bids.sheet import NamedBids, read_bid_sheet
from bbmenu.readers.bids.sought import BidShape
from bbmenu.readers.text.arrays import with_text_keys
from bbmenu.readers.text.currency import currencies, require_currency, require_one_currency
from bbmenu.readers.text.decoding import warn
from bbmenu.readers.text.lists import (
    decimal_mark,
    filled_lines,
    mark_by_currencies,
    names_a_file,
    number_list,
    numbers_in,
)
from bbmenu.readers.text.numbers import is_number, parse
from bbmenu.readers.text.source import Source, read
from bbmenu.schemes.scheme import Inputs


@dataclass(frozen=True)
class Offers:
    """Bids by name, in agent order or as bundles; or else a `sheet` of them.

    `notes` are sentences on how a file was read.
    `held_to` has the keywords that make a later sheet be read in the same way.
    In a sheet of bundles, unlike a list or a CATS file, a member with no row is absent.
    """

    bids: Any
    notes: Sequence[str] = ()
    sheet: NamedBids | None = None
    held_to: SheetKeywords = field(default_factory=SheetKeywords)
    is_a_sheet_of_bundles: bool = False


def bid_shape(kind: type[Auction]) -> BidShape | None:
    """How a sheet holds this auction's bids. None stands for bundles."""
    return {
        BidForm.ONE_NUMBER: BidShape.ONE,
        BidForm.VALUE_OR_COST: BidShape.SIDES,
        BidForm.VALUE_PER_UNIT: BidShape.UNITS,
        BidForm.VALUE_PER_NAME: BidShape.NAMED,
    }.get(kind.bid_form)


def _typed_amounts(raw: Any) -> Iterator[str]:
    """The amounts that are text, in Python data or in a line like `ann=$9,bob=$6`."""
    if isinstance(raw, str):
        parts = (part.strip(' "[]') for part in re.split(r"[^,;=]*=|[,;+\t]", raw))
        yield from (part for part in parts if currencies(part) and is_number(part))
    elif isinstance(raw, dict | list | tuple):
        for entry in raw.values() if isinstance(raw, dict) else raw:
            yield from _typed_amounts(entry)


def _require_typed_currency(raw: Any, currency: str, place: str) -> None:
    """Hold bids that are no sheet to a market's currency."""
    if currency:
        require_currency(currency, dict.fromkeys(_typed_amounts(raw), place))


def sheet_offers(
    kind: type[Auction],
    source: Source,
    options: SheetOptions,
    agents: Sequence[str] | None,
    columns: Sequence[str] | None,
) -> Offers:
    """The bids in a file. `agents` and `columns` are the names to expect, where they are known."""
    shape = bid_shape(kind)
    if shape is None:
        bundles = read_bundle_sheet(source, options, agents=agents)
        if bundles is None:
            return Offers(read_bundles(source, agents, source.name))
        return Offers(
            bundles.auctions[0], bundles.notes, held_to=bundles.held_to, is_a_sheet_of_bundles=True
        )
    sheet = read_bid_sheet(source, shape, options, agents=agents, columns=columns)
    if sheet is None:
        with in_file(source.name):
            for place, line in filled_lines(source) if options.currency else ():
                _require_typed_currency(line, options.currency, place)
        return Offers(numbers_in(source, decimal=options.decimal))
    return Offers(None, sheet.notes, sheet, sheet.held_to)


def sheet_bids(auction: DirectAuction, sheet: NamedBids, place: str) -> NumberBids:
    """A sheet's bids in the order of the agents, with zeros for whoever has none."""
    amounts = sheet.bids
    if sheet.names != auction.agents:
        row_of = {name: row for row, name in enumerate(sheet.names)}
        with_zeros = concatenate([amounts, Exact.full((1, amounts.shape[1]), 0)])
        amounts = with_zeros[np.array([row_of.get(agent, -1) for agent in auction.agents])]
    if not auction.bid_form.is_a_list:
        amounts = amounts[:, 0]

    def whose(agent: int) -> str:
        return f"{place}, agent {quoted(auction.agents[agent])}"

    return NumberBids(require_allowed(auction, amounts.compact(), whose)[None])


def without_a_row(agents: Sequence[str], sheet: NamedBids) -> list[str]:
    """The agents who have no bid in a sheet."""
    bidders = set(sheet.names)
    return [] if len(bidders) == len(agents) else [name for name in agents if name not in bidders]


def _inline(auction: DirectAuction, bids: dict[str, list[str]], decimal: str | None) -> Offers:
    """Bids that were typed like ann=90,bob=61."""
    roster = Roster(auction.agents)
    texts = [text for own in bids.values() for text in own]
    mark = decimal or decimal_mark(texts) or mark_by_currencies(texts)
    found = {}
    for name, own in bids.items():
        place = f"{option('bids')}, agent {quoted(name)}"
        if len(own) > 1 and not auction.bid_form.is_a_list:
            raise InputError(place, "each bidder makes one bid in this auction. Give one number.")
        try:
            amounts = [parse(text, decimal=mark) for text in own]
        except NumberError as error:
            raise InputError(place, str(error)) from None
        if (agent := roster.spelling(name, option("bids"))) in found:
            raise InputError(place, "this name stands twice. Keep one bid.")
        found[agent] = amounts if auction.bid_form.is_a_list else amounts[0]
    require_one_currency(texts)
    return Offers(found)


def _offers(auction: Auction, raw: Any, options: SheetOptions) -> Offers:
    direct = auction if isinstance(auction, DirectAuction) else None
    if not isinstance(raw, str | bytes | os.PathLike | Source):
        _require_typed_currency(raw, options.currency, option("bids"))
        raw = with_text_keys(raw) if isinstance(raw, dict) else raw
        return Offers(raw if direct else read_bundles(raw, auction.agents, option("bids")))
    if direct and isinstance(raw, str) and not names_a_file(raw, option("bids")):
        _require_typed_currency(raw, options.currency, option("bids"))
        if named := inline_bids(raw):
            return _inline(direct, named, options.decimal)
        return Offers(number_list(raw, option("bids"), decimal=options.decimal))
    columns = direct.columns if direct else None
    return sheet_offers(type(auction), read(raw), options, auction.agents, columns)


def require_same_sides(auction: Auction, sheet: NamedBids | None) -> None:
    """Refuse a sheet that has a buyer of a double auction as a seller, or the reverse."""
    if sheet is None or sheet.sellers is None or not isinstance(auction, Double):
        return
    sellers = set(auction.sellers) & set(sheet.names)
    misplaced = sorted(sellers ^ set(sheet.sellers))
    if misplaced:
        name = misplaced[0]
        ours, theirs = ("sells", "buyer") if name in sellers else ("buys", "seller")
        problem = f"{quoted(name)} {ours} in this auction, and is a {theirs} in the sheet."
        raise InputError("bids", f"{problem} Mend that row, or publish a new menu.")


def warn_of_spare_items(items: Sequence[str], bidders: int) -> None:
    """In an assignment each gets one item at most, which heirs seldom mean."""
    if len(items) > bidders:
        warn(
            f"there are {len(items)} items ({listed(items)}) and {bidders} bidders. In an "
            f"assignment each gets one, so {len(items) - bidders} will go to nobody. If a member "
            "may win several, use the auction `items`."
        )


def _absent(agents: Sequence[str], offers: Offers) -> list[str]:
    """Who has no bid. Only bids by name can leave somebody out."""
    if offers.sheet is not None:
        return without_a_row(agents, offers.sheet)
    if isinstance(offers.bids, dict):
        known = set(agents)
        unknown = [name for name in offers.bids if name not in known]
        if unknown:
            fix = suggest(str(unknown[0]), agents)
            raise InputError(option("bids"), f"{quoted(unknown[0])} is no agent. {fix}")
        return [name for name in agents if offers.bids.get(name) is None]
    if offers.is_a_sheet_of_bundles:
        bidders = {bid.bidder for bid in offers.bids}
        return [name for name in agents if name not in bidders]
    return []


def given_bids(
    auction: Auction, raw: Any, options: SheetOptions, *, allow_absent: bool
) -> tuple[Inputs, Sequence[str]]:
    """The inputs of one settlement, and sentences on how they were read."""
    place = option("bids")
    offers = _offers(auction, raw, options)
    require_same_sides(auction, offers.sheet)
    if offers.sheet is not None and isinstance(auction, Assignment):
        warn_of_spare_items(auction.items, len(offers.sheet.names))
    absent = _absent(auction.agents, offers)
    if absent and not allow_absent:
        fix = f"Add it, or give {option('allow_absent')} to settle without."
        raise InputError(place, f"there is no bid from {listed(map(quoted, absent))}. {fix}")
    if not isinstance(auction, DirectAuction):
        return Inputs(bids=BundleBids(offers.bids), absent=absent), offers.notes
    if offers.sheet is not None:
        return Inputs(bids=sheet_bids(auction, offers.sheet, place), absent=absent), offers.notes
    zeros = [0] * len(auction.columns or [0]) if auction.bid_form.is_a_list else 0
    bids = offers.bids | dict.fromkeys(absent, zeros) if absent else offers.bids
    return Inputs(bids=read_bids(auction, bids, place), absent=absent), offers.notes
