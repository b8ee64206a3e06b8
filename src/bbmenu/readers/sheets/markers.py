"""Cells that are no data, and names as people type them."""

import re
import unicodedata
from collections.abc import Sequence

_MISSING = {
    *("", "-", "--", "---", "\u2013", "\u2014", ".", "?", "na", "n/a", "n.a.", "#n/a", "<na>"),
    *("nan", "null", "none", "nil", "\\n", "missing", "unknown", "(blank)"),
}
_NAMES_OF_PEOPLE = ("Na", "Nan", "Nil")
_NO_BID = {"no bid", "nobid", "no-bid", "no offer", "pass", "absent", "withdrawn", "declined"}
_SUM = (
    r"(?:grand |sub[ -]?)?totals?|sum|(?:zwischen|gesamt)?summe|gesamt|totale|totaal|\u5408\u8a08"
    r"|somme"
    r"|totalt|razem|\u0438\u0442\u043e\u0433\u043e|\u5408\u8ba1|\u603b\u8ba1|\ud569\uacc4"
)
_SUMMED = (
    r"(?: of)?(?: all| the)? (?:bid|offer|amount|pledge|value|price|cost)[sd]?"
    r"| (?:des offres|der gebote|de las ofertas|delle offerte)"
)
_SUBTOTAL = r"(?:(?:sub|sous)[ -]?tota(?:ls?|le|al)|zwischensumme)\b.*"  # Nobody is called so.
_SUMS = re.compile(rf"(?:{_SUM})(?:{_SUMMED})?(?: ?\(.*\))? ?:?|{_SUBTOTAL}")
_MEAN = r"average|avg\.?|mean|median|moyenne|mittelwert|durchschnitt|promedio|gemiddelde"
_STATISTICS = re.compile(rf"(?:(?:{_MEAN})(?:{_SUMMED})?|maximum|minimum|count) ?:?")
_SUM_OF = re.compile(rf"(?:{_SUM}):? (?:for |of |- )?(.+)|(.+?) (?:{_SUM})")
_STEMS = (
    *(
        "tota",
        "sum",
        "gesamt",
        "razem",
        "\u0438\u0442\u043e\u0433\u043e",
        "\u5408",
        "\u603b",
        "\ud569",
    ),
    *("average", "mean", "median", "imum", "count", "moyenne", "mittelwert", "promedio"),
    *("somme", "avg", "durchschnitt", "gemiddelde"),
)
_EXAMPLE = "example|exemple|beispiel|ejemplo|esempio|exemplo|voorbeeld|\u8a18\u5165\u4f8b"
_EXAMPLE_LABEL = rf"(?:{_EXAMPLE}|sample|template|e\.g\.?|ex\.?|bsp\.?|\u4f8b)(?: row| only| bid)?"
_EXAMPLES = re.compile(
    rf"(?:{_EXAMPLE})(?: row| only| bid)?$|{_EXAMPLE_LABEL}(?: ?:| [-\u2013\u2014] )"
    rf"|(?:e\.g\.|z\. ?b\.|for example),? |.*[(\[]{_EXAMPLE_LABEL}[)\]]|.* - (?:{_EXAMPLE})$"
)
_EMAIL = re.compile(r"[^@\s]+@[^@\s]+")
_TELEPHONE_OR_TIME = re.compile(r"[\d\s+()./:T-]{7,}(?:[AaPp][Mm]|Z)?")
_ODD_SPACES = ("  ", *"\t\v\f\r\x1c\x1d\x1e\x1f")


def name_key(name: str) -> str:
    """Drop a name's letter case, its spacing and its way of writing accents."""
    if not name.isascii():
        name = unicodedata.normalize("NFKC", name).replace("\u2019", "'").replace("\u200b", "")
    return " ".join(name.casefold().split())


def name_keys(names: Sequence[str]) -> list[str]:
    """Take the `name_key` of many names, which have no space at their ends."""
    joined = "\n".join(names)
    is_simple = joined.isascii() and not any(space in joined for space in _ODD_SPACES)
    if is_simple and joined.count("\n") == len(names) - 1:
        return joined.lower().split("\n")
    return list(map(name_key, names))


def is_missing(cell: str) -> bool:
    """Say whether the cell is empty, or holds a marker such as NA."""
    return cell.lower() in _MISSING and cell not in _NAMES_OF_PEOPLE


def may_hold_missing(keys: Sequence[str]) -> bool:
    """Test many `name_key`s at once, which spares nearly every log a look at each."""
    return not _MISSING.isdisjoint(keys)


def is_no_bid(cell: str) -> bool:
    """Say whether a cell that should hold an amount says that there is none."""
    key = name_key(cell)
    is_an_error = key == "#n/a"  # A spreadsheet writes this where a formula found nothing.
    return not is_an_error and (key in _MISSING or key in _NO_BID)


def is_email(cell: str) -> bool:
    """Say whether a cell is an email address."""
    return _EMAIL.fullmatch(cell) is not None


def is_contact_or_time(cell: str) -> bool:
    """Say whether a cell is an email address, a telephone number, a date or a time."""
    return is_email(cell) or _TELEPHONE_OR_TIME.fullmatch(cell) is not None


def is_sum(key: str) -> bool:
    """Say whether a `name_key` labels a row of totals."""
    return _SUMS.fullmatch(key) is not None


def is_summary(key: str) -> bool:
    """Say whether a `name_key` labels a row of totals, averages or the like."""
    return is_sum(key) or _STATISTICS.fullmatch(key) is not None


def is_example(cell: str) -> bool:
    """Say whether a cell labels its row as a template's example, like "Example: Jane Doe"."""
    return _EXAMPLES.match(name_key(cell)) is not None


def summed(key: str) -> str | None:
    """Return the "lot 1" of "lot 1 total" or "total for lot 1"."""
    match = _SUM_OF.fullmatch(key)
    if match is None:
        return None
    return match[1] or match[2]


def may_hold_summaries(keys: Sequence[str]) -> bool:
    """Test many keys quickly, which spares nearly every log the slow ones above."""
    joined = "\n".join(keys)
    return any(stem in joined for stem in _STEMS)
