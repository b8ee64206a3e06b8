"""Cells that stand in the wrong place: a note in the header row, or a bid beside its column."""

import re
from collections.abc import Sequence

from bbmenu.base.errors import InputError, quoted
from bbmenu.readers.sheets import columns
from bbmenu.readers.sheets.markers import is_no_bid, is_summary, name_key
from bbmenu.readers.sheets.sheet import Sheet
from bbmenu.readers.text.decoding import warn
from bbmenu.readers.text.numbers import is_number

_LABEL_AND_FIGURE = re.compile(r"[:=]\s*\D{0,4}\d[\d.,]*\D{0,4}$")


def stray_headers(sheet: Sheet, bare: Sequence[int]) -> list[int]:
    """Those of these empty columns whose header is rather a note, like `Reserve price,50`.

    Such a note holds a figure, and stands past a gap or is the row's only figure.
    """
    header = sheet.header
    is_alone = sum(map(is_number, header)) == 1
    strays = set()
    for at in bare:
        is_past_a_gap = at > 1 and (not header[at - 1] or at - 1 in strays)
        follows_a_label = at - 1 in bare and not is_number(header[at - 1])
        if is_past_a_gap or _LABEL_AND_FIGURE.search(header[at]):
            strays.add(at)
        elif is_number(header[at]) and is_alone:
            is_its_label = follows_a_label and not columns.is_usual(header[at - 1])
            strays |= {at - 1, at} if is_its_label else {at}
    has_a_figure = any(
        is_number(header[at]) or _LABEL_AND_FIGURE.search(header[at]) for at in strays
    )
    return sorted(strays) if has_a_figure else []


def warn_of_stray_headers(sheet: Sheet, bare: Sequence[int], file: str) -> None:
    """Warn that such a note has no effect."""
    if strays := stray_headers(sheet, bare):
        said = f"{columns.headers(sheet, strays)} heads no cells, and was passed over."
        fix = "A sheet sets no terms, so give any such as an option or in the spec."
        warn(f"{file}: {sheet.header_place(strays[0])}: {said} {fix}")


def check_misplaced_bids(
    sheet: Sheet, keys: Sequence[int], amounts: Sequence[int], read: Sequence[int], file: str
) -> None:
    """Look for a number in a row whose bid is empty, under a header where no bidder has one.

    Next to the bids and among words, it is refused. Elsewhere it may be her age, say.
    """
    unread = [at for at, header in enumerate(sheet.header) if header and at not in read]
    unread = [at for at in unread if not columns.is_aside(sheet.header[at])]
    if not unread or not amounts:
        return
    bids = zip(*(sheet.text([at]) for at in amounts), strict=True)
    without = {row for row, cells in enumerate(bids) if not any(cells)}
    if not without or len(without) == len(sheet.lines):
        return
    labels = [sheet.text([at]) for at in keys]
    suspects = [row for row in without if not any(is_summary(name_key(own[row])) for own in labels)]
    for column in unread:
        header = sheet.header[column]
        cells = sheet.text([column])
        row = min((row for row in suspects if is_number(cells[row])), default=None)
        usual = [cell for at, cell in enumerate(cells) if at not in without and not is_no_bid(cell)]
        is_for_notes = columns.is_for_notes(header)
        if row is None or (not is_for_notes and any(map(is_number, usual))):
            continue
        problem = f"{quoted(cells[row])} stands under {quoted(header)}, in a row with no bid."
        fix = "If it is the bid, move it. If there is none, write `no bid` in the bid's cell."
        if (is_for_notes or usual) and {column - 1, column + 1} & set(amounts):
            raise InputError(sheet.place(row, column), f"{problem} {fix}")
        warn(f"{file}: {sheet.place(row, column)}: {problem} {fix}")
