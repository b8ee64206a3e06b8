"""The least overcharge: its lower bounds, and the guarantee of none for all bids."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from bbmenu.check.duals import Problem, bounds
from bbmenu.check.findings import Check, unless
from bbmenu.check.measure import Measures, Size
from bbmenu.markets.states import run_bids
from bbmenu.menus.menu import Menu
from bbmenu.model.exact import Exact, Mask, first_true, where
from bbmenu.model.mechanism import Mechanism
from bbmenu.model.reach import Reach


def least_overcharge(unrounded: Measures, problem: Problem) -> tuple[Mask, Reach]:
    """With u = values - payments, it is at least -u_i. Under common floors the highest payments
    exceed the original ones by T = (1 - eps) s / eps in all, and by at most (1 - k_i) T each."""
    values, ambiguity, n = (
        unrounded.menu.mechanism.values,
        problem.ambiguity,
        problem.ambiguity.agents,
    )
    assert values is not None
    size, room = unrounded[Size.OVERCHARGE].maximum(0), values - problem.payments
    anywhere = here = (-room.min(1) - problem.tolerance).maximum(0)
    if (common := ambiguity.common_contamination) and not problem.tolerance:
        (eps, reference), spare = common, room.sum(1)
        total = problem.payments.sum(1) * ((1 - eps) / eps)
        anywhere = anywhere.maximum((total - spare) / n)
        here = (total[:, None] * reference - spare[:, None] + room).max(1) / (n - 1)
    proved = size.equals(anywhere) | size.equals(here)
    for bound in bounds(replace(problem, ceilings=values), unrounded.menu.proof.optimum):
        weight = where(bound.negative.sum(1).equals(0), bound.row_sum.sum(1), 0)
        proved |= (weight > 0) & (size * weight).equals(bound.uncapped())
    return proved, Reach.ALL_MENUS if size == anywhere else Reach.THESE_ADVERSE_LABELS


def corner_states(menu: Menu) -> Iterator[Mechanism]:
    """The states, after the rebate, of which all of an auction's are nonnegative combinations."""
    auction: Any = menu.spec.auction
    for variant, bids in auction.corners(
        every_bid=bool(menu.rebate and menu.rebate.reads_every_bid)
    ):
        states = run_bids(variant, bids)
        rebates = replace(menu.rebate, auction=variant).amounts(states) if menu.rebate else 0
        yield replace(states, payments=states.payments - rebates)


def returnable(menu: Menu, states: Mechanism) -> Exact:
    """For each state, the largest T that overcharges nobody, whichever agent has which bid."""
    assert states.values is not None
    room, common = states.values - states.payments, menu.spec.ambiguity.common_contamination
    weight = common[1].largest() if common else 1
    return room.sum(1).minimum((room.sum(1) - room.max(1)) / weight)


def guarantee_check(menu: Menu, least_everywhere: bool) -> Check:
    """The conditions for no overcharge are linear, so the corners prove them for all bids."""
    ambiguity = menu.spec.ambiguity
    if not (ambiguity.adverse_only or (least_everywhere and ambiguity.common_contamination)):
        return unless("guarantee", {"problem": "not-the-least-overcharge"})
    eps = 1 if ambiguity.adverse_only else ambiguity.slack.at(0)
    for states in corner_states(menu):
        assert states.bids is not None and states.values is not None
        unsound = (states.surplus < 0) | (states.payments > states.values).any(axis=1)
        if fails := first_true(
            unsound | (states.surplus * (1 - eps) > returnable(menu, states) * eps)
        ):
            return unless("guarantee", {"bids": states.bids[fails], "problem": "overcharge"})
    return unless("guarantee", None)
