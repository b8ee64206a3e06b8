"""What is known of the bids before their sheet is read."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto

from bbmenu.readers.bids.options import SheetOptions
from bbmenu.readers.bids.roster import Roster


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
