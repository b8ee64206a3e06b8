"""One settlement, with everything that is needed to check it."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum
from fractions import Fraction
from typing import Any

from bbmenu.model.exact import Exact
from bbmenu.model.numerals import places


@dataclass(frozen=True, eq=False)
class Inputs:
    """What came about: a listed state, the original payments, or the bids. Exactly one is set.

    `proof` goes with the bids of an auction whose winners take a search to find, and `values`
    may go with payments.
    """

    state: str | None = None
    payments: Exact | None = None
    bids: Any = None
    proof: Any = None
    values: Exact | None = None
    absent: Sequence[str] = ()  # who made no bid, and stands in `bids` with zeros


@dataclass(frozen=True)
class Round:
    """A published drand round. `randomness` is what its file says, which is never relied on."""

    number: int
    signature: bytes
    previous_signature: bytes | None
    randomness: bytes | None


@dataclass(frozen=True)
class Record:
    """An event record: its exact bytes, what they say, and the signature over them.

    `value` is the outcome as a number, if it is one.
    """

    raw: bytes
    id: str
    time: datetime
    outcome: str
    value: Fraction | None
    signature: bytes | None


@dataclass(frozen=True)
class Evidence:
    """The public inputs of one draw. Where the beacon decides, no event is needed."""

    beacon: Round | None
    event: Record | None


class Decider(StrEnum):
    BEACON = "beacon"
    EVENT = "event"
    OPERATOR = "operator"


@dataclass(frozen=True, eq=False)
class Receipt:
    """What a settlement says of itself. `unit` and `rent` are its menu's."""

    menu_sha256: str
    inputs: Inputs
    evidence: Evidence | None
    decided_by: Decider
    label: str
    agents: Sequence[str]
    original: Exact
    amounts: Exact
    unit: Fraction | None
    rent: Fraction | None = None
    period: int | None = None
    outcome: list[Any] | None = None
    version: int = 2
    rebates: Exact | None = None

    @property
    def places(self) -> int | None:
        return None if self.unit is None else places(self.unit)

    @property
    def dry_run(self) -> bool:
        """Whether the label was chosen by hand, so that nothing shows it to be the fair draw."""
        return self.evidence is None
