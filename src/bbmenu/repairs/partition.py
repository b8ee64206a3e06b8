"""The partition menu of Theorem 3.1."""

from fractions import Fraction

from bbmenu.model.ambiguity import Ambiguity
from bbmenu.model.amounts import Structured
from bbmenu.model.exact import Exact


def adjustment(ambiguity: Ambiguity) -> Structured:
    """Under a group's label, the agents outside it share a unit of surplus equally."""
    agents = ambiguity.agents
    rebates = Exact.of(Fraction(-1, agents - size) for size in ambiguity.group_sizes.tolist())
    nothing = Exact.full((1, agents), 0)
    return Structured(nothing, rebates[None], ambiguity.adverse_labels, nothing)
