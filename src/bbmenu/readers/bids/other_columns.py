"""Warnings about columns that may have been put to the wrong use, or to none."""

from collections.abc import Sequence

from bbmenu.base.errors import option, quoted
from bbmenu.readers.bids.sought import BidShape, Sought
from bbmenu.readers.sheets import columns, vocabulary
from bbmenu.readers.sheets.account import Used
from bbmenu.readers.sheets.markers import is_missing
from bbmenu.readers.sheets.sheet import Sheet
from bbmenu.readers.text.decoding import warn


def warn_of_amounts(sheet: Sheet, unread: Sequence[int], file: str) -> None:
    """Warn of columns that were passed over, and may hold bids or change them."""
    if unread:
        fix = f"If they count, work them into the bids, or give {option('bid_column')}."
        warn(f"{file}: {columns.headers(sheet, unread)} holds numbers, and was passed over. {fix}")


def warn_of_a_total(sheet: Sheet, bids: Sequence[int], totals: Sequence[int], file: str) -> None:
    """Warn where the bids were read from what may be only a rate or a part of the price."""
    if totals:
        read = f"the bids were read from {columns.headers(sheet, bids)}"
        fix = f"If it is, give {option('bid_column', sheet.header[totals[0]])}."
        warn(f"{file}: {read}, though {columns.headers(sheet, totals)} may be the price. {fix}")


def rival_amounts(sheet: Sheet, used: Used, *, is_asked: bool) -> list[int]:
    """The other columns of numbers that may be the bids, or may change what they mean.

    Where the bids' column is a guess, that is any whose header does not show it to be harmless.
    """
    free = [at for at in range(len(sheet.header)) if at not in (*used.keys, *used.amounts)]
    numeric = [at for at in free if columns.holds_numbers(sheet, at)]
    if is_asked:
        return [at for at in numeric if columns.speaks_of_bids(sheet.header[at])]
    return [at for at in numeric if not _needs_no_warning(sheet.header[at])]


def warn_of_amounts_beside_items(sheet: Sheet, read: Sequence[int], file: str) -> None:
    """Where the items are known, warn of other amounts, and of a header about an earlier time."""
    others = columns.amount_columns(sheet, read)
    warn_of_amounts(sheet, [at for at in others if not _needs_no_warning(sheet.header[at])], file)
    earlier = [at for at in read if columns.has_phrase(vocabulary.EARLIER, sheet.header[at])]
    if earlier:
        said = f"bids were read from {columns.headers(sheet, earlier)}, which may be old amounts."
        warn(f"{file}: {said} Head each item's column with its name alone.")


def _needs_no_warning(header: str) -> bool:
    """Whether a column of numbers is harmless, or another check looks at it."""
    is_harmless = columns.is_a_size_or_limit(header) or columns.describes_a_member(header)
    is_a_remark = columns.is_for_notes(header) or columns.asks_who_takes_part(header)
    is_checked = columns.is_usual(header, ["bid"]) or columns.may_be_quantity(header)
    return is_harmless or is_a_remark or is_checked or columns.fits(vocabulary.PERIOD, header)


def warn_of_bare_numbers(sheet: Sheet, among: Sequence[int], file: str) -> None:
    """Where most columns of bids show a currency, one that shows none may hold something else."""
    bare = [at for at in among if not columns.shows_a_currency(sheet, at)]
    if bare and 2 * len(bare) < len(among):
        said = f"{columns.headers(sheet, bare)} was read as bids, though it shows no currency."
        warn(f"{file}: {said} If it holds none, delete it.")


def warn_of_notes(sheet: Sheet, read: Sequence[int], file: str) -> None:
    """Where each row is an item, words beside only some of them may change what was bid."""
    for column, header in enumerate(sheet.header):
        if column in read or columns.holds_numbers(sheet, column):
            continue
        cells = sheet.text([column])
        rows = [row for row, cell in enumerate(cells) if not is_missing(cell)]
        if rows and (columns.is_for_notes(header) or 2 * len(rows) <= len(cells)):
            said = f"{quoted(header)} says {quoted(cells[rows[0]])}, and was passed over."
            fix = "If such words change a bid, correct the sheet."
            warn(f"{file}: {sheet.place(rows[0], column)}: {said} {fix}")


def warn_of_other_members(
    sheet: Sheet, names: Sequence[int], sought: Sought, *, has_items_across: bool
) -> None:
    """Warn where the members may stand in another column, or in the header."""
    if len(names) > 1 or sheet.headerless:
        return
    read = f"the members were read from {sheet.header_place(names[0])} down"
    others = [at for at in range(len(sheet.header)) if at not in names]
    others = [at for at in others if not columns.is_for_email(sheet.header[at])]
    others = [at for at in others if len(set(sheet.sample(at))) > 1]
    others = [at for at in others if not columns.holds_numbers(sheet, at)]
    rivals = columns.usual_columns(sheet, "bidder", others)
    if rivals and sought.options.name_column is None:
        fix = f"If that is meant, give {option('name_column', sheet.header[rivals[0]])}."
        said = f"{read}, though {columns.headers(sheet, rivals)} may name them."
        warn(f"{sought.file}: {said} {fix}")
    may_be_turned = sought.shape is BidShape.NAMED and has_items_across and not sought.items
    if may_be_turned and not columns.names_people(sheet.header[names[0]]):
        drop = f", and drop {option('name_column')}" if sought.options.name_column else ""
        fix = (
            f"If it is the other way round, write `item` in that cell{drop}. If not, write `name`."
        )
        warn(f"{sought.file}: {read}, and the items from the header. {fix}")
