"""Whatever a verdict leaves open is named in it."""

import pytest

import bbmenu
from drawing import RECORDER, committed, signed_round
from support import SAMPLES, SUPPORT_ONLY, auction, contamination, failed, spec

PAST = {"id": "wind", "time": "2020-01-02T00:00:00Z", "outcome": "high"}
EVENT = {"id": "wind", "labels": {"low": "1", "normal": "2", "high": "3"}}
KEY = {"public_key": RECORDER.public_key().public_bytes_raw().hex()}


def vickrey(**event):
    protocol = {"reports_close": "2020-01-01T00:00:00Z", "event": EVENT | event}
    return {**auction(SUPPORT_ONLY, 3), "protocol": protocol}


@pytest.mark.parametrize(
    ("source", "options", "record", "given", "caveats"),
    [
        (vickrey(**KEY), {}, PAST, {"bids": [9, 6, 1]}, []),
        (vickrey(**KEY), {"unit": 1}, PAST, {"bids": [9, 6, 1]}, ["rounded"]),
        (vickrey(**KEY), {"tolerance": 1}, PAST, {"bids": [9, 6, 1]}, ["tolerance"]),
        (vickrey(**KEY), {}, PAST, {"payments": [90, 40, -100]}, ["auction-unchecked"]),
        (vickrey(), {}, PAST, {"bids": [9, 6, 1]}, ["unsigned-event"]),
        (
            vickrey(**KEY),
            {},
            PAST | {"time": "2999-01-01T00:00:00Z"},
            {"bids": [9, 6, 1]},
            ["future-event"],
        ),
        (
            spec(contamination("0.2"), (6, 0, 0)),
            {"cap": 8},
            None,
            {"state": "1", "label": "1"},
            ["imbalance", "dry-run"],
        ),
    ],
)
def test_a_receipts_caveats(run, put, source, options, record, given, caveats):
    menu = put("menu.json", bbmenu.repair(source, **options).content)
    if record is not None:
        given = given | {"event": put("event.json", record)}
        if "public_key" in source["protocol"]["event"]:
            given["signature"] = put("sig", RECORDER.sign(given["event"].read_bytes()).hex())
    bbmenu.settle(menu, **given).save("receipt.json")
    command = "verify", "receipt.json", "--against", menu
    ran = run(*command, "--format", "json")
    assert (ran.code, ran.json["caveats"]) == (0, caveats)
    assert all(caveat in ran.json["verdict"] for caveat in caveats)
    assert run(*command, "--strict").code == int(caveats not in ([], ["rounded"]))


def test_a_receipt_inherits_an_unknown_chain(put):
    menu = bbmenu.repair(committed())
    receipt = bbmenu.settle(menu, payments=[6, 0, 0], beacon=put("round.json", signed_round(5)))
    assert bbmenu.verify(menu).caveats == bbmenu.verify(receipt, menu).caveats == ["unknown-chain"]


def test_the_published_digest_is_pinned(run):
    menu = bbmenu.repair(SAMPLES / "closed-form.toml")
    menu.save("m")
    run("settle", "m", "--payments", "6,0,0", "--label", "bob", "-o", "r")
    for command in (["verify", "m"], ["verify", "r", "--against", "m"]):
        assert run(*command, "--sha256", menu.sha256.upper()).code == 0
        assert "Failed: sha256" in run(*command, "--sha256", "0" * 64).out
        assert (
            run(*command, "--sha256", menu.sha256[:8]).code
            == run(*command, "--sha256", "").code
            == 2
        )


def test_a_large_unit_hides_no_error_in_a_written_out_menu():
    menu = {**spec(SUPPORT_ONLY, (600, 0)), "labels": ["A", "B"], "unit": 1000}
    menu["states"][0]["rules"] = {"A": [0, 0], "B": [0, 0]}
    assert failed(bbmenu.verify(menu, strict=True)) == {"strict": {"caveats": ["tolerance"]}}
