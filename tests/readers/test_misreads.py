"""Cells that could pass for a member or a bid: figures, notes, scales and other currencies."""

from datetime import UTC

import openpyxl
import pytest
import xlwt
from workbook_files import ods_cell, ods_of, xlsb_number, xlsb_of

import bbmenu
from bbmenu import InputError
from bbmenu.base.errors import InputWarning
from bbmenu.readers.bids.options import Deadline
from bbmenu.readers.sheets.scale import states_a_scale
from readers.test_accounting import NAMED, NOON, ROOMS, bids, sheet
from readers.test_workbook_cells import FIVE, read, saved, xls_with

TWO = "name,bid\nann,9\nbob,6\n"
THE_TWO = {"ann": [9], "bob": [6]}
ANYBODY = {"agents": None}
ANY_ROOMS = {**NAMED, "agents": None}


@pytest.mark.parametrize("foot", ["Max,9\nMin,6\n", "Total,15\nMax,9\n", "Media,7.5\nMin bid,6\n"])
def test_figures_at_the_foot_are_left_out(foot):
    with pytest.warns(InputWarning, match="of the other rows, and was left out"):
        assert bids(TWO + foot, **ANYBODY) == THE_TWO
    assert bids(TWO + foot) == THE_TWO


@pytest.mark.parametrize("rest", ["Max,9\n", "Max,9\nTotal,24\n", "Max,9\nMin,6\ncy,7\n"])
def test_a_max_who_may_have_tied_counts_with_a_warning(rest):
    with pytest.warns(InputWarning, match="counts as a bidder, though it holds the"):
        assert bids(TWO + rest, **ANYBODY)["Max"] == [9]


def test_members_called_max_and_min_are_read_without_a_word():
    assert len(bids(TWO + "Max,8\nMin,7\n", **ANYBODY)) == 4
    assert len(bids(TWO + "Max,9\nMin,6\n", agents=["ann", "bob", "Max", "Min"])) == 4
    long = "name,room,bid\nann,attic,9\nann,den,2\nMax,attic,9\nMax,den,3\n"
    assert bids(long, **ANY_ROOMS)["Max"] == [9, 3]


@pytest.mark.parametrize(
    "text",
    [
        "name;bid\nann;9\nbob;6\nMoyenne;7,500\n",
        TWO + "Sous-total,15\nMoyenne des offres,7.5\n",
        "name,bid\nann,9\nSubtotal labs,9\nbob,6\nSubtotal (rest),6\n",
        "team,name,bid\nx,ann,9\nx,bob,6\nSubtotal,,15\nMoyenne,,7.5\n",
    ],
)
def test_a_total_is_known_as_one_however_it_is_written(text):
    assert bids(text) == THE_TWO


@pytest.mark.parametrize(
    ("text", "keys", "said"),
    [
        (TWO + "Max,9\n", {}, '"Max" holds the highest of the other rows, and is no member'),
        ("name;bid\nann;1,200\nbob;6\nTotal;1,206\n", {}, "cell B2 .* two ways"),
        ("name,Bid (k€)\nann,9\n", {}, "cell B1 on line 1: .* gives a scale"),
        ("room,ann,bob\nattic ($000),5,4\nden,3,2\n", ROOMS, "cell A2 on line 2: .* a scale"),
        ("name,Bid in EUR\nann,$9\n", {}, "different currencies"),
        ("name,bid,comment\nann,9,\nbob,,55\n", {}, 'cell C3 on line 3: "55" stands under'),
        ("name,bid,Grund\nann,9,weil\nbob,,55\n", {}, "If it is the bid, move it"),
    ],
)
def test_what_is_refused(text, keys, said):
    with pytest.raises(InputError, match=said):
        sheet(text, **keys)


