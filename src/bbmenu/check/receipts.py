"""Checking a receipt against its menu.

Nothing here calls the code that settles. The label and the rounding are not worked out again but
tested against what defines them, and the amounts are read off the rule by another route.
"""

import hashlib
from datetime import UTC, datetime
from fractions import Fraction

import numpy as np

from bbmenu.check.evidence import evidence_fault
from bbmenu.check.findings import Caveat, Check, unless
from bbmenu.check.realised import Realised, Unsettled, locate
from bbmenu.menus.menu import Menu
from bbmenu.menus.protocol import Event
from bbmenu.menus.receipt import Decider, Receipt, Record
from bbmenu.model.exact import Exact, first_true
from bbmenu.model.numerals import canonical_label

Fault = dict[str, object] | None


def _event_gives(event: Event, record: Record, label: str) -> bool:
    named = [
        to for outcome, to in event.labels.items() if outcome == canonical_label(record.outcome)
    ]
    if (value := record.value) is not None:
        started = (span for span in event.ranges if span.start is None or value >= span.start)
        named += [span.label for span in started if span.below is None or value < span.below]
    return named == [label] if named else event.otherwise == label


def _label_fault(menu: Menu, receipt: Receipt, label: int) -> Fault:
    """With u = randomness / 2^256, the beacon gives the label whose stretch of the floors holds u,
    and leaves the choice to the event where u is past them all."""
    protocol, evidence, floors = (
        menu.spec.protocol,
        receipt.evidence,
        menu.spec.ambiguity.common_floors,
    )
    if evidence is None:
        return None if receipt.decided_by == Decider.OPERATOR else {"problem": "no-evidence"}
    if protocol is None or floors is None:
        return {"problem": "no-protocol"}
    if fault := evidence_fault(protocol, evidence):
        return {"problem": fault}
    u = Fraction(1)
    if evidence.beacon is not None:
        u = Fraction(int(hashlib.sha256(evidence.beacon.signature).hexdigest(), 16), 2**256)
    if receipt.decided_by == Decider.BEACON:
        follows = floors[:label].total() <= u < floors[: label + 1].total()
    else:
        record = evidence.event if receipt.decided_by == Decider.EVENT else None
        follows = record is not None and _event_gives(protocol.event, record, receipt.label)
        follows &= u >= floors.total()
    return None if follows else {"problem": "other-label"}


def _misrounded(exact: Exact, paid: Exact) -> tuple[int, ...] | None:
    """For amounts in units: the first agent whose payment breaks largest-remainder rounding.

    Each amount goes down, or up by one; those that go up come first by remainder, then by agent;
    and the payments sum to the exact sum, taken towards zero.
    """
    down = exact.floor()
    went_up = paid.equals(down + 1)
    if stray := first_true(~(went_up | paid.equals(down))):
        return stray
    in_order = np.zeros(len(paid), dtype=bool)
    in_order[(exact - down).descending(0)[: int(exact.total()) - int(down.total())]] = True
    return first_true(went_up != in_order)


def _amounts_fault(realised: Realised, receipt: Receipt, label: int) -> Fault:
    menu, states = realised.menu, slice(realised.state, realised.state + 1)
    original = menu.mechanism.payments[realised.state]
    if wrong := first_true(~receipt.original.equals(original)):
        return {"agent": receipt.agents[wrong[0]], "problem": "original-payment"}
    rebates = menu.mechanism.rebates
    if receipt.rebates != (None if rebates is None else rebates[realised.state]):
        return {"problem": "rebates"}
    only_this_label = Exact.integers([np.arange(len(menu.spec.ambiguity.labels)) == label])
    exact, unit = menu.amounts(states, rounded=False).weighted(only_this_label)[0], menu.terms.unit
    if unit is None:
        wrong = first_true(~receipt.amounts.equals(exact))
    else:
        wrong = _misrounded(exact / unit, receipt.amounts / unit)
    if wrong is None:
        return None
    amounts = {"found": receipt.amounts.at(*wrong), "before_rounding": exact.at(*wrong)}
    return {"agent": receipt.agents[wrong[0]], **amounts}


def receipt_checks(menu: Menu, receipt: Receipt) -> tuple[list[Check], list[Caveat]]:
    """The sum, the label and the amounts; and the caveats that the receipt adds to its menu's."""
    total, labels = receipt.amounts.total(), menu.spec.ambiguity.labels
    checks = [unless("sum", {"amount": total} if abs(total) > menu.terms.imbalance else None)]
    if receipt.label not in labels:
        return [*checks, unless("label", {"problem": "unknown-label"})], []
    label, auction = labels.index(receipt.label), None
    checks.append(unless("label", _label_fault(menu, receipt, label)))
    try:
        realised = locate(menu, receipt.inputs)
        auction, fault = realised.auction, _amounts_fault(realised, receipt, label)
    except Unsettled as unsettled:
        fault = {"problem": unsettled.problem, **unsettled.details}
    record = receipt.evidence and receipt.evidence.event
    applies = {
        Caveat.DRY_RUN: receipt.dry_run,
        Caveat.UNSIGNED_EVENT: record and record.signature is None,
        Caveat.FUTURE_EVENT: record and record.time > datetime.now(UTC),
        Caveat.AUCTION_UNCHECKED: menu.spec.auction and receipt.inputs.payments is not None,
        Caveat.WINNERS_UNPROVED: auction and not auction.winners_proved,
    }
    return [*checks, unless("settlement", fault)], [c for c, found in applies.items() if found]
