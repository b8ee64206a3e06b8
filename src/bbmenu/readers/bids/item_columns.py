"""The columns of a bid that has an amount for each item or option."""

import re
from collections.abc import Sequence

from bbmenu.base.errors import InputError, quoted, suggest
from bbmenu.readers.bids.other_columns import (
    warn_of_amounts,
    warn_of_bare_numbers,
)
from bbmenu.readers.bids.roster import Roster
from bbmenu.readers.bids.sought import Sought
from bbmenu.readers.bids.table import names_in
from bbmenu.readers.sheets import columns, vocabulary
from bbmenu.readers.sheets.markers import is_sum, name_key
from bbmenu.readers.sheets.sheet import Sheet, Turned
from bbmenu.readers.text.currency import is_currency
from bbmenu.readers.text.decoding import warn

_BRACKETED = re.compile(r"\[([^\[\]]*)\]")


def item_name(header: str) -> str:
    """The item that a header names. A form's grid puts it in brackets after the question."""
    found = _BRACKETED.findall(header)
    return (
        found[-1].strip()
        if found and header.endswith("]") and not is_currency(found[-1])
        else header
    )


def entry_names(sheet: Sheet, bids: Sequence[int]) -> list[str]:
    """What these columns are for. A form's question is left off, unless two would clash."""
    headers = [str(sheet.header[at]) for at in bids]
    short = list(map(item_name, headers))
    return short if len(set(short)) == len(short) else headers


def item_columns(sheet: Sheet, items: Sequence[str], among: Sequence[int]) -> list[int]:
    """The column of each known item, in the items' order."""
    found = [_item_column(sheet, item, among) for item in items]
    if len(set(found)) < len(found):
        twice = next(at for at in found if found.count(at) > 1)
        problem = f"the column {quoted(sheet.header[twice])} fits two names."
        raise InputError(f"line {sheet.header_line}", f"{problem} Head each with its own name.")
    return found


def _item_column(sheet: Sheet, item: str, among: Sequence[int]) -> int:
    """The column headed by the item, or by a form's question that names it."""
    key = columns.column_key(item)
    phrase = f" {' '.join(columns.words(item))} "
    own = {at: sheet.header[at] for at in among}
    bracketed = {at: _BRACKETED.findall(header) for at, header in own.items()}
    found = (
        [at for at in among if own[at] == item]
        or [at for at in among if columns.column_key(own[at]) == key]
        or [at for at in among if key in map(columns.column_key, bracketed[at])]
        or [at for at in among if phrase in f" {' '.join(columns.words(own[at]))} "]
    )
    if len(found) != 1:
        fix = "Rename the others." if found else suggest(item, own.values())
        problem = f"expected one column for {quoted(item)}, and found {len(found)}."
        raise InputError(f"line {sheet.header_line}", f"{problem} {fix}")
    return found[0]


def guessed_items(sheet: Sheet, keys: Sequence[int], file: str) -> list[int]:
    """The columns of a form's grid, or else each column of amounts."""
    amounts = columns.amount_columns(sheet, keys)
    grid = [at for at in amounts if item_name(sheet.header[at]) != sheet.header[at]]
    found = grid
    if len(grid) < 2:
        found = _with_misleading_names(sheet, without_figures(sheet, amounts), keys, file)
        warn_of_bare_numbers(sheet, found, file)
    _require_distinct_headers(sheet, found)
    if len(found) == 1 and not sheet.headerless and not isinstance(sheet, Turned):
        said = f"{columns.headers(sheet, found)} was read as the only item."
        warn(f"{file}: {said} If there are others, give each a column, or head their names `item`.")
    if sheet.headerless and found:
        said = f"line {sheet.header_line} was read as a bid, so the items have no names."
        warn(f"{file}: {said} If it is the header, write `name` in its first cell.")
    return found


def without_figures(sheet: Sheet, among: Sequence[int], beside: int = 0) -> list[int]:
    """Columns that name members or items, without a few such as "Current rent" or "sq ft".

    `beside` counts other members' columns, known or still empty, which show such ones to be few.
    """
    named = [at for at in among if not columns.is_a_size_or_limit(sheet.header[at])]
    figures = [at for at in named if columns.has_word(vocabulary.FIGURE_WORDS, sheet.header[at])]
    are_few = 2 * len(figures) < len(named) + beside
    return [at for at in named if at not in figures or not are_few]


def _with_misleading_names(
    sheet: Sheet, items: Sequence[int], keys: Sequence[int], file: str
) -> list[int]:
    """Look for items among the columns that are headed like a figure, such as "Moyenne" or "Phone".

    Between two items, one with a room's name counts. Others that may be items get a warning.
    """
    found = list(items)
    doubtful = []
    for at, header in enumerate(sheet.header):
        is_a_sum = is_sum(name_key(header)) or columns.words(header)[:1] == ["total"]
        if at in keys or not header or is_a_sum or not columns.is_aside(header):
            continue
        if not items or not columns.holds_numbers(sheet, at):
            continue
        is_between = items[0] < at < items[-1]
        if is_between and columns.has_word(vocabulary.ALSO_ITEM_WORDS, header):
            found.append(at)
        elif is_between or not columns.is_never_money(header):
            doubtful.append(at)
    warn_of_amounts(sheet, doubtful, file)
    return sorted(found)


def _require_distinct_headers(sheet: Sheet, among: Sequence[int]) -> None:
    keys = [columns.column_key(sheet.header[at]) for at in among]
    twice = [at for at, key in zip(among, keys, strict=True) if keys.count(key) > 1]
    if twice:
        problem = f"the column {quoted(sheet.header[twice[0]])} stands twice."
        raise InputError(f"line {sheet.header_line}", f"{problem} Give each item its own name.")


def _tells_rows_apart(sheet: Sheet, names: Sequence[int], column: int) -> bool:
    members = names_in(sheet, names)
    return len(set(zip(members, sheet.text([column]), strict=True))) > len(set(members))


def column_of_items(sheet: Sheet, sought: Sought, names: Sequence[int]) -> int | None:
    """In a sheet with a row per member and item, the column that says which item."""
    free = [at for at in range(len(sheet.header)) if at not in names]
    if sought.items:
        items = Roster(sought.items)
        if any(items.has(item_name(sheet.header[at])) for at in free):
            return None
        holding = [at for at in free if all(map(items.has, filter(None, sheet.sample(at)[:2])))]
        found = [at for at in holding if any(sheet.sample(at))]
    else:
        members = [name for name in names_in(sheet, names) if name]
        # Each member has a row for every item, so at most about half of the names are distinct.
        repeats = 2 * len(set(members)) <= len(members) + 1
        things = [at for at in free if columns.fits(vocabulary.THING, sheet.header[at])]
        numeric = columns.amount_columns(sheet, [*names, *things])
        words = [at for at in free if at not in numeric and not columns.is_aside(sheet.header[at])]
        words = [at for at in words if all(sheet.sample(at)[:2])]
        found = (things or words) if repeats and len(numeric) == 1 else []
        if repeats and len(numeric) > 1:  # With more numbers, it takes rows that differ in it too.
            found = [at for at in things if _tells_rows_apart(sheet, names, at)]
    if len(found) > 1:
        problem = f"the items could be in any of {columns.headers(sheet, found)}."
        raise InputError(f"line {sheet.header_line}", f"{problem} Head only that column `item`.")
    return found[0] if found else None
