"""`init --scheme`: from one sheet to a verified receipt, by the commands that are printed."""

import json
import tomllib
from pathlib import Path

import pytest
from markets import HEIRLOOMS, ROOMS, suggested_commands

FIVE = "name,bid\nann,90\nbob,61.50\ncy,45\ndee,30\neve,12\n"


@pytest.fixture
def start(run):
    def start(sheet, kind, *options):
        return run("init", "--from", sheet, "--auction", kind, *options, "-o", "it.toml")

    return start


def receipt_after(run, started):
    commands = suggested_commands(started.out)
    assert [words[0] for words in commands] == ["repair", "settle", "verify"]
    assert [run(*words).code for words in commands] == [0, 0, 0] and not started.err
    return json.loads(Path("it-receipt.json").read_text())


def test_a_rent(run, start):
    receipt = receipt_after(
        run, start(ROOMS, "assignment", "--total", 3400, "--scheme", "envy-free")
    )
    assert list(receipt["decimals"]["rent"].values()) == ["855.00", "1155.00", "755.00", "635.00"]
    assert receipt["dry_run"] is False and not Path("it-event.json").exists()
    assert set(tomllib.loads(Path("it.toml").read_text())) == {"agents", "name_column", "auction"}


def test_heirlooms(run, start):
    receipt = receipt_after(
        run, start(HEIRLOOMS, "items", "--scheme", "envy-free", "--agents=ann,bob,cy")
    )
    assert receipt["payments"] == {"ann": "500", "bob": "-300", "cy": "-200"}


@pytest.mark.parametrize(
    "scheme", ["original", "equal-split", "bailey-cavallo", "worst-case-optimal", "envy-free"]
)
@pytest.mark.parametrize("timing", [[], ["--close", "2020-01-01T00:00Z"]])
def test_a_scheme_without_a_draw(run, put, start, scheme, timing):
    started = start(put("my bids.csv", FIVE), "vickrey", "--scheme", scheme, *timing)
    assert receipt_after(run, started)["scheme"] == scheme


def test_the_sink_gets_a_beacon_and_no_event(run, put, start):
    started = start(put("bids.csv", FIVE), "vickrey", "--scheme", "sink")
    repair, schedule, settle, _ = suggested_commands(started.out)
    assert set(tomllib.loads(Path("it.toml").read_text())["protocol"]) == {
        "reports_close",
        "beacon",
    }
    assert run(*repair).code == 0 and "/public/" in run(*schedule).out
    assert "it-round.json" in settle and "it-round.json" in started.words.partition("bbmenu")[0]


def test_without_a_scheme_it_points_to_compare_and_warns_of_a_large_swing(run, start):
    started = start(ROOMS, "assignment", "--total", 3400)
    assert "move one member by 230" in started.err and "--scheme envy-free" in started.err
    compared = run(*suggested_commands(started.out)[0])
    (commit,) = suggested_commands(compared.out)
    assert "envy-free" in commit and run(*commit).code == 0
    assert "635.00" in run("settle", commit[-1], "--bids", ROOMS).out


@pytest.mark.parametrize(
    ("kind", "options", "words"),
    [
        ("position", ["--scheme", "envy-free"], "These do: original"),
        ("vickrey", ["--scheme", "agv"], "it needs a grid"),
        ("vickrey", ["--scheme", "snik"], "sink"),
        ("vickrey", ["--scheme", "sink", "--exposure", "0.5"], "for a menu's event"),
        ("vickrey", ["--scheme", "envy-free", "--public-key", "00"], "for a menu's event"),
    ],
)
def test_what_does_not_apply_is_refused_and_nothing_is_written(put, start, kind, options, words):
    ran = start(put("bids.csv", FIVE), kind, *options)
    assert ran.code == 2 and words in ran.words and not Path("it.toml").exists()
