"""Cells beside a bid that may speak against it, such as a no to taking part or a note.

One that can mean nothing else is refused, and one that may be harmless gets a warning.
So do words that are not understood, since a bid can be taken back in any language.
Only rows that count are looked at, so a later answer puts an earlier one right.
"""

import re
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction

from bbmenu.base.errors import InputError, listed, quoted
from bbmenu.readers.bids.rows import Rows
from bbmenu.readers.sheets import columns, vocabulary
from bbmenu.readers.sheets.account import is_a_status, may_take_back
from bbmenu.readers.sheets.markers import is_contact_or_time, is_missing
from bbmenu.readers.sheets.sheet import Sheet
from bbmenu.readers.text.currency import is_currency
from bbmenu.readers.text.decoding import warn
from bbmenu.readers.text.numbers import decimal_marks, parse

# This is a number that is no part of a date, a time, a telephone number or a word like "2nd".
_FIGURE = re.compile(
    r"(?<![\w.,/+#@])(?<!\d[:-])(?!0\d)[0-9]{1,8}(?:[.,][0-9]{1,3}){0,3}(?![\w@]|[.,:/-]\d)"
)
_BEFORE_A_NEW_AMOUNT = re.compile(
    rf"(?:^|[,.;!] |actually |please )(?:{vocabulary.NEW_AMOUNT})\W*$"
)
_CORRECT_IT = "If such words change a bid or take it back, correct the sheet."
_AFTER_A_NEW_AMOUNT = re.compile(r"\W*(?:please|instead|thanks|sorry)?\W*")


def check_remarks(sheet: Sheet, read: Sequence[int | None], rows: Rows, file: str) -> None:
    """Look at each column that was not `read`, once it is known which rows count."""
    for column, header in enumerate(sheet.header):
        if column in read:
            continue
        if columns.is_time(header):
            _warn_of_words_for_a_time(sheet, column, rows, file)
            continue
        if columns.asks_who_takes_part(header):
            _check_taking_part(sheet, column, rows, file)
        if not columns.is_for_notes(header) and columns.holds_numbers(sheet, column):
            continue  # `layout` has warned of other amounts.
        _refuse_new_amounts(sheet, column, rows)
        if not columns.asks_who_takes_part(header) and not is_a_status(header):
            _warn_of_words(sheet, column, rows, file)


def _answer(cell: str) -> bool | None:
    """Read a yes or a no, as in "No, sorry". None stands for anything else."""
    first = re.split(r"[,.!(]| - | thank", columns.unaccented(cell))[0].strip()
    if first in vocabulary.YES:
        return True
    return False if first in vocabulary.NO else None


def _counted_rows(cells: Sequence[str], among: set[str], rows: Rows) -> list[int]:
    return [row for row, cell in enumerate(cells) if cell in among and rows.counted_amounts(row)]


def _says(sheet: Sheet, column: int, cell: str) -> str:
    return f"{quoted(sheet.header[column])} says {quoted(cell)}"


def _warn(sheet: Sheet, column: int, doubtful: Sequence[int], fix: str, file: str) -> None:
    """Give one warning for a column, with the first of these rows and the lines of the others."""
    if not doubtful:
        return
    first, *others = doubtful
    said = f"{_says(sheet, column, sheet.text([column])[first])}, and the bid is read all the same."
    if others:
        said += f" See also line {listed([str(sheet.address(row, column)[0]) for row in others])}."
    warn(f"{file}: {sheet.place(first, column)}: {said} {fix}")


def _check_taking_part(sheet: Sheet, column: int, rows: Rows, file: str) -> None:
    """Refuse a bid from somebody who says that she is out. One of 0 gets only a warning."""
    stays_in = columns.fits(vocabulary.TAKES_PART, sheet.header[column])  # This answer keeps a bid.
    cells = sheet.text([column])
    answers = {cell: {"1": True, "0": False}.get(cell, _answer(cell)) for cell in set(cells)}
    out = {cell for cell, answer in answers.items() if answer == (not stays_in)}
    for row in _counted_rows(cells, out, rows):
        if any(rows.counted_amounts(row)):
            problem = f"{_says(sheet, column, cells[row])}, and the row holds a bid."
            fix = "Empty the bid if it is taken back, or else change this answer."
            raise InputError(sheet.place(row, column), f"{problem} {fix}")
    unclear = {cell for cell, answer in answers.items() if answer != stays_in}
    if not stays_in or answers.keys() == {""}:  # Nobody has to answer such a question.
        unclear.discard("")
    _warn(sheet, column, _counted_rows(cells, unclear, rows), "Empty any that is taken back.", file)


