"""What a column is for, going by its header and its first cells."""

import re
import unicodedata
from collections.abc import Iterable, Sequence, Set
from functools import lru_cache

from bbmenu.base.errors import InputError, listed, option, quoted, suggest
from bbmenu.readers.sheets import vocabulary
from bbmenu.readers.sheets.header import Header
from bbmenu.readers.sheets.markers import is_no_bid, is_sum, is_summary, name_key
from bbmenu.readers.sheets.sheet import Sheet
from bbmenu.readers.text.currency import currencies
from bbmenu.readers.text.decoding import warn
from bbmenu.readers.text.numbers import is_number

FOOTNOTE_MARKS = "*\u2020\u2021"


def column_key(name: str) -> str:
    """Drop a header's letter case, spacing and punctuation between words."""
    return re.sub(r"[\s._-]+", "", name_key(name))


def unaccented(text: str) -> str:
    """The text in lower case, without accents."""
    letters = unicodedata.normalize("NFKD", name_key(text))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def words(header: str) -> list[str]:
    """Split a header into its words, in lower case and without accents."""
    return re.findall(r"[^\W_]+", unaccented(header))


@lru_cache(maxsize=4096)
def _plain(header: str) -> str:
    """Keep the letters and digits of a header, without a unit such as "(EUR)"."""
    return "".join(words(re.sub(r"(?<=.)[(\[][^()\[\]]*[)\]]", "", header[:300])))


def fits(pattern: str, header: str) -> bool:
    """Say whether a whole header matches a pattern of the vocabulary."""
    return re.fullmatch(pattern, _plain(header)) is not None


def has_word(among: Set[str], header: str) -> bool:
    """Say whether a header holds any of these words."""
    return not among.isdisjoint(words(header))


def has_phrase(pattern: str, text: str) -> bool:
    """Say whether some words in a row, with one space between them, match a pattern."""
    return re.search(rf"\b(?:{pattern})\b", " ".join(words(text))) is not None


def _rank(role: str, header: str) -> int | None:
    """Say how well a header fits a role: 0 is best, and None is not at all."""
    return next((at for at, form in enumerate(vocabulary.USUAL[role]) if fits(form, header)), None)


def is_usual(header: str, roles: Iterable[str] = tuple(vocabulary.USUAL)) -> bool:
    """Say whether the header is a usual one for any of these roles."""
    return any(_rank(role, header) is not None for role in roles)


def is_time(header: str) -> bool:
    """Say whether the header announces dates or times."""
    return fits(vocabulary.TIME, header)


def is_never_money(header: str) -> bool:
    """Say whether numbers under this header are times, ids or the like."""
    return fits(vocabulary.NEVER_MONEY, header) or is_time(header) or words(header)[-1:] == ["id"]


def is_total(header: str) -> bool:
    """Say whether the header announces a sum, an average or the like."""
    return is_summary(_plain(header)) or words(header)[:1] == ["total"]


def is_aside(header: str) -> bool:
    """Say whether numbers under this header are no bids: a time, an id, a total or an estimate."""
    is_other_money = is_total(header) or has_word(vocabulary.NOT_A_BID_WORDS, header)
    return is_never_money(header) or is_other_money


def describes_a_member(header: str) -> bool:
    """Say whether a column tells who a member is or where she is found, and nothing of her bid."""
    patterns = (vocabulary.PART_OF_A_NAME, vocabulary.DESCRIPTION, vocabulary.ABOUT_A_MEMBER)
    is_about_her = any(fits(pattern, header) for pattern in patterns)
    is_a_reference = has_phrase(vocabulary.REFERENCE, header)
    return is_about_her or is_a_reference or is_usual(header, ["bidder"]) or is_never_money(header)


def names_people(header: str) -> bool:
    """Say whether a header is like "Tenant", "First name" or "What is your name?"."""
    is_usual_one = is_usual(header, ["bidder"]) or fits(vocabulary.PART_OF_A_NAME, header)
    return is_usual_one or "name" in words(header)


def is_for_notes(header: str) -> bool:
    """Say whether a header is like "Notes" or "Any comments?"."""
    return has_word(vocabulary.NOTE_WORDS, header)


def is_for_email(header: str) -> bool:
    """Say whether a header is like "Email" or "E-mail address"."""
    return "mail" in header.lower()


def asks_who_takes_part(header: str) -> bool:
    """Say whether a header is like "Still interested?" or "Opt out"."""
    return fits(vocabulary.TAKES_PART, header) or fits(vocabulary.STAYS_OUT, header)


def is_a_size_or_limit(header: str) -> bool:
    """Whether the numbers under a header are sizes, addresses or limits, beside the bids."""
    return fits(vocabulary.DESCRIPTION, header) or fits(vocabulary.LIMIT, header)


def may_hold_a_bid(header: str) -> bool:
    """Say whether an empty column may be waiting for bids, unlike "Notes", "Email" or "Total"."""
    is_for_words = is_for_notes(header) or is_for_email(header) or is_time(header)
    return bool(header) and not is_for_words and not is_sum(name_key(header))


