"""One auction's bids by name, from a CSV file, a workbook or the lines of a chat.

Reading goes in four steps:
1. `table` finds the header and the names.
2. `layout` finds the bids, and has every other cell accounted for.
3. `rows` reads each row's amounts, and lists those that it leaves out.
4. Here, each member's one bid is taken from her rows, and `remarks` looks at the cells beside it.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from bbmenu.base.errors import InputError, in_file, quoted
from bbmenu.base.exact import Exact
from bbmenu.readers.bids.doubtful_items import warn_of_doubtful_items
from bbmenu.readers.bids.doubts import warn_of_doubtful_rows
from bbmenu.readers.bids.forms import is_plain
from bbmenu.readers.bids.held import held_to
from bbmenu.readers.bids.item_columns import entry_names
from bbmenu.readers.bids.layout import Layout, find_layout, rows_of_bidders
from bbmenu.readers.bids.long_form import gathered, items_of_rows
from bbmenu.readers.bids.namesakes import check_shared_addresses
from bbmenu.readers.bids.options import SheetKeywords, SheetOptions
from bbmenu.readers.bids.remarks import check_remarks
from bbmenu.readers.bids.roster import Roster
from bbmenu.readers.bids.rows import Cells, NamedRow, Rows
from bbmenu.readers.bids.sides import sells
from bbmenu.readers.bids.sought import BidShape, Sought
from bbmenu.readers.bids.table import open_bids
from bbmenu.readers.sheets.answers import Answers, checked_rule
from bbmenu.readers.sheets.markers import is_no_bid
from bbmenu.readers.sheets.sheet import Sheet, Turned
from bbmenu.readers.text.source import Source


class Guessed(NamedTuple):
    """Columns that were taken for members, or for items, only because they hold numbers."""

    names: list[str]
    are_members: bool


@dataclass(frozen=True)
class NamedBids:
    """`bids` is names by columns. `extra` holds the other columns' cells for the same rows.

    `held_to` has the keywords that make a later sheet be read in the same way.
    """

    names: list[str]
    columns: list[str]
    bids: Exact
    notes: list[str]
    extra: dict[str, list[str]]
    everybody: list[str]  # also those whose row holds no bid
    held_to: SheetKeywords
    sellers: list[str] | None = None  # if the sheet tells
    guessed: Guessed | None = None

    def by_name(self, as_lists: bool) -> dict[str, object]:
        """The bids as a spec would write them: a list each, or else one number each."""
        lists = {name: self.bids[row].tolist() for row, name in enumerate(self.names)}
        return {name: bid if as_lists else bid[0] for name, bid in lists.items()}


def _bid(rows: Rows, row: int, cells: Cells, shape: BidShape) -> list[Fraction] | None:
    """A row's amounts, or None if it has none."""
    given = [cell for cell in cells if cell is not None]
    if not given:
        return None
    if shape is BidShape.SIDES:
        if len(given) > 1:
            raise InputError(rows.place(row), "it holds both a bid and an ask. Keep one.")
        return given
    # A bidder for units may leave the last columns empty.
    needed = cells[: len(given)] if shape is BidShape.UNITS else cells
    if None in needed:
        problem = "the number is missing. Write 0 where nothing is meant."
        raise InputError(rows.place(row, cells.index(None)), problem)
    return given + [Fraction(0)] * (len(cells) - len(given))


def _counted(
    rows: Rows, named: Sequence[NamedRow], shape: BidShape, answers: Answers
) -> tuple[list[tuple[int, str, list[Fraction]]], list[str]]:
    """The row, the name and the amounts of each bid that counts, and every name."""
    by_name: defaultdict[str, dict[int, list[Fraction] | None]] = defaultdict(dict)
    for row, name, cells in named:
        by_name[name][row] = _bid(rows, row, cells, shape)
    kept = []
    for name, own in by_name.items():
        counts, bid = rows.chosen(name, own, answers)
        if bid is None:
            rows.leave_out(counts, f"{quoted(name)} makes no bid")
        else:
            kept.append((counts, name, bid))
    return sorted(kept), list(by_name)


def bids_by_auction(
    sheet: Sheet, auction_of_row: Sequence[int], sought: Sought
) -> tuple[list[dict[str, list[Fraction]]], list[str]]:
    """Each auction's bids by name, and sentences on how the sheet was read."""
    layout = rows_of_bidders(sheet, sought)
    rows = Rows(layout, sought.options, sought.roster, sought.file)
    answers = Answers(sheet, checked_rule(sought.options.duplicates))
    auctions = []
    for named in rows.by_auction(auction_of_row):
        one_each, _ = _by_member(layout, sought, rows, named, answers)
        kept, _ = _counted(rows, one_each, sought.shape, answers)
        auctions.append({name: bid for _, name, bid in kept})
    rows.require_bids(list(filter(None, auctions)))
    return auctions, [*layout.notes, *rows.notes()]


