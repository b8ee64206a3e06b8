"""A market from its first commitment to its statements."""

import csv
import io
import json
import shlex
import shutil
from datetime import UTC, datetime, timedelta
from fractions import Fraction as F
from pathlib import Path

import pytest
from markets import ROOMS, market, suggested_commands
from trading import BIDS, TYPO, WEEKLY, published, step_file

import bbmenu
from bbmenu.auctions.kinds import AUCTIONS
from bbmenu.base.errors import InputError, InputWarning
from bbmenu.cli.market import terms
from support import CASES


def test_a_house_gets_its_rents_in_two_commands(run):
    made = run("market", "new", "h", "--auction", "assignment", "--total", 3400, "--from", ROOMS)
    assert "The scheme is envy-free" in made.words and "not truthful" in made.words
    (settle,) = suggested_commands(made.out)
    assert "635.00" in run(*settle).out
    statement = run("market", "statement", "h", "--format", "json").json
    assert F(statement["totals"]["dee"]) + F(statement["outside"]["dee"]) == 635
    assert run("verify", "h", "--strict").code == 0


@pytest.mark.parametrize("kind", AUCTIONS)
def test_every_kind_goes_from_a_blank_sheet_to_a_statement(run, kind):
    spec, bids = market(kind, 2, agents=5)
    settings = {key: value for key, value in spec["auction"].items() if key != "kind"}
    status = bbmenu.market_new(
        "m",
        auction=kind,
        agents=spec["agents"],
        settings=settings,
        scheme="rebate+menu" if kind == "reverse" else "menu",
        close="2024-01-01",
    )
    sheet, settle = suggested_commands("\n".join(status.next))
    assert run(*sheet).code == 0
    header, *rows = csv.reader(Path("bids-1.csv").read_text().splitlines())
    for at, row in enumerate(rows):
        bid = (
            bids[row[1]]
            if isinstance(bids, dict)
            else ["+".join(bids[at]["goods"]), bids[at]["price"]]
        )
        entries = bid if isinstance(bid, list) else [bid]
        first = row.index("")
        row[first:] = [*entries, *[""] * len(header)][: len(header) - first]
    Path("bids-1.csv").write_text("\n".join(",".join(map(str, row)) for row in [header, *rows]))
    waiting = run(*settle, "--format", "json")
    assert (waiting.json["state"], waiting.json["absent"], waiting.err) == ("waiting", [], "")
    (pay,) = suggested_commands(waiting.json["next"][0].replace("OUTCOME", "1.5"))
    settled = run(*pay, "--format", "json").json
    assert settled["outcome"] == waiting.json["outcome"] and settled["receipt"]["total"] == "0"
    for command in settled["next"]:
        assert run(*shlex.split(command.partition(" > ")[0])[1:]).code == 0
    assert bbmenu.verify("m", strict=True).ok


@pytest.mark.parametrize("kind", AUCTIONS)
def test_the_scheme_is_the_one_that_compare_recommends(put, kind):
    spec, bids = market(kind, 3)
    settings = {key: value for key, value in spec["auction"].items() if key != "kind"}
    blind = bbmenu.market_new("blind", auction=kind, agents=spec["agents"], settings=settings)
    assert len(blind.why) == 2 and bbmenu.verify("blind").ok
    if isinstance(bids, dict) and not isinstance(bids["ann"], list):
        sheet = put(
            "s.csv", "name,bid\n" + "\n".join(f"{name},{bid}" for name, bid in bids.items())
        )
        seen = bbmenu.market_new(
            "seen", auction=kind, source=sheet, settings=settings, agents=spec["agents"]
        )
        assert seen.scheme == bbmenu.compare(spec, bids=bids).recommended


@pytest.mark.parametrize(
    ("outcomes", "labels"),
    [(None, 4), ("dry,wet", 2), ("a,b,c", 3), ("a,b,c,d,e", 4)],
)
def test_each_member_has_a_label_where_the_event_allows(run, outcomes, labels):
    status = bbmenu.market_new("m", **WEEKLY, outcomes=outcomes)
    assert len(bbmenu.show(status.menu_file, bids=BIDS).rules()) == labels
    settled = bbmenu.market_settle("m", bids=BIDS, outcome=(outcomes or "0").split(",")[-1])
    assert settled.state == "settled" and settled.caveats == ["rounded"]


