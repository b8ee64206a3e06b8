"""Finding the table of bids in a file: its header, and its column of names."""

from collections.abc import Iterable, Sequence

from bbmenu.base import limits
from bbmenu.base.errors import InputError, option, suggest
from bbmenu.readers.bids.options import SheetOptions
from bbmenu.readers.bids.roster import Roster
from bbmenu.readers.sheets import columns, vocabulary
from bbmenu.readers.sheets.account import require_no_extra_cells
from bbmenu.readers.sheets.chat import chat_sheet, is_chat
from bbmenu.readers.sheets.header import Header
from bbmenu.readers.sheets.markers import is_contact_or_time, is_no_bid
from bbmenu.readers.sheets.opening import is_workbook, open_sheet
from bbmenu.readers.sheets.sheet import Sheet
from bbmenu.readers.text.numbers import is_number
from bbmenu.readers.text.source import Source


def open_bids(
    source: Source,
    options: SheetOptions,
    roster: Roster,
    *,
    items: Iterable[str] = (),
    headers: Iterable[str] = (),
) -> Sheet:
    """The sheet. `items` are any that are known, and `headers` are more to look for."""
    if not is_workbook(source) and options.sheet is None and is_chat(source.text()):
        return chat_sheet(source.text())
    asked = [*(options.name_column or "").split("+"), *options.bid_columns, *headers]
    item_keys = set(map(columns.column_key, items))
    keys = {columns.column_key(name) for name in asked if name and not name.isdigit()}

    def known(cell: str) -> bool:
        if is_number(cell):
            return False
        is_header = columns.is_usual(cell, ("bidder", "bid")) or columns.is_time(cell)
        return (is_header or columns.column_key(cell) in keys) and not roster.has(cell)

    def is_data(header: Header) -> bool:
        return _is_a_bid(header, roster, item_keys)

    sheet = open_sheet(source, known, limits.AGENTS, sheet=options.sheet, is_data=is_data)
    if len(sheet.header) == 1 and not sheet.separator and is_chat(pasted := _as_lines(sheet)):
        return chat_sheet(pasted)
    require_no_extra_cells(sheet)
    _require_one_header(sheet)
    if not sheet.lines:
        raise InputError("", "it has a header and no bids. Check that this is the right file.")
    if sheet.headerless and sheet.header_line > 1:
        sheet.notes.append(f"The bids start on line {sheet.header_line}, and have no header.")
    return sheet


def _require_one_header(sheet: Sheet) -> None:
    """Refuse a header of two rows, in which a merged cell stands over several columns."""
    if sheet.headerless or len(sheet.lines) < 2:
        return
    first, second = zip(*(sheet.sample(at)[:2] for at in range(len(sheet.header))), strict=True)
    if any(map(is_number, first)) or not any(map(is_number, second)):
        return
    pairs = list(zip(sheet.header, first, second, strict=True))
    over_amounts = [
        above for above, cell, below in pairs if is_number(below) and not is_no_bid(cell)
    ]
    is_merged = "" in over_amounts or len(set(over_amounts)) < len(over_amounts)
    if len(over_amounts) > 1 and is_merged:
        problem = f"the header takes two rows, with line {sheet.lines[0]}."
        fix = "Keep one row, which gives each column a name of its own."
        raise InputError(f"line {sheet.header_line}", f"{problem} {fix}")


def _as_lines(sheet: Sheet) -> str:
    """A workbook's one column as text, with each cell on the line of its row."""
    cells = {row.line: row.cells[0] for row in sheet.title}
    cells |= {sheet.header_line: sheet.header[0]} | dict(
        zip(sheet.lines, sheet.text([0]), strict=True)
    )
    return "\n".join(cells.get(line, "").replace("\n", " ") for line in range(1, max(cells) + 1))


def _is_a_bid(first_row: Header, roster: Roster, items: set[str]) -> bool:
    """Whether the first row of the table is no header. What is known comes before any guess."""
    name, *rest = first_row.cells
    if roster.has(name):
        is_hers_alone = not any(map(roster.has, rest))
        if is_hers_alone and (not first_row.known or all(map(_is_no_word, rest))):
            return True
    elif items and items <= set(map(columns.column_key, rest)):
        return False
    elif not is_number(name) and columns.counts_up(rest):
        return False  # These number the rooms or the units.
    is_pair = len(rest) == 1 and is_number(rest[0])  # A bidder may be called "buyer".
    return is_pair or columns.starts_with_data(first_row)


def _is_no_word(cell: str) -> bool:
    return not cell or is_number(cell)


def names_in(sheet: Sheet, parts: Sequence[int]) -> list[str]:
    """Each row's name, from one column or from several."""
    if len(parts) == 1:
        return sheet.text(parts)
    cells = zip(*(sheet.text([at]) for at in parts), strict=True)
    return [" ".join(filter(None, row)) for row in cells]


