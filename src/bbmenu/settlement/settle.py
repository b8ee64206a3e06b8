"""Settling one state under one label."""

import numpy as np

from bbmenu.check.realised import locate
from bbmenu.menus.menu import Menu
from bbmenu.menus.receipt import Decider, Evidence, Inputs, Receipt
from bbmenu.model.errors import InputError, option, quoted, suggest
from bbmenu.model.rounding import round_rules
from bbmenu.settlement.draw import draw


def _label(menu: Menu, choice: Evidence | str) -> tuple[str, Decider]:
    ambiguity, protocol = menu.spec.ambiguity, menu.spec.protocol
    if isinstance(choice, str):
        if choice not in ambiguity.labels:
            problem = f"{quoted(choice)} is not a label of this menu."
            raise InputError(option("label"), f"{problem} {suggest(choice, ambiguity.labels)}")
        return choice, Decider.OPERATOR
    if protocol is None:
        fix = (
            f"Add [protocol] to the spec before publishing, or use {option('label')} for a dry run."
        )
        raise InputError(option("event"), f"the menu commits to no draw. {fix}")
    return draw(protocol, ambiguity, choice)


def settle(menu: Menu, digest: str, inputs: Inputs, choice: Evidence | str) -> Receipt:
    """Settle under the label that the evidence draws or, for a dry run, under a named one."""
    label, decided_by = _label(menu, choice)
    realised, ambiguity, unit = locate(menu, inputs), menu.spec.ambiguity, menu.terms.unit
    listing, state = realised.menu, realised.state
    everyone = np.full(ambiguity.agents, ambiguity.labels.index(label))
    amounts = listing.amounts(slice(state, state + 1), rounded=False).under(everyone)
    return Receipt(
        menu_sha256=digest,
        inputs=inputs,
        evidence=None if isinstance(choice, str) else choice,
        decided_by=decided_by,
        label=label,
        agents=menu.mechanism.agents,
        original=listing.mechanism.payments[state],
        amounts=(round_rules(amounts, unit) if unit else amounts)[0],
        places=menu.terms.places,
        rebates=None if listing.mechanism.rebates is None else listing.mechanism.rebates[state],
    )
