"""Checking a menu's claim that no other holds the best lie to a smaller gain.

Let x be the payments, after any rebate.
Take any balanced menu that preserves them, with each agent's own label her costliest.
Let s be a state's surplus, k the reference odds and eps the exposure.

1. Call her own-label payment, less the one under label j, her gap there. No gap is negative.
   By preservation, her own-label payment is x_i plus (1 - eps) times her mean gap at the odds k.
   With balance, that makes the gaps under each label total s / eps.
2. At the odds k she pays x_i less a *refund*, which is eps times her mean gap.
   So each label j shares out k_j s in refunds, and agent j gets none of that.
3. A lie gains what it did at first, plus her refund if she lies, less her refund if she does not.
4. The witness gives some lies weights, which total at most 1.
   The best lie, which may be the truth, gains no less than the weighted sum of these.
5. In that sum each refund has a coefficient.
   The sum is lowest if, in each state, each label gives all to one of the other agents:
   the one with the lowest coefficient.

That lowest sum is a bound for all such menus. A false witness can only fail to reach the gain.
"""

from dataclasses import replace
from fractions import Fraction

import numpy as np

from bbmenu.auctions.mechanism import Mechanism
from bbmenu.base.checks import Check, unless
from bbmenu.base.exact import Exact, largest_of_others
from bbmenu.records.certificate import Optimality
from bbmenu.schemes.menu.menu import Menu
from bbmenu.schemes.menu.reach import Reach
from bbmenu.schemes.menu.rules.rule import Coverage
from bbmenu.schemes.menu.terms import Objective, WeightedLies
from bbmenu.verify.incentives import Incentives


def gain_optimality(menu: Menu) -> tuple[Optimality, Check]:
    """Try every lie on the menu before any rounding, and hold the best against the witness.

    The reader and the request have both made sure that `gain_obstacle` finds nothing.
    """
    # The rebate is taken off first, since without the unit it might be rounded differently.
    unrounded = menu.over(menu.mechanism).with_terms(unit=None)
    averaging = replace(menu.spec.ambiguity, exposure=Exact.full((1, 1), 0))
    gain = Incentives(unrounded, averaging.evaluate).best_gain()
    bound = lower_bound(menu.mechanism, menu.spec.ambiguity.reference, menu.proof.lies)
    claim = Optimality(
        objective=Objective.GAIN,
        holds=bound == gain,
        value=gain,
        witnesses=menu.proof.lies,
        balancing=None,
        coverage=Coverage.GRID,
        reach=Reach.THESE_ADVERSE_LABELS,
    )
    fault = None if claim.holds else {"amount": gain, "problem": "no-witness"}
    return claim, unless("optimality", fault)


def lower_bound(mechanism: Mechanism, reference: Exact, lies: WeightedLies | None) -> Fraction:
    """The gain below which the witness shows that no menu goes. It is 0 if it shows nothing."""
    if lies is None or not _is_a_mixture_of_lies(mechanism, lies):
        return Fraction(0)
    states, agents = mechanism.payments.shape
    as_lie = lies.weight.group_sums(lies.lie * agents + lies.agent, states * agents)
    as_truth = lies.weight.group_sums(lies.truth * agents + lies.agent, states * agents)
    coefficients = (as_lie - as_truth).reshape(states, agents)
    # Column j is the lowest coefficient among the agents other than j.
    lowest_by_label = -largest_of_others(-coefficients)
    from_refunds = ((lowest_by_label * reference).sum(1) * mechanism.surplus).total()
    return max(_weighted_gain_at_first(mechanism, lies) + from_refunds, Fraction(0))


def _is_a_mixture_of_lies(mechanism: Mechanism, lies: WeightedLies) -> bool:
    """Whether the weights are shares, and each lie changes no report but the liar's."""
    assert mechanism.reports is not None
    codes = mechanism.reports.codes
    is_the_liar = np.arange(len(mechanism.agents)) == lies.agent[:, None]
    others_stay = (is_the_liar | (codes[lies.truth] == codes[lies.lie])).all()
    return bool(others_stay) and lies.weight.smallest() >= 0 and lies.weight.total() <= 1


def _weighted_gain_at_first(mechanism: Mechanism, lies: WeightedLies) -> Fraction:
    """The weighted sum of what the lies gain under the payments that the menu preserves."""
    assert mechanism.valuations is not None and mechanism.reports is not None
    outcome = mechanism.valuations.outcome
    total = Fraction(0)
    for agent in sorted(set(lies.agent.tolist())):
        hers = lies.agent == agent
        truth = lies.truth[hers]
        lie = lies.lie[hers]
        worth = mechanism.valuations.worth[agent]
        true_type = mechanism.reports.codes[truth, agent]
        if_honest = worth[true_type, outcome[truth, agent]] - mechanism.payments[truth, agent]
        if_lying = worth[true_type, outcome[lie, agent]] - mechanism.payments[lie, agent]
        total += ((if_lying - if_honest) * lies.weight[hers]).total()
    return total