@pytest.mark.parametrize(
    ("close", "every", "zone", "later", "version"),
    [
        ("2024-03-22T12:00", "1w", "Europe/London", ["03-29T12", "04-05T11"], 3),
        ("2024-03-22T12:00", "7d", "UTC", ["03-29T12", "04-05T12"], 2),
        ("2024-03-30T12:00", "24h", "Europe/London", ["03-31T12", "04-01T12"], 2),
        ("2024-01-31T09:00", "1mo", "America/New_York", ["02-29T14", "03-31T13"], 3),
    ],
)
def test_closes_follow_the_local_calendar(run, close, every, zone, later, version):
    terms = WEEKLY | {"close": close, "every": every, "timezone": zone, "periods": 3}
    file = bbmenu.market_new("m", **terms).menu_file
    assert [each.reports_close[5:13] for each in bbmenu.schedule(file).periods[1:]] == later
    assert json.loads(Path(file).read_text())["format_version"] == version


def test_a_late_bid_does_not_count_and_is_listed(run):
    late = CASES / "sheets" / "late.csv"
    bbmenu.market_new(
        "m", auction="vickrey", source=late, scheme="original", close="2026-03-25T12:00Z"
    )
    settled = bbmenu.market_settle("m", bids=late)
    assert (settled.absent, settled.receipt["payments"]["ann"]) == (["dee"], "220")
    assert 'the bid of "dee" came after the close' in run("market", "show", "m").words


def test_a_reused_forms_rows_of_the_week_before_are_left_out_and_listed(weekly):
    rows = b"Timestamp,name,bid\n2024-03-22 12:00,ann,90\n2024-03-22 12:01,bob,60\n"
    fixed = bbmenu.market_settle(weekly, bids=rows, period=2)
    assert list(fixed.absent) == ["ann", "cy", "dee"]
    assert 'the bid of "ann" came before the last period closed' in " ".join(fixed.notes)


@pytest.mark.parametrize("header", ["Week", "Period no", "Woche"])
def test_a_sheet_that_mixes_periods_is_refused(weekly, header):
    rows = f"name,bid,{header}\nann,90,12\nbob,60,13\n".encode()
    with pytest.raises(InputError, match="Keep only the rows of the period"):
        bbmenu.market_settle(weekly, bids=rows)
    assert bbmenu.market_settle(weekly, bids=rows.replace(b"13", b"12")).changed


def test_a_days_rain_that_is_given_before_the_day_is_over_gets_a_warning():
    bbmenu.market_new("m", **WEEKLY | {"close": "now"})
    with pytest.warns(InputWarning, match="cannot be known yet"):
        bbmenu.market_settle("m", bids=BIDS, outcome=1)


def test_nothing_is_fixed_before_the_close(run):
    tomorrow = (datetime.now(UTC) + timedelta(days=1)).isoformat()
    bbmenu.market_new("m", **WEEKLY | {"close": tomorrow})
    before = published("m")
    waiting = run("market", "settle", "m", "--bids", BIDS, "--outcome", 1, "--format", "json")
    assert (waiting.code, waiting.json["waiting_for"], published("m")) == (0, "close", before)
    assert bbmenu.market_amend("m", add="eve").caveats == []
    assert bbmenu.verify("m", strict=True).ok


