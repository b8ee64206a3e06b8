"""Opening a receipt and checking it against its menu."""

from dataclasses import replace

from bbmenu.api.verify import CheckedMenu
from bbmenu.check.findings import Caveat, Check, first_difference, unless
from bbmenu.check.receipts import receipt_checks
from bbmenu.codec.fields import Fields
from bbmenu.formats.menu import format_version
from bbmenu.formats.receipt import read_receipt, receipt_data
from bbmenu.inputs.evidence import parse_record
from bbmenu.inputs.opened import GET_A_MENU, Given, Opened, open_file
from bbmenu.inputs.proofs import with_inputs_proved
from bbmenu.menus.receipt import Receipt
from bbmenu.menus.spec import Spec
from bbmenu.model.errors import InputError, in_file, option
from bbmenu.model.extras import MissingExtra


def menu_of(receipt: Opened, against: Spec | Given | None) -> Opened:
    if against is None or isinstance(against, Spec):
        fix = f"Add {option('against', 'MENU')}, with the published menu file."
        raise InputError(receipt.source.name, f"a receipt is checked against its menu. {fix}")
    return open_file(against, GET_A_MENU)


def checked_receipt(
    file: Opened, checked: CheckedMenu
) -> tuple[Receipt | None, list[Check], list[Caveat]]:
    """The receipt, if it can be read as one of this menu, with its checks and its own caveats."""
    fields, menu = Fields(file.data), checked.menu
    with in_file(file.source.name):
        version, named = format_version(fields), fields.text("menu_sha256")
    digest = unless("digest", first_difference(named, checked.digest, "menu_sha256"))
    try:
        receipt = read_receipt(fields, menu, parse_record)
        if version == 1:  # which stored no proof of an auction's winners
            receipt = replace(receipt, inputs=with_inputs_proved(menu, receipt.inputs))
        checks, caveats = receipt_checks(menu, receipt)
    except MissingExtra:
        raise
    except InputError as error:
        return None, [digest, unless("settlement", {"problem": str(error)})], []
    rest = unless("receipt", first_difference(file.data, receipt_data(receipt, version)))
    return receipt, [digest, *checks, rest], caveats
