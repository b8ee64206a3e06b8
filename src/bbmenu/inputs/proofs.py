"""Giving bundle bids the proof of their winners, which takes a search."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from bbmenu.menus.menu import Menu
    from bbmenu.menus.receipt import Inputs


def with_winners_proved(auction: Any) -> Any:
    """The same auction, with the proof that it needs, if any."""
    if not auction.needs_proof:
        return auction
    from bbmenu.optimize.winners import prove_packing

    return replace(auction, proof=prove_packing(auction.packing))


def with_inputs_proved(menu: Menu, inputs: Inputs) -> Inputs:
    """The same for the bids of a settlement. The menu's own bids keep the menu's proof."""
    auction = menu.spec.auction
    if auction is None or inputs.bids is None:
        return inputs
    proof = auction.proof if auction.proof is not None and auction.bids == inputs.bids else None
    offered = replace(auction, bids=inputs.bids, types=None, proof=proof)
    return replace(inputs, proof=with_winners_proved(offered).proof)
