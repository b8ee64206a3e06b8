"""The reader's three rules: account for every cell, use evidence first, and guess once."""

import tomllib
from datetime import UTC, datetime
from pathlib import Path
from zoneinfo import ZoneInfo

import pytest
from markets import suggested_commands

from bbmenu import InputError
from bbmenu.base.errors import InputWarning
from bbmenu.readers.bids.options import Deadline, SheetOptions
from bbmenu.readers.bids.sheet import read_bid_sheet
from bbmenu.readers.bids.sought import BidShape
from bbmenu.readers.sheets.times import moment
from bbmenu.readers.text.source import Source

MEMBERS = ["ann", "bob", "cy"]
UNITS = {"shape": BidShape.UNITS}
NAMED = {"shape": BidShape.NAMED}
ROOMS = {**NAMED, "columns": ["attic", "den"]}
NOON = datetime(2030, 4, 2, 12, tzinfo=UTC)


def sheet(text, shape=BidShape.ONE, agents=MEMBERS, columns=None, **options):
    source = Source("t", text.encode())
    return read_bid_sheet(source, shape, SheetOptions(**options), agents=agents, columns=columns)


def bids(text, **keys):
    found = sheet(text, **keys)
    return {name: found.bids[at].tolist() for at, name in enumerate(found.names)}


@pytest.mark.parametrize(
    ("text", "keys", "said"),
    [
        ("name,bid,\nann,9,\nbob,6,sorry\n", {}, 'cell C3 on line 3: "sorry" has no header'),
        (",name,bid\n1,ann,9\n1,bob,6\n", {}, 'cell A2 on line 2: "1" has no header'),
        ("name,bid\nann,9\nbob,6,,7\n", {}, "cell D3 on line 3: expected 2 cells"),
        ("room,ann,bob\nattic,5,4\nden,3,2\n,1,\n", ROOMS, 'cell B4 on line 4: "1" has no'),
        ("room,ann,bob\nattic,5,4\nden,3,x\n", ROOMS, 'cell C3 on line 3, "den" of "bob"'),
        ("name,bid,Grund\nann,1,200\nbob,950,weil\n", {}, "1,200 could be one amount"),
        ("name,bid,note\nann,1,200\nbob,1,100\n", {}, "1,200 could be one amount"),
        ("name,bid,shoe\nann,1,000\nbob,950,44\ncy,2,41\n", {}, "1,000 could be one amount"),
        ("name,bid,age\nann,1,200,\nbob,950,41\n", {}, "1,200 could be one amount"),
        ("name,attic,den\nann,1,200,\nbob,9,4\n", ROOMS, "1,200 could be one amount"),
        ("name,bid,Menge\nann,9,1\nbob,6,3\n", {}, 'cell C3 on line 3: "Menge" gives a quantity'),
        ("name,bid,x\nann,9,$\nbob,6,EUR\n", {}, "different currencies"),
        ("name,bid,Währung\nann,9,Yen\nbob,6,Dollar\n", {}, "different currencies"),
        ("name,bid (EUR)\nann,9\nbob,$6\n", {}, "cell B3 on line 3"),
        ("name,bid\nann,9 OMR\nbob,6 KWD\n", {}, "different currencies"),
        ("name;bid\nann;1,200 €\nbob;950 €\n", {}, "two ways"),
        ("name,bid\nann,$1.250\nbob,$2.100\n", {}, "two ways"),
        ("name,a,b\nann,5,#N/A\nbob,4,1\n", UNITS, '"#N/A" is not a number'),
        ("name,Net,VAT,Total\nann,10,2,12\n", {}, '"Net", "VAT", "Total" each fit'),
        ("name,Wohnung\nann,12\nbob,7\n", {}, "no column holds bids"),
        ("name,x\nann,4\nbob,5\ncy,6\n", {}, "no column holds bids"),
        ("name,room,bid\nann,attic,5\nann,den,4\nbob,den,1\n", ROOMS, 'no bid for "attic"'),
        ("name,room,bid\nann,attic,5\nann,den,4\nann,dem,1\n", ROOMS, '"dem" is no item'),
        ("name,room,bid\nann,attic,5\nann,den,4\nann,,1\n", ROOMS, "names no item"),
        ("name,room,bid\nann,attic,5\nann,den,4\nann,den,1\n", ROOMS, "Say which counts"),
        ("name,a,b,bid\nann,p,q,5\nann,q,p,4\n", {**NAMED, "agents": None}, "could be in any"),
        ("ann: 9\nbob: 6\ncy: nine or so\n", {}, 'line 3: "cy: nine or so" is not a name and'),
        ("Date,name,bid\nsoon,ann,1\n2030-01-01,ann,2\n", {"duplicates": "last"}, '"soon" cannot'),
        ("Date,name,bid\nJan 3,ann,1\nJan 2,ann,2\n", {"duplicates": "last"}, '"Jan 3" cannot'),
        ("Time,name,bid\n9:30,ann,1\n8:00,ann,2\n", {"duplicates": "last"}, "leave open"),
        (
            "Timestamp,name,bid\n3 avril 2030 9:00,ann,1\n",
            {"deadline": Deadline(NOON, UTC, enforced=True)},
            "whether the bid is late",
        ),
    ],
)
def test_a_cell_in_doubt_is_refused(text, keys, said):
    with pytest.raises(InputError) as error:
        sheet(text, **keys)
    assert said in str(error.value)


