"""Accounting for every cell that a reader does not use.

Such a cell must stand in a named column, or above the header, and the output lists both.
Anything else is an error that names the cell.
A cell that is passed over can still change what a bid means, so each such column is looked at.
"""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from heapq import nsmallest

from bbmenu.base.errors import InputError, listed, quoted
from bbmenu.readers.sheets import columns, vocabulary
from bbmenu.readers.sheets.markers import is_no_bid, is_summary, name_key
from bbmenu.readers.sheets.scale import require_no_scale, warn_of_other_scales
from bbmenu.readers.sheets.sheet import BrokenCell, Sheet, Turned, column_letters
from bbmenu.readers.sheets.strays import check_misplaced_bids, warn_of_stray_headers
from bbmenu.readers.sheets.times import times_of
from bbmenu.readers.text.decoding import warn
from bbmenu.readers.text.numbers import is_number

_TAKEN_BACK = re.compile(rf"(?<![a-z])(?:{vocabulary.TAKEN_BACK})")
_NO = {"", "no", "n", "0", "false", "-", "nein", "non"}
_BEFORE_A_COMMA = re.compile(r"\D{0,4}\d{1,3}")
_AFTER_A_COMMA = re.compile(r"(?P<digits>\d{2,3})(?:\.\d+)?\D{0,4}")
_QUOTE_IT = "Put quotes round an amount that holds a comma."


@dataclass(frozen=True)
class Used:
    """The columns that a reader uses. `keys` say whose an amount is, and for what.

    `times` says whether any timestamps are used too.
    """

    keys: Sequence[int]
    amounts: Sequence[int]
    times: bool = False


def account(sheet: Sheet, used: Used, file: str, *, is_a_log: bool = False) -> list[str]:
    """Give sentences on what was passed over. Refuse or warn of whatever could change money.

    Rows that are too long are the caller's to refuse or to list.
    A log is only studied and moves no money, so a quantity in it gets no more than a warning.
    """
    read = [*used.keys, *used.amounts]
    _require_values(sheet, read)
    for column in used.amounts:
        _require_whole_amounts(sheet, column, is_beside_used=column + 1 in read)
    _warn_of_formatting(sheet, read, file)
    require_no_scale(sheet, read, file, is_a_log=is_a_log)
    warn_of_other_scales(sheet, used.amounts, file)
    notes = _title_notes(sheet, file)
    times = times_of(sheet) if used.times else None
    if times is not None:
        notes.append(f"Read the times from {columns.headers(sheet, times.columns)}.")
        read += times.columns
    if not is_a_log:  # A log lists each row that has no bid.
        check_misplaced_bids(sheet, used.keys, used.amounts, read, file)
    return notes + passed_over(sheet, read, file, is_a_log=is_a_log)


def passed_over(
    sheet: Sheet, read: Sequence[int], file: str, *, is_a_log: bool = False
) -> list[str]:
    """Look at each column that is not read, and give sentences that list any such."""
    names = []
    bare = []
    for column in sorted(set(range(len(sheet.header))) - set(read)):
        cells = sheet.text([column])
        if any(cells):
            names.append(_name_of(sheet, column, cells))
            _check_quantities(sheet, column, cells, file, is_a_log=is_a_log)
            _warn_of_bids_taken_back(sheet, column, cells, file, is_a_log=is_a_log)
        elif sheet.header[column] and not sheet.headerless:
            bare.append(column)
    noun = "row" if isinstance(sheet, Turned) else "column"
    warn_of_stray_headers(sheet, bare, file)
    notes = []
    empty = [quoted(sheet.header[at]) for at in bare]
    for kind, own in ((noun, names), (f"empty {noun}", empty)):
        if own:
            plural = "s" if len(own) > 1 else ""
            notes.append(f"Passed over the {kind}{plural} {listed(own, len(own))}.")
    return notes