def test_periods_events_and_totals_run_on_across_amendments(weekly):
    receipts = [bbmenu.market_settle(weekly, bids=BIDS, outcome=0).receipt]
    old = bbmenu.market_status(weekly).menu_sha256
    amended = bbmenu.market_amend(
        weekly, from_period=2, add="eve", remove="DEE", settings={"reserve": 5}
    )
    assert json.loads(step_file(3).read_text())["replaces"] == old != amended.menu_sha256
    assert (amended.event_id, amended.caveats) == ("rainfall-mm-2", ["late-amendment"])
    with pytest.raises(InputError, match="a leaver's row has to go"):
        bbmenu.market_settle(weekly, bids=BIDS, period=2)
    for bids in ("ann=5,eve=70,bob=30", "eve=7,cy=30"):
        receipts.append(bbmenu.market_settle(weekly, bids=bids, outcome=3).receipt)
    statement = bbmenu.market_statement(weekly, by="month")
    for name, total in statement.totals.items():
        assert total == sum(F(receipt["payments"].get(name, 0)) for receipt in receipts)
    assert statement.totals["dee"] == F(receipts[0]["payments"]["dee"])
    assert [(month.month, month.periods) for month in statement.months] == [
        ("2024-03", [1, 2]),
        ("2024-04", [3]),
    ]
    assert "dee" not in statement.months[1].totals and statement.unsettled == [4, 5, 6]
    assert bbmenu.market_statement(
        weekly, first_day="2024-03-29", last_day="2024-03-29"
    ).periods == [2]
    assert bbmenu.verify(weekly).caveats == ["rounded", "late-amendment"]


def test_a_month_is_the_local_one(run):
    terms = {"close": "2024-04-01T08:00", "timezone": "Asia/Tokyo", "scheme": "envy-free"}
    bbmenu.market_new("m", **WEEKLY | terms)
    bbmenu.market_settle("m", bids=BIDS)
    assert bbmenu.market_statement("m", by="month").months[0].month == "2024-04"


def test_the_schedule_and_the_scheme_can_change(weekly):
    bbmenu.market_settle(weekly, bids=BIDS, outcome=0)
    changes = {"close": "2024-05-01T09:00", "every": "1mo", "periods": 8, "scheme": "envy-free"}
    amended = bbmenu.market_amend(weekly, from_period=2, **changes)
    closes = [each.reports_close[:13] for each in bbmenu.schedule(amended.menu_file).periods]
    assert closes[:3] == ["2024-03-22T12", "2024-05-01T08", "2024-06-01T08"] and len(closes) == 8
    assert not bbmenu.market_amend(weekly, from_period=2, **changes).changed
    assert bbmenu.market_settle(weekly, bids=TYPO).receipt["scheme"] == "envy-free"
    assert bbmenu.verify(weekly).ok


def test_a_correction_keeps_both_receipts_and_the_draw(weekly, run):
    first = bbmenu.market_settle(weekly, bids=TYPO, outcome=2)
    mended = bbmenu.market_correct(weekly, period=1, bids=BIDS, reason="a lost zero")
    assert json.loads(Path(first.receipt_file).read_text()) == first.receipt
    assert mended.receipt["evidence"] == first.receipt["evidence"]
    (correction,) = mended.corrections
    paid = [each.receipt["payments"] for each in (first, mended)]
    assert correction.difference == {name: F(paid[1][name]) - F(paid[0][name]) for name in paid[0]}
    assert correction.changed == ["ann"] and correction.difference["ann"] > 0
    assert bbmenu.market_statement(weekly).totals["ann"] == F(paid[1]["ann"])
    for command in (
        ["verify", weekly],
        ["market", "show", weekly],
        ["market", "statement", weekly],
    ):
        assert "a lost zero" in run(*command).words and "corrected" in run(*command).words
    assert run("verify", weekly, "--strict").code == 1


def test_bids_can_be_corrected_while_they_wait(weekly):
    bbmenu.market_settle(weekly, bids=TYPO)
    assert bbmenu.market_correct(weekly, period=1, bids=BIDS, reason="typo").outcome["ann"] == 1
    assert bbmenu.market_settle(weekly, outcome=0).caveats == ["rounded", "corrected"]
    assert bbmenu.verify(weekly).ok


def test_a_later_period_need_not_wait_for_an_earlier_ones_draw(weekly):
    bbmenu.market_settle(weekly, bids=BIDS)
    assert bbmenu.market_settle(weekly, no_bids=True, period=2, outcome=1).state == "settled"
    assert bbmenu.market_status(weekly).period == 1 and bbmenu.verify(weekly).ok