@pytest.mark.parametrize(
    ("text", "keys", "said"),
    [
        ("name,x\nann,9\nbob,6\n", {}, "only because it holds the only numbers"),
        ("ann,1\nbob,2\ncy,3\n", {}, "only because it holds the only numbers"),
        ("cy,4\nname,bid\nann,9\nbob,6\n", {}, "line 1: this row stands above the header"),
        ("name,bid,x\nann,9,\nbob,6,Zurückgezogen\n", {}, 'line 3: "x" says'),
        ("name,bid,Cancelled?\nann,9,no\nbob,6,yes\n", {}, 'line 3: "Cancelled\\?" says "yes"'),
        ("name,bid,status\nann,9,ok\nbob,6,ok\ncy,1,hm\n", {}, 'line 4: "status" says "hm"'),
        ("name,bid,How many?\nann,9,2\nbob,6,1\n", {}, "may give a quantity of 2"),
        ("name,List price,Net\nann,9,8\nbob,6,5\n", {}, '"Net" holds numbers'),
        ("name,bid\nann,9\n?,12\n", {}, "line 3: .* is no name"),
        (
            "name,attic,den\nann,9,5\nGröße m²,22,16\n",
            {**NAMED, "agents": None},
            "sounds like a figure",
        ),
        ("room,Area,ann,bob\nden,9,5,4\n", {**NAMED, "agents": None}, '"Area" holds numbers'),
        ("name,bid,Revised bid\nann,9,\nbob,6,11\n", {}, '"Revised bid" holds numbers'),
        (
            "name,bid,name,bid\nann,9,bob,11\n",
            {"name_column": "1", "bid_columns": ["2"]},
            '"bid" holds numbers',
        ),
        (
            "name,bid\nann,9\nbob,6\nYhteensä,15\n",
            {"agents": None},
            'line 4: "Yhteensä" .* the sum',
        ),
        ("name,bid\nann,9\nbob,6\ncy,3\nKeskiarvo,6\n", {"agents": None}, "the mean"),
        ("name,bid\nann,9\nSecond price,6\nbob,4\n", {"agents": None}, "sounds like a figure"),
        ("name,bid\nann,9\nbob,6\n\nPohja,5\n", {"agents": None}, "below an empty row"),
        (
            "name,attic,den,Current rent\nann,9,5,7\n",
            {**NAMED, "agents": None},
            '"Current rent" holds',
        ),
        (
            "Item,Insured for,ann,bob\nPiano,30,25,12\n",
            {**NAMED, "agents": None},
            '"Insured for" holds',
        ),
        ("name,bid\nann,9\nbob,6*\n", {}, "cell B3 on line 3: .* has a footnote"),
        ("name,first,second,shoe\nann,90,50,44\n", UNITS, '"shoe" was read as the value of a unit'),
        ("name,first,second\nann,9,5\n", {**UNITS, "bid_columns": ["first"]}, "holds numbers"),
        ("x,700,500,400\nann,1,5,3\n", {**NAMED, "agents": None}, "line 1 was read as a bid"),
        ("Date,name,bid\n2030-04-03,ann,1\n", {"deadline": Deadline(NOON, UTC, True)}, "after the"),
    ],
)
def test_a_guess_that_could_change_money_gets_a_warning(text, keys, said):
    with pytest.warns(InputWarning, match=said):
        sheet(text, **keys)