def is_quantity(header: str) -> bool:
    """Say whether the header asks how many, and not how much."""
    if has_word(vocabulary.BID_WORDS, header):
        return False
    return has_word(vocabulary.QUANTITY_WORDS, header) or words(header) == ["units"]


def may_be_quantity(header: str) -> bool:
    """The same, but also for a header that may count something else, as "How many children?"."""
    is_a_count = has_word(vocabulary.MAYBE_QUANTITY_WORDS, header)
    return is_quantity(header) or (is_a_count and not has_word(vocabulary.BID_WORDS, header))


def names_a_unit(header: str) -> bool:
    """Say whether the header is like "second", "bid 2" or "2nd GPU"."""
    has_a_word = has_word(vocabulary.BID_WORDS | vocabulary.UNIT_WORDS, header)
    return has_a_word or re.search(r"\d", header) is not None


def speaks_of_bids(header: str) -> bool:
    """Say whether the header, which may be a form's whole question, has a word for a bid."""
    return has_word(vocabulary.BID_WORDS, header) and not is_aside(header)


def starts_with_data(header: Header) -> bool:
    """Say whether a first row is no header: it names no known column, and holds a number."""
    cells = header.cells
    is_corner = not cells[0] and cells[1:3] == ["1", "2"]
    return not header.known and not is_corner and any(map(is_number, cells))


def is_amount(cell: str) -> bool:
    """Say whether a cell is a number, which may have a footnote's mark after it."""
    return is_number(cell.rstrip(FOOTNOTE_MARKS))


def counts_up(cells: Sequence[str]) -> bool:
    """Say whether these are three or more whole numbers in a row, like 1, 2, 3 or 101, 102, 103."""
    if len(cells) < 3 or not all(re.fullmatch("[0-9]{1,9}", cell) for cell in cells):
        return False
    return [int(cell) - int(cells[0]) for cell in cells] == list(range(len(cells)))


def holds_numbers(sheet: Sheet, column: int) -> bool:
    """Say whether at least half of the first cells that say anything are numbers."""
    cells = [cell for cell in sheet.sample(column) if not is_no_bid(cell)]
    if not cells:
        cells = [cell for cell in dict.fromkeys(sheet.text([column])) if not is_no_bid(cell)][:200]
    return bool(cells) and 2 * sum(map(is_amount, cells)) >= len(cells)


def amount_columns(sheet: Sheet, taken: Iterable[int | None]) -> list[int]:
    """List the other columns that may hold bids."""
    free = sorted(set(range(len(sheet.header))) - set(taken))
    return [at for at in free if not is_aside(sheet.header[at]) and holds_numbers(sheet, at)]


def unfilled_columns(sheet: Sheet) -> list[int]:
    """List the empty columns that may be waiting for bids."""
    headed = [at for at, header in enumerate(sheet.header) if may_hold_a_bid(header)]
    return [at for at in headed if not any(sheet.sample(at))]


def headers(sheet: Sheet, columns: Iterable[int]) -> str:
    """Quote these columns' headers for a message."""
    return listed([quoted(sheet.header[at]) for at in columns])


def only_one(sheet: Sheet, columns: Sequence[int], place: str) -> int:
    """Return the one column, or ask which is meant if several fit equally well."""
    if len(columns) == 1:
        return columns[0]
    if len({column_key(sheet.header[at]) for at in columns}) == 1:
        problem = f"the column {headers(sheet, columns[:1])} stands twice."
        fix = f"Rename one, or give its number, as in {columns[0] + 1}."
        raise InputError(place, f"{problem} {fix} Two lists must go one below the other.")
    raise InputError(place, f"the columns {headers(sheet, columns)} each fit. Say which is meant.")


def named_column(sheet: Sheet, name: str, place: str) -> int:
    """Find the column with this header, or else with this number, counted from 1."""
    for key in (str, column_key, _plain):
        wanted = key(name)
        found = [column for column, header in enumerate(sheet.header) if key(header) == wanted]
        if wanted and found:
            return only_one(sheet, found, place)
    if re.fullmatch("[0-9]{1,9}", name) and 1 <= int(name) <= len(sheet.header):
        return int(name) - 1
    raise InputError(place, f"no column is named {quoted(name)}. {suggest(name, sheet.header)}")


def named_columns(sheet: Sheet, names: Sequence[str], place: str) -> list[int]:
    """Find several columns as `named_column` does, and insist that they differ."""
    columns = [named_column(sheet, name, place) for name in names]
    if len(set(columns)) < len(columns):
        raise InputError(place, "a column is given twice. Give each once.")
    return columns


def usual_columns(sheet: Sheet, role: str, among: Iterable[int]) -> list[int]:
    """List the columns whose headers fit the role best."""
    ranks = {column: _rank(role, sheet.header[column]) for column in among}
    best = min((rank for rank in ranks.values() if rank is not None), default=None)
    if best is None:
        return []
    return [column for column, rank in ranks.items() if rank == best]


