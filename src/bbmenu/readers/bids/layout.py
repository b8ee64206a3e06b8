"""Which cells of a sheet hold the bids.

A sheet has a row per bidder, a column per bidder, or a row per bidder and item.
Where the members or the items are known, they decide which. Only then do the headers count.
A guess that could change money gets a warning, and two guesses that both fit are an error.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto

from bbmenu.base.errors import InputError, option, quoted, suggest
from bbmenu.readers.bids.options import SheetOptions
from bbmenu.readers.bids.roster import Roster
from bbmenu.readers.bids.sides import bid_and_ask, role_columns
from bbmenu.readers.bids.table import name_columns, names_in
from bbmenu.readers.sheets import columns, vocabulary
from bbmenu.readers.sheets.account import Used, account, passed_over
from bbmenu.readers.sheets.markers import is_sum, name_key
from bbmenu.readers.sheets.scale import require_no_scale
from bbmenu.readers.sheets.sheet import Sheet, Turned
from bbmenu.readers.text.currency import is_currency
from bbmenu.readers.text.decoding import warn

_BRACKETED = re.compile(r"\[([^\[\]]*)\]")


class BidShape(Enum):
    """How one bidder's bid is laid out in a sheet."""

    ONE = auto()  # It is one number.
    SIDES = auto()  # It is one number, and the sellers' may stand in a column of their own.
    UNITS = auto()  # There is a column per unit, in order.
    NAMED = auto()  # There is a column per item or option.

    @property
    def is_a_list(self) -> bool:
        return self in (BidShape.UNITS, BidShape.NAMED)


@dataclass(frozen=True)
class Sought:
    """What is known before a sheet is read. `items` is empty if the sheet is to say them."""

    shape: BidShape
    options: SheetOptions
    roster: Roster
    items: Sequence[str]
    file: str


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
    item = _column_of_items(sheet, sought, names) if sought.shape is BidShape.NAMED else None
    keys = [*names, *roles] if item is None else [*names, item]
    bids = _bid_columns(sheet, sought, keys) if item is None else [_one_bid(sheet, sought, keys)]
    read = f"Read the names from {columns.headers(sheet, names)}, "
    if item is not None:
        read += f"the items from {columns.headers(sheet, [item])}, "
    if roles:
        read += f"who buys and who sells from {columns.headers(sheet, roles)}, "
    read += f"and the bids from {columns.headers(sheet, bids)}."
    used = Used(keys, bids, sought.options.needs_times)
    notes = [*sheet.notes, read, *account(sheet, used, sought.file)]
    if sought.roster.agents is None and sought.options.name_column is None:
        _warn_of_other_members(sheet, names, sought, has_items_across=item is None)
    if item is not None or not sought.shape.is_a_list:
        rivals = _rival_amounts(sheet, used, is_asked=bool(sought.options.bid_columns))
        _warn_of_amounts(sheet, rivals, sought.file)
    return Layout(sheet, names, bids, item, notes, roles[0] if roles else None)


def _warn_of_other_members(
    sheet: Sheet, names: Sequence[int], sought: Sought, *, has_items_across: bool
) -> None:
    """Warn where the members may stand in another column, or in the header."""
    if len(names) > 1 or sheet.headerless:
        return
    read = f"the members were read from {sheet.header_place(names[0])} down"
    others = [at for at in range(len(sheet.header)) if at not in names]
    others = [at for at in others if "mail" not in sheet.header[at].lower()]
    others = [at for at in others if len(set(sheet.sample(at))) > 1]
    others = [at for at in others if not columns.holds_numbers(sheet, at)]
    rivals = columns.usual_columns(sheet, "bidder", others)
    if rivals:
        fix = f"If that is meant, give {option('name_column', sheet.header[rivals[0]])}."
        said = f"{read}, though {columns.headers(sheet, rivals)} may name them."
        warn(f"{sought.file}: {said} {fix}")
    may_be_turned = sought.shape is BidShape.NAMED and has_items_across and not sought.items
    if may_be_turned and not columns.names_people(sheet.header[names[0]]):
        fix = "If it is the other way round, write `item` in that cell. If not, write `name`."
        warn(f"{sought.file}: {read}, and the items from the header. {fix}")


