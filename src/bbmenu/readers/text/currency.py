"""Currency signs and codes beside an amount."""

import re
from collections.abc import Iterable, Mapping
from functools import cache

from bbmenu.base.errors import InputError, quoted

# These codes count in any letter case. The rest of ISO 4217 counts only in capitals,
# since "bob 25" and "top 3" are no amounts.
_CODES = (
    "AED|ARS|AUD|BDT|BGN|BRL|CAD|CHF|CLP|CNY|COP|CZK|DKK|EGP|EUR|GBP|GHS|HKD|HUF|IDR|ILS|INR|ISK|"
    "JPY|KES|KRW|LKR|MXN|MYR|NGN|NOK|NPR|NZD|PEN|PHP|PKR|PLN|RMB|RON|RUB|SAR|SEK|SGD|THB|TRY|TWD|"
    "UAH|USD|VND|ZAR"
)
# These are the currencies that each sign may stand for.
_SIGNS = {
    "$": "USD ARS AUD BRL CAD CLP COP HKD MXN NZD SGD TWD"
    " BBD BMD BND BSD BZD CUP CVE DOP FJD GYD JMD KYD LRD NAD NIO SBD SRD TTD UYU XCD",
    "US$": "USD",
    "A$": "AUD",
    "AU$": "AUD",
    "C$": "CAD",
    "CA$": "CAD",
    "R$": "BRL",
    "HK$": "HKD",
    "NZ$": "NZD",
    "S$": "SGD",
    "NT$": "TWD",
    "RP": "IDR",
    "RM": "MYR",
    "\N{EURO SIGN}": "EUR",
    "EURO": "EUR",
    "EUROS": "EUR",
    "\N{POUND SIGN}": "GBP EGP",
    "\N{INDIAN RUPEE SIGN}": "INR",
    "\N{YEN SIGN}": "JPY CNY RMB",
    "\N{FULLWIDTH YEN SIGN}": "JPY CNY RMB",
    "\N{CJK UNIFIED IDEOGRAPH-5186}": "JPY",
    "\N{CJK UNIFIED IDEOGRAPH-5143}": "CNY RMB TWD",
    "\N{WON SIGN}": "KRW",
    "\N{RUBLE SIGN}": "RUB",
    "\N{TURKISH LIRA SIGN}": "TRY",
    "\N{NEW SHEQEL SIGN}": "ILS",
    "\N{DONG SIGN}": "VND",
    "\N{THAI CURRENCY SYMBOL BAHT}": "THB",
    "\N{NAIRA SIGN}": "NGN",
    "\N{PESO SIGN}": "PHP",
    "\N{HRYVNIA SIGN}": "UAH",
    "Z\N{LATIN CAPITAL LETTER L WITH STROKE}": "PLN",
    "K\N{LATIN CAPITAL LETTER C WITH CARON}": "CZK",
    "KR": "DKK ISK NOK SEK",
    "RS": "INR LKR NPR PKR",
    "FR": "CHF",
    "TL": "TRY",
}
_SIGN = "|".join([_CODES, *map(re.escape, sorted(_SIGNS, key=len, reverse=True))])
_AT_AN_END = re.compile(rf"^(?:(?:RS|KR|FR|RP)\.|{_SIGN})|(?:KR\.|{_SIGN})$", re.IGNORECASE)
# A sign counts only where no letter touches it.
_ANYWHERE = re.compile(rf"(?<![^\W\d])(?:{_SIGN})(?![^\W\d])", re.IGNORECASE)
_CAPITALS = re.compile(r"(?<![^\W\d])[A-Z]{3}(?![^\W\d])")
_CAPITALS_AT_AN_END = re.compile(r"^[A-Z]{3}(?=[\s\d(.+-])|(?<=[\s\d).])[A-Z]{3}$")


@cache
def _decimals_by_code() -> dict[str, int | None]:
    """Each ISO 4217 code's number of decimals. Gold and the like have None."""
    from iso4217 import Currency

    return {currency.code: currency.exponent for currency in Currency}


def _is_rare_code(letters: str) -> bool:
    return letters not in _CODES.split("|") and letters in _decimals_by_code()


def without_currency(text: str) -> str:
    """Take a sign or a code off either end of the text."""
    text = text.strip()
    if re.search(r"\d", text):
        text = _CAPITALS_AT_AN_END.sub(lambda code: "" if _is_rare_code(code[0]) else code[0], text)
    return _AT_AN_END.sub("", text.strip()).strip()


def currencies(text: str) -> list[str]:
    """List the signs and codes in an amount, in capitals."""
    common = [sign.upper() for sign in _ANYWHERE.findall(text)]
    return common + list(filter(_is_rare_code, _CAPITALS.findall(text)))


def is_currency(text: str) -> bool:
    """Say whether the text is a sign or a code, and nothing else."""
    return currencies(text) == [text.upper()]


def mark_by_currency(amount: str) -> str | None:
    """For an amount like £1,200 or KWD 1.905: the decimal mark that its currency shows, if any.

    Three digits after a mark are decimals only in a currency that has three.
    But $1.250 is left open, since a rate for an hour is often written so.
    """
    signs = currencies(amount)
    if not signs:
        return None
    decimals = _decimals_by_code().get(_SIGNS.get(signs[0], signs[0]).split()[0])
    if "," in amount:
        return "." if decimals in (0, 2) else None
    if decimals == 0:
        return ","
    return "." if decimals == 3 else None


def _codes(sign: str) -> set[str]:
    """The currencies that a sign or a code may stand for."""
    codes = set(_SIGNS.get(sign, sign).split())
    return codes | {"CNY"} if "RMB" in codes else codes


def require_currency(expected: str, places: Mapping[str, str]) -> None:
    """Refuse an amount or a sign that cannot be in a market's currency.

    `places` says where each stands. Nothing is known of a currency such as "points".
    """
    allowed = {code for sign in currencies(expected.upper()) for code in _codes(sign)}
    for text, place in places.items() if allowed else ():
        if any(allowed.isdisjoint(_codes(sign)) for sign in currencies(text)):
            problem = f"{quoted(text)} is not in the market's currency, {quoted(expected)}."
            fix = (
                "Convert the amounts. If only the sign or the cell's format is wrong, change that."
            )
            raise InputError(place, f"{problem} {fix}")


def require_one_currency(amounts: Iterable[str], places: Mapping[str, str] | None = None) -> None:
    """Refuse amounts that cannot all be in the same currency. `places` says where they stand."""
    possible: set[str] = set()
    first = ""  # This is the first amount that has a sign.
    for amount in amounts:
        is_bare_number = not amount.strip("0123456789.,-")
        if is_bare_number:
            continue
        for sign in currencies(amount):
            own = _codes(sign)
            if first:
                possible &= own
            else:
                first = amount
                possible = own
            if not possible:
                problem = f"{quoted(first)} and {quoted(amount)} are in different currencies."
                raise InputError(
                    (places or {}).get(amount, ""), f"{problem} Convert all amounts to one."
                )
