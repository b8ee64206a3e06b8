"""Which columns hold the bids, in a sheet that has a row per bidder."""

from collections.abc import Sequence

from bbmenu.base.errors import InputError, option, quoted, suggest
from bbmenu.readers.bids.item_columns import guessed_items, item_columns
from bbmenu.readers.bids.other_columns import warn_of_amounts, warn_of_amounts_beside_items
from bbmenu.readers.bids.sides import bid_and_ask
from bbmenu.readers.bids.sought import BidShape, Sought
from bbmenu.readers.sheets import columns
from bbmenu.readers.sheets.sheet import Sheet
from bbmenu.readers.text.decoding import warn


def columns_of_bids(sheet: Sheet, sought: Sought, keys: Sequence[int]) -> list[int]:
    """The columns of a whole bid. `keys` are those that say whose it is."""
    asked = columns.named_columns(sheet, sought.options.bid_columns, option("bid_column"))
    if sought.shape is BidShape.NAMED and sought.items:
        free = [at for at in range(len(sheet.header)) if at not in keys]
        found = item_columns(sheet, sought.items, asked or free)
        warn_of_amounts_beside_items(sheet, [*keys, *found], sought.file)
        return found
    if sought.shape is BidShape.SIDES:
        pair = bid_and_ask(sheet, asked or columns.amount_columns(sheet, keys))
        if pair:
            return pair
    if not sought.shape.is_a_list:
        return [one_bid_column(sheet, sought, keys)]
    if sought.shape is BidShape.UNITS:
        found = asked or _unit_columns(sheet, keys, sought)
    else:
        found = asked or guessed_items(sheet, keys, sought.file)
    if not found:
        raise _no_bids(sheet)
    # Where a bid is several amounts, any other column of amounts could be one of them.
    warn_of_amounts(sheet, columns.amount_columns(sheet, [*keys, *found]), sought.file)
    return found


def _no_bids(sheet: Sheet) -> InputError:
    return InputError(option("bid_column"), f"no column holds bids. {suggest('bid', sheet.header)}")


def one_bid_column(sheet: Sheet, sought: Sought, keys: Sequence[int]) -> int:
    """The column that was asked for, or else the one whose header speaks of bids."""
    place = option("bid_column")
    asked = columns.named_columns(sheet, sought.options.bid_columns, place)
    if len(asked) > 1:
        raise InputError(place, "each bidder makes one bid in this auction. Give one column.")
    found = asked or columns.bid_columns(sheet, keys, sought.file)
    found = found or columns.guessed_bid_columns(sheet, keys, sought.file)
    if not found:
        raise _no_bids(sheet)
    if len(found) > 2 and not any(columns.names_people(header) for header in sheet.header):
        problem = f"the columns {columns.headers(sheet, found)} each fit. Say which is meant."
        raise InputError(place, f"{problem} If each is a bidder, keep only the one row of bids.")
    column = columns.only_one(sheet, found, place)
    if column in keys:
        raise InputError("", "the names and the bids are in one column. Give each its own.")
    if not asked:
        columns.require_present_bids(sheet, column, keys, sought.file)
    return column


def _unit_columns(sheet: Sheet, keys: Sequence[int], sought: Sought) -> list[int]:
    """A column for each unit. An empty one between two others is still a unit."""
    found = [
        at
        for at in columns.amount_columns(sheet, keys)
        if not columns.is_a_size_or_limit(sheet.header[at])
    ]
    quantities = [sheet.header[at] for at in found if columns.may_be_quantity(sheet.header[at])]
    if quantities:
        problem = f"{quoted(quantities[0])} looks like a quantity, and not like money."
        fix = "Give a column per unit, with what a first is worth, a second, and so on"
        raise InputError(
            option("bid_column"), f"{problem} {fix}; or name the columns that hold bids."
        )
    odd = [at for at in found if not columns.names_a_unit(sheet.header[at])]
    is_first_sheet = sought.roster.agents is None and not sheet.headerless
    if odd and len(found) > 1 and (len(odd) < len(found) or is_first_sheet):
        fix = f"If it is not, name the columns that are with {option('bid_column')}."
        warn(f"{sought.file}: {columns.headers(sheet, odd)} was read as the value of a unit. {fix}")
    between = range(found[0], found[-1]) if found else ()
    empty = [at for at in between if sheet.header[at] and not any(sheet.text([at]))]
    return sorted(found + [at for at in empty if columns.may_hold_a_bid(sheet.header[at])])