@pytest.mark.parametrize(
    ("text", "keys", "said"),
    [
        (TWO + "Deadline,16\n", ANYBODY, "sounds like a note"),
        ("name,bid,town\nann,9,\nbob,6,\nTakaraja,16,Oct\n", ANYBODY, "fills other columns"),
        ("name,bid,town\nann,9,a\nbob,6,b\nTakaraja,16,\n", ANYBODY, "fills other columns"),
        ("room,neliöt,ann,bob\nattic,18,500,450\nden,12,400,450\n", ANY_ROOMS, "far below"),
        ("name,attic,den,Max\nann,5,4,5\nbob,2,7,7\n", ANY_ROOMS, '"Max" counts as an item'),
        ("name,bid,,Reserve price,50\nann,9\n", {}, 'cell D1 .* "Reserve price", "50" heads no'),
        ("name,bid,Reserve,50\nann,9,,\n", {}, '"Reserve", "50" heads no'),
        ("name,bid,Reserve: 50\nann,9,\n", {}, '"Reserve: 50" heads no'),
        ("name,bid,flat\nann,9,\nbob,,55\n", {}, '"55" stands under "flat"'),
        ("name,bid,x,note\nann,9,a,\nbob,,b,55\n", {}, '"55" stands under "note"'),
        ("All in thousands\nname,bid\nann,9\n", {}, "line 1: this title gives a scale"),
        ("name,Bid (cents)\nann,9\n", {}, "gives a scale"),
        ("name,bid,Currency\nann,9,Dollars\n", {"currency": "EUR"}, "no known currency"),
    ],
)
def test_what_gets_a_warning(text, keys, said):
    with pytest.warns(InputWarning, match=said):
        sheet(text, **keys)


@pytest.mark.parametrize(
    "text",
    [
        "name,bid,comment\nann,9,\nbob,no bid,55\n",
        "name,bid,comment\nann,9,\nbob,,away\nTotal,,9\n",
        "name,bid,flat\nann,9,41\nbob,,44\n",
        "name,bid,phone\nann,9,\nbob,,5551234\n",
    ],
)
def test_a_member_who_is_plainly_absent_gets_no_warning(text):
    assert bids(text) == {"ann": [9]}


@pytest.mark.parametrize("area", ["mq", "Superficie mq", "sqm", "m²"])
def test_an_area_is_no_member_and_no_room(area):
    with pytest.warns(InputWarning, match="holds numbers, and was passed over"):
        assert sheet(f"room,{area},ann,bob\nden,9,5,4\n", **ANY_ROOMS).names == ["ann", "bob"]
    with pytest.warns(InputWarning, match="holds numbers, and was passed over"):
        found = sheet(f"name,{area},den,box\nann,9,5,2\nbob,7,3,4\n", **ANY_ROOMS)
    assert found.columns == ["den", "box"]


def test_a_header_with_nothing_below_is_listed_and_a_note_there_is_no_room(run, put):
    assert 'Passed over the empty column "note".' in sheet("name,bid,note\nann,9,\n").notes
    blank = put("blank.csv", "name,attic,den,,Total rent,1200\nann\nbob\n")
    started = run("init", "--auction", "assignment", "--from", blank)
    assert 'items = ["attic", "den"]' in started.out
    assert '"Total rent", "1200"' in started.err


@pytest.mark.parametrize(
    "header",
    [
        *("Bid (in thousands)", "Bid '000", "Bid (£000)", "Bid (000s)", "Bid x1000", "Bid $m"),
        *("Gebot (TEUR)", "Gebot (Mio. €)", "Offre en milliers", "Bid (k)", "bid_kEUR"),
        *("Bid (USD millions)", "Bid (thousands of $)", "Bid in k€"),
    ],
)
def test_a_scale(header):
    assert states_a_scale(header)


@pytest.mark.parametrize(
    "header",
    [
        *("Bid (KES)", "Bid (TRY)", "Bid (MXN)", "Bid (DKK)", "Bid (kr)", "Bid (RM)", "Room 1000"),
        *("Bid (max 10,000)", "Bid (up to 10'000)", "Price? [M]", "Million Dollar Baby"),
        *("Bid for Tron", "Your bid (max $5k)"),
    ],
)
def test_no_scale(header):
    assert not states_a_scale(header)


def test_a_scale_in_a_log_gets_a_warning(run, put):
    ran = run("backtest", put("log.csv", "lot,bidder,Bid (k€)\nA,ann,50\nA,bob,40\nA,cy,5\n"))
    assert ran.code == 0
    assert "gives a scale" in ran.err