def require_no_extra_cells(sheet: Sheet) -> None:
    """Refuse a row that holds something beyond the last column."""
    if sheet.overfull:
        place, cell = sheet.first_extra_cell()
        problem = f"expected {len(sheet.header)} cells, and {quoted(cell)} is one more."
        raise InputError(place, f"{problem} Give each column a header. {_QUOTE_IT}")


def _lines(sheet: Sheet, column: int, rows: Iterable[int]) -> str:
    return listed([str(sheet.address(row, column)[0]) for row in rows])


def _require_values(sheet: Sheet, read: Sequence[int]) -> None:
    """Refuse a workbook's error, or a formula without a result, in a column that is used."""
    for column in () if sheet.separator else read:
        for row, cell in enumerate(sheet.text([column])):
            if isinstance(cell, BrokenCell):
                fix = "Type its value in, or mend the formula and save the file in a spreadsheet."
                raise InputError(sheet.place(row, column), f"{cell} is not a number. {fix}")


def _require_whole_amounts(sheet: Sheet, column: int, *, is_beside_used: bool) -> None:
    """Refuse an unquoted 1,200, whose comma has pushed its last digits into the next column.

    The signs are a row that has grown a cell, digits that do not belong where they stand,
    or a bid that is far too short without them.
    """
    beside = column + 1
    has_room = not is_beside_used and beside < len(sheet.header)
    if sheet.separator != "," or not (has_room or sheet.ragged):
        return
    tails = sheet.text([beside])
    digits = {
        cell: found["digits"] for cell in set(tails) if (found := _AFTER_A_COMMA.fullmatch(cell))
    }
    if not digits:
        return
    strays = _out_of_place(sheet, beside, digits) if has_room else set()
    ragged = set(sheet.ragged)
    heads = sheet.text([column])
    shortest = _far_shorter(heads) if has_room else None
    for row, (head, tail) in enumerate(zip(heads, tails, strict=True)):
        is_cut_short = head == shortest and len(digits.get(tail, "")) == 3
        is_suspect = tail in strays or (tail in digits and row in ragged) or is_cut_short
        if is_suspect and _BEFORE_A_COMMA.fullmatch(head):
            problem = f"{head},{tail} could be one amount, or a bid and a note."
            raise InputError(sheet.place(row, column), f"{problem} {_QUOTE_IT} Or reword the note.")


def _far_shorter(amounts: Sequence[str]) -> str | None:
    """The amount that is at least two characters shorter than two or more others, if one is."""
    shortest = nsmallest(3, filter(None, amounts), key=len)
    is_apart = len(shortest) == 3 and len(shortest[0]) + 2 <= len(shortest[1])
    return shortest[0] if is_apart else None


def _out_of_place(sheet: Sheet, column: int, digits: dict[str, str]) -> set[str]:
    """Which of these cells, given with their digits, a column is not meant for."""
    header = sheet.header[column]
    if not header or columns.is_for_notes(header):
        return set(digits)
    if columns.is_aside(header):
        return set()
    early = sheet.sample(column)
    filled = [cell for cell in early if not is_no_bid(cell)]
    if 2 * sum(map(is_number, filled)) <= len(filled):
        return set(digits)
    is_sparse = 2 * len(filled) <= len(early)
    return {
        cell for cell, own in digits.items() if own.startswith("0") or (is_sparse and len(own) == 3)
    }


def _name_of(sheet: Sheet, column: int, cells: Sequence[str]) -> str:
    """How to list a column. One without a header may hold only row numbers, or "Total"."""
    if sheet.header[column]:
        return quoted(sheet.header[column])
    strays = [row for row, cell in enumerate(cells) if cell and not is_summary(name_key(cell))]
    numbers_rows = column == 0 and all(cells[row].isdecimal() for row in strays)
    if strays and not (numbers_rows and len({cells[row] for row in strays}) == len(strays)):
        problem = f"{quoted(cells[strays[0]])} has no header, so it is not known what it means."
        raise InputError(sheet.place(strays[0], column), f"{problem} Give it one, or delete it.")
    return column_letters(column)


