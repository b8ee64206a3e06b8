"""Who takes part in an auction, from a sheet that may hold no bids yet."""

import contextlib
import re
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from bbmenu.auctions.auction import Auction
from bbmenu.base.errors import InputError, in_file, quoted
from bbmenu.readers.bids.doubtful_names import warn_of_bids_in_names, warn_of_doubtful_names
from bbmenu.readers.bids.given import bid_shape, sheet_offers
from bbmenu.readers.bids.item_columns import entry_names
from bbmenu.readers.bids.layout import has_things_down, label_column
from bbmenu.readers.bids.namesakes import check_shared_addresses
from bbmenu.readers.bids.options import SheetKeywords, SheetOptions
from bbmenu.readers.bids.roster import Roster
from bbmenu.readers.bids.sheet import Guessed, read_bid_sheet
from bbmenu.readers.bids.table import name_columns, names_in, open_bids
from bbmenu.readers.sheets import columns, vocabulary
from bbmenu.readers.sheets.account import Used, account
from bbmenu.readers.sheets.chat import without_list_marks
from bbmenu.readers.sheets.markers import is_example, is_missing, is_sum, is_summary, name_key
from bbmenu.readers.sheets.sheet import Blanked, Sheet
from bbmenu.readers.sheets.strays import stray_headers
from bbmenu.readers.text.currency import currencies
from bbmenu.readers.text.decoding import warn
from bbmenu.readers.text.lists import filled_lines
from bbmenu.readers.text.numbers import is_number
from bbmenu.readers.text.source import Source

_FIGURE_AND_UNIT = re.compile(r"\D{0,4}\d[\d\s.,']*\D{0,10}")


@dataclass(frozen=True)
class People:
    """`columns` may name items or options, and `sellers` are those whom a column marks so.

    `held_to` has the keywords that say how the sheet was read.
    """

    names: list[str]
    columns: list[str] = field(default_factory=list)
    sellers: list[str] = field(default_factory=list)
    amounts: list[Fraction] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    some_absent: bool = False
    held_to: SheetKeywords = field(default_factory=SheetKeywords)
    guessed: Guessed | None = None


def _is_a_person(cell: str) -> bool:
    return not (is_missing(cell) or is_summary(name_key(cell)) or is_example(cell))


def _example_notes(cells: Sequence[str]) -> list[str]:
    return [f"Left out {quoted(cell)}: it is an example." for cell in cells if is_example(cell)]


def _persons(cells: Sequence[str]) -> list[str]:
    roster = Roster(None)
    kept = filter(_is_a_person, cells)
    return list(dict.fromkeys(roster.spelling(cell, "") for cell in kept))


def _one_a_line(source: Source) -> People:
    placed = filled_lines(source)
    lines = [line.strip('"').strip() for _, line in placed]
    if len(lines) < 2 or all(map(is_number, lines)):
        raise InputError(source.name, "it holds no names. Give a row per person, with her name.")
    alternate_with_numbers = len(lines) > 3 and all(map(is_number, lines[::-2]))
    for place, line in placed:
        if is_number(line) and (currencies(line) or alternate_with_numbers):
            problem = f"{quoted(line)} is an amount with no name on its line."
            fix = "Write each bid on one line, like ann: 40."
            raise InputError(f"{source.name}: {place}", f"{problem} {fix}")
    cells = without_list_marks(lines[columns.is_usual(lines[0], ["bidder"]) :])
    names = _persons(cells)
    warn_of_bids_in_names(names, source.name)
    warn_of_doubtful_names(names, source.name)
    return People(names, notes=_example_notes(cells))


def _across_a_blank_sheet(sheet: Sheet) -> People | None:
    """The members and items of a sheet with a row per item, or None if it holds bids."""
    label = label_column(sheet)
    amounts = columns.amount_columns(sheet, [label])
    figures = [at for at in amounts if not columns.is_a_size_or_limit(sheet.header[at])]
    if not all(columns.has_word(vocabulary.FIGURE_WORDS, sheet.header[at]) for at in figures):
        return None
    items = [cell for cell in sheet.text([label]) if cell and not is_sum(name_key(cell))]
    members = _persons([sheet.header[at] for at in columns.unfilled_columns(sheet)])
    return People(members, items) if members else None


