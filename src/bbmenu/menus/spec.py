"""A spec: the mechanism, the ambiguity, and how the label will be drawn."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from bbmenu.model.ambiguity import Ambiguity
from bbmenu.model.mechanism import Mechanism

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
