"""Auctions in which each agent makes one bid, so that a grid of types can be run at once."""

from abc import abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from bbmenu.codec.fields import Fields
from bbmenu.markets.market import Holds, Key, Market
from bbmenu.model.exact import Exact, Index, Mask, concatenate
from bbmenu.model.mechanism import Mechanism

BID_KEYS: Mapping[str, Key] = {"bids": Key(Holds.BIDS), "types": Key(Holds.TYPES)}


@dataclass(frozen=True, eq=False, kw_only=True)
class DirectMarket(Market):
    """Bids are arrays of states by agents, and so are outcomes: a code for what each agent gets.

    Where a bid is a list, it takes a third axis. `columns` names its entries, if they have names.
    """

    bid_is_a_list: ClassVar[bool] = False
    bid_rule: ClassVar[str] = "0 or more"

    @property
    def columns(self) -> Sequence[str] | None:
        return None

    def breaks_bid_rule(self, offers: Exact) -> Mask:
        """For each of some bids, whether it is not allowed."""
        return offers.reshape(len(offers), -1).min(1) < 0

    def absent_bid(self) -> Exact | int:
        """What stands for no bid. Where no bid is negative, -1 does."""
        return -1

    def _offers(self, fields: Fields, key: str, count: int | None) -> Exact:
        width = ((self.columns and len(self.columns)) or None,) * self.bid_is_a_list
        if self.breaks_bid_rule(offers := fields.array(key, (count, *width))).any():
            raise fields.error(key, f"bids that are {self.bid_rule}")
        return offers

    def read_bids(self, fields: Fields) -> Exact:
        return self._offers(fields, "bids", len(self.agents))

    def read_types(self, fields: Fields) -> list[Exact]:
        lists = fields.of_type("types", list, "a list per agent")
        types = [self._offers(Fields({"types": own}, fields.place), "types", None) for own in lists]
        repeats = any(len(own.reshape(len(own), -1).distinct_rows()[0]) < len(own) for own in types)
        uneven = len(types) != len(self.agents) or len({own.shape[1:] for own in types}) > 1
        if uneven or repeats or fields.get("bids") is not None:
            raise fields.error("types", "distinct types for each agent, in place of bids")
        return types

    @abstractmethod
    def run(self, bids: Exact) -> tuple[Exact, Index]:
        """The payments and the outcomes."""

    @abstractmethod
    def is_right(self, bids: Exact, payments: Exact, outcomes: Index) -> bool:
        """The test of `confirms`."""

    @abstractmethod
    def worth(self, agents: Index, types: Exact, outcomes: Index) -> Exact:
        """What outcomes are worth to agents of these types. The three arrays broadcast."""

    def received(self, agent: int, outcome: int) -> Any:
        """An outcome as a receipt states it: a count, unless the kind has names for it."""
        return outcome

    def allocation(self, outcomes: Index) -> str:
        """A name that tells one state's outcomes from all others."""
        got = ((self.agents[at], self.received(at, int(code))) for at, code in enumerate(outcomes))
        return ", ".join(name if it == 1 else f"{name}: {it}" for name, it in got if it) or "unsold"

    def run_bids(self, bids: Exact) -> Mechanism:
        """The states of these bids, without names."""
        payments, outcomes = self.run(bids)
        values = self.worth(np.arange(len(self.agents)), bids, outcomes).by_column()
        return Mechanism(
            self.agents, payments.by_column(), None, values, bids=bids, outcomes=outcomes
        )

    def states(self) -> Mechanism:
        from bbmenu.markets.states import run_profiles

        return run_profiles(self)

    def confirms(self, mechanism: Mechanism) -> bool:
        assert mechanism.bids is not None and mechanism.outcomes is not None
        return bool(self.is_right(mechanism.bids, mechanism.payments, mechanism.outcomes))

    def outcome(self, mechanism: Mechanism, state: int) -> list[Any]:
        assert mechanism.outcomes is not None
        return [self.received(*pair) for pair in enumerate(mechanism.outcomes[state].tolist())]


def entry(lists: Exact, positions: Index) -> Exact:
    """From each list on the last axis, the entry at a position. The other axes broadcast."""
    padding = (1,) * (len(lists.shape) - 1 - positions.ndim)
    return lists.take(positions.reshape(*padding, *positions.shape, 1), -1)[..., 0]


def widened(bids: Exact, width: int) -> Exact:
    """A list of values for units may stop early, and the rest are 0."""
    return concatenate([bids, Exact.full((*bids.shape[:-1], width - bids.shape[-1]), 0)], axis=-1)
