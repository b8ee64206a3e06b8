"""The menu on which the best lie gains least, for agents who average over the reference odds.

At those odds k, an agent pays her original payment less a *refund*.
That is a mean over the labels, and no rebate: any rebate has already been taken off.
In a state with the surplus s, the refunds total s, and agent i's is from 0 to (1 - k_i) s.
Any such refunds belong to a menu, which `gain_table` builds.
So the program needs a variable for each agent in each state, and none for each label.

On a large grid, a few hard states decide the gain, and `gain_hint` guesses which.
The program is then solved for those alone, with the other states' refunds fixed as guessed.
If that answer does not prove itself for the whole grid, every state is solved for.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from bbmenu.base.exact import Exact, concatenate, where
from bbmenu.design.programs.gain_hint import Guess, guess_refunds
from bbmenu.design.programs.gain_lies import ALLOWANCE, GAIN_REFUNDS, Lies, lies_that_could_pay
from bbmenu.design.programs.gain_table import table_of_refunds
from bbmenu.schemes.menu.menu import Menu
from bbmenu.schemes.menu.terms import WeightedLies
from bbmenu.solvers.reduced import solve_reduced
from bbmenu.solvers.sparse import SparseProgram, Term

_FEW_LIES = 2_000  # Up to so many, the whole program is quick, and its amounts are simpler.
_STEPS_OF_GUESSES = (30, 300)


@dataclass(frozen=True, eq=False)
class _Least:
    """The refunds of least gain, states by agents. A gain of 0 needs no `witness`."""

    refunds: Exact
    witness: WeightedLies | None


def _program(surplus: Exact, most_refund: Exact, lies: Lies, guess: Guess) -> SparseProgram:
    """Build the hard states' program. Its last variable is the gain, and its last rows the lies.

    No variable is negative. A total's row is an equation, and in other rows the left is the larger.
    """
    hard = guess.hard
    states = int(hard.sum())
    refund = np.arange(states * most_refund.shape[1]).reshape(states, -1)
    position = hard.cumsum() - 1
    gain = np.array([refund.size])
    total_rows = np.arange(states)[:, None]
    limit_rows = states + refund
    lie_rows = states + refund.size + np.arange(len(lies.agent))
    # A refund that is fixed has the entry 0, and counts on the right.
    if_honest = Exact.integers(hard[lies.truth])
    if_lying = Exact.integers(hard[lies.lie])
    terms: list[Term] = [
        (total_rows, refund, 1),
        (limit_rows, refund, -1),
        # The gain, plus her refund if honest, less her refund if lying, covers what the lie gains.
        (lie_rows, gain, 1),
        (lie_rows, refund[position[lies.truth], lies.agent], if_honest),
        (lie_rows, refund[position[lies.lie], lies.agent], -if_lying),
    ]
    limits = -most_refund[hard].reshape(-1)
    rights = concatenate([surplus[hard], limits, lies.gains_with(guess.refunds)])
    return SparseProgram.of(
        terms,
        rights=rights,
        equal=np.arange(len(rights)) < states,
        costs=Exact.integers(np.arange(refund.size + 1) == gain),
    )


def _least_from(surplus: Exact, most_refund: Exact, lies: Lies, guess: Guess) -> _Least | None:
    """Solve for the hard states. Return None unless that is the least gain on the whole grid.

    It is if no other lie gains more, and the witness rests on no refund that was fixed.
    """
    hard = guess.hard
    own = lies.among(hard[lies.truth] | hard[lies.lie])
    optimum = solve_reduced(_program(surplus, most_refund, own, guess), ALLOWANCE)
    assert optimum is not None  # Any allowed refunds are feasible, with a large enough gain.
    solved = optimum.point[:-1].reshape(-1, most_refund.shape[1])
    refunds = where(hard[:, None], solved[hard.cumsum() - 1], guess.refunds).compact()
    if (lies.gains_with(refunds) > optimum.bound).any():
        return None
    if optimum.bound == 0:
        return _Least(refunds, None)
    weights = optimum.multipliers[-len(own.agent) :]
    used = own.among(weights > 0)
    if not (hard[used.truth] & hard[used.lie]).all():
        return None
    return _Least(refunds, WeightedLies(used.agent, used.truth, used.lie, weights[weights > 0]))


def _guesses(surplus: Exact, most_refund: Exact, lies: Lies) -> Iterator[Guess]:
    """Yield the guesses that are worth trying. The last fixes nothing, so it is never wrong."""
    if len(lies.agent) > _FEW_LIES:
        for steps in _STEPS_OF_GUESSES:
            guess = guess_refunds(surplus, most_refund, lies, steps)
            # With more hard states, the whole program is as quick, since it keeps its symmetry.
            if 3 * guess.hard.sum() < len(surplus):
                yield guess
    yield Guess(Exact.full(most_refund.shape, 0), np.ones(len(surplus), dtype=bool))


def least_gain_table(menu: Menu) -> Menu:
    """The menu with the table of least gain and its witness. No state may have a deficit."""
    mechanism = menu.mechanism
    ambiguity = menu.spec.ambiguity
    states, agents = mechanism.payments.shape
    ALLOWANCE.check(states * agents, GAIN_REFUNDS, "payments")
    surplus = mechanism.surplus
    most_refund = surplus[:, None] * (1 - ambiguity.reference)
    lies = lies_that_could_pay(mechanism, most_refund)
    guesses = _guesses(surplus, most_refund, lies)
    least = next(filter(None, (_least_from(surplus, most_refund, lies, each) for each in guesses)))
    rule = table_of_refunds(mechanism.payments, least.refunds, ambiguity)
    return replace(menu, rule=rule, proof=replace(menu.proof, lies=least.witness))