def has_things_down(sheet: Sheet) -> bool:
    """Whether the headers say that each row is a room or an item, and each column a member."""
    has_names = any(columns.is_usual(header, ["bidder"]) for header in sheet.header)
    has_bids = any(columns.is_usual(header, ["bid"]) for header in sheet.header)
    is_a_row_per_bid = has_bids and len(columns.amount_columns(sheet, ())) < 3
    return columns.fits(vocabulary.THING, sheet.header[0]) and not (has_names or is_a_row_per_bid)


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
    if sheet.headerless:  # The agents may be 1, 2 and 3.
        first = [sheet.sample(at)[0] for at in every]
        is_pair = not is_a_list and len(sheet.lines) == 2 and len(set(first)) == len(first)
        is_listed = len(first) == 2 and all(map(roster.has, sheet.sample(0)))
        return is_pair and all(map(roster.has, first)) and not is_listed
    if roster.agents is not None:
        others = [at for at in every if not roster.has(sheet.header[at])]
        is_listed = any(roster.has(cell) for at in others for cell in sheet.sample(at))
        return len(others) < len(every) and not is_listed
    if is_a_list:
        items = Roster(sought.items)
        are_items_down = (
            any(map(items.has, sheet.sample(0))) and len(sheet.lines) <= len(sought.items) + 1
        )
        return are_items_down or has_things_down(sheet)
    if any(columns.is_usual(header, ["bid"]) for header in sheet.header):
        return False
    return len(sheet.lines) == 1 and len(columns.amount_columns(sheet, ())) > 1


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
    has_labels = not sought.roster.has(names[0]) and (is_a_list or not names[0])
    labelled = [0] if has_labels else []
    bidders = columns.named_columns(sheet, sought.options.bid_columns, option("bid_column"))
    bidders = bidders or _bidder_columns(sheet, sought, names, labelled)
    labels = [f"bid {number}" for number in range(1, count + 1)]
    turned = Turned(sheet, names, bidders, sheet.text([0]) if has_labels and is_a_list else labels)
    notes = [*sheet.notes, f"Read a column per bidder: {columns.headers(sheet, bidders)}."]
    notes += account(sheet, Used(labelled, bidders), sought.file)
    bids = [1]
    if is_a_list:
        unasked = replace(sought, options=replace(sought.options, bid_columns=()))
        bids = _bid_columns(turned, unasked, [0])
    require_no_scale(turned, bids, sought.file, is_a_log=False)
    return Layout(turned, [0], bids, None, notes + passed_over(turned, [0, *bids], sought.file))


def _bidder_columns(
    sheet: Sheet, sought: Sought, names: Sequence[str], labelled: Sequence[int]
) -> list[int]:
    """The members' columns. Any other column of amounts is then refused as a stranger's."""
    members = [at for at, name in enumerate(names) if sought.roster.has(name)]
    others = [at for at in columns.amount_columns(sheet, labelled) if at not in members]
    bidders = sorted(members + _without_figures(sheet, others, beside=len(members)))
    _warn_of_amounts(sheet, [at for at in others if at not in bidders], sought.file)
    return bidders


def _without_figures(sheet: Sheet, among: Sequence[int], beside: int = 0) -> list[int]:
    """Columns that name members or items, without a few such as "Current rent" or "sq ft"."""
    named = [at for at in among if not _describes(sheet.header[at])]
    figures = [at for at in named if columns.has_word(vocabulary.FIGURE_WORDS, sheet.header[at])]
    are_few = 2 * len(figures) < len(named) + beside
    return [at for at in named if at not in figures or not are_few]


def _describes(header: str) -> bool:
    """Whether the numbers under a header are sizes, addresses or limits, beside the bids."""
    return columns.fits(vocabulary.DESCRIPTION, header) or columns.fits(vocabulary.LIMIT, header)