def _check_quantities(
    sheet: Sheet, column: int, cells: Sequence[str], file: str, *, is_a_log: bool
) -> None:
    """A bid for two is not a bid for one, and no auction here takes a price with a quantity."""
    header = sheet.header[column]
    if not columns.may_be_quantity(header):
        return
    row = next((row for row, cell in enumerate(cells) if cell != "1" and is_number(cell)), None)
    if row is None:
        return
    if is_a_log or not columns.is_quantity(header):
        said = f"{quoted(header)} may give a quantity of {cells[row]}, and was passed over."
        warn(f"{file}: {sheet.place(row, column)}: {said} Each amount counts as one whole bid.")
        return
    problem = f"{quoted(header)} gives a quantity of {cells[row]}, and a bid here has no quantity."
    fix = "If each amount is the whole bid, delete the column. For several units each, use"
    fix += " multi-demand, with a column for what a first unit is worth, a second, and so on."
    raise InputError(sheet.place(row, column), f"{problem} {fix}")


def may_take_back(text: str) -> bool:
    """Say whether a text holds a word such as "retracted" or "cancelled"."""
    return _TAKEN_BACK.search(columns.unaccented(text)) is not None


def is_a_status(header: str) -> bool:
    """Say whether a header, such as "Valid" or "Retracted?", is over the standing of each bid."""
    return may_take_back(header) or columns.fits(vocabulary.STATUS, header)


def _warn_of_bids_taken_back(
    sheet: Sheet, column: int, cells: Sequence[str], file: str, *, is_a_log: bool
) -> None:
    header = sheet.header[column]
    counts = Counter(cells)
    if may_take_back(header):
        doubtful = {cell for cell in counts if name_key(cell) not in _NO}
    else:
        words = (cell for cell in counts if not cell.replace(".", "").isdigit())
        doubtful = set(filter(may_take_back, words))
    if not doubtful and not is_a_log and columns.fits(vocabulary.STATUS, header):
        ((usual, _),) = counts.most_common(1)
        noes = {cell for cell in counts if columns.unaccented(cell) in vocabulary.NO}
        doubtful = noes or set(counts) - {usual}
    if doubtful:
        rows = [row for row, cell in enumerate(cells) if cell in doubtful]
        said = f"{quoted(header)} says {quoted(cells[rows[0]])}, and the bid is read all the same."
        warn(f"{file}: line {_lines(sheet, column, rows)}: {said} Delete any that does not count.")


def _warn_of_formatting(sheet: Sheet, read: Sequence[int], file: str) -> None:
    """A reader of the workbook would take these cells to be gone."""
    formatting = sheet.formatting
    hidden_lines = sorted(
        line for line in formatting.hidden_lines if line > sheet.header_line or sheet.headerless
    )
    hidden = [f"line {line}" for line in hidden_lines]
    hidden += [f"column {column_letters(at)}" for at in read if at in formatting.hidden_columns]
    struck_lines = sorted({line for line, column in formatting.struck if column in read})
    struck = [f"line {line}" for line in struck_lines]
    for how, places in (("hidden", hidden), ("struck out", struck)):
        if places:
            said = f"this is {how}, and is read all the same. Delete whatever does not count."
            warn(f"{file}: {listed(places)}: {said}")


def _title_notes(sheet: Sheet, file: str) -> list[str]:
    """List the rows above the header, with a warning of one that holds an amount."""
    for row in sheet.title:
        if any(map(is_number, row.cells[1:])):
            said = "this row stands above the header, so it was passed over."
            fix = (
                "If it is a bid, move it below. If it is a rent or the like, give it as an option."
            )
            warn(f"{file}: line {row.line}: {said} {fix}")
    if not sheet.title:
        return []
    lines = listed([str(row.line) for row in sheet.title], len(sheet.title))
    return [f"Passed over line {lines}, as a title."]