def bid_columns(sheet: Sheet, taken: Iterable[int | None], file: str) -> list[int]:
    """List the columns whose headers most plainly say bids, with a warning of a runner-up."""
    free = sorted(set(range(len(sheet.header))) - set(taken))
    usual = [at for at in free if is_usual(sheet.header[at], ["bid"])]
    numeric = [at for at in usual if holds_numbers(sheet, at)]
    best = usual_columns(sheet, "bid", numeric)
    others = [at for at in numeric if at not in best]
    if len(best) == 1 and others:
        read = f"the bids were read from {headers(sheet, best)}, though {headers(sheet, others)}"
        fix = f"If that is meant, give {option('bid_column', sheet.header[others[0]])}."
        warn(f"{file}: {read} holds numbers too. {fix}")
    if best:
        return best
    loose = [at for at in amount_columns(sheet, taken) if speaks_of_bids(sheet.header[at])]
    return loose or usual_columns(sheet, "bid", usual)


def guessed_bid_columns(sheet: Sheet, taken: Sequence[int | None], file: str) -> list[int]:
    """List the columns that may be the bids, where no header says so plainly.

    Holding the only numbers is not enough, so a guess that rests on no more gets a warning.
    """
    free = [at for at in range(len(sheet.header)) if at not in taken]
    asking = [at for at in free if speaks_of_bids(sheet.header[at]) and _has_digits(sheet, at)]
    numeric = [at for at in amount_columns(sheet, taken) if not _identifies(sheet, at)]
    totals = [at for at in free if _is_total_price(sheet.header[at]) and holds_numbers(sheet, at)]
    if asking or not numeric:
        return asking or totals
    if len(numeric) > 1:
        sums = [at for at in free if is_total(sheet.header[at]) and holds_numbers(sheet, at)]
        money = [at for at in numeric if not sheet.headerless and _shows_money(sheet, at)]
        return money if len(money) == 1 and not sums else numeric + sums
    if not _shows_money(sheet, numeric[0]):
        read = f"the bids were read from {headers(sheet, numeric)}"
        fix = f"If they are the bids, say so with {option('bid_column', sheet.header[numeric[0]])}."
        warn(f"{file}: {read}, only because it holds the only numbers. {fix}")
    return numeric


def require_present_bids(sheet: Sheet, column: int, taken: Sequence[int | None], file: str) -> None:
    """Refuse the guess of a column whose bids may be an earlier auction's, if another could serve.

    A word for a bid does not decide between "Last week bid" and "This week".
    """
    header = sheet.header[column]
    free = [at for at in range(len(sheet.header)) if at not in (*taken, column)]
    rivals = [at for at in free if fits(vocabulary.PRESENT, sheet.header[at])]
    is_earlier = has_phrase(vocabulary.EARLIER, header)
    if is_earlier:
        amounts = amount_columns(sheet, [*taken, column])
        rivals = rivals or [at for at in amounts if not _identifies(sheet, at)]
    elif is_usual(header, ["bid"]):
        return
    else:
        rivals = [at for at in rivals if holds_numbers(sheet, at)]
    if rivals:
        problem = f"the bids could be under {quoted(header)} or {headers(sheet, rivals)}."
        choice = option("bid_column", str(rivals[0] + 1))
        fix = f"Say which: for {headers(sheet, rivals[:1])}, give {choice}."
        raise InputError(sheet.header_place(column), f"{problem} {fix}")
    if is_earlier:
        said = f"the bids were read from {quoted(header)}, which may be an earlier auction's."
        fix = f"If they are the bids, give {option('bid_column', str(column + 1))}."
        warn(f"{file}: {said} {fix}")


def _has_digits(sheet: Sheet, column: int) -> bool:
    return re.search(r"\d", "".join(sheet.sample(column))) is not None


def _is_total_price(header: str) -> bool:
    return words(header)[:1] == ["total"] and has_word(vocabulary.BID_WORDS, header)


def _identifies(sheet: Sheet, column: int) -> bool:
    """Say whether a column's numbers are those of flats or the like."""
    if sheet.headerless:
        return False
    header = sheet.header[column]
    is_named_so = fits(vocabulary.DESCRIPTION, header) or may_be_quantity(header)
    return is_named_so or counts_up(sheet.sample(column))


def _shows_money(sheet: Sheet, column: int) -> bool:
    """Say whether anything but being numbers speaks for a column. A bare list of pairs does."""
    if sheet.headerless:
        return not counts_up(sheet.sample(column))
    return shows_a_currency(sheet, column)


def shows_a_currency(sheet: Sheet, column: int) -> bool:
    """Say whether a column has a currency in its header, its first cells or their format."""
    early = range(len(sheet.sample(column)))
    is_formatted = any(sheet.address(row, column) in sheet.formatting.currencies for row in early)
    return is_formatted or any(map(currencies, [sheet.header[column], *sheet.sample(column)]))