def _without_bids(source: Source, options: SheetOptions) -> People | None:
    """The people in a roster or in a blank sheet, or None if the sheet is neither."""
    try:
        with warnings.catch_warnings(action="ignore"):  # It was read just now.
            sheet = open_bids(source, options, Roster(None))
            if has_things_down(sheet) and (people := _across_a_blank_sheet(sheet)):
                return people
            names = name_columns(sheet, options, Roster(None))
            to_fill = _columns_to_fill(sheet, names)
            if options.bid_columns or to_fill is None:
                return None
            notes = account(sheet, Used(names, to_fill), source.name)
    except InputError:
        return None
    cells = names_in(sheet, names)
    roster = Roster(None)
    rows = [
        (row, roster.spelling(cell, "")) for row, cell in enumerate(cells) if _is_a_person(cell)
    ]
    with in_file(source.name):
        check_shared_addresses(sheet, rows, source.name)
    members = _persons(cells)
    warn_of_doubtful_names(members, source.name)
    _warn_of_unread_figures(sheet, names, source.name)
    empty = entry_names(sheet, [at for at in to_fill if columns.may_hold_a_bid(sheet.header[at])])
    read = f"Read the names from {columns.headers(sheet, names)}, and found no bids."
    return People(members, empty, notes=[read, *notes, *_example_notes(cells)])


def _warn_of_unread_figures(sheet: Sheet, names: Sequence[int], file: str) -> None:
    """A sheet whose amounts cannot be read would otherwise pass for a roster."""
    for column, header in enumerate(sheet.header):
        cells = sheet.sample(column)
        rows = [row for row, cell in enumerate(cells) if _FIGURE_AND_UNIT.fullmatch(cell)]
        rows = [row for row in rows if not is_number(cells[row])]
        is_harmless = column in names or columns.describes_a_member(header)
        if 2 * len(rows) > len(cells) and not is_harmless:
            said = f"{quoted(cells[rows[0]])} is not a number, so no bids were read."
            fix = "If it is a bid, write the amounts like 6 or 2.50."
            warn(f"{file}: {sheet.place(rows[0], column)}: {said} {fix}")
            return


def _columns_to_fill(sheet: Sheet, names: Sequence[int]) -> list[int] | None:
    """The columns that are empty but for an example, or None if the sheet holds bids."""
    examples = {row for row, name in enumerate(names_in(sheet, names)) if is_example(name)}
    body = Blanked(sheet, examples) if examples else sheet
    headed = columns.bid_columns(body, names, "") or columns.guessed_bid_columns(body, names, "")
    if any(any(body.text([at])) for at in headed):
        return None
    bare = [at for at, name in enumerate(sheet.header) if name and not any(body.text([at]))]
    strays = stray_headers(sheet, bare)
    return [at for at in bare if at not in strays]


def read_people(
    kind: type[Auction],
    source: Source,
    options: SheetOptions,
    agents: Sequence[str] | None = None,
    items: Sequence[str] | None = None,
) -> People:
    """Who is in a sheet. Any `agents` and `items` that are known already guide the reading."""
    try:
        return _read(kind, source, options, agents, items)
    except InputError:
        if agents or items:
            # A sheet that does not fit them is read without, and `settle` will say what is wrong.
            with contextlib.suppress(InputError):
                return _read(kind, source, options, None, None)
        raise


def _read(
    kind: type[Auction],
    source: Source,
    options: SheetOptions,
    agents: Sequence[str] | None,
    items: Sequence[str] | None,
) -> People:
    shape = bid_shape(kind)
    if shape is None:
        offers = sheet_offers(kind, source, options, agents, None)
        names = list(dict.fromkeys(bid.bidder for bid in offers.bids))
        prices = [bid.price for bid in offers.bids]
        return People(names, amounts=prices, notes=list(offers.notes), held_to=offers.held_to)
    try:
        found = read_bid_sheet(source, shape, options, agents=agents, columns=items)
    except InputError:
        people = _without_bids(source, options)
        if people is None:
            raise
        return people
    if found is None:
        return _one_a_line(source)
    return People(
        names=found.everybody,
        columns=found.columns,
        sellers=found.sellers or [],
        amounts=found.bids.tolist(),
        notes=found.notes,
        some_absent=len(found.names) < len(found.everybody),
        held_to=found.held_to,
        guessed=found.guessed,
    )
