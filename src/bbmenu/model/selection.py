"""Choosing among a mechanism's states."""

from bbmenu.model.errors import InputError, option, quoted, suggest
from bbmenu.model.exact import Index
from bbmenu.model.mechanism import Lazy, Mechanism, Reports


def only(mechanism: Mechanism, states: Index) -> Mechanism:
    """These states alone, without the valuations and prior that need them all."""
    chosen, reports = states.tolist(), mechanism.reports
    return Mechanism(
        agents=mechanism.agents,
        payments=mechanism.payments[states],
        names=[mechanism.name(state) for state in chosen],
        values=None if mechanism.values is None else mechanism.values[states],
        valued=None if mechanism.valued is None else mechanism.valued[states],
        reports=reports and Reports(reports.types, reports.codes[states]),
        allocations=mechanism.allocations and [mechanism.allocations[state] for state in chosen],
    )


def find_state(mechanism: Mechanism, name: str, place: str) -> int:
    """The state with this name."""
    names = Lazy(mechanism.states, mechanism.name)
    if not names:
        raise InputError(place, f"this formula lists no states. Give {option('payments')}.")
    try:
        return names.index(name)
    except ValueError:
        fix = suggest(name, names[:1000])
        raise InputError(place, f"no state is named {quoted(name)}. {fix}") from None
