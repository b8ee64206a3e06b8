"""Files of format 1, which every later release must verify and settle. Never write them again."""

import base64
import json

import pytest

import bbmenu
from support import ROOT

FIXTURES = ROOT / "tests" / "fixtures" / "format-1"
CASES = sorted(path.parent for path in FIXTURES.parent.glob("format-*/*/menu.json"))
RECEIPTS = sorted(FIXTURES.parent.glob("format-*/*/receipt-*.json"))


def short(path):
    return str(path.relative_to(FIXTURES.parent))


@pytest.mark.parametrize("name", ["protocol", "groups", "mixture", "table", "crossed", "packed"])
def test_a_stored_menu_verifies(name):
    assert bbmenu.verify(FIXTURES / f"{name}.json").ok


def test_a_stored_receipt_verifies_against_its_menu_and_that_against_its_spec():
    verdict = bbmenu.verify(FIXTURES / "receipt.json", FIXTURES / "protocol.json")
    assert verdict.ok and "dry run" not in verdict.verdict
    assert bbmenu.verify(FIXTURES / "protocol.json", FIXTURES / "spec.json").ok


@pytest.mark.parametrize("case", CASES, ids=short)
def test_every_kind_of_menu_verifies_against_its_spec(case):
    for menu in (case / "menu.json", *case.glob("written-out.json")):
        assert bbmenu.verify(menu, case / "spec.json").ok


def draw_of(receipt, put):
    """The keywords of `settle` that repeat a receipt's draw."""
    if receipt["evidence"] is None:
        return {"label": receipt["label"]}
    beacon, event = receipt["evidence"]["beacon"], receipt["evidence"]["event"]
    contents = {
        "beacon": beacon,
        "event": base64.b64decode(event["record_base64"]),
        "signature": event["signature"],
    }
    return {name: put(name, content) for name, content in contents.items() if content}


def keeps(new, old):
    """Whether the new JSON has every key of the old, with the same value."""
    if isinstance(old, dict):
        return all(key in new and keeps(new[key], old[key]) for key in old)
    return new == old


@pytest.mark.parametrize("path", RECEIPTS, ids=short)
def test_every_receipt_verifies_and_is_settled_the_same_again(path, put):
    receipt, menu = json.loads(path.read_text()), path.with_name("menu.json")
    assert bbmenu.verify(path, menu).ok
    draw = draw_of(receipt, put) | {"period": receipt.get("period")}
    again = bbmenu.settle(menu, **receipt["inputs"], **draw)
    del receipt["format_version"]
    assert keeps(again.data(), receipt) and bbmenu.verify(again, menu).ok
