"""Names that may be nobody's, such as "Starting price", "Last year" or "Bob (late)".

A name's form is evidence in any language, and its words are in some.
"""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence, Set

from bbmenu.base.errors import listed, quoted
from bbmenu.readers.bids.namesakes import repeated_names
from bbmenu.readers.sheets import vocabulary
from bbmenu.readers.sheets.account import may_take_back
from bbmenu.readers.sheets.chat import may_hold_bids
from bbmenu.readers.sheets.columns import has_phrase, has_word, words
from bbmenu.readers.text.decoding import warn

_SHORTEST_WORD = 3
_MARK = re.compile(r"[(\[*!?:=\u2020]| [-\u2013\u2014] ")


def doubtful_names(names: Sequence[str], bid_header: str) -> dict[str, set[str]]:
    """Each reason for doubt, with the names that it holds for. `bid_header` may be empty."""
    return {
        "the name sounds like a figure": set(filter(_labels_a_figure, names)),
        "the name sounds like a note": set(filter(_sounds_like_a_note, names)),
        "the name sounds like an example": {
            name for name in names if has_phrase(vocabulary.PLACEHOLDER, name)
        },
        "the name may stand for the one above": set(filter(_is_a_ditto, names)),
        "the name repeats a word of the bids' header": _named_like_the_bids(names, bid_header),
        "the name is much like an earlier one": repeated_names(names),
        "the name holds a mark or a remark": _the_few(_has_a_mark, names),
        "the name reads like a phrase": _the_few(_is_a_phrase, names),
    }


def by_first_reason(
    reasons: Mapping[str, Set[str]], names: Sequence[str]
) -> Iterator[tuple[str, list[str]]]:
    """Yield each reason with those of the names that no earlier one holds for, in their order."""
    explained: set[str] = set()
    for reason, doubtful in reasons.items():
        if own := [name for name in names if name in doubtful and name not in explained]:
            yield reason, own
        explained |= doubtful


def warn_of_doubtful_names(names: Sequence[str], file: str) -> None:
    """Warn of such names in a roster, which has no amounts to go by."""
    for reason, own in by_first_reason(doubtful_names(names, ""), names):
        said = f"{listed(list(map(quoted, own)))} counts as a member, though {reason}."
        warn(f"{file}: {said} If it is none, delete it.")


def warn_of_bids_in_names(names: Sequence[str], file: str) -> None:
    """Warn of names like "Ann (40)", which may be a typed list of bids in an unknown form."""
    if may_hold_bids(names):
        said = f"{listed(list(map(quoted, names)))} were read as names, with their numbers."
        warn(f"{file}: {said} If the numbers are bids, write each line like ann: 40.")


def _the_few(is_odd: Callable[[str], bool], names: Sequence[str]) -> set[str]:
    """The odd names, unless most are so, which makes it this group's way of writing them."""
    odd = set(filter(is_odd, names))
    return odd if 2 * len(odd) <= len(names) else set()


def _labels_a_figure(name: str) -> bool:
    is_a_price = has_phrase(rf"\w*(?:{vocabulary.PRICE_ENDING})", name)
    return is_a_price or has_word(vocabulary.FIGURE_WORDS, name)


def _sounds_like_a_note(name: str) -> bool:
    return has_word(vocabulary.TERMS_WORDS, name) or may_take_back(name)


def _is_a_ditto(name: str) -> bool:
    """Whether it has no letter or digit, as a ditto mark has none, or is a word for one."""
    return not words(name) or has_phrase(vocabulary.DITTO, name)


def _named_like_the_bids(names: Sequence[str], bid_header: str) -> set[str]:
    """The names like "Lance inicial" or "Startbud", under a header like "Lance" or "Bud (kr)"."""
    own = words(bid_header)
    word = next(iter([word for word in own if word in vocabulary.BID_WORDS] or own), "")
    if len(word) < _SHORTEST_WORD and word.isascii():
        return set()
    return _the_few(lambda name: has_phrase(rf"\w*{word}", name), names)


def _has_a_mark(name: str) -> bool:
    return _MARK.search(name) is not None


def _is_a_phrase(name: str) -> bool:
    """Whether it starts with a capital and its last word does not, as "Spaces left" does."""
    first, *others = name.split()
    return bool(others) and first[0].isupper() and others[-1][0].islower()
