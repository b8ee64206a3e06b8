"""One auction's bids by name."""

from fractions import Fraction as F

import pytest

from bbmenu import InputError
from bbmenu.base.errors import InputWarning
from bbmenu.readers.bids.bundle_sheet import read_bundle_sheet
from bbmenu.readers.bids.forms import inline_bids
from bbmenu.readers.bids.options import SheetOptions
from bbmenu.readers.bids.sheet import read_bid_sheet
from bbmenu.readers.bids.sought import BidShape
from bbmenu.readers.text.lists import number_list
from bbmenu.readers.text.source import Source, read
from support import ROOT, SAMPLES

CASES = ROOT / "tests" / "cases" / "sheets"
AGENTS, NUMBERED = ["ann", "bob", "cy"], ["1", "2", "3"]
UNITS, NAMED = {"shape": BidShape.UNITS}, {"shape": BidShape.NAMED}
ROOMS = {**NAMED, "columns": ["attic", "den"]}
TWICE = "Timestamp,name,bid\n3/1/2030 1:00 PM,ann,40\n3/1/2030 9:00 AM,Ann,90\n3/1/2030,bob,61\n"


def sheet(text, shape=BidShape.ONE, agents=AGENTS, columns=None, **options):
    source = Source("t", text.encode()) if "\n" in text else read(CASES / text)
    return read_bid_sheet(source, shape, SheetOptions(**options), agents=agents, columns=columns)


def bids(text, **keys):
    found = sheet(text, **keys)
    return {name: found.bids[at].tolist() for at, name in enumerate(found.names)}


@pytest.mark.parametrize("agents", [AGENTS, None])
@pytest.mark.parametrize(
    "text",
    [
        "named-bids.csv",
        "one-auction.csv",
        "BID;Name\n10;cy\n61,0;bob\n90;ann\n",
        "ann,90\nbob,61\ncy,10\n",
        "ann\t$90\nbob\t$61\ncy\t$10\n",
        "ann,bob,cy\n90,61,10\n",
        "Timestamp,ann,bob,cy,Total\n2030-01-01,90,61,10,161\n",
        "Desk auction, spring\n\nPerson,How much\nann,90\nbob,61\ncy,10\nTotal:,161\n",
        "name,bid\nann,90\nbob,61\nNA,\nname,bid\ncy,10\n,161\nSent by the office,\n",
        "ID,Start time,Email,What is your name?,What would you pay (in $)?\n"
        "1,1/2/30,a@x,ann,90\n2,1/2/30,b@x,bob,61\n3,1/2/30,c@x,cy,10\n4,1/2/30,c@x,cy,10\n",
    ],
)
@pytest.mark.filterwarnings("ignore:.*Sent by the office.* counts as a bidder")
def test_one_bid_each(text, agents):
    assert bids(text, agents=agents) == {"ann": [90], "bob": [61], "cy": [10]}


@pytest.mark.parametrize(
    ("text", "keys", "expected"),
    [
        ("id-and-bid.csv", {"agents": NUMBERED}, {"1": [90], "2": [61], "3": [10]}),
        ("id-and-bid.csv", {"agents": None, "name_column": "1"}, {"1": [90], "2": [61], "3": [10]}),
        ("3,90.5\n1,61\n", {"agents": NUMBERED}, {"3": [F("90.5")], "1": [61]}),
        ("id,bid\n2,9\n1,6\n", {"agents": NUMBERED}, {"2": [9], "1": [6]}),
        ("1,2,3\n3,2,1\n", {"agents": NUMBERED}, {"1": [3], "2": [2], "3": [1]}),
        ("name,bid\n A NN ,9\nbob,n/a\n", {}, {"ann": [9]}),
        ("buyer,9\nfirm,6\n", {"agents": None}, {"buyer": [9], "firm": [6]}),
        ("ann,9\nbuyer,6\n", {"agents": None}, {"ann": [9], "buyer": [6]}),
        ("ann,\nbob,6\ncy,2\n", {}, {"bob": [6], "cy": [2]}),
        ("name,bid\nTotal,9\nNA,6\n", {"agents": ["Total", "NA"]}, {"Total": [9], "NA": [6]}),
        (TWICE, {"duplicates": "last"}, {"ann": [40], "bob": [61]}),
        (TWICE, {"duplicates": "highest"}, {"ann": [90], "bob": [61]}),
        ("name,bid\nann,9\nbob,6\nann,-\n", {"duplicates": "last"}, {"bob": [6]}),
        ("name,a,b\nann,1,2\n", {"bid_columns": ["b"]}, {"ann": [2]}),
        ("name,1,2,3\nann,5,4,1\nbob,4,,\n", UNITS, {"ann": [5, 4, 1], "bob": [4, 0, 0]}),
        ("ann,5\nbob,4,2\ncy,3,1\n", UNITS, {"ann": [5, 0], "bob": [4, 2], "cy": [3, 1]}),
        ("unit,ann,bob\n1,5,4\n2,3,\n", UNITS, {"ann": [5, 3], "bob": [4, 0]}),
        ("name,DEN,Attic\nann,1,2\nbob,,\n", ROOMS, {"ann": [2, 1]}),
        ("name,Value [den],Value [attic]\nann,1,-2\n", ROOMS, {"ann": [-2, 1]}),
        ("room,ann,bob\nden,1,3\nattic,2,4\n", ROOMS, {"ann": [2, 1], "bob": [4, 3]}),
        ("Row ID,name,attic,den,Total\n7,ann,2,1,3\n", NAMED, {"ann": [2, 1]}),
    ],
)
def test_other_forms(text, keys, expected):
    assert bids(text, **keys) == expected


