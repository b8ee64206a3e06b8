"""A scale that a sheet states outside its amounts, such as "Bid (in thousands)".

No scale is applied, since a member may have typed the whole amount under such a header.
"""

import re
from collections.abc import Sequence

from bbmenu.base.errors import InputError, listed, quoted
from bbmenu.readers.sheets import columns, vocabulary
from bbmenu.readers.sheets.sheet import Sheet
from bbmenu.readers.text.currency import is_currency
from bbmenu.readers.text.decoding import warn

_APOSTROPHE = "['\u2019\u2018`]"
_ZEROS = re.compile(
    rf"(?<![\w.,])(?:{_APOSTROPHE}000s?|000{_APOSTROPHE}?s|[x\u00d7*] ?1(?:[., ]?000)+)(?!\w)"
    r"|(?<=[(\[$\u00a3\u20ac])000(?!\w)|(?<=\bin )1(?:[., ]?000)+s?(?=\W*$)"
    rf"|(?<=[a-z]){_APOSTROPHE}000(?!\w)"
)
_IN_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_WORD = re.compile(vocabulary.SCALE)
_AFTER_IN = re.compile(rf"\b(?:in|en|em) (?:{vocabulary.SCALE})\b")
# A word that is cut short, and then a currency in any spelling, as in "Tsd. Euro".
_ABBREVIATED = re.compile(rf"\b(?:{vocabulary.SCALE})\. ?\w+\W*$")
_LETTERS = re.compile(
    r"(?:k|m(?!rs)m?|mn|bn|t(?= ?(?:eur|\u20ac|chf|usd))) ?(.+)|(.+?) ?(?:k|mm?|mn|bn)"
)
_PLAIN_WORDS = {"in", "en", "em", "i", "w", "whole"}
_CENTS = re.compile(r"(?:\b(?:in|en) |\()(?:cents|pence|centimes|centesimi)\b")


def _is_a_scale(unit: str) -> bool:
    """Say whether a unit is like "thousands", "Mio. EUR", "kEUR" or "$m"."""
    rest = [part for part in re.findall(r"\w+", unit) if not is_currency(part) and part != "of"]
    if len(rest) == 1 and _WORD.fullmatch(rest[0]):
        return True
    letters = _LETTERS.fullmatch(unit)
    return letters is not None and not is_currency(unit) and is_currency(letters[1] or letters[2])


def _has_an_unknown_unit(header: str) -> bool:
    """Say whether one unknown word stands in brackets with a currency, as in "(ezer HUF)"."""
    for unit in _IN_BRACKETS.findall(header[:300]):
        if is_currency(unit.removeprefix("in ").removeprefix("em ")):
            continue  # A sign such as R$ has two parts itself.
        parts = [part for part in re.findall(r"\w+|[^\w\s.,]", unit) if part not in _PLAIN_WORDS]
        if len(parts) == 2 and sum(map(is_currency, parts)) == 1 and not _is_a_scale(unit.lower()):
            return True
    return False


def states_a_scale(text: str) -> bool:
    """Say whether a header or a title gives amounts in thousands, millions or the like.

    >>> states_a_scale("Bid ($k)"), states_a_scale("Thousand Oaks"), states_a_scale("Shirt (M)")
    (True, False, False)
    """
    text = columns.unaccented(text[:300])
    if _ZEROS.search(text) or _ABBREVIATED.search(text) or _AFTER_IN.search(text):
        return True
    units = [unit.strip().removeprefix("in ") for unit in _IN_BRACKETS.findall(text)]
    if columns.is_usual(text, ["bid"]) and re.search(r"\((?:in )?[km]\)", text):
        return True
    if columns.has_word(vocabulary.BID_WORDS, text):
        units += re.split(r"[\s_,/]+", text.rstrip("?:."))[-1:]
    return any(map(_is_a_scale, units))


def require_no_scale(sheet: Sheet, read: Sequence[int], file: str, *, is_a_log: bool) -> None:
    """Refuse a header that scales the amounts. A log moves no money, so it gets a warning."""
    for column in read:
        header = sheet.header[column]
        is_scaled = states_a_scale(header)
        if is_scaled and not is_a_log:
            problem = f"{quoted(header)} gives a scale, and every amount is paid as it is written."
            fix = "Write the amounts in full, as in 40000, and take the scale out of the header."
            raise InputError(sheet.header_place(column), f"{problem} {fix}")
        if is_scaled or _CENTS.search(columns.unaccented(header)):
            said = f"{quoted(header)} gives a scale, and every amount is read as it is written."
            warn(f"{file}: {sheet.header_place(column)}: {said} The results are in that scale too.")


def warn_of_other_scales(sheet: Sheet, amounts: Sequence[int], file: str) -> None:
    """Warn of what may be a scale: in a title, in a header's unknown word or in a format."""
    for row in sheet.title:
        if any(map(states_a_scale, filter(None, row.cells))):
            said = "this title gives a scale, and every amount is read as it is written."
            warn(f"{file}: line {row.line}: {said} If it is for the bids, write them in full.")
    for column in amounts:
        if _has_an_unknown_unit(sheet.header[column]):
            said = f"{quoted(sheet.header[column])} may give a scale, and none is applied."
            warn(f"{file}: {sheet.header_place(column)}: {said} If it does, write amounts in full.")
    lines = {line for line, column in sheet.formatting.scaled if column in amounts}
    if lines:
        said = "an amount is displayed as a percentage or in thousands, and its full value is read"
        example = "as 0.4 for 40%. If that is not meant, clear the format and type the amount."
        warn(f"{file}: line {listed([str(line) for line in sorted(lines)])}: {said}, {example}")
