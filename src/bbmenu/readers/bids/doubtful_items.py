"""Columns that count as items and may be something else, such as a check sum or an income.

They matter only while the items are not known.
"""

from collections.abc import Sequence
from fractions import Fraction

from bbmenu.base.errors import quoted
from bbmenu.readers.bids.summaries import statistics
from bbmenu.readers.text.decoding import warn

_FAR_APART = 4  # One column's amounts are of another size once they differ by this factor.
_LARGEST_COUNT = 100  # Above this, small amounts are more likely those of a cheap item.


def warn_of_doubtful_items(
    items: Sequence[str], bids: Sequence[Sequence[Fraction]], file: str
) -> None:
    """Go by the amounts, so that any language is covered. `bids` is members by items."""
    ranks = list(range(1, len(items) + 1))
    if len(items) > 1 and all(sorted(bid) == ranks for bid in bids):
        said = f"each member gives 1 to {len(items)}, and these count as amounts of money."
        warn(f"{file}: {said} If they are ranks, ask what each item is worth to her.")
    figures = statistics(dict(enumerate(items)), bids)
    reasons = {at: f"it holds the {kind} of the others" for at, kind in figures.items()}
    for at, reason in (_odd_columns(bids) | reasons).items():
        said = f"{quoted(items[at])} counts as an item, though {reason}."
        warn(f"{file}: {said} If it is none, delete it.")


def _odd_columns(bids: Sequence[Sequence[Fraction]]) -> dict[int, str]:
    """The columns that are unlike the others, each with the reason. It takes three to tell."""
    columns = list(zip(*bids, strict=True))
    if len(columns) < 3:
        return {}
    sums = [sum(bid, Fraction(0)) for bid in bids]
    tops = sorted(map(max, columns))
    doubts = (_doubt(own, sums, tops) for own in columns)
    found = {at: reason for at, reason in enumerate(doubts) if reason}
    uneven = [at for at, own in enumerate(columns) if any(amount % 10 for amount in own)]
    if len(uneven) == 1 and sum(amount % 10 != 0 for amount in columns[uneven[0]]) > 1:
        found.setdefault(uneven[0], "its amounts alone are not round")
    return found


def _doubt(
    own: Sequence[Fraction], sums: Sequence[Fraction], tops: Sequence[Fraction]
) -> str | None:
    """Say why a column may be no item, given the rows' `sums` and the columns' sorted `tops`."""
    if not any(own):
        return "everybody has 0 for it"
    if min(own) <= 0:
        return None
    if all(2 * amount == total for amount, total in zip(own, sums, strict=True)):
        return "it holds the sum of the others"
    if len(own) > 2 and len(set(own)) == 1:
        return "everybody has the same amount for it"
    if max(own) <= _LARGEST_COUNT and _FAR_APART * max(own) < tops[len(tops) // 2]:
        return "its amounts are far below the others, as counts would be"
    if min(own) > _FAR_APART * tops[-2]:
        return "its amounts are far above the others, as incomes would be"
    return None
