"""The rules that give each agent a chosen refund at the reference odds k.

In a state with the surplus s, label j has k_j s to share out, and none of it may go to agent j.
Lay the agents' refunds end to end round a circle of length s, and the labels' parts likewise.
Turn the labels until none overlaps its own agent. Each then gives every agent their overlap.
docs/theory.md shows that such a turn exists.

Nothing is divided by a refund, so a whole table shares one small denominator and is quick to check.
"""

from fractions import Fraction

from bbmenu.base.exact import Exact, concatenate
from bbmenu.schemes.menu.ambiguity import Ambiguity
from bbmenu.schemes.menu.rules.table import Table

_MOST_TURNS = 4


def _overlaps(refunds: Exact, parts: Exact, turn: Exact) -> Exact:
    """States by agents by labels: what each label gives each agent, at one turn for each state."""
    agent_end = refunds.cumsum(1)[:, :, None]
    agent_start = agent_end - refunds[:, :, None]
    label_end = (parts.cumsum(1) + turn[:, None])[:, None, :]
    label_start = label_end - parts[:, None, :]

    def overlap(lap: Exact | int) -> Exact:
        length = label_end.minimum(agent_end + lap) - label_start.maximum(agent_start + lap)
        return length.maximum(0)

    return overlap(0) + overlap(refunds.sum(1)[:, None, None])


def _gifts(refunds: Exact, reference: Exact) -> Exact:
    """Average the overlaps over some turns, which spreads each label's part among the agents."""
    surplus = refunds.sum(1)
    parts = surplus[:, None] * reference
    ahead = refunds.cumsum(1) - parts.cumsum(1)
    least_turn = (ahead + parts).max(1)
    most_turn = surplus + (ahead - refunds).min(1)
    count = min(refunds.shape[1] - 1, _MOST_TURNS)
    total = _overlaps(refunds, parts, least_turn)
    for step in range(1, count):
        turn = least_turn + (most_turn - least_turn) * Fraction(step, count - 1)
        total = total + _overlaps(refunds, parts, turn)
    return total / count


def table_of_refunds(payments: Exact, refunds: Exact, ambiguity: Ambiguity) -> Table:
    """Build the rules that give these refunds. States that are alike share their entry."""
    first, index = concatenate([payments, refunds], axis=1).distinct_rows()
    exposure = ambiguity.exposure.at(0, 0)
    refunds = refunds[first]
    under_her_own = payments[first] + refunds * ((1 - exposure) / exposure)
    gap_per_gift = (Exact.full((1, 1), 1 / exposure) / ambiguity.reference).compact()
    gaps = _gifts(refunds, ambiguity.reference) * gap_per_gift
    return Table((under_her_own[:, :, None] - gaps).compact(), index)