def xlsx_formatted(code):
    book = openpyxl.Workbook()
    for row in (["name", "bid"], ["ann", 5]):
        book.active.append(row)
    book.active["B2"].number_format = code
    return saved(book)


def xls_formatted(code):
    book, page = xls_with(5)
    page.write(1, 1, 5, xlwt.easyxf(num_format_str=code))
    return saved(book)


@pytest.mark.parametrize(
    "write",
    [xlsx_formatted, xls_formatted, lambda code: xlsb_of(xlsb_number(5, style=2), code=code)],
    ids=["xlsx", "xls", "xlsb"],
)
@pytest.mark.parametrize(("code", "scaled"), [("0%", True), ("#,##0,", True), ("#,##0", False)])
def test_a_format_that_scales_is_found(write, code, scaled):
    assert read(write(code)).formatting.scaled == ({(2, 1)} if scaled else set())


def test_an_ods_format_that_scales_is_found():
    styles = (
        '<number:number-style style:name="N"><number:number number:display-factor="1000"/>'
        '</number:number-style><style:style style:name="k" style:family="table-cell" '
        'style:data-style-name="N"/>'
    )
    cells = [FIVE.replace("float", "percentage"), f'{FIVE} table:style-name="k"', FIVE]
    assert read(ods_of(*map(ods_cell, cells), styles=styles)).formatting.scaled == {(2, 1), (3, 1)}


def test_a_format_that_scales_gets_a_warning(run, put):
    book = put("bids.xlsx", xlsx_formatted("0%"))
    assert "as a percentage" in run("init", "--auction", "vickrey", "--from", book).err


@pytest.mark.parametrize("keys", [{"deadline": Deadline(NOON, UTC, True)}, {"duplicates": "last"}])
def test_timestamps_that_are_used_are_not_said_to_be_passed_over(keys):
    text = "Date,Time,name,bid\n2030-01-02,8:00,ann,1\n"
    assert sheet(text, **keys).notes[1:] == ['Read the times from "Date", "Time".']
    assert sheet(text).notes[1:] == ['Passed over the columns "Date", "Time".']


def market(folder, currency, **keys):
    terms = {"auction": "vickrey", "agents": "ann,bob", "scheme": "original"}
    bbmenu.market_new(folder / "m", currency=currency, **terms, **keys)
    return folder / "m"


@pytest.mark.parametrize(
    ("given", "place"),
    [
        (b"name,bid\nann,$40\nbob,$30\n", "cell B2"),
        (b"name,bid,Currency\nann,40,USD\nbob,30,USD\n", "cell C2"),
        (b"name,Bid in USD\nann,40\nbob,30\n", "cell B1"),
        (b"ann: $40\nbob: $30\n", "line 1"),
        (b"$40\n$30\n", "line 1"),
        ("ann=$40,bob=$30", "bids"),
        ({"ann": "$40", "bob": 30}, "bids"),
    ],
)
def test_a_market_refuses_another_currency(tmp_path, given, place):
    folder = market(tmp_path, "EUR")
    with pytest.raises(InputError, match=f'{place}.* not in the market\'s currency, "EUR"'):
        bbmenu.market_settle(folder, bids=given)
    settled = bbmenu.market_settle(folder, bids="name,bid\nann,€40\nbob,30\n".encode())
    assert settled.receipt["payments"]["ann"] == "30"


@pytest.mark.parametrize("currency", ["cad", "$", "JMD", "points", ""])
def test_a_market_takes_a_sign_that_may_be_its_own(tmp_path, currency):
    settled = bbmenu.market_settle(market(tmp_path, currency), bids=b"name,bid\nann,$4\nbob,$3\n")
    assert settled.receipt["payments"]["ann"] == "3"


def test_a_market_does_not_start_from_a_sheet_in_another_currency(tmp_path):
    with pytest.raises(InputError, match="not in the market's currency"):
        market(tmp_path, "€", source=b"name,bid\nann,$40\nbob,$30\n")
