"""Rows that count as a member's and may be something else, such as a total or a reserve price.

They matter only while the members are not known. After that, any such row is refused as a stranger.
"""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from heapq import nlargest, nsmallest
from itertools import pairwise

from bbmenu.base.errors import listed, quoted
from bbmenu.readers.bids.doubtful_names import (
    by_first_reason,
    doubtful_names,
    warn_of_bids_in_names,
)
from bbmenu.readers.sheets.sheet import Sheet
from bbmenu.readers.text.decoding import warn

Counted = tuple[int, str, list[Fraction]]  # A row's position, its name and its amounts.

_FAR_APART = 7  # One row's amounts are of another size once they differ by this factor.
_ROWS_OF_A_FOOTER = 6


def warn_of_doubtful_rows(
    sheet: Sheet,
    bids: Sequence[Counted],
    row_of: Mapping[str, int],
    amounts: Sequence[int],
    file: str,
) -> None:
    """Go by a row's name, by its amounts and by its place, so that any language is covered.

    `row_of` has every member's row, whether she bids or not. `amounts` are the bids' columns.
    """
    has_one_header = len(amounts) == 1 and not sheet.headerless
    reasons = doubtful_names(list(row_of), sheet.header[amounts[0]] if has_one_header else "")
    by_amounts = {
        "it is the number of bids above": _counts(bids),
        "it is the sum or the mean of those above, or stands below that": _sums(bids),
        "it stands apart, below an empty row": _below_the_table(sheet, bids),
        "it fills other columns than the rows above": _unlike_the_rest(sheet, bids, amounts),
        "its amounts are far below all others, as sizes would be": _far_smaller(bids),
        "its amounts are far above all others": _far_larger(bids),
        "it repeats the highest or the lowest bid above": _repeats_an_extreme(bids),
        "it is rounder than all other bids and beyond them, as a limit would be": _limits(bids),
    }
    reasons |= {reason: {name for _, name, _ in own} for reason, own in by_amounts.items()}
    reasons["the row holds no bid"] = row_of.keys() - {name for _, name, _ in bids}
    for reason, names in by_first_reason(reasons, sorted(row_of, key=row_of.__getitem__)):
        said = f"{listed(list(map(quoted, names)))} counts as a bidder, though {reason}."
        warn(f"{file}: {sheet.row_place(row_of[names[0]])}: {said} If it is none, delete it.")
    if sheet.headerless:  # The comma of `Ann 40,50` parts no cells.
        warn_of_bids_in_names([name for _, name, _ in bids], file)


def _top(bid: Counted) -> Fraction:
    return max(bid[2])


def _far_smaller(bids: Sequence[Counted]) -> list[Counted]:
    """A row with no 0 in it, whose amounts are far below the top of every other row."""
    if len(bids) < 3:
        return []
    least, next_least = nsmallest(2, bids, key=_top)
    return [least] if min(least[2]) > 0 and _FAR_APART * _top(least) < _top(next_least) else []


def _far_larger(bids: Sequence[Counted]) -> list[Counted]:
    """A row far above every other, as a target is, or a bid that has lost its decimal mark."""
    if len(bids) < 3:
        return []
    most, next_most = nlargest(2, bids, key=_top)
    return [most] if 0 < _FAR_APART * _top(next_most) < _top(most) else []


def _limits(bids: Sequence[Counted]) -> list[Counted]:
    """The first or the last row, if it is a round amount beyond three or more less round ones."""
    if len(bids) < 4 or len(bids[0][2]) > 1:
        return []
    amounts = list(map(_top, bids))
    ends = ((bids[0], amounts[1:]), (bids[-1], amounts[:-1]))
    return [end for end, others in ends if _is_a_limit(_top(end), others)]


def _is_a_limit(amount: Fraction, others: Sequence[Fraction]) -> bool:
    step = 10 ** (len(str(int(amount))) - 1)  # A round amount has one digit, and then zeros.
    is_rounder = amount >= 10 and amount % step == 0 and all(other % step for other in others)
    return is_rounder and not min(others) <= amount <= max(others)


def _repeats_an_extreme(bids: Sequence[Counted]) -> list[Counted]:
    """The last row, if three or more bids above it all differ and it copies an end of them."""
    *above, last = bids
    amounts = {own[0] for _, _, own in above}
    if len(last[2]) > 1 or len(amounts) < max(len(above), 3):
        return []
    return [last] if last[2][0] in (min(amounts), max(amounts)) else []


def _unlike_the_rest(
    sheet: Sheet, bids: Sequence[Counted], amounts: Sequence[int]
) -> list[Counted]:
    """The last row, if it fills a column that all above leave empty, or the reverse."""
    *above, last = bids
    for column in set(range(len(sheet.header))) - set(amounts) if len(above) > 1 else ():
        cells = sheet.text([column])
        if all(bool(cells[row]) != bool(cells[last[0]]) for row, _, _ in above):
            return [last]
    return []


def _sums(bids: Sequence[Counted]) -> list[Counted]:
    """A row near the foot that adds up or averages the bids above it, and the rows below it.

    What follows a total is mostly worked out from it, as a shortfall is.
    """
    totals = [Fraction(0)] * len(bids[0][2])
    distinct: set[tuple[Fraction, ...]] = set()  # These are the bids so far, other than 0.
    for count, (_, _, amounts) in enumerate(bids):
        if len(bids) - count <= _ROWS_OF_A_FOOTER and len(distinct) > 1:
            is_the_mean = count > 2 and amounts == [total / count for total in totals]
            if amounts == totals or is_the_mean:
                return list(bids[count:])
        if any(amounts):
            distinct.add(tuple(amounts))
        totals = [total + amount for total, amount in zip(totals, amounts, strict=True)]
    return []


def _counts(bids: Sequence[Counted]) -> list[Counted]:
    """The last row, if it counts three or more bids above it and is less than half of each."""
    *above, last = bids
    if len(above) < 3 or set(last[2]) != {len(above)}:
        return []
    return [last] if all(max(own) > 2 * len(above) for _, _, own in above) else []


def _below_the_table(sheet: Sheet, bids: Sequence[Counted]) -> list[Counted]:
    """The rows after a sheet's only gap, if they are the smaller part of it."""
    gaps = [after for before, after in pairwise(sheet.lines) if after - before > 1]
    if len(gaps) != 1 or _has_a_cell_of_several_lines(sheet):
        return []
    below = [bid for bid in bids if sheet.lines[bid[0]] >= gaps[0]]
    return below if 2 * len(below) < len(bids) else []


def _has_a_cell_of_several_lines(sheet: Sheet) -> bool:
    """In a CSV file, that makes a gap between line numbers too."""
    return bool(sheet.separator) and any(
        "\n" in cell for cell in sheet.text(range(len(sheet.header)))
    )