def test_the_statements_csv_keeps_names_as_text(run):
    terms = {"agents": ["=1+1", "bob"], "scheme": "envy-free", "currency": "EUR"}
    bbmenu.market_new("m", **WEEKLY | terms)
    sheet = Path(bbmenu.market_sheet("m", "b.csv").file)
    sheet.write_text(sheet.read_text().replace("1,'=1+1,", "1,'=1+1,10"))
    bbmenu.market_settle("m", bids="b.csv")
    command = ["market", "statement", "m", "--by", "month", "--format", "csv"]
    assert list(csv.reader(io.StringIO(run(*command).out))) == [
        ["month", "member", "amount", "currency"],
        ["2024-03", "'=1+1", "5.00", "EUR"],
        ["2024-03", "bob", "-5.00", "EUR"],
    ]
    assert run(*command, "--transfers").out.splitlines()[1] == "2024-03,'=1+1,bob,5.00,EUR"


def test_a_blank_workbook_is_read_back_and_only_in_its_period(weekly):
    openpyxl = pytest.importorskip("openpyxl")
    bbmenu.market_sheet(weekly, "b.xlsx")
    bbmenu.market_sheet(weekly, "b.xlsx")
    book = openpyxl.load_workbook("b.xlsx")
    book.active["C3"] = 7.5
    book.save("b.xlsx")
    with pytest.raises(InputError, match="would be lost"):
        bbmenu.market_sheet(weekly, "b.xlsx")
    with pytest.raises(InputError, match=r'cell A2 .* for period "1", and not for period 2'):
        bbmenu.market_settle(weekly, bids="b.xlsx", period=2)
    assert bbmenu.market_settle(weekly, bids="b.xlsx").absent == ["ann", "cy", "dee"]


def test_later_sheets_are_held_to_the_first_ones_layout(put):
    first = put("1.csv", "who,Your offer\nann,9\nbob,6\n")
    bbmenu.market_new("m", **WEEKLY | {"agents": None, "source": first, "scheme": "original"})
    other = put("2.csv", "who,shoe\nann,41\nbob,44\n")
    with pytest.raises(InputError, match="holds each sheet to the layout of its first"):
        bbmenu.market_settle("m", bids=other)
    assert bbmenu.market_settle("m", bids=other, bid_column="shoe").receipt["total"] == "41"
    with pytest.warns(InputWarning, match="the very sheet of period 1"):
        bbmenu.market_settle("m", bids=other, bid_column="shoe", period=2)


def test_a_clone_has_no_secret_and_says_what_it_lacks(weekly):
    assert not any(b"PRIVATE KEY" in content for content in published(weekly).values())
    assert Path("m/private/.gitignore").read_text() == "*\n"
    (key,) = Path("m/private").glob("*.pem")
    assert key.stat().st_mode & 0o077 == 0
    key.write_text("junk")
    with pytest.raises(InputError, match="not the key that bbmenu wrote"):
        bbmenu.market_settle(weekly, bids=BIDS, outcome=1)
    shutil.rmtree("m/private")
    with pytest.raises(InputError, match="the recorder's key is not here"):
        bbmenu.market_settle(weekly, bids=BIDS, outcome=1)
    assert "--signature" in bbmenu.market_settle(weekly, bids=BIDS).next[0]
    assert Path("m/private/.gitignore").exists() and bbmenu.verify(weekly).ok


def test_in_a_terminal_it_asks_whether_the_sheet_was_read_rightly(run, put, monkeypatch):
    rooms = put("rooms.csv", "name,attic,den\nann,500,400\nbob,450,420\n")
    command = "market", "new", "m", "--auction", "assignment", "--from", rooms
    answers = iter(["what", "no", "n", ""])
    monkeypatch.setattr(terms, "_can_ask", lambda: True)
    monkeypatch.setattr(terms, "_ask", lambda _: next(answers))
    refused = run(*command)
    assert 'Members (2): "ann", "bob"\nThey bid for (2): "attic", "den"' in refused.err
    assert refused.code == 2 and not Path("m").exists()
    assert run(*command, "--agents", "ann,bob").code == 2  # The items are still a guess.
    assert (
        run("market", "new", "x", *command[3:], "--agents=ann,bob", "--items=den,attic").code == 0
    )
    assert run(*command).code == 0
    assert run(*command).code == 0  # The market stands, so nothing is asked again.


