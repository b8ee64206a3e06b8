"""Loading a spec and repairing it."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from bbmenu import rebates
from bbmenu.api.show import with_examples
from bbmenu.check.certificate import Certificate
from bbmenu.check.certify import Findings
from bbmenu.formats.output import Document
from bbmenu.formats.standard import menu_data
from bbmenu.inputs.opened import GET_A_SPEC, Given, open_file
from bbmenu.inputs.text.keywords import keyword
from bbmenu.inputs.text.numbers import Number, amount, number
from bbmenu.menus.spec import Spec
from bbmenu.model.errors import in_file, option
from bbmenu.model.regime import REGIMES
from bbmenu.model.selection import find_state
from bbmenu.model.terms import Objective
from bbmenu.repairs.alpha import Evaluation, homogeneous_rules
from bbmenu.repairs.build import checked_repair
from bbmenu.repairs.request import ASKABLE, Request
from bbmenu.report import publishing
from bbmenu.report.notes import with_notes


@dataclass(frozen=True, eq=False)
class Repair(Document):
    """A certified menu, and the file that holds it."""

    certified: Findings

    @property
    def certificate(self) -> Certificate:
        return self.certified.certificate

    @property
    def warnings(self) -> list[str]:
        """What to know before publishing it."""
        return publishing.warnings(self.certified)

    def data(self) -> dict[str, Any]:
        return menu_data(self.certified.menu, self.certificate)

    def rules(self, state: str | None = None) -> dict[str, list[Fraction]]:
        """One state's rules by label, each in agent order. The default is the first state."""
        menu = with_examples(self.certified.menu)
        at = 0 if state is None else find_state(menu.mechanism, state, option("state"))
        rules = menu.written_out(np.array([at]))[0]
        return {name: rules[:, j].tolist() for j, name in enumerate(menu.spec.ambiguity.labels)}


def load(spec: Given) -> Spec:
    """Read a spec from a TOML or JSON file, or from a mapping with the same keys."""
    return open_file(spec, GET_A_SPEC).spec()


def repair(
    spec: Spec | Given,
    *,
    regime: str | None = None,
    objective: str | None = None,
    cap: Number | None = None,
    tolerance: Number = 0,
    require_ir: bool = False,
    unit: Number | None = None,
    rebate: str | None = None,
) -> Repair:
    """Build and certify a menu, or raise `Refusal` with the reason why there is none."""
    request = Request(
        regime=None if regime is None else keyword(regime, REGIMES, option("regime")),
        objective=Objective(keyword(objective, ASKABLE, option("objective")))
        if objective
        else None,
        cap=None if cap is None else amount(cap, option("cap")),
        tolerance=amount(tolerance, option("tolerance")),
        require_ir=require_ir,
        rebate=None if rebate is None else keyword(rebate, rebates.KINDS, option("rebate")),
        unit=None if unit is None else amount(unit, option("unit")),
    )
    spec = spec if isinstance(spec, Spec) else load(spec)
    with in_file(spec.source):
        return Repair(with_notes(checked_repair(spec, request)))


def repair_homogeneous(
    payments: Sequence[Number], evaluations: Sequence[Evaluation]
) -> list[list[Fraction]]:
    """One state's rules, by label, for any evaluations that meet Proposition B.3's conditions.

    Agent i's evaluation takes her row of payments by label. It must scale with the row, and rise
    by c when c is added to every entry. Label i is her adverse one.
    """
    exact = [number(payment, f"payment {at}") for at, payment in enumerate(payments, 1)]
    return homogeneous_rules(exact, evaluations)
