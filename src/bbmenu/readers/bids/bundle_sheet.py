"""Bundle bids as a sheet: a row per bid, with the goods in one column or a column for each."""

import re
from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from bbmenu.auctions.bids import BundleBid
from bbmenu.base import limits
from bbmenu.base.errors import InputError, in_file, listed, option, quoted
from bbmenu.readers.bids.cats import is_cats
from bbmenu.readers.bids.held import held_to
from bbmenu.readers.bids.layout import Layout
from bbmenu.readers.bids.namesakes import check_shared_addresses
from bbmenu.readers.bids.options import SheetKeywords, SheetOptions
from bbmenu.readers.bids.remarks import check_remarks
from bbmenu.readers.bids.roster import Roster
from bbmenu.readers.bids.rows import NamedRow, Rows
from bbmenu.readers.bids.table import name_columns, open_bids
from bbmenu.readers.sheets import columns
from bbmenu.readers.sheets.account import Used, account
from bbmenu.readers.sheets.answers import Answers, checked_rule
from bbmenu.readers.sheets.markers import is_missing, name_key
from bbmenu.readers.sheets.opening import is_workbook
from bbmenu.readers.sheets.sheet import Sheet
from bbmenu.readers.text.decoding import warn
from bbmenu.readers.text.numbers import amount
from bbmenu.readers.text.source import Source

_GOODS = ("goods", "bundle", "items", "lots", "package", "good", "item", "lot")
_BETWEEN = re.compile(r"[+,;|&\n]|\sand\s")
_MARKED = {"x", "1", "y", "yes", "true", "\u2713", "\u2714", "\u00d7", "*"}
_UNMARKED = {"", "0", "n", "no", "false", "-"}


class BundleSheet(NamedTuple):
    """Each auction's bids, sentences on how they were read, and the keywords that say so."""

    auctions: list[list[BundleBid]]
    notes: list[str]
    held_to: SheetKeywords


def _listed_goods(cells: Sequence[str]) -> list[list[str]]:
    """Spaces part goods only where nothing else does, and the words are letters, numbers or goods
    that stand alone. So "A B" is two goods, and "lot 1" is one."""
    cells = ["" if is_missing(cell) else cell.strip("[]{}") for cell in cells]
    alone = set(map(name_key, cells))
    if not any(map(_BETWEEN.search, cells)):
        words = (name_key(cell).split() for cell in cells)
        if all(word in alone or re.fullmatch(r"\w?\d*", word) for own in words for word in own):
            return [cell.split() for cell in cells]
    parts = ([" ".join(part.split()) for part in _BETWEEN.split(cell)] for cell in cells)
    return [list(filter(None, own)) for own in parts]


def _columns_of_marks(sheet: Sheet, taken: Sequence[int]) -> list[int]:
    """The columns that each stand for a good, which a mark puts into the bundle."""
    free = [at for at in range(len(sheet.header)) if at not in taken and sheet.header[at]]
    free = [at for at in free if not columns.is_aside(sheet.header[at])]
    free = [at for at in free if not columns.asks_who_takes_part(sheet.header[at])]
    return [at for at in free if _MARKED & set(map(name_key, sheet.text([at])))]


def _warn_of_a_good_in_every_bundle(sheet: Sheet, marks: Sequence[int], file: str) -> None:
    """A column such as "Deposit paid" would make every two bundles clash."""
    always = [at for at in marks if set(map(name_key, sheet.text([at]))) <= _MARKED]
    if always and len(sheet.lines) > 2 and len(always) < len(marks):
        said = f"{columns.headers(sheet, always)} was read as a good that is in every bundle."
        warn(f"{file}: {said} If it is no good, delete the column.")


def _marked_goods(sheet: Sheet, marks: Sequence[int], rows: Sequence[int]) -> list[list[str]]:
    goods: list[list[str]] = [[] for _ in rows]
    for at in marks:
        cells = sheet.text([at])
        keys = [name_key(cells[row]) for row in rows]
        for row, key, own in zip(rows, keys, goods, strict=True):
            if key in _MARKED:
                own.append(str(sheet.header[at]))
            elif key not in _UNMARKED:
                problem = f"{quoted(cells[row])} is no mark. Write x, or leave the cell empty."
                raise InputError(sheet.place(row, at), problem)
    return goods


def _goods_column(sheet: Sheet) -> int | None:
    keys = [columns.column_key(header) for header in sheet.header]
    if sheet.headerless and len(keys) == 3:
        return 1
    return next((keys.index(word) for word in _GOODS if word in keys), None)