@pytest.mark.parametrize(
    ("text", "keys", "expected"),
    [
        (",name,bid\n0,ann,9\n2,bob,6\n", {}, {"ann": [9], "bob": [6]}),
        ("name,bid,age\nann,9,41\nbob,6,\n", {}, {"ann": [9], "bob": [6]}),
        ("name,x\nann,$9\nbob,$6\n", {}, {"ann": [9], "bob": [6]}),
        ("name,bid,qty\nann,9,1\nbob,6,1\n", {}, {"ann": [9], "bob": [6]}),
        ("name,bid\nann,¥1.200\nbob,¥950\n", {}, {"ann": [1200], "bob": [950]}),
        ('name,bid (JPY)\nann,"12,000"\nbob,950\n', {}, {"ann": [12000], "bob": [950]}),
        ("name,Apto,y\nann,7,$9\nbob,3,$6\n", {}, {"ann": [9], "bob": [6]}),
        (
            "Lab,Buy/Sell,Price\nx,Buy,9\ny,Sell,2\n",
            {"shape": BidShape.SIDES, "agents": None},
            {"x": [9], "y": [2]},
        ),
        (
            'name,bid,address\nann,9,\nbob,6,"a\nb"\ncy,4,\n',
            {"agents": None},
            {"ann": [9], "bob": [6], "cy": [4]},
        ),
        ("Item,Anna,Max\nClock,5,6\n", {**NAMED, "agents": None}, {"Anna": [5], "Max": [6]}),
        (
            "name,Start date,bid\nann,2027-03-01,8\nann,2027-01-15,5\n",
            {"duplicates": "last"},
            {"ann": [5]},
        ),
        ("x,7,3\nann,1,2\n", {**NAMED, "columns": ["3", "7"]}, {"ann": [2, 1]}),
        ("Erbe,7,8,9\nann,1,5,3\n", {**NAMED, "agents": None}, {"ann": [1, 5, 3]}),
        ("ann,7,8,9\nbob,3,2,1\n", UNITS, {"ann": [7, 8, 9], "bob": [3, 2, 1]}),
        ("x,p,q\nattic,1,2\nden,3,4\n", {**ROOMS, "agents": None}, {"p": [1, 3], "q": [2, 4]}),
        ("Nom,Prénom,Prix\nLee,Ann,9\n", {"agents": None}, {"Ann Lee": [9]}),
        ("First,Last,Bid\nAnn,Lee,9\n", {"agents": ["Lee Ann", "x"]}, {"Lee Ann": [9]}),
        ("First name,Surname,Bid\nann,Lee,9\n", {}, {"ann": [9]}),
        ("Team,First,Last,Bid\nred,Ann,Lee,9\n", {"agents": None}, {"red": [9]}),
        ("Bids please\n[2/4/30, 9:00] ann: £1,200\n- bob = 6\n", {}, {"ann": [1200], "bob": [6]}),
        ("ann: 9+5\nbob: 6\n", UNITS, {"ann": [9, 5], "bob": [6, 0]}),
        (
            "Wann,name,bid\n13.01.2030 9:00,ann,1\n02.01.2030 9:00,ann,2\n",
            {"duplicates": "last"},
            {"ann": [1]},
        ),
        (
            "Date,Time,name,bid\n2030-01-02,8:00,ann,1\n2030-01-01,9:00,ann,2\n",
            {"duplicates": "last"},
            {"ann": [1]},
        ),
    ],
)
def test_evidence_settles_the_reading(text, keys, expected):
    assert bids(text, **keys) == expected


