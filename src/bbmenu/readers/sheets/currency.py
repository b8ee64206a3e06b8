"""The currency that a sheet states outside its amounts: in a format, a header or a column."""

import re
import unicodedata
from collections.abc import Iterator, Sequence

from bbmenu.base.errors import InputError, quoted
from bbmenu.readers.sheets import columns, vocabulary
from bbmenu.readers.sheets.markers import is_missing, name_key
from bbmenu.readers.sheets.sheet import Sheet
from bbmenu.readers.text.currency import is_currency
from bbmenu.readers.text.decoding import warn

_IN_BRACKETS = re.compile(r"[(\[](?:in )?([^()\[\]]{1,4})[)\]]")
_AT_THE_END = re.compile(r"(\w+)[\s,_/]+([A-Z]{3}|[Ee]uros?|[A-Z]{0,2}[^\w\s])\s*[?:]?$")


def stated_currencies(sheet: Sheet, amounts: Sequence[int]) -> Iterator[tuple[str, str]]:
    """Yield each sign or code that applies to these columns, with a place where it stands."""
    for column in amounts:
        for unit in filter(is_currency, _units(sheet.header[column])):
            yield unit, sheet.header_place(column)
        if sheet.formatting.currencies:
            yield from _in_formats(sheet, column)
    for column in range(len(sheet.header)):
        if column not in amounts:
            yield from _in_a_column(sheet, column)


def _units(header: str) -> list[str]:
    """What may be a unit in a header: as in "Bid (EUR)", "Bid in EUR" or "Bid $"."""
    header = unicodedata.normalize("NFKC", header)  # Japanese and Chinese have wide brackets.
    units = _IN_BRACKETS.findall(header)
    last = _AT_THE_END.search(header[-60:])
    if last and columns.has_word({"in", "en", *vocabulary.BID_WORDS}, last[1]):
        units.append(last[2])
    return units


def warn_of_unknown_currencies(sheet: Sheet, expected: str, file: str) -> None:
    """Warn of a column of currencies that holds a word which cannot be held to a market's."""
    for column, header in enumerate(sheet.header):
        cells = sheet.text([column]) if columns.fits(vocabulary.CURRENCY, header) else []
        for row, cell in enumerate(cells):
            if not (is_missing(cell) or is_currency(cell) or name_key(cell) == name_key(expected)):
                said = f"{quoted(cell)} is no known currency, so the bids count as {expected}."
                warn(f"{file}: {sheet.place(row, column)}: {said} Check that this is meant.")
                break


def _in_formats(sheet: Sheet, column: int) -> Iterator[tuple[str, str]]:
    seen = set()
    for row in range(len(sheet.lines)):
        sign = sheet.formatting.currencies.get(sheet.address(row, column))
        if sign and sign not in seen:
            seen.add(sign)
            yield sign, sheet.place(row, column)


def _in_a_column(sheet: Sheet, column: int) -> Iterator[tuple[str, str]]:
    """A column is of currencies if its header says so, or if all that it holds are such."""
    is_headed_so = columns.fits(vocabulary.CURRENCY, sheet.header[column])
    early = [cell for cell in sheet.sample(column) if not is_missing(cell)]
    may_be_names = columns.is_usual(sheet.header[column])
    if not is_headed_so and (may_be_names or not early or not all(map(is_currency, early))):
        return
    cells = sheet.text([column])
    distinct = {name_key(cell): cell for cell in dict.fromkeys(cells) if not is_missing(cell)}
    for cell in distinct.values():
        place = sheet.place(cells.index(cell), column)
        if is_currency(cell):
            yield cell, place
        elif len(distinct) > 1:  # It is a name such as "yen", beside something else.
            other = next(each for each in distinct.values() if each != cell)
            problem = f"{quoted(other)} and {quoted(cell)} are different currencies."
            raise InputError(place, f"{problem} Convert all amounts to one.")
