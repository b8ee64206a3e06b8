"""Finding the state that came about, and whether the menu has an answer for it."""

import dataclasses
from dataclasses import dataclass

import numpy as np

from bbmenu.check.findings import failures
from bbmenu.check.measure import measure
from bbmenu.check.probes import on_test_vectors, settled_domain
from bbmenu.check.promises import promise_checks
from bbmenu.markets.market import Market
from bbmenu.menus.menu import Menu
from bbmenu.menus.receipt import Inputs
from bbmenu.model.errors import option
from bbmenu.model.mechanism import Mechanism
from bbmenu.model.selection import find_state


class Unsettled(Exception):
    """The menu has no answer for a state. `problem` is a code, or the name of a broken promise."""

    def __init__(self, problem: str, **details: object) -> None:
        super().__init__(problem)
        self.problem, self.details = problem, details


@dataclass(frozen=True, eq=False)
class Realised:
    """A menu that lists the state, the state's position, and the auction of the given bids."""

    menu: Menu
    state: int
    auction: Market | None = None


def _matching_state(menu: Menu, state: Mechanism) -> int | None:
    """A listed state with these payments and, where both have them, these values. A rebate
    also needs the same bids."""
    listed = menu.spec.mechanism
    same = listed.payments.equals(state.payments).all(axis=1)
    if listed.values is not None and state.values is not None:
        same &= listed.values.equals(state.values).all(axis=1)
    if menu.rebate is not None and listed.bids is not None and state.bids is not None:
        same &= listed.bids.equals(state.bids).reshape(listed.states, -1).all(axis=1)
    if not len(matches := np.flatnonzero(same)):
        return None
    if menu.formula is None:
        entries = menu.amounts(matches, rounded=False).dense()
        if not entries.equals(entries[0]).all():
            raise Unsettled("ambiguous-state")
    return int(matches[0])


def _by_formula(menu: Menu, state: Mechanism) -> Menu:
    """The menu on one state that it does not list, held to the same terms as those that it does."""
    assert menu.formula is not None
    if menu.formula.domain().needs_values and state.values is None:
        raise Unsettled("values-missing")
    domain = settled_domain(menu, menu.formula, measure(on_test_vectors(menu)))
    if not domain.admits(state.payments).all():
        raise Unsettled("outside-domain", sum=state.surplus.at(0), domain=domain)
    if menu.terms.require_ir and state.values is None:
        # With no values at hand, only a rule that charges no more than the original is safe.
        state = dataclasses.replace(state, values=state.payments)
    measures = measure(menu.over(state))
    for check in failures(promise_checks(measures, measures)):
        raise Unsettled(check.name, **(check.witness or {}))
    return measures.menu


def locate(menu: Menu, inputs: Inputs) -> Realised:
    """The menu's rules for these inputs, or `Unsettled`."""
    if inputs.state is not None:
        return Realised(menu, find_state(menu.mechanism, inputs.state, option("state")))
    auction, agents = None, menu.mechanism.agents
    if inputs.payments is not None:
        if menu.rebate is not None:
            raise Unsettled("reports-missing")
        values = None if inputs.values is None else inputs.values[None]
        state = Mechanism(agents, inputs.payments[None], ["the given payments"], values)
    else:
        assert menu.spec.auction is not None
        given = {"bids": inputs.bids, "types": None, "proof": inputs.proof}
        auction = dataclasses.replace(menu.spec.auction, **given)
        if not auction.confirms(state := auction.mechanism()):
            raise Unsettled("auction")
    if (at := _matching_state(menu, state)) is not None:
        return Realised(menu, at, auction)
    if not menu.settles_unlisted:
        raise Unsettled("unlisted-state")
    menu.terms.require_whole_units(state)
    return Realised(_by_formula(menu, menu.after_rebate(state)), 0, auction)
