"""Choosing the states of a menu to write out."""

import numpy as np

from bbmenu.check.probes import on_test_vectors
from bbmenu.check.realised import locate
from bbmenu.inputs.opened import GET_A_MENU, Given, open_file
from bbmenu.inputs.realised import given_inputs
from bbmenu.inputs.text.lists import Numbers
from bbmenu.menus.menu import Menu
from bbmenu.model.exact import Index
from bbmenu.report.unsettled import explained


def with_examples(menu: Menu) -> Menu:
    """The menu, or a bare formula on its test vectors, to which no cap or unit applies."""
    if menu.mechanism.states:
        return menu
    return on_test_vectors(menu).with_terms(cap=None, unit=None)


def select(
    file: Given,
    state: str | None,
    payments: Numbers | None,
    bids: Numbers | None,
    values: Numbers | None = None,
) -> tuple[Menu, Index]:
    """A menu and the states to show: the one that is asked for, or else all of them."""
    menu = open_file(file, GET_A_MENU).menu()
    if state is None and payments is None and bids is None:
        menu = with_examples(menu)
        return menu, np.arange(menu.mechanism.states)
    with explained(menu):
        realised = locate(menu, given_inputs(menu, state, payments, bids, values))
    return realised.menu, np.array([realised.state])