def _warn_of_words(sheet: Sheet, column: int, rows: Rows, file: str) -> None:
    """Warn of whatever sets a bid apart from most others, unless it only says who the bidder is.

    Where the cells are yes and no, it is each no that may take a bid back.
    """
    header = sheet.header[column]
    may_hold_more = columns.fits(vocabulary.THING, header) or columns.is_for_email(header)
    if columns.describes_a_member(header) and not may_hold_more:
        return
    cells = sheet.text([column])
    counts = Counter(cell for row, cell in enumerate(cells) if rows.counted_amounts(row))
    usual = {cell for cell, count in counts.items() if 2 * count > counts.total()}
    if any(map(is_missing, counts)):  # Where some say nothing, whatever the others say is a note.
        usual = set()
    answers = {cell: _answer(cell) for cell in counts}
    if True in answers.values() and False in answers.values():
        usual = {cell for cell, answer in answers.items() if answer}
    unusual = {cell for cell in counts.keys() - usual if not _needs_no_word(cell)}
    _warn(sheet, column, _counted_rows(cells, unusual, rows), _CORRECT_IT, file)


def _warn_of_words_for_a_time(sheet: Sheet, column: int, rows: Rows, file: str) -> None:
    """Warn of a cell like "too late" among dates."""
    cells = sheet.text([column])
    wordy = {cell for cell in set(cells) if not re.search(r"\d", cell) and not _needs_no_word(cell)}
    _warn(sheet, column, _counted_rows(cells, wordy, rows), _CORRECT_IT, file)


def _needs_no_word(cell: str) -> bool:
    """Whether a cell says nothing of a bid, or else `account` has warned of it."""
    return is_missing(cell) or is_contact_or_time(cell) or may_take_back(cell)


def _refuse_new_amounts(sheet: Sheet, column: int, rows: Rows) -> None:
    """Refuse a note that asks for a figure other than the row's bid."""
    cells = sheet.text([column])
    notes = {cell for cell in set(cells) if _FIGURE.search(cell)}
    if not columns.is_for_notes(sheet.header[column]):
        notes = set(filter(_speaks_of_money, notes))
    for row in _counted_rows(cells, notes, rows):
        own = set(map(abs, rows.counted_amounts(row)))
        note = columns.unaccented(cells[row])
        others = [found for found in _FIGURE.finditer(note) if own.isdisjoint(_values(found[0]))]
        if any(map(_is_a_new_amount, others)):
            problem = f"{_says(sheet, column, cells[row])}, and the row holds another bid."
            fix = "Write the amount that counts in the bid's cell, and delete the note."
            raise InputError(sheet.place(row, column), f"{problem} {fix}")


def _speaks_of_money(cell: str) -> bool:
    has_a_word = columns.has_word(vocabulary.BID_WORDS, cell)
    has_a_sign = any(map(is_currency, re.findall(r"[^\W\d]+|[^\w\s]", cell)))
    return has_a_word or has_a_sign or columns.has_phrase(vocabulary.NEW_AMOUNT, cell)


def _values(figure: str) -> set[Fraction]:
    """What a figure is worth under each decimal mark that fits it."""
    if figure.isdigit():
        return {Fraction(figure)}
    return {parse(figure, decimal=mark) for mark in decimal_marks(figure)}


def _is_a_new_amount(figure: re.Match[str]) -> bool:
    """Whether a note asks for this figure, as in "make it 35" but not "make it 2 weeks"."""
    before = figure.string[: figure.start()]
    after = figure.string[figure.end() :]
    return bool(_BEFORE_A_NEW_AMOUNT.search(before) and _AFTER_A_NEW_AMOUNT.fullmatch(after))