def _price_column(sheet: Sheet, taken: list[int | None], options: SheetOptions, file: str) -> int:
    place = option("bid_column")
    asked = columns.named_columns(sheet, options.bid_columns, place)
    found = asked or columns.bid_columns(sheet, taken, file)
    found = found or columns.guessed_bid_columns(sheet, taken, file)
    if not found:
        raise InputError(place, "no column holds prices. Head one `price`.")
    if not asked and len(found) == 1:
        columns.require_present_bids(sheet, found[0], taken, file)
    return columns.only_one(sheet, found, place)


def _bundles(
    sheet: Sheet,
    rows: Rows,
    named: Sequence[NamedRow],
    goods: int | None,
    marks: Sequence[int],
    answers: Answers,
) -> list[BundleBid]:
    positions = [row for row, _, _ in named]
    if goods is None:
        bundles = _marked_goods(sheet, marks, positions)
    else:
        cells = sheet.text([goods])
        bundles = _listed_goods([cells[row] for row in positions])
    spellings = Roster(None)
    bids = {}
    offers: defaultdict[tuple[str, frozenset[str]], dict[int, list[Fraction] | None]]
    offers = defaultdict(dict)
    for (row, name, (price,)), bundle in zip(named, bundles, strict=True):
        own = tuple(spellings.spelling(good, "") for good in bundle)
        if len(set(own)) < len(own):
            raise InputError(rows.place(row), "a good stands twice in this bundle. Keep one.")
        if price is not None and not own:
            if goods is not None and not sheet.text([goods])[row]:  # They may have been forgotten.
                fix = "List its goods, or delete the row."
                raise InputError(sheet.place(row, goods), f"the bundle is empty. {fix}")
            rows.leave_out(row, "the bundle is empty")
            positions.remove(row)
            continue
        if price is not None:
            bids[row] = BundleBid(name, own, amount(price, rows.place(row)))
        offers[name, frozenset(own)][row] = None if price is None else [price]
    counted = {answers.counted(name, own) for (name, _), own in offers.items()}
    for row in positions:
        if row not in bids or row not in counted:
            rows.leave_out(row, "another answer counts" if row in bids else "it holds no bid")
    return [bid for row, bid in bids.items() if row in counted]


def bundles_by_auction(
    sheet: Sheet,
    auction_of_row: Sequence[int],
    options: SheetOptions,
    roster: Roster,
    file: str,
    *,
    is_a_log: bool = True,
) -> BundleSheet:
    """Each auction's bids. A log moves no money, so the remarks in it are only passed over."""
    answers = Answers(sheet, checked_rule(options.duplicates))
    names = name_columns(sheet, options, roster)
    goods = _goods_column(sheet)
    price = _price_column(sheet, [*names, goods], options, file)
    marks = _columns_of_marks(sheet, [*names, price]) if goods is None else []
    if goods is None and not marks:
        fix = "List each bundle under `goods`, or mark each good with x in a column of its own."
        raise InputError(f"line {sheet.header_line}", f"no column holds goods. {fix}")
    _warn_of_a_good_in_every_bundle(sheet, marks, file)
    keys = [*names, *marks] if goods is None else [*names, goods]
    accounted = account(sheet, Used(keys, [price], options.needs_times), file)
    layout = Layout(sheet, names, [price])
    rows = Rows(layout, options, roster, file)
    auctions = []
    for named in rows.by_auction(auction_of_row):
        limits.require_at_most(len(named), limits.BUNDLE_BIDS, "", "bids", "Split the auction.")
        auctions.append(_bundles(sheet, rows, named, goods, marks, answers))
        if roster.agents is None and not is_a_log:
            check_shared_addresses(sheet, [(row, name) for row, name, _ in named], file)
    if not is_a_log:
        check_remarks(sheet, [*keys, price], rows, file)
    if not any(auctions):
        raise InputError("", "it holds no bids. Write each as a bidder, goods and a price.")
    found = dict.fromkeys(quoted(good) for bids in auctions for bid in bids for good in bid.goods)
    read = (
        f"Read the bidders from {columns.headers(sheet, names)}, the prices from "
        f"{columns.headers(sheet, [price])}, and the goods from "
        f"{'marks' if goods is None else columns.headers(sheet, [goods])}: {listed(found, 20)}."
    )
    notes = [*sheet.notes, read, *accounted, *rows.notes()]
    return BundleSheet(auctions, notes, held_to(layout, None, rows.decimal))


def read_bundle_sheet(
    source: Source, options: SheetOptions, *, agents: Sequence[str] | None = None
) -> BundleSheet | None:
    """The bids of one auction, or None for a CATS file."""
    roster = Roster(agents)
    checked_rule(options.duplicates)
    with in_file(source.name):
        if not is_workbook(source) and is_cats(source):
            return None
        sheet = open_bids(source, options, roster, headers=_GOODS)
        all_in_one = [0] * len(sheet.lines)
        return bundles_by_auction(sheet, all_in_one, options, roster, source.name, is_a_log=False)
