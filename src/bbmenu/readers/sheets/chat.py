"""Lines pasted from a chat or typed as a list, such as `ann: 40` or `1. Ann 40`, as a sheet."""

import re
from collections.abc import Sequence

from bbmenu.base.errors import InputError, listed, quoted
from bbmenu.readers.sheets import vocabulary
from bbmenu.readers.sheets.columns import counts_up, fits, is_amount, is_usual, words
from bbmenu.readers.sheets.header import Header
from bbmenu.readers.sheets.markers import is_no_bid
from bbmenu.readers.sheets.sheet import Sheet
from bbmenu.readers.text.currency import currencies
from bbmenu.readers.text.decoding import warn

_STAMP = r"\d[\d/.:, -]{2,25}?\d:\d\d(?::\d\d)?(?:\s?[AaPp][Mm])?|\d\d?:\d\d(?:\s?[AaPp][Mm])?"
_LIST_MARK = r"[-*\u2022]|\d{1,3}[.)]"
_START = rf"(?:\[(?P<time>[^\]]{{4,40}})\]|(?P<bare_time>{_STAMP})(?: -)?|{_LIST_MARK})?\s*[@~]?\s*"
_SIGN = r"(?::|=| [-\u2013\u2014] )"
_SENDER = r"[^\W\d][^:=,;|\t]{0,80}?|\+\d[\d ()-]{6,20}\d"  # It is a name or a telephone number.
_MESSAGE = re.compile(rf"{_START}(?P<name>{_SENDER})\s*{_SIGN}\s*(?P<said>.*)")
# With only a space before it, an amount has no space between digits and is no phone number.
_SPACED = re.compile(
    rf"{_START}(?P<name>[^\W\d][^\d:=,;|\t]{{0,80}}?)(?: bids| offers)? +"
    r"(?!.*(?:\d\s+\d|\d{9})|0\d)(?P<said>(?:[A-Z]{0,2}[^\w\s(+-] ?)?\d.*)"
)
_EXPORTED = re.compile(rf"(?:\[(?:{_STAMP})\]|(?:{_STAMP}) -) (?:[~+]|[^\W\d])")
_LISTED = re.compile(rf"(?:{_LIST_MARK})\s+(.+)")
_NUMBER = re.compile(r"(?<![^\W_])\d+(?![^\W_])")
_BETWEEN_ENTRIES = re.compile(r"(?<=.)(?<![\d.][eE])\+")
_LINES_TRIED = 50
SEALED_START = "YWdlLWVuY3J5"  # Every age file starts so, in base64.


def _is_a_bid(entry: str) -> bool:
    return is_amount(entry) or entry.startswith(SEALED_START)


def _entries(said: str) -> list[str]:
    """A message's amounts. As on the command line, + parts those of one bid."""
    if said.startswith(SEALED_START):
        return [said]
    return [entry.strip() for entry in _BETWEEN_ENTRIES.split(said)]


def _lines(text: str) -> list[str]:
    """Chat programs put marks of direction, narrow spaces and wide colons into what is copied."""
    plain = text.translate(
        {0x200E: None, 0x202A: None, 0x202C: None, 0x202F: " ", 0xA0: " ", 0x2011: "-", 0xFF1A: ":"}
    )
    return [line.strip() for line in plain.split("\n")]


def _first_lines(text: str) -> list[str]:
    return [line for line in _lines(text[: 200 * _LINES_TRIED])[:_LINES_TRIED] if line]


def _holds_a_bid(message: re.Match[str] | None) -> bool:
    return message is not None and all(map(_is_a_bid, _entries(message["said"])))


def _is_numbered(name: str) -> bool:
    """Whether the number after these words says which one is meant, as after "Flat" or "Team"."""
    last = "".join(words(name)[-1:])
    things = (vocabulary.DESCRIPTION, vocabulary.THING, vocabulary.PERIOD)
    return is_usual(last, ["bidder", "auction"]) or any(fits(thing, last) for thing in things)


