"""A CSV log of bids."""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from bbmenu.comparison.backtest import BidLog
from bbmenu.inputs.text.numbers import parse
from bbmenu.inputs.text.sheet import Sheet, column_key
from bbmenu.inputs.text.source import Source
from bbmenu.model import limits
from bbmenu.model.errors import InputError, option, quoted, suggest
from bbmenu.model.exact import Exact, Index
from bbmenu.model.numerals import NumberError, UnclearNumber

_USUAL = {
    "auction": ("auction", "auctionid"),
    "bidder": ("bidder", "bidderid"),
    "bid": ("bid", "amount"),
}


def _column(sheet: Sheet, role: str, asked: str | None) -> int | None:
    header, place = sheet.header, option(f"{role}_column")
    matches = [at for at, name in enumerate(header) if name == asked]
    for key in _USUAL[role] if asked is None else (column_key(asked),):
        matches = matches or [at for at, name in enumerate(header) if column_key(name) == key]
    if len(matches) > 1:
        raise InputError(
            place, f"the column {quoted(header[matches[0]])} stands twice. Rename one."
        )
    if not matches and (asked is not None or role != "bidder"):
        name = asked or role
        raise InputError(place, f"no column is named {quoted(name)}. {suggest(name, header)}")
    return matches[0] if matches else None


def _bids(sheet: Sheet, column: int, decimal: str | None) -> tuple[Exact, dict[int, str]]:
    """Every row's bid, with 0 and a reason where there is none. An unclear number is an error."""
    decimal = decimal or sheet.early_mark([column])
    if (plain := sheet.plain_numbers([column], decimal)) is not None:
        return plain[:, 0], {}
    cells, values, faults = sheet.text([column]), [], {}
    decimal = decimal or sheet.decimal(
        cells, f"Give {option('decimal', '.')} or {option('decimal', ',')}"
    )
    for row, cell in enumerate(cells):
        try:
            values.append(parse(cell, decimal=decimal))
        except UnclearNumber as error:
            raise InputError(f"line {sheet.lines[row]}", str(error)) from None
        except NumberError:
            values.append(Fraction(0))
            faults[row] = "the bid is not a number" if cell else "the bid is missing"
    return Exact.of(values), faults


def _codes(cells: Sequence[str]) -> Index:
    """Each cell's position among the distinct ones, or -1 where it is empty."""
    seen = {"": -1}
    spaced = (" ".join(cell.split()) for cell in cells)  # a no-break space is a space
    return np.array([seen.setdefault(cell, len(seen) - 1) for cell in spaced], dtype=np.intp)


def read_bid_log(source: Source, asked: dict[str, str | None], decimal: str | None) -> BidLog:
    """The log. `asked` names the auction, bidder and bid columns, or leaves the usual names."""
    keys = {
        key
        for role, name in asked.items()
        for key in ((column_key(name),) if name else _USUAL[role])
    }
    sheet = Sheet(source.text(), lambda header: column_key(header) in keys, limits.LOG_ROWS)
    found = {role: _column(sheet, role, name) for role, name in asked.items()}
    columns = {role: column for role, column in found.items() if column is not None}
    if len(set(columns.values())) < len(columns):
        raise InputError("", "two options name the same column. Give each its own.")
    bids, faults = _bids(sheet, columns["bid"], decimal)
    faults |= dict.fromkeys(np.flatnonzero(bids < 0).tolist(), "the bid is negative")
    codes = {
        role: _codes(sheet.text([column])) for role, column in columns.items() if role != "bid"
    }
    for role, column in codes.items():
        faults |= dict.fromkeys(np.flatnonzero(column < 0).tolist(), f"the {role} is missing")
    faults |= dict.fromkeys(sheet.overfull, "the row has more cells than the header")
    usable, lines = np.ones(len(bids), dtype=bool), defaultdict(list)
    for row in sorted(faults):
        usable[row] = False
        lines[faults[row]].append(sheet.lines[row])
    return BidLog(
        columns={
            role: None if column is None else sheet.header[column] for role, column in found.items()
        },
        auction_count=int(codes["auction"].max(initial=-1)) + 1,
        auction=codes["auction"][usable],
        bidder=codes["bidder"][usable] if "bidder" in codes else None,
        bids=bids[usable],
        unusable=dict(lines),
    )
