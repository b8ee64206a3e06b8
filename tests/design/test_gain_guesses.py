"""A large grid's least gain is found from a guess, on which the answer never rests."""

import random
from fractions import Fraction

import numpy as np
import pytest

import bbmenu
from bbmenu.base.exact import Exact, where
from bbmenu.design.programs import gain
from bbmenu.design.programs.gain_hint import Guess, guess_refunds
from bbmenu.design.programs.gain_lies import lies_that_could_pay
from bbmenu.design.programs.gain_table import table_of_refunds
from support import auction, contamination

UNEVEN = ["1/7", "2/7", "4/7"]
LARGE = [
    auction(contamination("1/5"), 3, types=list(range(6))),
    auction(contamination("1/7", UNEVEN), 3, types=[0, 3, 10, 11, 50, 1000]),
    auction(contamination("1/5"), 3, types=[str(10**400 * step + 1) for step in range(6)]),
    auction(contamination("1/5"), 4, "position", slots=[3, 1], types=list(range(4))),
]


def least_of(spec):
    menu = bbmenu.repair(spec, objective="gain")
    assert bbmenu.verify(menu.content).ok
    return menu.certificate.optimality.value


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("spec", LARGE)
def test_a_guess_leads_to_the_gain_of_the_whole_program(spec, monkeypatch):
    from_a_guess = least_of(spec)
    monkeypatch.setattr(gain, "_STEPS_OF_GUESSES", ())
    assert from_a_guess == least_of(spec)


def parts_of(spec):
    loaded = bbmenu.load(spec)
    surplus = loaded.mechanism.surplus
    most_refund = surplus[:, None] * (1 - loaded.ambiguity.reference)
    return surplus, most_refund, lies_that_could_pay(loaded.mechanism, most_refund)


def test_a_few_states_decide_four_bidders_by_six_types():
    parts = parts_of(auction(contamination("1/5"), 4, types=list(range(6))))
    guess = next(gain._guesses(*parts))
    assert guess.hard.sum() < 100
    refunds = gain._least_from(*parts, guess).refunds
    assert parts[2].gains_with(refunds).largest() == Fraction(8, 35)


def test_a_state_is_hard_where_rounding_takes_a_refund_past_its_limit():
    spec = auction(contamination("1/5", ["1/7", "6/7"]), 2, types=list(range(12)))
    surplus, most_refund, lies = parts_of(spec)
    assert (guess_refunds(surplus, most_refund, lies, 30).refunds <= most_refund).all()


@pytest.mark.parametrize("is_the_best_lie_hard", [False, True])
def test_a_poor_guess_is_not_believed(is_the_best_lie_hard):
    surplus, most_refund, lies = parts_of(auction(contamination("1/5"), 3, types=[0, 1, 2, 3]))
    even = most_refund / 2
    if is_the_best_lie_hard:  # The others' fixed refunds then hold the gain above the least.
        hard = np.ones(len(surplus), dtype=bool)
        hard[-1] = False
        even = where(np.arange(3) < 2, surplus[:, None] / 2, 0)
    else:  # Nothing that is solved for shows how much the other lies gain.
        hard = np.zeros(len(surplus), dtype=bool)
        hard[0] = True
    guess = Guess(where(hard[:, None], 0, even), hard)
    assert gain._least_from(surplus, most_refund, lies, guess) is None


@pytest.mark.parametrize("seed", range(20))
def test_any_allowed_refunds_belong_to_a_menu(seed):
    chance = random.Random(seed)
    agents = chance.randint(2, 7)
    sizes = [chance.randint(1, 9) for _ in range(agents)]
    odds = [Fraction(size, sum(sizes)) for size in sizes]
    refunds = [Fraction(0)] * agents
    for label, part in enumerate(odds):
        refunds[chance.choice([agent for agent in range(agents) if agent != label])] += part
    ambiguity = bbmenu.load(auction(contamination("1/3", odds), agents, types=[0])).ambiguity
    payments = Exact.rows([[1] + [0] * (agents - 1)])
    table = table_of_refunds(payments, Exact.rows([refunds]), ambiguity)
    rules = table.entries[0]
    own = rules[np.arange(agents), np.arange(agents)]
    means = (rules * Exact.of(odds)).sum(1)
    assert rules.sum(0).equals(0).all() and (rules <= own[:, None]).all()
    assert means == payments[0] - Exact.of(refunds)
    assert own / 3 + means * Fraction(2, 3) == payments[0]
