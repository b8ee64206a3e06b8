"""Replaying a bid log."""

import os
from collections.abc import Sequence
from typing import Any, TypeAlias

from bbmenu.api.keywords import one_exposure
from bbmenu.comparison import backtest as backtests
from bbmenu.inputs.bid_log import read_bid_log
from bbmenu.inputs.log_layout import LogOptions
from bbmenu.inputs.text.numbers import Number, count, share
from bbmenu.inputs.text.source import read
from bbmenu.model import limits
from bbmenu.model.errors import InputError, in_file, option

Names: TypeAlias = str | int | Sequence[str | int] | None


def _names(given: Names) -> list[str]:
    return [str(given)] if isinstance(given, str | int) else list(map(str, given or ()))


def backtest(
    bids: str | os.PathLike[str],
    *,
    auction_column: Names = None,
    bidder_column: str | int | None = None,
    bid_column: Names = None,
    eps: Sequence[Number] | None = None,
    exposure: Number | Sequence[Number] | None = None,
    units: Number = 1,
    lowest_wins: bool = False,
    decimal: str | None = None,
    exclude_bidder: Names = None,
    sheet: str | None = None,
    duplicates: str | None = None,
) -> backtests.Backtest:
    """Compare the ways of returning second-price revenue on a log of bids: CSV or a workbook.

    Several auction columns are one key, and several bid columns are a bidder each.
    """
    given: Any = one_exposure(eps, exposure)
    given = ["0.2"] if given is None else [given] if isinstance(given, Number) else given
    exposures = list(dict.fromkeys(share(each, option("eps")) for each in given))
    sold = count(units, option("units"), 1, limits.AGENTS)
    if 0 in exposures:
        raise InputError(
            option("eps"), "no menu exists at exposure 0 (Proposition 2.5). Give more."
        )
    options = LogOptions(
        auction_columns=_names(auction_column),
        bidder_column=None if bidder_column is None else str(bidder_column),
        bid_columns=_names(bid_column),
        exclude_bidders=_names(exclude_bidder),
        sheet=sheet,
        decimal=decimal,
        duplicates=duplicates,
    )
    source = read(bids)
    with in_file(source.name):
        return backtests.backtest(
            read_bid_log(source, options), exposures, units=sold, lowest_wins=lowest_wins
        )
