"""Settling one state under one label."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from bbmenu.api.verify import CheckedMenu, checked_menu
from bbmenu.check.findings import Caveat, failures
from bbmenu.check.receipts import receipt_checks
from bbmenu.formats.output import Document
from bbmenu.formats.receipt import receipt_data
from bbmenu.inputs.evidence import File, read_evidence
from bbmenu.inputs.opened import GET_A_MENU, Given, open_file
from bbmenu.inputs.realised import given_inputs
from bbmenu.inputs.text.lists import Numbers
from bbmenu.menus.receipt import Receipt
from bbmenu.model.errors import InputError, Refusal, option
from bbmenu.report.unsettled import explained
from bbmenu.settlement import settle as settling


@dataclass(frozen=True, eq=False)
class Settlement(Document):
    """One settlement, and the receipt file that records it."""

    receipt: Receipt
    caveats: list[Caveat]

    @property
    def label(self) -> str:
        return self.receipt.label

    @property
    def payments(self) -> dict[str, Fraction]:
        """What each agent pays. A negative amount is paid to her."""
        return dict(zip(self.receipt.agents, self.receipt.amounts.tolist(), strict=True))

    def data(self) -> dict[str, Any]:
        return receipt_data(self.receipt)


def sound_menu(menu: Given) -> CheckedMenu:
    """The menu in a file, unless it fails a check."""
    checked = checked_menu(open_file(menu, GET_A_MENU))
    if failed := failures(checked.checks):
        raise Refusal(
            f"The menu fails its {failed[0].name} check, so nothing is settled.",
            "Run `bbmenu verify` on it, and use the file that was published.",
            witness=failed[0].witness,
        )
    return checked


def settle(
    menu: Given,
    *,
    state: str | None = None,
    payments: Numbers | None = None,
    bids: Numbers | None = None,
    values: Numbers | None = None,
    label: str | None = None,
    beacon: File = None,
    event: File = None,
    signature: File = None,
) -> Settlement:
    """Settle a state, payments or bids under the drawn label, or under `label` as a dry run."""
    checked = sound_menu(menu)
    inputs = given_inputs(checked.menu, state, payments, bids, values)
    if label is not None and (beacon or event or signature):
        raise InputError(option("label"), "it replaces the draw. Drop it, or drop the evidence.")
    choice = read_evidence(beacon, event, signature) if label is None else label
    with explained(checked.menu):
        receipt = settling.settle(checked.menu, checked.digest, inputs, choice)
    checks, caveats = receipt_checks(checked.menu, receipt)
    if failed := failures(checks):
        raise AssertionError(f"the checker rejects the settlement that was made: {failed[0]}")
    return Settlement(receipt, list(dict.fromkeys(checked.caveats + caveats)))
