"""Workbooks, as logs, as sheets of bids and as tables of states."""

import datetime
import io
import sys
import zipfile
from fractions import Fraction as F

import openpyxl
import pytest
import xlwt
from odf import opendocument, table, text

import bbmenu
from bbmenu.readers.bids.options import SheetOptions
from bbmenu.readers.bids.sheet import BidShape, read_bid_sheet
from bbmenu.readers.sheets.unpacking import bounds
from bbmenu.readers.text.source import Source
from support import SUPPORT_ONLY

LOG = [
    ["Spring sale"],
    [],
    [None, "Auction #", "Bidder", "Bid\n(EUR)", "Date"],
    [None, 1, "ann", 100.3, datetime.date(2030, 3, 1)],
    [None, None, "bob", 60.125],
    [None, 2, "ann", 40],
    [None, 2, "bob", 70],
]
NOTES = [["Exported in", 2030]]


def saved(book):
    book.save(file := io.BytesIO())
    return file.getvalue()


def xlsx(sheets, merge=None, hidden=()):
    """`merge` is the row and the column, from 0, of a cell that covers the one below it."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        page = book.create_sheet(name)
        page.sheet_state = "hidden" if name in hidden else "visible"
        for row in rows:
            page.append(row)
    if merge:
        row, column = merge[0] + 1, merge[1] + 1
        page.merge_cells(start_row=row, end_row=row + 1, start_column=column, end_column=column)
    return saved(book)


def xls(sheets, merge=None):
    book = xlwt.Workbook()
    for name, rows in sheets.items():
        page = book.add_sheet(name, cell_overwrite_ok=True)
        for at, row in enumerate(rows):
            for column, cell in enumerate(row):
                page.write(at, column, cell)
    if merge:
        page.merge(merge[0], merge[0] + 1, merge[1], merge[1])
    return saved(book)


def ods(sheets, merge=None, repeats=(1, 1), empty_repeats=(1_000_000, 1000)):
    """The last row and its last cell are repeated. Empty ones follow, as LibreOffice writes."""
    book = opendocument.OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        book.spreadsheet.addElement(page := table.Table(name=name))
        for at, row in enumerate(rows):
            page.addElement(line := table.TableRow())
            for column, value in enumerate(row or [None]):
                if isinstance(value, int | float):
                    cell = table.TableCell(valuetype="float", value=value)
                elif value is None:
                    cell = table.TableCell()
                else:
                    cell = table.TableCell(valuetype="string")
                    cell.addElement(text.P(text=str(value)))
                if (at, column) == merge:
                    cell.setAttribute("numberrowsspanned", 2)
                line.addElement(cell)
        line.setAttribute("numberrowsrepeated", repeats[0])
        cell.setAttribute("numbercolumnsrepeated", repeats[1])
        page.addElement(line := table.TableRow(numberrowsrepeated=empty_repeats[0]))
        line.addElement(table.TableCell(numbercolumnsrepeated=empty_repeats[1]))
    return saved(book)


def one_each(raw, shape=BidShape.ONE, **options):
    return read_bid_sheet(Source("t", raw), shape, SheetOptions(**options))


@pytest.mark.parametrize("write", [xlsx, xls, ods])
def test_a_log_with_a_title_merged_cells_and_notes(put, write):
    result = bbmenu.backtest(put("log", write({"Notes": NOTES, "Bids": LOG}, merge=(3, 1))))
    assert (result.revenue, result.unusable_rows) == (F("100.125"), 0)
    assert result.notes == [
        'Read the sheet "Bids", and not "Notes".',
        "Passed over line 1, as a title.",
        'Passed over the column "Date".',
    ]


def test_of_two_tables_one_must_be_chosen(run, put):
    put("log.xlsx", xlsx({"May": LOG, "June": LOG}, merge=(3, 1)))
    assert (
        '"May", "June" could each be meant. Choose with --sheet' in run("backtest", "log.xlsx").err
    )
    assert "total 100.125" in run("backtest", "log.xlsx", "--sheet", "june").out
    assert "Did you mean `June`?" in run("backtest", "log.xlsx", "--sheet", "Juni").err
    put("log.xlsx", xlsx({"May": LOG, "June": LOG}, merge=(3, 1), hidden=["May"]))
    assert "total 100.125" in run("backtest", "log.xlsx").out


@pytest.mark.filterwarnings("ignore:.*counts as a bidder, though its amounts are far")
def test_a_number_cell_is_its_shortest_decimal_under_any_mark():
    rows = [["name", "bid"], ["a", 0.1], ["b", 1.234], ["c", "1.234"], ["d", 1e23], [7, 1e-7]]
    found = one_each(xlsx({"s": rows}), decimal=",")
    assert found.bids.tolist() == [F("0.1"), F("1.234"), 1234, 10**23, F(1, 10**7)]
    assert found.names[-1] == "7"
    with pytest.raises(bbmenu.InputError, match=r"line 4.*since it is text"):
        one_each(xlsx({"s": rows}))


@pytest.mark.parametrize("cell", ["#REF!", True, datetime.date(2030, 1, 2)])
def test_an_error_a_truth_value_or_a_date_is_no_amount(cell):
    with pytest.raises(bbmenu.InputError, match=r"line 2.*is not a number"):
        one_each(
            xlsx({"s": [["name", "1st", "2nd"], ["ann", 5, cell], ["bob", 4, 1]]}), BidShape.UNITS
        )


def test_a_table_of_states(put):
    states = [["Payments"], ["name", "ann", "bob"], ["may", 1.234, 0], ["june", -2, "7,5"]]
    put("t.ods", ods({"old": [["ann", "bob"], [1, 2]], "2030": states}))
    spec = {"agents": ["ann", "bob"], "ambiguity": SUPPORT_ONLY, "states": "t.ods"}
    mechanism = bbmenu.load(put("s.json", {**spec, "sheet": 2030})).mechanism
    assert mechanism.payments.tolist() == [F("1.234"), 0, -2, F("7.5")]
    with pytest.raises(bbmenu.InputError, match="the spec's `sheet`"):
        bbmenu.load(put("s.json", spec))


def with_far_cell(address):
    book = openpyxl.Workbook()
    book.active["A1"] = book.active[address] = 1
    return saved(book)


def padded():
    file = io.BytesIO(xlsx({"s": LOG}))
    with (
        zipfile.ZipFile(file, "a", zipfile.ZIP_DEFLATED) as archive,
        archive.open("p", "w") as part,
    ):
        for _ in range(bounds.UNPACKED_BYTES // 2**20):
            part.write(bytes(2**20))
    return file.getvalue()


@pytest.mark.parametrize(
    ("make", "said"),
    [
        (lambda: with_far_cell("XFD1048576"), "past the limit"),
        pytest.param(
            lambda: xls({"s": [["x" * 30_000] * 200] * 300}),
            "limit of memory",
            marks=pytest.mark.skipif(sys.platform != "linux", reason="needs a limit on memory"),
        ),
        (lambda: with_far_cell("K1000000"), '"Sheet" spans 1,000,000 rows by 11 columns'),
        (lambda: ods({"s": LOG}, repeats=(10**9, 1)), "limit of 10,000,000 cells"),
        (lambda: ods({"s": LOG}, repeats=(10**4, 10**4)), "limit of 10,000,000 cells"),
        (lambda: ods({"s": [["x" * 999]]}, repeats=(10**5, 9)), "its repeated cells"),
        (lambda: xls({"s": [[1], *[[]] * 60_000, [None] * 170 + [1]]}), "past the limit"),
        (padded, "the workbook unpacks to"),
        (lambda: xlsx({"s": LOG})[:-99], "no workbook that can be read"),
        (lambda: xls({"s": LOG})[:600], "the sheet as CSV"),
        (lambda: xlsx({"s": []}), "the workbook is empty"),
    ],
)
def test_a_workbook_past_the_limits_or_damaged_is_refused(run, put, make, said):
    ran = run("backtest", put("log.xlsx", make()))
    assert ran.code == 2 and said in ran.err