def name_columns(
    sheet: Sheet, options: SheetOptions, roster: Roster, taken: Sequence[int] = ()
) -> list[int]:
    """The columns asked for; else those that hold the agents; else those headed like names."""
    place = option("name_column")
    asked = options.name_column
    if asked is not None:
        parts = [asked] if asked in sheet.header else asked.split("+")
        return columns.named_columns(sheet, [part.strip() for part in parts], place)
    return _first_and_last(sheet, roster) or [_one_name_column(sheet, roster, taken, place)]


def _first_and_last(sheet: Sheet, roster: Roster) -> list[int]:
    """The two columns that make a name, in the order in which the agents have them."""

    def headed(pattern: str) -> list[int]:
        return [at for at, header in enumerate(sheet.header) if columns.fits(pattern, header)]

    first = headed(vocabulary.FIRST_NAME)
    last = headed(vocabulary.LAST_NAME)
    # Beside "Surname", a "Name" is a first name. Beside "Vorname", it is a last name.
    pair = (first or headed(vocabulary.NAME)) + (last or headed(vocabulary.NAME))
    if not (first or last) or len(set(pair)) != 2 or len(pair) != 2:
        return []
    if any(columns.holds_numbers(sheet, at) for at in pair):
        return []  # "First" and "Last" may head units.
    if roster.agents is None:
        others = [at for at in range(len(sheet.header)) if at not in pair]
        usual = columns.usual_columns(sheet, "bidder", others)
        return [] if any(not columns.is_for_email(sheet.header[at]) for at in usual) else pair
    orders = (pair, pair[::-1])
    return next((each for each in orders if any(map(roster.has, names_in(sheet, each)))), [])


def _one_name_column(sheet: Sheet, roster: Roster, taken: Sequence[int], place: str) -> int:
    every = [at for at in range(len(sheet.header)) if at not in taken]
    free = [at for at in every if not columns.is_usual(sheet.header[at], ["bid"])]
    free = [at for at in free if not columns.is_time(sheet.header[at])]
    # An anonymous form exports "Name" and "Email" all the same, beside the question for a name.
    free = [at for at in free if not set(sheet.text([at])) <= {"", "anonymous"}] or free
    text = [at for at in free if any(sheet.sample(at)) and not columns.holds_numbers(sheet, at)]
    holding = [at for at in free if any(map(roster.has, sheet.sample(at)))]
    for among in (holding, free):
        asking = [at for at in among if "name" in columns.words(sheet.header[at])]
        usual = columns.usual_columns(sheet, "bidder", among)
        personal = [at for at in usual if not columns.is_for_email(sheet.header[at])]
        found = personal or asking or usual
        if found and _repeats(sheet, found[0]):  # A "Team" may stand beside its people's names.
            found = [at for at in asking if not _repeats(sheet, at)] or found
        if found:
            return columns.only_one(sheet, found, place)
        found = _likeliest_names(sheet, [at for at in among if at in text])
        if found:
            return found[0] if sheet.headerless else _only_names(sheet, found, place)
        if among[:1] == [0] and (sheet.headerless or columns.is_aside(sheet.header[0])):
            return 0  # The names are numbers.
    raise InputError(place, f"no column holds names. {suggest('name', sheet.header)}")


def _only_names(sheet: Sheet, found: Sequence[int], place: str) -> int:
    """Ask which column holds the names. In a grid it may be none, if they stand in the header."""
    try:
        return columns.only_one(sheet, found, place)
    except InputError as error:
        if len(columns.amount_columns(sheet, found)) < 2:
            raise
        fix = "If the members stand in the header, head the column of their items `item`."
        raise InputError(place, f"{error.problem} {fix}") from None


def _likeliest_names(sheet: Sheet, text: list[int]) -> list[int]:
    """Among columns of words, those headed like "First name", or else those likeliest to be names.

    Notes, addresses, telephone numbers and dates are not.
    """
    parts = [at for at in text if columns.fits(vocabulary.PART_OF_A_NAME, sheet.header[at])]
    others = [at for at in text if not columns.is_for_notes(sheet.header[at])]
    wordy = [
        at for at in others if not all(map(is_contact_or_time, filter(None, sheet.sample(at))))
    ]
    distinct = [at for at in wordy if not _is_a_choice(sheet, at)]
    return parts or distinct or wordy or others or text


def _is_a_choice(sheet: Sheet, column: int) -> bool:
    """Whether a few words recur under a header such as "Collect/deliver"."""
    cells = list(filter(None, sheet.sample(column)))
    return "/" in sheet.header[column] and 2 * len(set(cells)) <= len(cells)


def _repeats(sheet: Sheet, column: int) -> bool:
    cells = list(filter(None, sheet.sample(column)))
    return len(set(cells)) < len(cells)
