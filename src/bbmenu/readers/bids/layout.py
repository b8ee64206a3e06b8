"""Which cells of a sheet hold the bids.

A sheet has a row per bidder, a column per bidder, or a row per bidder and item.
Where the members or the items are known, they decide which. Only then do the headers count.
A guess that could change money gets a warning, and two guesses that both fit are an error.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from bbmenu.base.errors import InputError, option
from bbmenu.readers.bids.bid_columns import columns_of_bids, one_bid_column
from bbmenu.readers.bids.item_columns import (
    column_of_items,
    without_figures,
)
from bbmenu.readers.bids.other_columns import (
    rival_amounts,
    warn_of_a_total,
    warn_of_amounts,
    warn_of_bare_numbers,
    warn_of_notes,
    warn_of_other_members,
)
from bbmenu.readers.bids.roster import Roster
from bbmenu.readers.bids.sides import role_columns
from bbmenu.readers.bids.sought import BidShape, Sought
from bbmenu.readers.bids.table import name_columns
from bbmenu.readers.sheets import columns, vocabulary
from bbmenu.readers.sheets.account import Used, account, passed_over
from bbmenu.readers.sheets.scale import require_no_scale
from bbmenu.readers.sheets.sheet import Sheet, Turned


@dataclass(frozen=True)
class Layout:
    """The columns of a `sheet` that has a row per bidder, or one per bidder and `item`.

    `notes` are sentences that account for the whole file.
    `role` is the column that says who buys and who sells, if there is one.
    """

    sheet: Sheet
    names: Sequence[int]
    bids: Sequence[int]
    item: int | None = None
    notes: Sequence[str] = ()
    role: int | None = None


def find_layout(sheet: Sheet, sought: Sought) -> Layout:
    """The layout of a sheet, with every cell outside it accounted for."""
    if _has_bidders_across(sheet, sought):
        return _column_per_bidder(sheet, sought)
    return rows_of_bidders(sheet, sought)


def rows_of_bidders(sheet: Sheet, sought: Sought) -> Layout:
    """The same, for a sheet that is known to have no column per bidder."""
    roles = role_columns(sheet)[:1] if sought.shape is BidShape.SIDES else []
    names = name_columns(sheet, sought.options, sought.roster, roles)
    item = column_of_items(sheet, sought, names) if sought.shape is BidShape.NAMED else None
    keys = [*names, *roles] if item is None else [*names, item]
    bids = (
        columns_of_bids(sheet, sought, keys)
        if item is None
        else [one_bid_column(sheet, sought, keys)]
    )
    read = f"Read the names from {columns.headers(sheet, names)}, "
    if item is not None:
        read += f"the items from {columns.headers(sheet, [item])}, "
    if roles:
        read += f"who buys and who sells from {columns.headers(sheet, roles)}, "
    read += f"and the bids from {columns.headers(sheet, bids)}."
    used = Used(keys, bids, sought.options.needs_times)
    notes = [*sheet.notes, read, *account(sheet, used, sought.file)]
    if sought.roster.agents is None:
        warn_of_other_members(sheet, names, sought, has_items_across=item is None)
    if item is not None or not sought.shape.is_a_list:  # `columns_of_bids` has seen to a grid.
        rivals = rival_amounts(sheet, used, is_asked=bool(sought.options.bid_columns))
        totals = [at for at in rivals if columns.is_total(sheet.header[at])]
        warn_of_a_total(sheet, bids, totals, sought.file)
        warn_of_amounts(sheet, [at for at in rivals if at not in totals], sought.file)
    return Layout(sheet, names, bids, item, notes, roles[0] if roles else None)


def label_column(sheet: Sheet) -> int:
    """The column that would name each row's item: the first, past any margin and row numbers."""
    filled = [at for at, header in enumerate(sheet.header) if header or any(sheet.sample(at))]
    first = filled[0] if filled else 0
    wordy = next((at for at in filled if not columns.holds_numbers(sheet, at)), first)
    if not any(sheet.sample(wordy)):
        return first
    are_rooms_numbered = columns.fits(vocabulary.THING, sheet.header[first])
    is_headed_so = columns.fits(vocabulary.THING, sheet.header[wordy])
    are_rows_numbered = columns.is_never_money(sheet.header[first])
    return wordy if not are_rooms_numbered and (is_headed_so or are_rows_numbered) else first


def has_things_down(sheet: Sheet) -> bool:
    """Whether the headers say that each row is a room or an item, and each column a member."""
    has_names = any(columns.is_usual(header, ["bidder"]) for header in sheet.header)
    has_bids = any(columns.is_usual(header, ["bid"]) for header in sheet.header)
    # A "Cost" beside two members' columns is an option's own, and no column of bids.
    for_amounts = columns.amount_columns(sheet, ()) + columns.unfilled_columns(sheet)
    is_a_row_per_bid = has_bids and len(for_amounts) < 3
    has_things = columns.fits(vocabulary.THING, sheet.header[label_column(sheet)])
    return has_things and not (has_names or is_a_row_per_bid)