def may_hold_bids(lines: Sequence[str]) -> bool:
    """Say whether most lines hold a number beside words of their own, unlike "Lab 1", "Lab 2"."""
    numbered = [line for line in lines if _NUMBER.search(line) and not is_amount(line)]
    names = {" ".join(words(_NUMBER.sub("", line))) for line in numbered}
    return 2 * sum(not _is_numbered(name) for name in names if name) > max(len(lines), 2)


def without_list_marks(lines: Sequence[str]) -> list[str]:
    """Drop the bullets or the numbers of a list, if every line has one."""
    entries = [found[1] for found in map(_LISTED.fullmatch, lines) if found]
    return entries if len(entries) == len(lines) else list(lines)


def _spaced_bid(line: str) -> re.Match[str] | None:
    found = _SPACED.fullmatch(line)
    return found if found and _holds_a_bid(found) and not _is_numbered(found["name"]) else None


def _is_spaced(lines: Sequence[str]) -> bool:
    """Whether this is a list like `Ann 40`, and neither numbered names nor CSV like `Lab 1,40`."""
    if not _NUMBER.search("".join(lines[:1])):
        lines = lines[1:]  # It is a title.
    unsigned = [line for line in lines if not _MESSAGE.fullmatch(line)]
    bids = [found for found in map(_spaced_bid, unsigned) if found]
    bids = [bid for bid in bids if "," not in bid["said"] or currencies(bid["said"])]
    if 2 * len(bids) <= len(lines) or counts_up([bid["said"] for bid in bids]):
        return False
    return may_hold_bids([bid[0] for bid in bids])


def is_chat(text: str) -> bool:
    """Say whether half of the first lines are a name and an amount, or a chat's messages."""
    lines = _first_lines(text)
    bids = sum(map(_holds_a_bid, map(_MESSAGE.fullmatch, lines)))
    bids = max(bids, sum(_EXPORTED.match(line) is not None for line in lines))
    return (bids > 0 and 2 * bids >= len(lines)) or _is_spaced(lines)


def chat_sheet(text: str) -> Sheet:
    """A row per message. Any line that is no bid is an error, but for a first line of words."""
    rows = []
    lines = []
    title = []
    unread = {}
    is_spaced = _is_spaced(_first_lines(text))
    for number, line in enumerate(_lines(text), 1):
        if not line:
            continue
        message = _MESSAGE.fullmatch(line) or (_spaced_bid(line) if is_spaced else None)
        entries = [] if message is None else _entries(message["said"])
        if message and all(_is_a_bid(entry) or is_no_bid(entry) for entry in entries):
            rows.append([message["time"] or message["bare_time"] or "", message["name"], *entries])
            lines.append(number)
        elif not rows and not re.search(r"\d", line):
            if message and message["said"]:
                said = f"{quoted(line)} was passed over as a title."
                warn(f"line {number}: {said} If it is a bid, write it like ann: 40.")
            title.append(Header([line], number, number, 0))
        else:
            unread[number] = line
    if unread:
        first, *others = unread
        problem = f"{quoted(unread[first])} is not a name and an amount."
        if others:
            problem += f" Nor is line {listed(list(map(str, others)))}."
        raise InputError(f"line {first}", f"{problem} Write it like ann: 40, or delete it.")
    width = max(map(len, rows)) - 2
    bids = ["bid"] if width == 1 else [f"bid {number}" for number in range(1, width + 1)]
    time = "time" if any(row[0] for row in rows) else ""
    sheet = Chat(Header([time, "name", *bids], lines[0], lines[0], 0, "\n", title))
    sheet.fill([row + [""] * (width + 2 - len(row)) for row in rows], lines)
    return sheet


class Chat(Sheet):
    """It has lines, and no cells."""

    def place(self, row: int, column: int) -> str:
        return f"line {self.lines[row]}"