def _column_of_items(sheet: Sheet, sought: Sought, names: Sequence[int]) -> int | None:
    """In a sheet with a row per member and item, the column that says which item."""
    free = [at for at in range(len(sheet.header)) if at not in names]
    if sought.items:
        items = Roster(sought.items)
        if any(items.has(item_name(sheet.header[at])) for at in free):
            return None
        holding = [at for at in free if all(map(items.has, filter(None, sheet.sample(at)[:2])))]
        found = [at for at in holding if any(sheet.sample(at))]
    else:
        members = [name for name in names_in(sheet, names) if name]
        repeats = 2 * len(set(members)) <= len(members) + 1
        things = [at for at in free if columns.fits(vocabulary.THING, sheet.header[at])]
        numeric = columns.amount_columns(sheet, [*names, *things])
        words = [at for at in free if at not in numeric and not columns.is_aside(sheet.header[at])]
        words = [at for at in words if all(sheet.sample(at)[:2])]
        found = (things or words) if repeats and len(numeric) == 1 else []
    if len(found) > 1:
        problem = f"the items could be in any of {columns.headers(sheet, found)}."
        raise InputError(f"line {sheet.header_line}", f"{problem} Head only that column `item`.")
    return found[0] if found else None


def item_name(header: str) -> str:
    """The item that a header names. A form's grid puts it in brackets after the question."""
    found = _BRACKETED.findall(header)
    return (
        found[-1].strip()
        if found and header.endswith("]") and not is_currency(found[-1])
        else header
    )


def _bid_columns(sheet: Sheet, sought: Sought, keys: Sequence[int]) -> list[int]:
    asked = columns.named_columns(sheet, sought.options.bid_columns, option("bid_column"))
    if sought.shape is BidShape.NAMED and sought.items:
        free = [at for at in range(len(sheet.header)) if at not in keys]
        return _item_columns(sheet, sought.items, asked or free)
    if sought.shape is BidShape.SIDES:
        pair = bid_and_ask(sheet, asked or columns.amount_columns(sheet, keys))
        if pair:
            return pair
    if not sought.shape.is_a_list:
        return [_one_bid(sheet, sought, keys)]
    if sought.shape is BidShape.UNITS:
        found = asked or _unit_columns(sheet, keys, sought)
    else:
        found = asked or _guessed_items(sheet, keys, sought.file)
    if not found:
        raise _no_bids(sheet)
    # Where a bid is several amounts, any other column of amounts could be one of them.
    _warn_of_amounts(sheet, columns.amount_columns(sheet, [*keys, *found]), sought.file)
    return found


def _no_bids(sheet: Sheet) -> InputError:
    return InputError(option("bid_column"), f"no column holds bids. {suggest('bid', sheet.header)}")


def _one_bid(sheet: Sheet, sought: Sought, keys: Sequence[int]) -> int:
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


def _rival_amounts(sheet: Sheet, used: Used, *, is_asked: bool) -> list[int]:
    """The other columns of numbers that may be the bids, or may change what they mean.

    Where the bids' column is a guess, that is any whose header does not show it to be harmless.
    """
    free = [at for at in range(len(sheet.header)) if at not in (*used.keys, *used.amounts)]
    numeric = [at for at in free if columns.holds_numbers(sheet, at)]
    if is_asked:
        return [at for at in numeric if columns.speaks_of_bids(sheet.header[at])]
    return [at for at in numeric if not _needs_no_warning(sheet.header[at])]


def _needs_no_warning(header: str) -> bool:
    """Whether a column of numbers is harmless, or another check looks at it."""
    is_harmless = _describes(header) or columns.describes_a_member(header)
    is_a_remark = columns.is_for_notes(header) or columns.asks_who_takes_part(header)
    is_checked = columns.is_usual(header, ["bid"]) or columns.may_be_quantity(header)
    return is_harmless or is_a_remark or is_checked or columns.fits(vocabulary.PERIOD, header)