def test_what_was_read_and_left_out_is_said():
    with pytest.warns(InputWarning, match='"role" says "seller"'):
        found = sheet("name,role,bid\nbob,seller,6\ncy,buyer,NA\nann,buyer,9\nSum,,15\n")
    assert (found.names, found.columns) == (["bob", "ann"], ["bid"])
    assert found.extra == {"role": ["seller", "buyer"]}
    assert found.notes == [
        'Read the names from "name", and the bids from "bid".',
        'Passed over the column "role".',
        "Left out line 5: it is a total.",
        'Left out line 3: "cy" makes no bid.',
    ]


@pytest.mark.parametrize(
    "text", ["9\n6\n1\n", "9,6,1\n", "[9,\n6,1]\n", "# bids\n6,5\n0\n1\n", "1,234.50\n7,000.25\n"]
)
def test_the_plain_form_is_left_to_the_list_reader(text):
    assert sheet(text) is None


def test_a_decimal_comma_can_be_stated(put):
    assert sheet("id-and-bid.csv", agents=NUMBERED, decimal=",") is None
    assert number_list(CASES / "id-and-bid.csv", "", decimal=",")[0] == F("1.9")
    assert number_list(put("p", '"1,90"\n"2,61"\n'), "")[0] == F("1.9")
    with pytest.raises(InputError, match=r"as the number 1\.90, or as 90 for the id 1"):
        number_list(CASES / "id-and-bid.csv", "")
    with pytest.raises(InputError, match="two ways"):
        number_list(put("p", "\u20ac 1.250\n\u20ac 950\n"), "")
    with pytest.raises(InputError, match="different currencies"):
        number_list("$1,\u20ac2", "")


