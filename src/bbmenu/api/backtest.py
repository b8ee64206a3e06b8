"""Replaying a bid log."""

import os
from collections.abc import Sequence
from typing import Any

from bbmenu.api.keywords import one_exposure
from bbmenu.comparison import backtest as backtests
from bbmenu.inputs.bid_log import read_bid_log
from bbmenu.inputs.text.numbers import Number, count, share
from bbmenu.inputs.text.source import read
from bbmenu.model import limits
from bbmenu.model.errors import InputError, in_file, option, quoted


def backtest(
    bids: str | os.PathLike[str],
    *,
    auction_column: str | None = None,
    bidder_column: str | None = None,
    bid_column: str | None = None,
    eps: Sequence[Number] | None = None,
    exposure: Number | Sequence[Number] | None = None,
    units: Number = 1,
    lowest_wins: bool = False,
    decimal: str | None = None,
) -> backtests.Backtest:
    """Compare the ways of returning second-price revenue on a CSV log of bids."""
    given: Any = one_exposure(eps, exposure)
    given = ["0.2"] if given is None else [given] if isinstance(given, Number) else given
    exposures = list(dict.fromkeys(share(each, option("eps")) for each in given))
    sold = count(units, option("units"), 1, limits.AGENTS)
    if 0 in exposures:
        raise InputError(
            option("eps"), "no menu exists at exposure 0 (Proposition 2.5). Give more."
        )
    if decimal not in (None, ".", ","):
        raise InputError(option("decimal"), f"{quoted(decimal)} is no decimal mark. Give . or ,")
    columns = {"auction": auction_column, "bidder": bidder_column, "bid": bid_column}
    source = read(bids)
    with in_file(source.name):
        return backtests.backtest(
            read_bid_log(source, columns, decimal), exposures, units=sold, lowest_wins=lowest_wins
        )
