"""Replaying a bid log as second-price auctions under each way of returning the revenue."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from bbmenu.compare import redistribution
from bbmenu.model.errors import InputError
from bbmenu.model.exact import Exact, Index
from bbmenu.model.numerals import shown
from bbmenu.optimize import families


@dataclass(frozen=True, eq=False)
class BidLog:
    """The usable rows of a log, and an account of the others: why, and on which lines."""

    columns: Mapping[str, str | None]
    auction_count: int
    auction: Index
    bidder: Index | None
    bids: Exact
    unusable: Mapping[str, Sequence[int]]


@dataclass(frozen=True)
class Scheme:
    """One row of the comparison. The counts are of auctions in which some rule would do so."""

    scheme: str
    exposure: Fraction | None
    kept: Fraction
    cap: Fraction
    above_value: int
    winner_above_bid: int
    assumes: str


@dataclass(frozen=True)
class Backtest:
    """The answer of `backtest`. `skipped` counts auctions with fewer than two usable bidders."""

    auctions: int
    skipped: int
    revenue: Fraction
    bids: int
    superseded_bids: int
    unusable_rows: int
    unusable_lines: Mapping[str, Sequence[int]]
    columns: Mapping[str, str | None]
    schemes: Sequence[Scheme]


# For sorted bids: what is kept, the cap, and the most that the winner and any loser may pay.
Replay = tuple[Fraction, Fraction, Exact, Exact]


def _rebated(weights: Callable[[int], Sequence[Fraction]]) -> Callable[[Exact], Replay]:
    def replay(bids: Exact) -> Replay:
        bidders = bids.shape[1]
        price = bids[:, 1:2] * Exact.integers(np.arange(bidders) == 0)
        paid = price - redistribution.rebates(bids, weights(bidders))
        return paid.total(), abs(paid).largest(), paid[:, 0], paid[:, 1:].max(1)

    return replay


def _menu(exposure: Fraction) -> Callable[[Exact], Replay]:
    def replay(bids: Exact) -> Replay:
        price, bidders = bids[:, 1], bids.shape[1]
        winner, loser = Fraction(1), Fraction(0)
        if exposure < 1:
            winner, _, _, loser, _ = families.balanced(bidders, exposure)
        return Fraction(0), price.largest() * winner, price * winner, price * loser

    return replay


def _by_size(log: BidLog) -> Iterator[Exact]:
    """For each number of bidders, those auctions' bids: a row each, sorted from high to low."""
    rows = log.bids.descending(0)
    if log.bidder is not None:
        pairs = log.auction[rows] * (log.bidder.max() + 1) + log.bidder[rows]
        rows = rows[np.sort(np.unique(pairs, return_index=True)[1])]
    rows = rows[np.argsort(log.auction[rows], kind="stable")]
    sizes = np.bincount(log.auction[rows])[log.auction[rows]]
    for size in np.flatnonzero(np.bincount(sizes)).tolist():
        yield log.bids[rows[sizes == size]].reshape(-1, size)


def backtest(log: BidLog, exposures: Sequence[Fraction]) -> Backtest:
    """Compare the schemes, taking each bidder's highest bid as her value."""
    everything = list(_by_size(log)) if len(log.bids) else []
    groups = [bids for bids in everything if bids.shape[1] > 1]
    if not groups:
        raise InputError("", "no auction has two usable bids. Check the column options.")
    nothing = "nothing about attitudes to risk or ambiguity"
    plans: list[tuple[str, Fraction | None, Callable[[Exact], Replay], str]] = [
        ("vickrey", None, _rebated(lambda n: [Fraction(0)] * (n - 1)), nothing),
        ("bailey-cavallo", None, _rebated(redistribution.bailey_cavallo), nothing),
        ("worst-case-optimal", None, _rebated(redistribution.worst_case_optimal), nothing),
        ("support-only", None, _menu(Fraction(1)), "worst-case bidders who know no label odds"),
    ]
    for eps in exposures:
        assumes = f"worst-case bidders whose exposure is exactly {shown(eps)}"
        plans.append(("least-cap", eps, _menu(eps), assumes))
    schemes = []
    for name, exposure, replay, assumes in plans:
        kept, cap, above, winners = Fraction(0), Fraction(0), 0, 0
        for bids in groups:
            part, largest, winner, loser = replay(bids)
            overpays = winner > bids[:, 0]
            kept, cap = kept + part, max(cap, largest)
            above += int(np.count_nonzero(overpays | (loser > 0)))
            winners += int(np.count_nonzero(overpays))
        schemes.append(Scheme(name, exposure, kept, cap, above, winners, assumes))
    auctions = sum(map(len, groups))
    return Backtest(
        auctions=auctions,
        skipped=log.auction_count - auctions,
        revenue=schemes[0].kept,
        bids=sum(bids.num.size for bids in groups),
        superseded_bids=len(log.bids) - sum(bids.num.size for bids in everything),
        unusable_rows=sum(map(len, log.unusable.values())),
        unusable_lines=log.unusable,
        columns=log.columns,
        schemes=schemes,
    )