def test_an_offset_means_what_a_form_means_by_it():
    assert moment("2030/04/02 2:00:00 PM GMT+2", False) == NOON
    assert moment("Apr 2, 2030 12:00 CST", True) == NOON.replace(tzinfo=None)


def test_an_enforced_deadline_leaves_a_late_answer_out_and_keeps_the_one_before():
    text = "Timestamp,name,bid\n4/2/2030 13:59,ann,9\n4/2/2030 14:01,ann,7\n4/3/2030 9:00,bob,6\n"
    found = sheet(text, deadline=Deadline(NOON, ZoneInfo("Europe/Berlin"), enforced=True))
    assert (found.names, found.bids.tolist()) == (["ann"], [9])
    assert 'Left out line 4: the bid of "bob" came after the close.' in found.notes


def test_a_later_sheet_is_held_to_the_layout_that_init_found(run, put):
    put("bids.csv", "Who;Your offer;Shoe\nann;9,5;41\nbob;6;44\ncy;1;38\n")
    started = run(
        "init", "--auction", "vickrey", "--scheme", "original", "--from", "bids.csv", "-o", "s.toml"
    )
    layout = {"name_column": "Who", "bid_column": "Your offer", "decimal": ","}
    assert layout.items() <= tomllib.loads(Path("s.toml").read_text()).items()
    repair, settle, _ = suggested_commands(started.out)
    assert run(*repair).code == 0
    put("bids.csv", "Who;bid;Your offer\nann;1;2.000\nbob;2;1.500\ncy;3;7\n")
    assert run(*settle, "--format", "json").json["payments"]["ann"] == "1500"
    compared = run("compare", "s.toml", "--bids", "bids.csv", "--format", "json")
    assert compared.json["schemes"][0]["kept"] == "1500"
    put("bids.csv", "Who;Shoe\nann;41\nbob;44\ncy;38\n")
    assert 'no column is named "Your offer"' in run(*settle).err


def test_a_blank_sheet_with_a_row_per_item_names_the_members_across(run, put):
    blank = put("blank.csv", "Item,ann,bob,cy\nPiano,,,\nClock,,,\n")
    spec = tomllib.loads(run("init", "--auction", "items", "--from", blank).out)
    assert (spec["agents"], spec["auction"]["items"]) == (MEMBERS, ["Piano", "Clock"])


def test_a_column_of_words_says_who_sells_before_one_of_letters():
    text = "name,Block,Side,bid\nann,B,buy,9\nbob,B,sell,2\n"
    assert sheet(text, BidShape.SIDES).sellers == ["bob"]


def test_a_figure_that_counts_in_a_log_or_as_a_good_gets_a_warning(run, put):
    log = put("log.csv", "lot,bidder,bid\nA,ann,50\nA,bob,40\nA,Winning bid,50\n")
    assert '"winning bid" counts as a bidder' in run("backtest", log).err
    bundles = put("b.csv", "bidder,A,B,Paid,price\nann,x,x,yes,9\nbob,x,,yes,6\ncy,,x,yes,5\n")
    assert "in every bundle" in run("init", "--auction", "combinatorial", "--from", bundles).err


def test_a_comment_on_a_cell_gets_a_warning(run):
    openpyxl = pytest.importorskip("openpyxl")
    book = openpyxl.Workbook()
    for row in (["name", "bid"], ["ann", 9], ["bob", 6]):
        book.active.append(row)
    book.active["B3"].comment = openpyxl.comments.Comment("Withdrawn", "ann")
    book.save("bids.xlsx")
    assert "has comments" in run("init", "--auction", "vickrey", "--from", "bids.xlsx").err
