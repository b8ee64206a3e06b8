"""Who sells in a double auction, going by a column of asks or a column of roles."""

from collections.abc import Sequence

from bbmenu.readers.sheets import columns
from bbmenu.readers.sheets.markers import name_key
from bbmenu.readers.sheets.sheet import Sheet

_SELLS = {
    *("sell", "sells", "seller", "selling", "s", "ask", "supplier", "vendo", "vendeur", "vente"),
    *("venta", "vendedor", "vendita", "verkauf", "verk\u00e4ufer", "verkoop", "verkoper"),
}
_BUYS = {
    *("buy", "buys", "buyer", "buying", "b", "bid", "compro", "acheteur", "achat", "compra"),
    *("comprador", "acquisto", "kauf", "k\u00e4ufer", "koop", "koper"),
}
_ASK_WORDS = {"ask", "asks", "asking", "cost", "sell", "seller", "selling"}


def bid_and_ask(sheet: Sheet, among: Sequence[int]) -> list[int]:
    """The buyers' column and then the sellers', if these are two such columns."""
    asks = [at for at in among if _ASK_WORDS & set(columns.words(sheet.header[at]))]
    bids = [at for at in among if at not in asks]
    return bids + asks if len(bids) == len(asks) == 1 else []


def role_columns(sheet: Sheet) -> list[int]:
    """The columns that say of each row whether it buys or sells. Those of words come first."""
    found = {}
    for column in range(len(sheet.header)):
        roles = {name_key(cell) for cell in sheet.sample(column) if cell}
        if roles and roles <= _SELLS | _BUYS and not columns.is_usual(sheet.header[column]):
            found[column] = max(map(len, roles))
    return sorted(found, key=lambda column: found[column] == 1)


def sells(role: str) -> bool:
    """Whether a cell in a column of roles marks a seller."""
    return name_key(role) in _SELLS