@pytest.mark.parametrize(
    ("text", "keys", "said"),
    [
        ("id-and-bid.csv", {}, 'number 1.90, or as 90 for the id 1. Give `decimal=","` or `name_'),
        ("1,5\n1,7\n2,5\n", {"agents": NUMBERED}, "two ways"),
        ("name,bid\nanne,9\n", {}, 'line 2: "anne" is no agent. Did you mean `ann`?'),
        ("ann,bob\n9,inf\n", {}, 'line 2, "bid 1" of "bob": "inf" is not'),
        ("ann,bob,cyd\n9,6,1\n", {}, '"cyd" is no agent'),
        ("name,bid\nANN,9\n", {"agents": ["ann", "Ann"]}, "could be any of"),
        ("ann,9O\nbob,6\ncy,1\n", {}, '"9O" is not a number'),
        ("name,bid\nann,9\n,6\n", {}, "line 3: this bid has no name"),
        ("name,bid\nann,1,250\n", {}, "expected 2 cells"),
        ("name,bid\nann,NA\n", {}, "holds no bids"),
        ("name,bid\n\n", {"name_column": "name"}, "no bids"),
        ("name,a,b\nann,1,2\n", {}, "each fit"),
        ("name,a,b\nann,1,2\n", {"bid_columns": ["a", "b"]}, "Give one column"),
        ("name,a\nann,x\n", {}, "no column holds bids"),
        ("bid,price\n1,2\n", {}, "no column holds names"),
        ("name,bid\nann,1\n", {"bid_columns": ["name"]}, "in one column"),
        ("ann,bob\n9,6\n8,5\n", {}, "2 rows of bids"),
        (TWICE, {}, 'lines 2, 3. Say which counts: `duplicates="last"` or'),
        ("date,name,bid\n1/2/30,ann,1\n2/1/30,ann,2\n", {"duplicates": "last"}, "the month"),
        ("name,a,b\nann,1,2\nann,2,1\n", {**NAMED, "duplicates": "highest"}, "none is highest"),
        ("name,a,b,c\nann,5,,1\n", UNITS, 'line 2, "b" of "ann": the number is missing'),
        ("name,attic,den\nann,5,\n", ROOMS, 'line 2, "den" of "ann": the number is missing'),
        ("name,attic,dem\nann,5,1\n", ROOMS, 'one column for "den", and found 0'),
        ("name,attic or den\nann,5\n", ROOMS, "fits two names"),
        ("name,den,Den\nann,5,1\n", NAMED, "stands twice"),
    ],
)
def test_a_sheet_in_doubt_is_refused(text, keys, said):
    with pytest.raises(InputError) as error:
        sheet(text, **keys)
    assert said in str(error.value)


def bundles(text, **options):
    source = Source("t", text.encode())
    (found,) = read_bundle_sheet(source, SheetOptions(**options), agents=AGENTS).auctions
    return [(bid.bidder, bid.goods, bid.price) for bid in found]


@pytest.mark.parametrize(
    "text",
    [
        "bidder,goods,price\nann,A+B,9\nBob,b,6\ncy,A,\nTotal,,15\n",
        'Price;Bundle;Name\n9;"A, B";ann\n6;B;bob\n',
        "ann,A B,9\nbob,B,6\n",
        "id,bidder,A,B,bid\n1,ann,x,X,9\n2,bob,,yes,6\n",
        "bidder,A,B,price\nann,1,1,9\nbob,0,1,6\n",
    ],
)
def test_bundles(text):
    assert bundles(text) == [("ann", ("A", "B"), 9), ("bob", ("B",), 6)]


def test_a_good_may_have_a_space_and_a_bidder_several_bundles():
    text = "name,goods,bid\nann,lot 1,9\nann,lot 2,6\nann,Lot 1,7\n"
    assert bundles(text, duplicates="last") == [("ann", ("lot 2",), 6), ("ann", ("lot 1",), 7)]
    assert read_bundle_sheet(read(SAMPLES / "bundles.txt"), SheetOptions()) is None


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("name,goods,bid\nann,,9\n", "the bundle is empty"),
        ("name,goods,bid\nann,A+a,9\n", "stands twice"),
        ("name,goods,bid\nann,A,-9\n", "negative"),
        ("name,goods,bid\nann,A,\n", "holds no bids"),
        ("name,goods\nann,A\n", "no column holds prices"),
        ("name,goods,bid\nann,A+B,9\nann,B+A,8\n", "Say which counts"),
        ("name,A,bid\nann,x,9\nbob,2,6\n", '"2" is no mark'),
        pytest.param("name,goods,bid\n" + "ann,A,1\n" * 20_001, "limit of 20,000", id="long"),
    ],
)
def test_bad_bundles(text, said):
    with pytest.raises(InputError, match=said):
        bundles(text)


def test_bids_on_the_command_line():
    assert inline_bids("ann=90, bob = 61") == {"ann": ["90"], "bob": ["61"]}
    assert inline_bids("ann=50+40+1e+1,bob=+45") == {"ann": ["50", "40", "1e+1"], "bob": ["+45"]}
    assert inline_bids("ann=1,5;bob=2") == {"ann": ["1,5"], "bob": ["2"]}
    assert inline_bids("6,0,0") is inline_bids("year=2030/bids.csv") is None
    for text, said in (("ann=1,Ann=2", "stands twice"), ("ann=1,250,bob=2", "semicolons")):
        with pytest.raises(InputError, match=said):
            inline_bids(text)
