"""A log as the bids of many auctions of one kind, whatever form those bids have."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from bbmenu.analysis.backtest.totals import BidLog, columns_read, rows_left_out
from bbmenu.auctions.auction import Auction, RunsADeficit
from bbmenu.auctions.bids import BidForm, BundleBid
from bbmenu.auctions.direct import DirectAuction
from bbmenu.base.errors import InputError, option
from bbmenu.readers.bids.bundle_sheet import bundles_by_auction
from bbmenu.readers.bids.given import bid_shape
from bbmenu.readers.bids.options import SheetOptions
from bbmenu.readers.bids.roster import Roster
from bbmenu.readers.bids.sheet import bids_by_auction
from bbmenu.readers.bids.sought import Sought
from bbmenu.readers.logs.bid_log import open_log, read_bid_log
from bbmenu.readers.logs.layout import LogOptions, auction_columns
from bbmenu.readers.sheets import columns
from bbmenu.readers.sheets.account import require_no_extra_cells
from bbmenu.readers.sheets.header import Header
from bbmenu.readers.sheets.labels import numbered
from bbmenu.readers.sheets.markers import is_summary, name_key
from bbmenu.readers.sheets.sheet import Sheet
from bbmenu.readers.text.source import Source

# One auction's bids: each bidder's amounts by her name, or else offers for bundles.
LoggedBids = dict[str, list[Fraction]] | list[BundleBid]


@dataclass(frozen=True)
class LoggedAuctions:
    """The auctions in a log, and sentences on how it was read."""

    auctions: Sequence[LoggedBids]
    notes: Sequence[str]


def read_auctions(source: Source, options: LogOptions, auction: Auction) -> LoggedAuctions:
    """Read a log whose rows are as in a sheet of this auction's bids, with the auction added.

    A bidder for several units may instead have a row for each.
    """
    if auction.bid_form == BidForm.ONE_NUMBER:
        return _from_single_amounts(read_bid_log(source, options), auction)
    sheet = open_log(source, options)
    key = auction_columns(sheet, options)
    if auction.bid_form == BidForm.VALUE_PER_UNIT and _has_one_amount(sheet, key, options):
        return _from_single_amounts(read_bid_log(source, options), auction)
    if options.exclude_bidders:
        problem = f"it is for one amount a row, and not for {auction.kind}. Delete those rows."
        raise InputError(option("exclude_bidder"), problem)
    require_no_extra_cells(sheet)
    auction_of_row = _auction_of_row(sheet, key)
    bids = _without_columns(sheet, key)
    reading = SheetOptions(
        None, options.bidder_column, options.bid_columns, options.decimal, options.duplicates
    )
    shape = bid_shape(type(auction))
    if shape is None:
        found = bundles_by_auction(bids, auction_of_row, reading, Roster(None), source.name)
        return LoggedAuctions(found.auctions, found.notes)
    assert isinstance(auction, DirectAuction)
    sought = Sought(shape, reading, Roster(None), auction.columns or (), source.name)
    return LoggedAuctions(*bids_by_auction(bids, auction_of_row, sought))


def _has_one_amount(sheet: Sheet, key: Sequence[int], options: LogOptions) -> bool:
    if options.bid_columns:
        return len(options.bid_columns) == 1
    bidders = columns.usual_columns(sheet, "bidder", range(len(sheet.header)))
    return len(columns.amount_columns(sheet, [*key, *bidders])) <= 1


def _from_single_amounts(log: BidLog, auction: Auction) -> LoggedAuctions:
    """Each bidder's amounts, best first. Where she may make one bid, only the best counts."""
    gathered: defaultdict[int, defaultdict[str, list[Fraction]]]
    gathered = defaultdict(lambda: defaultdict(list))
    for row, (key, amount) in enumerate(zip(log.auction.tolist(), log.bids.tolist(), strict=True)):
        bids = gathered[key]
        bids[str(len(bids) + 1) if log.bidder is None else log.names[log.bidder[row]]].append(
            amount
        )
    lowest_wins = isinstance(auction, RunsADeficit)
    most = None if auction.bid_form.is_a_list else 1
    auctions = [
        {name: sorted(own, reverse=not lowest_wins)[:most] for name, own in bids.items()}
        for bids in gathered.values()
    ]
    notes = [columns_read(log.columns), *log.notes, *rows_left_out(log.unusable)]
    set_aside = len(log.bids) - sum(len(own) for bids in auctions for own in bids.values())
    if set_aside:
        notes.append(f"Each bidder's best bid counts, which sets {set_aside:,} more aside.")
    return LoggedAuctions(auctions, notes)


def _auction_of_row(sheet: Sheet, key: Sequence[int]) -> list[int]:
    """A number for each row's auction. A blank is the auction above, as in merged cells."""
    names: list[str] = []
    above = [""] * len(key)
    cells = [sheet.text([column]) for column in key]
    for row in range(len(sheet.lines)):
        above = [name_key(own[row]) or last for own, last in zip(cells, above, strict=True)]
        if not all(above):
            raise InputError(f"line {sheet.lines[row]}", "the auction is blank. Fill it in.")
        if any(map(is_summary, above)):
            raise InputError(f"line {sheet.lines[row]}", "this row is a total. Delete it.")
        names.append("\n".join(above))
    return list(map(int, numbered(names)[1]))


def _without_columns(sheet: Sheet, hidden: Sequence[int]) -> Sheet:
    """The sheet with these columns emptied. The others keep their numbers."""
    every = range(len(sheet.header))
    header = ["" if column in hidden else sheet.header[column] for column in every]
    blank = [""] * len(sheet.lines)
    cells = [blank if column in hidden else sheet.text([column]) for column in every]
    rest = Sheet(Header(header, sheet.header_line, sheet.header_line, 0, sheet.separator))
    rest.fill([list(row) for row in zip(*cells, strict=True)], sheet.lines)
    rest.notes = sheet.notes
    rest.title = sheet.title
    rest.ragged = sheet.ragged
    rest.formatting = sheet.formatting
    return rest
