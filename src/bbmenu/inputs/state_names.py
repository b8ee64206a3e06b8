"""A state as a caller names it: by its name, or by the reports in it."""

from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np

from bbmenu.inputs.objects import plain
from bbmenu.inputs.spec.arrays import in_order
from bbmenu.inputs.text.numbers import name_text
from bbmenu.model.errors import InputError, option, quoted
from bbmenu.model.mechanism import Mechanism
from bbmenu.model.numerals import canonical_label

StateName: TypeAlias = str | Sequence[Any] | Mapping[str, Any]


def report_label(report: Any, place: str) -> str:
    entries = report if isinstance(report, list | tuple) else [report]
    return "+".join(canonical_label(name_text(entry, place)) for entry in entries)


def state_name(mechanism: Mechanism, given: StateName) -> str:
    """A list or a mapping gives each agent's report."""
    place, reports, given = option("state"), mechanism.reports, plain(given)
    if not isinstance(given, list | tuple | dict):
        return name_text(given, place)
    if reports is None:
        raise InputError(place, "these states have no reports. Give a state's name.")
    labels = [report_label(report, place) for report in in_order(given, mechanism.agents, place)]
    codes = {label: code for code, label in enumerate(reports.types)}
    for state in np.flatnonzero(
        (reports.codes == [codes.get(of, -1) for of in labels]).all(axis=1)
    ):
        return mechanism.name(int(state))
    raise InputError(place, f"no state has the reports {quoted(', '.join(labels))}. Check them.")
