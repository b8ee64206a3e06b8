"""Auctions in which each agent makes one bid, so that a grid of types can be run at once."""

from abc import abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar

from bbmenu.codec.fields import Fields
from bbmenu.markets.market import Holds, Key, Market
from bbmenu.model.exact import Exact, Index
from bbmenu.model.mechanism import Mechanism

BID_KEYS: Mapping[str, Key] = {"bids": Key(Holds.BIDS), "types": Key(Holds.TYPES)}


@dataclass(frozen=True, eq=False, kw_only=True)
class DirectMarket(Market):
    """Bids are arrays of states by agents, and so are outcomes: a code for what each agent gets."""

    allows_negative_bids: ClassVar[bool] = False

    def _offers(self, fields: Fields, key: str, count: int | None) -> Exact:
        offers = fields.array(key, (count,))
        if offers.smallest() < 0 and not self.allows_negative_bids:
            raise fields.error(key, "no negative number")
        return offers

    def read_bids(self, fields: Fields) -> Exact:
        return self._offers(fields, "bids", len(self.agents))

    def read_types(self, fields: Fields) -> list[Exact]:
        lists = fields.of_type("types", list, "a list per agent")
        types = [self._offers(Fields({"types": own}, fields.place), "types", None) for own in lists]
        repeats = any(len(own.reshape(len(own), -1).distinct_rows()[0]) < len(own) for own in types)
        if len(types) != len(self.agents) or repeats or fields.get("bids") is not None:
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

    @abstractmethod
    def allocation(self, outcomes: Index) -> str:
        """The name of one state's outcomes."""

    def states(self) -> Mechanism:
        from bbmenu.markets.states import run_profiles

        return run_profiles(self)

    def confirms(self, mechanism: Mechanism) -> bool:
        assert mechanism.bids is not None and mechanism.outcomes is not None
        return self.is_right(mechanism.bids, mechanism.payments, mechanism.outcomes)
