"""A spec: the mechanism, the ambiguity, and how the label will be drawn."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING

from bbmenu.model.ambiguity import Ambiguity
from bbmenu.model.mechanism import Mechanism
from bbmenu.model.terms import Terms

if TYPE_CHECKING:
    from bbmenu.markets.market import Market
    from bbmenu.menus.protocol import Protocol


@dataclass(frozen=True, eq=False)
class Spec:
    """What a repair starts from. `source` names its file, and `files` the others that were read."""

    mechanism: Mechanism
    ambiguity: Ambiguity
    auction: Market | None = None
    protocol: Protocol | None = None
    files: tuple[str, ...] = ()
    source: str = ""
    notes: tuple[str, ...] = ()  # on how a sheet of bids was read

    @property
    def rent(self) -> Fraction | None:
        return self.auction.rent if self.auction else None

    def require_whole_units(self, terms: Terms, states: Mechanism) -> None:
        if not (self.auction and self.auction.splits_units):
            terms.require_whole_units(states)
