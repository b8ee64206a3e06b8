"""The paper's benchmark ambiguity, for work that starts from numbers and not from a spec."""

from fractions import Fraction

import numpy as np

from bbmenu.model.ambiguity import Ambiguity, numbered, uniform
from bbmenu.model.exact import Exact


def contamination(agents: int, exposure: Fraction, reference: Exact | None = None) -> Ambiguity:
    """Common contamination among numbered agents, with a label each."""
    odds, common = uniform(agents) if reference is None else reference, Exact.full((1, 1), exposure)
    return Ambiguity("contamination", agents, numbered(agents), np.arange(agents), common, odds)
