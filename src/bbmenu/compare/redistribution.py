"""Classical rebates for a single-item Vickrey auction. A bidder's own bid never moves hers."""

import math
from collections.abc import Sequence
from fractions import Fraction

from bbmenu.model.exact import Exact, concatenate


def bailey_cavallo(bidders: int) -> list[Fraction]:
    """The rebate's weight on each of the others' bids, highest first: 1/n on the second."""
    return [Fraction(rank == 2, bidders) for rank in range(1, bidders)]


def worst_case_optimal(bidders: int) -> list[Fraction]:
    """The weights of Guo and Conitzer, and of Moulin, for one item.

    The operator then keeps at most (n - 1) / (2^(n-1) - 1) of the price.
    """
    others, weights = bidders - 1, [Fraction(0)]
    total = 2**others - 1
    tail = total - others
    for rank in range(2, bidders):
        ways = math.comb(others, rank)
        weights.append(Fraction((-1) ** rank * others * tail, rank * total * ways))
        tail -= ways
    return weights


def rebates(bids: Exact, weights: Sequence[Fraction]) -> Exact:
    """Every bidder's rebate, for auctions by bidders with each row sorted from high to low."""
    nothing, vector = Exact.full((len(bids), 1), 0), Exact.of(weights)
    above = (bids[:, :-1] * vector).cumsum(1)
    below = (bids[:, 1:] * vector)[:, ::-1].cumsum(1)[:, ::-1]
    return concatenate([nothing, above], axis=1) + concatenate([below, nothing], axis=1)