def test_in_a_terminal_it_asks_for_what_is_missing(run, monkeypatch):
    answers = iter(["multi-unit", "ann,bob,cy", "2"])
    assert run("market", "new", "m").code == 2
    monkeypatch.setattr(terms, "_can_ask", lambda: True)
    monkeypatch.setattr(terms, "_ask", lambda _: next(answers))
    assert run("market", "new", "m", "--format", "json").json["members"] == ["ann", "bob", "cy"]


@pytest.mark.parametrize(
    ("command", "said"),
    [
        ("new m --auction vickrey --agents a,b", "a market with other terms"),
        ("new x --auction vickrey", "needs members"),
        ("new x --auction multi-unit --agents a,b", "--units: this auction needs it"),
        ("new x --auction vickrey --agents a,b --timezone london", "Europe/London"),
        ("new x --auction vickrey --agents a,b --every 1y", "no length of time"),
        ("new x --auction vickrey --agents a,b --every 999999mo", "millennia"),
        ("new x --auction vickrey --agents a,b --close soon", "is no time"),
        ("new x --auction vickrey --agents a,b --scheme agv", "does not apply"),
        ("status x", "no market is here"),
        ("settle m --period 7", "the last period is 6"),
        (f"settle m --period 1 --bids {TYPO}", "use `market correct`"),
        (f"settle m --bids {TYPO}", "give --period 3"),
        ("settle m --period 1 --outcome 3", 'settled on the outcome "0"'),
        ("settle m --outcome wet", "--outcome"),
        ("settle m --outcome 1 --event m/history/000001/step.json", "Give one"),
        ("settle m --drand http://127.0.0.1:1", "goes with --fetch"),
        (f"settle m --bids {BIDS} --no-bids", "takes the place of"),
        ("show m --period 2 --format html", "not settled"),
        ("amend m", "no change is given"),
        ("amend m --from-period 2 --add eve", "Give 3 or later"),
        ("amend m --from-period 4 --add eve", "this would undo it"),
        ("amend m --from-period 7 --add eve", "the last period is 6"),
        ("amend m --remove zed", '"zed" is no member'),
        ("amend m --remove ann --add ann", "also to be added"),
        ("amend m --units 3", "takes none"),
        (f"correct m --period 3 --bids {BIDS} --reason x", "nothing to correct"),
        (f"correct m --bids {BIDS} --reason x", "Say which period"),
        (f"correct m --period 1 --bids {TYPO} --reason ' '", "it is empty"),
        ("correct m --period 1 --bids ann=9 --reason x", "bob, cy, dee had bid"),
        ("statement m --from March", "is no date"),
        ("statement m --from 2024-04-01 --to 2024-03-01", "Swap them"),
        ("statement m --by week", "month"),
        ("statement m --transfers", "Add --format csv"),
        ("sheet m --period 2 -o b.csv", "its bids are fixed"),
    ],
)
def test_a_mistake_is_refused_and_changes_nothing(weekly, run, command, said):
    bbmenu.market_settle(weekly, bids=BIDS, outcome=0)
    bbmenu.market_settle(weekly, bids=BIDS, period=2)
    bbmenu.market_amend(weekly, from_period=5, settings={"reserve": 1})
    before = published(".")
    ran = run("market", *shlex.split(command))
    assert (ran.code, published(".")) == (2, before) and said in ran.words


def test_one_auction_takes_no_schedule_and_no_outcome(run):
    settings = {"cost": 10, "shares": ["1/2", "1/2"]}
    bbmenu.market_new(
        "m", auction="public-project", agents="a,b", settings=settings, scheme="original"
    )
    assert "is one auction" in run("market", "amend", "m", "--periods", 3).words
    assert "give them again" in run("market", "amend", "m", "--add", "c").words
    assert "has no event" in run("market", "settle", "m", "--bids", "9,3", "--outcome", 1).words
