"""Who gets what, in a sentence."""

from collections.abc import Sequence
from typing import Any

from bbmenu.markets.market import Market


def who_gets_what(auction: Market, outcome: Sequence[Any]) -> str:
    words = list(map(auction.in_words, outcome))
    if auction.decides_for_all:
        return f"the decision is {words[0]}"
    named = [
        auction.who_gets.format(name, it)
        for name, it in zip(auction.agents, words, strict=True)
        if it
    ]
    if len(named) > 6:
        return f"{', '.join(named[:4])}, and {len(named) - 4:,} others win too"
    return ", ".join(named) or "nothing changes hands"