def _has_bidders_across(sheet: Sheet, sought: Sought) -> bool:
    """Whether each column is a bidder, as in `ann,bob` over `90,61`, or `room,ann,bob`.

    Known members decide it: they must stand in the header, and not down any other column.
    Failing that, known items or a header like "room" do, or there being only one row.
    """
    if sought.options.name_column:
        return False
    roster = sought.roster
    is_a_list = sought.shape.is_a_list
    every = range(len(sheet.header))
    if sheet.headerless:
        # With the agents 1, 2 and 3, their names look like data, as in `1,2` over `90,61`.
        # But `1,2` over `2,61` is a list, since its first column holds them too.
        first = [sheet.sample(at)[0] for at in every]
        is_pair = not is_a_list and len(sheet.lines) == 2 and len(set(first)) == len(first)
        is_listed = len(first) == 2 and all(map(roster.has, sheet.sample(0)))
        return is_pair and all(map(roster.has, first)) and not is_listed
    if roster.agents is not None:
        others = [at for at in every if not roster.has(sheet.header[at])]
        # Beside several members' columns, one like "Goes to" may name members as well.
        are_several = len(every) - len(others) > 1
        lists = [at for at in others if any(map(roster.has, sheet.sample(at)))]
        is_listed = any(not are_several or _may_list_members(sheet, at) for at in lists)
        return len(others) < len(every) and not is_listed
    if is_a_list:
        items = Roster(sought.items)
        labels = sheet.sample(0) + sheet.sample(label_column(sheet))
        are_items_down = any(map(items.has, labels)) and len(sheet.lines) <= len(sought.items) + 1
        return are_items_down or has_things_down(sheet)
    if any(columns.is_usual(header, ["bid"]) for header in sheet.header):
        return False
    return len(sheet.lines) == 1 and len(columns.amount_columns(sheet, ())) > 1


def _may_list_members(sheet: Sheet, column: int) -> bool:
    return column == label_column(sheet) or columns.names_people(sheet.header[column])


def _column_per_bidder(sheet: Sheet, sought: Sought) -> Layout:
    """The layout of the same sheet, turned so that it has a row for each bidder."""
    is_a_list = sought.shape.is_a_list
    # Without a header, the names are the first row.
    names = (
        [sheet.sample(at)[0] for at in range(len(sheet.header))]
        if sheet.headerless
        else sheet.header
    )
    count = len(sheet.lines) - sheet.headerless
    if not is_a_list and count > 1:
        problem = f"it has a column per bidder, and {count:,} rows of bids."
        raise InputError("", f"{problem} Keep the one row to settle.")
    # A column names each row's item, unless the first is a member's or a single bid has no item.
    has_labels = not sought.roster.has(names[0]) and (is_a_list or not names[0])
    labelled = [0] if has_labels else []
    if has_labels and is_a_list and not any(map(Roster(sought.items).has, sheet.sample(0))):
        labelled = [label_column(sheet)]
    bidders = columns.named_columns(sheet, sought.options.bid_columns, option("bid_column"))
    bidders = bidders or _bidder_columns(sheet, sought, names, labelled)
    labels = [f"bid {number}" for number in range(1, count + 1)]
    turned = Turned(
        sheet, names, bidders, sheet.text(labelled) if has_labels and is_a_list else labels
    )
    notes = [*sheet.notes, f"Read a column per bidder: {columns.headers(sheet, bidders)}."]
    notes += account(sheet, Used(labelled, bidders), sought.file)
    warn_of_notes(sheet, [*labelled, *bidders], sought.file)
    bids = [1]
    if is_a_list:
        unasked = replace(sought, options=replace(sought.options, bid_columns=()))
        bids = columns_of_bids(turned, unasked, [0])
    require_no_scale(turned, bids, sought.file, is_a_log=False)
    return Layout(turned, [0], bids, None, notes + passed_over(turned, [0, *bids], sought.file))


def _bidder_columns(
    sheet: Sheet, sought: Sought, names: Sequence[str], labelled: Sequence[int]
) -> list[int]:
    """The members' columns. Any other column of amounts is then refused as a stranger's."""
    members = [at for at, name in enumerate(names) if sought.roster.has(name)]
    others = [at for at in columns.amount_columns(sheet, labelled) if at not in members]
    beside = len(members) or len(columns.unfilled_columns(sheet))
    bidders = sorted(members + without_figures(sheet, others, beside))
    if not bidders:
        raise InputError("", "no column holds bids. Give each member's below her name.")
    warn_of_amounts(sheet, [at for at in others if at not in bidders], sought.file)
    if not members:
        warn_of_bare_numbers(sheet, bidders, sought.file)
    return bidders
