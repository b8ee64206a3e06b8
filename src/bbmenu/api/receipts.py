"""Opening receipts and checking them against their menu."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from bbmenu.api.checking import CheckedMenu
from bbmenu.check.findings import Caveat, Check, first_difference, unless
from bbmenu.check.receipts import receipt_findings
from bbmenu.codec.fields import Fields
from bbmenu.formats.menu import format_version
from bbmenu.formats.receipt import read_receipt, receipt_data
from bbmenu.inputs.evidence import parse_record
from bbmenu.inputs.opened import GET_A_MENU, Given, Opened, open_file
from bbmenu.inputs.proofs import with_inputs_proved
from bbmenu.menus.menu import Menu
from bbmenu.menus.receipt import Receipt
from bbmenu.menus.spec import Spec
from bbmenu.model.errors import InputError, in_file, option
from bbmenu.model.exact import Exact


@dataclass(frozen=True, eq=False)
class CheckedReceipt:
    """`receipt` is None if the file cannot be read as a receipt of this menu."""

    receipt: Receipt | None
    checks: list[Check]
    caveats: list[Caveat]
    values: Exact | None = None


def menu_of(receipt: Opened, against: Spec | Given | None) -> Opened:
    if against is None or isinstance(against, Spec):
        fix = f"Add {option('against', 'MENU')}, with the published menu file."
        raise InputError(receipt.source.name, f"a receipt is checked against its menu. {fix}")
    return open_file(against, GET_A_MENU)


def _read(file: Opened, menu: Menu) -> Receipt | InputError:
    fields = Fields(file.data)
    with in_file(file.source.name):
        if file.kind != "receipt":
            raise InputError("", f"this is a {file.kind}, and not a receipt. Leave it out.")
        version, _ = format_version(fields), fields.text("menu_sha256")
    try:
        receipt = replace(read_receipt(fields, menu, parse_record), version=version)
    except InputError as error:
        return error
    # Format 1 stored no proof of an auction's winners.
    return (
        replace(receipt, inputs=with_inputs_proved(menu, receipt.inputs))
        if version == 1
        else receipt
    )


def checked_receipts(files: Sequence[Opened], checked: CheckedMenu) -> list[CheckedReceipt]:
    read = [_read(file, checked.menu) for file in files]
    findings = iter(receipt_findings(checked.menu, [r for r in read if isinstance(r, Receipt)]))
    results = []
    for file, receipt in zip(files, read, strict=True):
        digest = unless(
            "digest", first_difference(file.data["menu_sha256"], checked.digest, "menu_sha256")
        )
        if isinstance(receipt, InputError):
            results.append(
                CheckedReceipt(None, [digest, unless("settlement", {"problem": str(receipt)})], [])
            )
            continue
        found = next(findings)
        rest = unless("receipt", first_difference(file.data, receipt_data(receipt)))
        results.append(
            CheckedReceipt(receipt, [digest, *found.checks, rest], found.caveats, found.values)
        )
    return results
