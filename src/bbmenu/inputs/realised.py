"""What came about, as the caller gives it: a state's name, the original payments, or the bids."""

import os
from collections.abc import Sequence

from bbmenu.inputs.proofs import with_inputs_proved
from bbmenu.inputs.spec import arrays
from bbmenu.inputs.state_names import StateName, state_name
from bbmenu.inputs.text.lists import Numbers, number_list
from bbmenu.menus.menu import Menu
from bbmenu.menus.receipt import Inputs
from bbmenu.model.errors import InputError, option
from bbmenu.model.exact import Exact


def _vector(raw: Numbers, agents: Sequence[str], place: str) -> Exact:
    given = number_list(raw, place) if isinstance(raw, str | os.PathLike) else raw
    return arrays.named_vector(given, agents, place)


def given_inputs(
    menu: Menu,
    state: StateName | None,
    payments: Numbers | None,
    bids: Numbers | None,
    values: Numbers | None = None,
) -> Inputs:
    """Exactly one of the first three. Text is a list of numbers, or the name of a file."""
    agents, auction = menu.mechanism.agents, menu.spec.auction
    if sum(given is not None for given in (state, payments, bids)) != 1:
        choices = f"{option('state')}, {option('payments')} and {option('bids')}"
        raise InputError("", f"give exactly one of {choices}.")
    if values is not None and payments is None:
        raise InputError(option("values"), f"they go with {option('payments')} alone. Drop them.")
    if state is not None:
        return Inputs(state=state_name(menu.mechanism, state))
    if payments is not None:
        worth = None if values is None else _vector(values, agents, option("values"))
        return Inputs(payments=_vector(payments, agents, option("payments")), values=worth)
    if auction is None:
        raise InputError(option("bids"), f"this menu holds no auction. Give {option('payments')}.")
    from bbmenu.inputs.spec.bids import given_bids

    return with_inputs_proved(menu, Inputs(bids=given_bids(auction, bids)))
