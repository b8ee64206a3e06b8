"""From an auction's actual bids, or its grid of types, to a table of states."""

from dataclasses import replace

import numpy as np

from bbmenu.markets.direct import DirectMarket
from bbmenu.model import limits
from bbmenu.model.errors import listed
from bbmenu.model.exact import Exact, Index, concatenate
from bbmenu.model.mechanism import Lazy, Mechanism, Reports, Valuations
from bbmenu.model.numerals import shown

_NAMED_BIDS = 24


def _profiles(market: DirectMarket) -> tuple[Exact, Index]:
    """The distinct bids, and each state's bids as positions among them."""
    offers = market.bids if market.types is None else concatenate(market.types)
    first, codes = offers.reshape(len(offers), -1).distinct_rows()
    if market.types is None:
        return offers[first], codes[None]
    sizes, count, fix = [len(own) for own in market.types], 1, "Use fewer types or fewer agents."
    for size in sizes:
        count = min(count * size, 10**18)
    limits.require_at_most(count, limits.PROFILES, "auction.types", "profiles", fix)
    limits.require_at_most(count * len(sizes), limits.TABLE_CELLS, "auction.types", "payments", fix)
    limits.require_auditable(sizes)
    columns, repeat = [], count
    for own in np.split(codes, np.cumsum(sizes)[:-1]):
        repeat //= len(own)
        columns.append(np.tile(np.repeat(own, repeat), count // (repeat * len(own))))
    return offers[first], np.stack(columns, axis=1)


def run_profiles(market: DirectMarket) -> Mechanism:
    """A state per profile, with the last agent's type changing fastest."""
    pool, codes = _profiles(market)
    agents, states = np.arange(len(market.agents)), market.run_bids(pool[codes])
    outcomes = np.asarray(states.outcomes)
    labels = Lazy(len(pool), lambda at: "+".join(map(shown, pool[at].tolist())))
    # A name may leave out only bids that are the same in every state.
    named = _NAMED_BIDS if (codes[:, _NAMED_BIDS:] == codes[0, _NAMED_BIDS:]).all() else len(agents)

    def name(state: int) -> str:
        return "bids " + listed(Lazy(len(agents), lambda agent: labels[codes[state, agent]]), named)

    every = np.arange(outcomes.max() + 1)
    tables = Lazy(len(agents), lambda agent: market.worth(agents[agent], pool[:, None], every))
    return replace(
        states,
        names=Lazy(len(codes), name),
        reports=Reports(labels, codes),
        allocations=Lazy(len(codes), lambda state: market.allocation(outcomes[state])),
        valuations=None if market.types is None else Valuations(tables, outcomes, private=True),
    )
