"""Which signs of surplus an ambiguity can repair, and which regime it belongs to."""

import numpy as np

from bbmenu.model.ambiguity import Ambiguity
from bbmenu.model.exact import Exact, where

REGIMES = ("partition", "canonical", "closed-form", "alpha-maxmin", "crossed")


def wedge(ambiguity: Ambiguity, sign: int) -> Exact | None:
    """A label law that no agent outweighs (sign 1), or underweighs (-1), off her adverse label.

    By Lemma B.6 one exists when the columnwise maxima total at most 1, or the minima at least 1.
    """
    most, least = ambiguity.opponent_extremes
    if sign < 0:
        return least / least.total() if least.total() >= 1 else None
    if most.total() > 1:
        return None
    if len(ambiguity.reference) == 1 and not ambiguity.partitioned:
        return ambiguity.reference[0]
    # With a partition, the largest group's label gives the sharpest bound on the spread.
    largest = np.arange(len(most)) == ambiguity.group_sizes.argmax()
    return most + where(largest, 1 - most.total(), 0)


def feasibility_case(ambiguity: Ambiguity) -> str | None:
    """The case of Theorem B.7, which speaks only of max-min agents."""
    if not ambiguity.linear:
        return None
    most, least = ambiguity.opponent_extremes
    above, below = most.total() <= 1, least.total() >= 1
    return ("iii" if below else "i") if above else ("ii" if below else "iv")


def natural_regime(ambiguity: Ambiguity) -> str:
    """The regime that is chosen when none is asked for."""
    if ambiguity.alpha < 1:
        return "alpha-maxmin"
    if ambiguity.partitioned:
        return "partition"
    if ambiguity.adverse_only:
        return "canonical"
    return "crossed" if feasibility_case(ambiguity) == "iv" else "closed-form"


def applicable_regimes(ambiguity: Ambiguity) -> list[str]:
    """The natural regime, then those that contain it as a special case."""
    regimes = [natural_regime(ambiguity)]
    if regimes == ["canonical"]:
        regimes.append("closed-form")
    if ambiguity.alpha == 1 and ambiguity.kind != "weights" and feasibility_case(ambiguity) == "i":
        regimes.append("alpha-maxmin")
    return regimes
