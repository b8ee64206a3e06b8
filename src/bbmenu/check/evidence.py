"""Whether a draw's evidence is the committed one, checked offline by its signatures."""

import hashlib
from enum import StrEnum
from typing import Any

from bbmenu.menus.chain import CHAINED, Chain
from bbmenu.menus.protocol import Beacon, Protocol
from bbmenu.menus.receipt import Evidence, Record, Round
from bbmenu.model.extras import MissingExtra


class Fault(StrEnum):
    BEACON_MISSING = "beacon-missing"
    BEACON_UNCOMMITTED = "beacon-uncommitted"
    OTHER_ROUND = "other-round"
    ROUND_SIGNATURE = "round-signature"
    ROUND_RANDOMNESS = "round-randomness"
    SIGNATURE_MISSING = "signature-missing"
    SIGNATURE_UNCOMMITTED = "signature-uncommitted"
    EVENT_SIGNATURE = "event-signature"
    OTHER_EVENT = "other-event"
    EARLY_EVENT = "early-event"


def _curve_groups(chain: Chain) -> tuple[Any, Any]:
    """The groups of the chain's signatures and of its key."""
    try:
        from py_arkworks_bls12381 import G1Point, G2Point
    except ImportError:
        raise MissingExtra("protocol", "checking a drand round") from None
    return (G2Point, G1Point) if chain.scheme == CHAINED else (G1Point, G2Point)


def _point(group: Any, compressed: bytes) -> Any:
    """A point of the prime-order group, or None. The identity would accept anything, and a second
    spelling of a signature would give other randomness."""
    try:
        point = group.from_compressed_bytes(compressed)
    except ValueError:
        return None
    sound = point != group.identity() and bytes(point.to_compressed_bytes()) == compressed
    return point if sound else None


def has_sound_key(chain: Chain) -> bool:
    return _point(_curve_groups(chain)[1], bytes.fromhex(chain.public_key)) is not None


def _is_signed(chain: Chain, found: Round) -> bool:
    signatures, keys = _curve_groups(chain)
    from py_arkworks_bls12381 import GT

    signature, key = (
        _point(signatures, found.signature),
        _point(keys, bytes.fromhex(chain.public_key)),
    )
    if signature is None or key is None:
        return False
    chained = chain.scheme == CHAINED
    earlier = (found.previous_signature or b"") if chained else b""
    message = hashlib.sha256(earlier + found.number.to_bytes(8, "big")).digest()
    tag = f"BLS_SIG_BLS12381G{2 if chained else 1}_XMD:SHA-256_SSWU_RO_NUL_".encode()
    signed, by = [signature, signatures.hash_to_curve(message, tag)], [-keys(), key]
    return GT.pairing_check(by, signed) if chained else GT.pairing_check(signed, by)


def _round_fault(beacon: Beacon | None, found: Round | None) -> Fault | None:
    if beacon is None or found is None:
        return Fault.BEACON_MISSING if beacon else Fault.BEACON_UNCOMMITTED if found else None
    if found.number != beacon.round:
        return Fault.OTHER_ROUND
    if not _is_signed(beacon.chain, found):
        return Fault.ROUND_SIGNATURE
    if found.randomness not in (None, hashlib.sha256(found.signature).digest()):
        return Fault.ROUND_RANDOMNESS
    return None


def _signature_fault(key: str | None, record: Record) -> Fault | None:
    if key is None:
        return None if record.signature is None else Fault.SIGNATURE_UNCOMMITTED
    if record.signature is None:
        return Fault.SIGNATURE_MISSING
    try:
        from cryptography.exceptions import InvalidSignature
        from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PublicKey
    except ImportError:
        raise MissingExtra("protocol", "checking an event's signature") from None
    try:
        Ed25519PublicKey.from_public_bytes(bytes.fromhex(key)).verify(record.signature, record.raw)
    except InvalidSignature:
        return Fault.EVENT_SIGNATURE
    return None


def evidence_fault(protocol: Protocol, evidence: Evidence) -> Fault | None:
    """The first thing wrong with the evidence. A record is checked even if it is not needed."""
    fault, record = _round_fault(protocol.beacon, evidence.beacon), evidence.event
    if fault or record is None:
        return fault
    if fault := _signature_fault(protocol.event.public_key, record):
        return fault
    if record.id != protocol.event.id:
        return Fault.OTHER_EVENT
    return Fault.EARLY_EVENT if record.time < protocol.reports_close else None