def _by_member(
    layout: Layout, sought: Sought, rows: Rows, named: Sequence[NamedRow], answers: Answers
) -> tuple[Sequence[NamedRow], list[str]]:
    """Rows that each hold a member's whole bid, and what the entries of a bid are called."""
    if layout.item is None:
        return named, entry_names(layout.sheet, layout.bids)
    item_of = items_of_rows(layout, named, sought.items)
    items = list(sought.items or dict.fromkeys(item_of.values()))
    return gathered(rows, named, item_of, items, answers), items


def read_bid_sheet(
    source: Source,
    shape: BidShape,
    options: SheetOptions,
    *,
    agents: Sequence[str] | None = None,
    columns: Sequence[str] | None = None,
) -> NamedBids | None:
    """The bids of those who made one, or None for a file of numbers with no names.

    `agents` are the only names allowed, and `columns` the items or options of a NAMED bid.
    """
    sought = Sought(shape, options, Roster(agents), columns or (), source.name)
    rule = checked_rule(options.duplicates)
    with in_file(source.name):
        if is_plain(source, options, sought.roster):
            return None
        sheet = open_bids(source, options, sought.roster, items=sought.items)
        layout = find_layout(sheet, sought)
        rows = Rows(layout, options, sought.roster, source.name)
        has_whole_bids = layout.item is None and shape is not BidShape.SIDES
        tidy = rows.if_tidy() if has_whole_bids else None
        kept: Sequence[int]
        if tidy is None:
            answers = Answers(layout.sheet, rule)
            named, entries = _by_member(layout, sought, rows, rows.named(), answers)
            counted, everybody = _counted(rows, named, shape, answers)
            rows.require_bids(counted)
            if agents is None:
                members = [(row, name) for row, name, _ in named]
                check_shared_addresses(layout.sheet, members, source.name)
                row_of = {name: row for row, name, _ in [*named, *counted]}
                warn_of_doubtful_rows(layout.sheet, counted, row_of, layout.bids, source.name)
            if shape is BidShape.NAMED and not sought.items:
                warn_of_doubtful_items(entries, [bid for _, _, bid in counted], source.name)
            kept = [row for row, _, _ in counted]
            bidders = [name for _, name, _ in counted]
            amounts = Exact.rows([bid for _, _, bid in counted])
        else:
            bidders, amounts = tidy
            kept = range(len(bidders))
            entries = entry_names(layout.sheet, layout.bids)
            everybody = bidders
        read = [*layout.names, *layout.bids, layout.item, layout.role]
        check_remarks(layout.sheet, read, rows, source.name)
    extra = _other_cells(layout, kept)
    return NamedBids(
        names=bidders,
        columns=entries,
        bids=amounts,
        notes=[*layout.notes, *rows.notes()],
        extra=extra,
        everybody=everybody,
        held_to=held_to(layout, shape, rows.decimal),
        sellers=_sellers(layout, kept, bidders) if shape is BidShape.SIDES else None,
        guessed=_guessed(layout, sought, everybody, entries, amounts),
    )


def _guessed(
    layout: Layout, sought: Sought, members: list[str], items: list[str], bids: Exact
) -> Guessed | None:
    """A form's grid shows which columns are items, and so do rows that all add up to one rent."""
    if sought.options.bid_columns or layout.item is not None:
        return None
    if isinstance(layout.sheet, Turned):
        return Guessed(members, are_members=True) if sought.roster.agents is None else None
    if sought.shape is not BidShape.NAMED or sought.items:
        return None
    is_a_form = items != [layout.sheet.header[at] for at in layout.bids]
    share_a_total = len(bids) > 1 and len(bids.sum(1).distinct()) == 1
    return None if is_a_form or share_a_total else Guessed(items, are_members=False)


def _other_cells(layout: Layout, kept: Sequence[int]) -> dict[str, list[str]]:
    sheet = layout.sheet
    unread = set(range(len(sheet.header))) - {*layout.names, *layout.bids}
    cells = {sheet.header[at]: sheet.text([at]) for at in sorted(unread) if sheet.header[at]}
    return {header: [str(own[row]) for row in kept] for header, own in cells.items()}


def _sellers(layout: Layout, kept: Sequence[int], bidders: Sequence[str]) -> list[str] | None:
    """Who sells, going by a column of asks or else by a column of roles."""
    rows = zip(kept, bidders, strict=True)
    if len(layout.bids) == 2:
        asks = layout.sheet.text(layout.bids[1:])
        return [name for row, name in rows if not is_no_bid(asks[row])]
    if layout.role is None:
        return None
    roles = layout.sheet.text([layout.role])
    return [name for row, name in rows if sells(roles[row])]
