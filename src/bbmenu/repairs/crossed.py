"""Crossed weights, case (iv) of Theorem B.7: a linear program for each sign of the surplus."""

import numpy as np

from bbmenu.model.ambiguity import Ambiguity
from bbmenu.model.amounts import Dense
from bbmenu.model.exact import Exact
from bbmenu.model.terms import Duals, Objective


def adjustments(ambiguity: Ambiguity) -> tuple[Dense, Dense, Duals]:
    """The least-spread adjustments per unit of surplus and of deficit, and their witnesses.

    Adding a balanced vector under every label changes no spread, so any payments with the right
    sum will do as the unit.
    """
    from bbmenu.optimize.menu_lp import Goal
    from bbmenu.optimize.states import solve_states

    units = Exact.integers(np.outer([1, -1], np.arange(ambiguity.agents) == 0))
    solved = solve_states(ambiguity, Goal(Objective.SPREAD), units)
    changes = solved.entries - units[:, :, None]
    witnesses = Duals(solved.duals.preservation, solved.duals.balance)
    return Dense(changes[:1].compact()), Dense(changes[1:].compact()), witnesses
