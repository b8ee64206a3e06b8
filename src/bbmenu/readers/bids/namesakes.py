"""One person who has written her name in two ways, and would so become two members."""

from collections import defaultdict
from collections.abc import Sequence
from difflib import SequenceMatcher
from itertools import combinations

from bbmenu.base.errors import InputError, listed, option, quoted
from bbmenu.readers.sheets.columns import words
from bbmenu.readers.sheets.markers import is_email
from bbmenu.readers.sheets.sheet import Sheet
from bbmenu.readers.text.decoding import warn

_NEARLY_THE_SAME = 0.85  # "Jon" and "John" are above it, and "Maria" and "Mario" are below.
_MOST_NAMES = 100  # Each is compared with all before it, and a larger group has namesakes anyway.


def repeated_names(names: Sequence[str]) -> set[str]:
    """The names that may be an earlier one again, as "Lee Ann" or "Ann L." after "Ann Lee".

    Without a shared address to go by, they must have one word in common.
    """
    if len(names) > _MOST_NAMES:
        return set()
    return {
        name
        for at, name in enumerate(names)
        if any(
            _is_one_name(earlier, name) for earlier in names[:at] if _share_a_word(earlier, name)
        )
    }


def _share_a_word(first: str, second: str) -> bool:
    return not set(words(first)).isdisjoint(words(second))


def check_shared_addresses(sheet: Sheet, names: Sequence[tuple[int, str]], file: str) -> None:
    """Look for one email address beside two names, given each member's rows.

    Two spellings of one name are refused. Other names may be those of a couple.
    """
    for column in range(len(sheet.header)):
        if not any(map(is_email, sheet.sample(column))):
            continue
        cells = sheet.text([column])
        users: defaultdict[str, dict[str, int]] = defaultdict(dict)
        for row, name in names:
            if is_email(cells[row]):
                users[cells[row].casefold()].setdefault(name, row)
        for own in users.values():
            if len(own) > 1:
                _check_users(sheet, column, own, file)


def _check_users(sheet: Sheet, column: int, row_of: dict[str, int], file: str) -> None:
    """`row_of` has the names that stand beside one address, each with its first row."""
    for first, second in combinations(list(row_of)[:_MOST_NAMES], 2):
        if _is_one_name(first, second):
            above, below = sorted((first, second), key=row_of.__getitem__)
            other = f"{quoted(above)} on line {sheet.lines[row_of[above]]}"
            problem = f"{quoted(below)} has the same address as {other}."
            fix = f"Spell the name one way. If they are two, name all with {option('agents')}."
            raise InputError(sheet.place(row_of[below], column), f"{problem} {fix}")
    said = f"{listed(list(map(quoted, row_of)))} have one address, and each counts as a member."
    place = sheet.place(max(row_of.values()), column)
    warn(f"{file}: {place}: {said} If they are one person, write her name one way.")


def _is_one_name(first: str, second: str) -> bool:
    """Whether each word of the shorter name has its own like in the longer, in any order."""
    shorter, longer = sorted((words(first), words(second)), key=len)
    for word in sorted(shorter, key=len, reverse=True):
        like = next((other for other in longer if _is_one_word(word, other)), None)
        if like is None:
            return False
        longer.remove(like)
    return bool(shorter)


def _is_one_word(first: str, second: str) -> bool:
    if not (first + second).isalpha():
        return first == second
    is_shortened = first.startswith(second) or second.startswith(first)
    return is_shortened or SequenceMatcher(None, first, second).ratio() > _NEARLY_THE_SAME
