"""The lies that the least gain's program has to bound, and the limits on that program's size."""

from dataclasses import dataclass

import numpy as np

from bbmenu.auctions.grid import full_grid
from bbmenu.auctions.mechanism import Mechanism
from bbmenu.base.exact import Exact, Index, Mask, concatenate
from bbmenu.solvers.reduced import Allowance
from bbmenu.verify.misreports import AgentView

GAIN_LIES = 60_000
GAIN_REFUNDS = 10_000
GAIN_COEFFICIENTS = 250_000

ALLOWANCE = Allowance(
    GAIN_REFUNDS + 1, GAIN_COEFFICIENTS, "the least gain", "Use fewer types or agents."
)


@dataclass(frozen=True, eq=False)
class Lies:
    """Some lies, laid out as in `WeightedLies`, with what each gains before any refund."""

    agent: Index
    truth: Index
    lie: Index
    gain: Exact

    def among(self, kept: Mask) -> "Lies":
        """Keep only these lies."""
        return Lies(self.agent[kept], self.truth[kept], self.lie[kept], self.gain[kept])

    def gains_with(self, refunds: Exact) -> Exact:
        """What each lie gains under these refunds, which are states by agents."""
        return self.gain + refunds[self.lie, self.agent] - refunds[self.truth, self.agent]


def lies_that_could_pay(mechanism: Mechanism, most_refund: Exact) -> Lies:
    """List the lies that the largest refund would make pay, unless the grid has too many."""
    grid = full_grid(mechanism)
    count = mechanism.states * sum(len(types) - 1 for types in grid.types)
    ALLOWANCE.check(count, GAIN_LIES, "lies")
    agents = []
    truths = []
    lies = []
    gains = []
    for agent in range(len(grid.types)):
        view = AgentView(mechanism, agent, grid.facing(agent))
        payments = mechanism.payments[:, agent][view.states]
        for true_type, honest_states in enumerate(view.states):
            payoffs = view.values(true_type) - payments
            agents.append(np.full(view.states.size, agent))
            truths.append(np.tile(honest_states, len(view.states)))
            lies.append(view.states.ravel())
            gains.append((payoffs - payoffs[true_type]).reshape(-1))
    truth = np.concatenate(truths)
    lie = np.concatenate(lies)
    liar = np.concatenate(agents)
    gain = concatenate(gains)
    could_pay = (truth != lie) & (gain + most_refund[lie, liar] > 0)
    return Lies(liar, truth, lie, gain).among(could_pay)