def _unit_columns(sheet: Sheet, keys: Sequence[int], sought: Sought) -> list[int]:
    """A column for each unit. An empty one between two others is still a unit."""
    found = [at for at in columns.amount_columns(sheet, keys) if not _describes(sheet.header[at])]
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
    return sorted(found + empty)


def _guessed_items(sheet: Sheet, keys: Sequence[int], file: str) -> list[int]:
    """The columns of a form's grid, or else each column of amounts."""
    amounts = columns.amount_columns(sheet, keys)
    grid = [at for at in amounts if item_name(sheet.header[at]) != sheet.header[at]]
    found = grid
    if len(grid) < 2:
        found = _with_namesakes(sheet, _without_figures(sheet, amounts), keys, file)
    _require_distinct_headers(sheet, found)
    if sheet.headerless and found:
        said = f"line {sheet.header_line} was read as a bid, so the items have no names."
        warn(f"{file}: {said} If it is the header, write `name` in its first cell.")
    return found


def _with_namesakes(
    sheet: Sheet, items: Sequence[int], keys: Sequence[int], file: str
) -> list[int]:
    """Add the items that are only called like something else, as "Open plan" or "Moyenne" are.

    Such a column is an item where it stands between two others. Elsewhere it gets a warning.
    """
    found = list(items)
    doubtful = []
    for at, header in enumerate(sheet.header):
        is_plain = not header or columns.is_time(header) or is_sum(name_key(header))
        if at in keys or is_plain or not columns.is_aside(header):
            continue
        if not items or not columns.holds_numbers(sheet, at):
            continue
        if items[0] < at < items[-1]:
            found.append(at)
        elif not columns.is_never_money(header):
            doubtful.append(at)
    _warn_of_amounts(sheet, doubtful, file)
    return sorted(found)


def _require_distinct_headers(sheet: Sheet, among: Sequence[int]) -> None:
    keys = [columns.column_key(sheet.header[at]) for at in among]
    twice = [at for at, key in zip(among, keys, strict=True) if keys.count(key) > 1]
    if twice:
        problem = f"the column {quoted(sheet.header[twice[0]])} stands twice."
        raise InputError(f"line {sheet.header_line}", f"{problem} Give each item its own name.")


def _warn_of_amounts(sheet: Sheet, unread: Sequence[int], file: str) -> None:
    """Warn of columns that were passed over, and may hold bids or change them."""
    if unread:
        fix = f"If they count, work them into the bids, or give {option('bid_column')}."
        warn(f"{file}: {columns.headers(sheet, unread)} holds numbers, and was passed over. {fix}")


def _item_column(sheet: Sheet, item: str, among: Sequence[int]) -> int:
    """The column headed by the item, or by a form's question that names it."""
    key = columns.column_key(item)
    phrase = f" {' '.join(columns.words(item))} "
    own = {at: sheet.header[at] for at in among}
    bracketed = {at: _BRACKETED.findall(header) for at, header in own.items()}
    found = (
        [at for at in among if own[at] == item]
        or [at for at in among if columns.column_key(own[at]) == key]
        or [at for at in among if key in map(columns.column_key, bracketed[at])]
        or [at for at in among if phrase in f" {' '.join(columns.words(own[at]))} "]
    )
    if len(found) != 1:
        fix = "Rename the others." if found else suggest(item, own.values())
        problem = f"expected one column for {quoted(item)}, and found {len(found)}."
        raise InputError(f"line {sheet.header_line}", f"{problem} {fix}")
    return found[0]


def _item_columns(sheet: Sheet, items: Sequence[str], among: Sequence[int]) -> list[int]:
    found = [_item_column(sheet, item, among) for item in items]
    if len(set(found)) < len(found):
        twice = next(at for at in found if found.count(at) > 1)
        problem = f"the column {quoted(sheet.header[twice])} fits two names."
        raise InputError(f"line {sheet.header_line}", f"{problem} Head each with its own name.")
    return found
